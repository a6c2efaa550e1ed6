"""Pictures of the game's own heads, whose traits are known."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.face.animation import HeadState
from engine.face.appearance import Appearance
from engine.face.figure import build_figure
from engine.face.traits import TRAITS, Face, random_face
from game.workshop.heads.portraits import portrait_camera

_SIZE, _HEIGHT_M, _MOST_TURN_DEG = (320, 320), 0.32, 6.0


def known_faces(count: int, seed: int) -> list[Face]:
    """Each size is drawn alone, so that none can be guessed from another or from a beard."""
    chance = np.random.default_rng(seed)
    sizes = [name for name, one in TRAITS.items() if one.range_mm]
    return [
        random_face(int(chance.integers(1 << 62))).changed(
            glasses="None", **{name: int(chance.integers(10, 246)) for name in sizes}
        )
        for _ in range(count)
    ]


def pictures_of(faces: Sequence[Face]) -> Iterator[NDArray[np.uint8]]:
    turns_deg = np.random.default_rng(0).uniform(-_MOST_TURN_DEG, _MOST_TURN_DEG, len(faces))
    with portrait_camera(build_figure(Appearance()), _SIZE) as camera:
        for face, turn_deg in zip(faces, turns_deg, strict=True):
            camera.set_figure(build_figure(Appearance(face)))
            yield np.asarray(camera.picture(HeadState({}), float(turn_deg), _HEIGHT_M))
