"""Videos of the game's own heads, with known expressions and turns."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from engine.face.animation import HeadState
from engine.face.cloning import Controls, weights_of
from engine.tracking.calibration import KEY_EXPRESSIONS
from game.workshop.heads.portraits import PortraitCamera

FPS, SIZE = 30, (480, 360)
REST_FRAMES, FRAMES_A_KEY, FRAMES_A_MOVE = 8, 4, 10
_VIEW_M = 0.36
_MOUTHS = ("smile", 1), ("jaw", 1), ("pucker", 1), ("stretch", 1), ("smile", -1)


def imitation() -> list[Controls]:
    return [key for _, key in KEY_EXPRESSIONS for _ in range(FRAMES_A_KEY)]


def performance(seed: int, moves: int) -> list[Controls]:
    """Rest, and then move between random blends, none of which is a key expression."""
    random, frames = np.random.default_rng(seed), [Controls()] * REST_FRAMES
    for move in range(moves):
        name, sign = _MOUTHS[(seed + move) % len(_MOUTHS)]
        parts = {
            "jaw": random.uniform(0.0, 0.3) * (move % 2),
            "brows": random.uniform(-0.9, 0.9),
            "blink": float(move % 4 == 3),
            "turn_deg": random.uniform(-25, 25),
            "nod_deg": random.uniform(-12, 12),
            "tilt_deg": random.uniform(-12, 12),
        }
        start, end = frames[-1], Controls(**parts | {name: sign * random.uniform(0.4, 0.95)})
        shares = np.linspace(0.0, 1.4, FRAMES_A_MOVE + 1)[1:].clip(max=1.0).tolist()
        frames += [start.towards(end, share) for share in shares]
    return frames


def film(camera: PortraitCamera, frames: Iterable[Controls], path: Path) -> Path:
    import av

    with av.open(str(path), "w") as file:
        video = file.add_stream("h264", FPS, options={"preset": "veryfast", "threads": "1"})
        video.width, video.height = SIZE
        drawn = None
        for one in frames:
            if one != drawn:
                state = HeadState(weights_of(one), complex(one.turn_deg, one.nod_deg), one.tilt_deg)
                drawn, pixels = one, np.asarray(camera.picture(state, 0.0, _VIEW_M))
            file.mux(video.encode(av.VideoFrame.from_ndarray(pixels, "rgb24")))
        file.mux(video.encode())
    return path
