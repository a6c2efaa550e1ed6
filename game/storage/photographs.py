"""Reading a face's traits from a photograph. Nothing of the picture is kept."""

import contextlib
import threading
import warnings
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps

from engine.core.children import Child, serve_parent
from engine.face.photo_colours import colours_of
from engine.face.photo_sizes import (
    CHANGED_BY_A_SMILE,
    is_smiling,
    shipped_mapping,
    turn_and_nod_deg,
)
from engine.tracking import models
from game.core.language import N_

if TYPE_CHECKING:
    from engine.tracking.landmarks import Landmarker

SMILE_NOTE = N_(
    "A smile changes the mouth, the nose and the eyes, so some of their sizes were left as they "
    "were. A picture with a straight face gives them all."
)
_FORMATS = ("JPEG", "PNG", "WEBP", "BMP")
_LONGEST_SIDE_PX, _LEAST_FACE_PX = 1600, 60
_MOST_TURN_DEG, _MOST_NOD_DEG = 18.0, 25.0
_TIMEOUT_S = 60.0


class Refusal(Enum):
    BAD_FILE = N_("That file cannot be read as a JPEG, PNG, WebP or BMP picture.")
    NO_FACE = N_("No face was found in that picture. Try a closer one, in good light.")
    TWO_FACES = N_("That picture has more than one face. Crop it to one.")
    TURNED = N_("That head is turned away. Take a picture from straight ahead.")
    TOO_SMALL = N_("That face is too small to measure. Try a closer or a larger picture.")
    BAD_MODEL = N_("The face model is missing or damaged. `everstreet head photo` mends it.")
    STOPPED = N_("Measuring stopped before it was done. Try a smaller picture.")


class Likeness(NamedTuple):
    traits: dict[str, int]  # only those that the picture shows
    is_smiling: bool


def read_picture(path: Path) -> NDArray[np.uint8] | None:
    try:
        if not path.is_file():  # Opening a pipe would wait for ever.
            return None
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=_FORMATS) as file:
            file.thumbnail((_LONGEST_SIDE_PX, _LONGEST_SIDE_PX))
            return np.asarray(ImageOps.exif_transpose(file).convert("RGB"))
    except Exception:  # noqa: BLE001 - Pillow's decoders raise every kind, for a damaged file
        return None


def likeness_in(rgb: NDArray[np.uint8], landmarker: "Landmarker") -> Likeness | Refusal:
    faces = landmarker.faces(rgb)
    if len(faces) != 1:
        return Refusal.TWO_FACES if faces else Refusal.NO_FACE
    points = faces[0]
    turn_deg, nod_deg = turn_and_nod_deg(points)
    if abs(turn_deg) > _MOST_TURN_DEG or abs(nod_deg) > _MOST_NOD_DEG:
        return Refusal.TURNED
    if np.ptp(points[:, :2], axis=0).max() < _LEAST_FACE_PX:
        return Refusal.TOO_SMALL
    traits, smiles = shipped_mapping().sizes(points) | colours_of(rgb, points), is_smiling(points)
    left_out = CHANGED_BY_A_SMILE if smiles else ()
    return Likeness({name: one for name, one in traits.items() if name not in left_out}, smiles)


def _answer(path: Path) -> Likeness | Refusal:
    from engine.tracking.landmarks import Landmarker

    if (folder := models.model_folder()) is None:
        return Refusal.BAD_MODEL
    if (rgb := read_picture(path)) is None:
        return Refusal.BAD_FILE
    try:
        return likeness_in(rgb, Landmarker(folder))
    except models.TrackingError:
        return Refusal.BAD_MODEL


def serve() -> None:
    serve_parent(_answer)


class PhotoReading:
    """It starts at once, in a child process, which alone loads the picture and the models."""

    def __init__(self, path: Path) -> None:
        self.answer: Likeness | Refusal | None = None
        self._child: Child | None = None
        self.thread = threading.Thread(
            target=self._run, args=(path,), name="photograph", daemon=True
        )
        self.thread.start()

    def cancel(self) -> None:
        if self._child:
            self._child.kill()

    def _run(self, path: Path) -> None:
        try:
            self._child = Child("-c", f"from {__name__} import serve; serve()")
            with contextlib.closing(self._child) as child:
                self.answer = child.ask(path, _TIMEOUT_S)
        except OSError:  # as a timeout and a crash are
            self.answer = Refusal.STOPPED
