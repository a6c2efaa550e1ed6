"""Finding faces in a picture, and MediaPipe's 468 points on each."""

import cmath
import contextlib
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from engine.tracking.models import DETECTOR, LANDMARKS, NO_EXTRA, TrackingError

Points = NDArray[np.float64]  # (468, 3) in pixels: x to the right, y down, z away from the camera

_DETECTOR_PX, _LANDMARKS_PX = 128, 192
_MARGIN = 1.5  # the landmark model was trained on squares this much wider than the face
_LEAST_DETECTION, _LEAST_PRESENCE = 0.0, 0.0  # logits, so even odds
_MOST_FACES = 8
_OUTER_EYE_CORNERS = 33, 263
# The middles of the detector's 896 anchor boxes, as shares of its square.
_ANCHORS = np.array(
    [
        complex(x + 0.5, y + 0.5) / cells
        for cells, boxes in ((16, 2), (8, 6))
        for y in range(cells)
        for x in range(cells)
        for _ in range(boxes)
    ]
)


class Square(NamedTuple):
    """A part of a picture, in pixels as x + iy."""

    middle: complex
    across: complex  # from its left side to its right, which gives both its size and its tilt

    def has_face_of(self, other: "Square") -> bool:
        return abs(self.middle - other.middle) < 0.3 * max(abs(self.across), abs(other.across))


def square_round(points: Points) -> Square:
    flat = points[:, 0] + 1j * points[:, 1]
    right, left = flat[list(_OUTER_EYE_CORNERS)]
    direction = cmath.rect(1.0, cmath.phase(left - right))
    level = flat / direction
    low = complex(level.real.min(), level.imag.min())
    size = complex(level.real.max(), level.imag.max()) - low
    return Square((low + size / 2) * direction, _MARGIN * max(size.real, size.imag) * direction)


def cut_out(picture: Image.Image, square: Square, side_px: int) -> NDArray[np.float32]:
    """Return the square upright, from 0 to 1, and black where it is outside the picture."""
    step = square.across / side_px
    corner = square.middle - square.across * (0.5 + 0.5j)
    if (factor := int(abs(step))) > 1:  # sampling alone would skip pixels, and flicker
        picture, step, corner = picture.reduce(factor), step / factor, corner / factor
    matrix = step.real, -step.imag, corner.real, step.imag, step.real, corner.imag
    size = side_px, side_px
    part = picture.transform(size, Image.Transform.AFFINE, matrix, Image.Resampling.BILINEAR)
    return np.asarray(part, np.float32) / np.float32(255)


@contextlib.contextmanager
def _silenced() -> Iterator[None]:
    """LiteRT announces itself on the standard error, and has no switch for that."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            kept = os.dup(2)  # a program with no console may have none
            stack.callback(os.close, kept)
            stack.callback(os.dup2, kept, 2)
            os.dup2(nowhere.fileno(), 2)
        yield


class _Model:
    def __init__(self, path: Path, side_px: int) -> None:
        try:
            from ai_edge_litert.interpreter import Interpreter
        except ImportError as error:
            raise TrackingError(NO_EXTRA) from error
        try:
            # From bytes, since LiteRT cannot open every path on Windows.
            with _silenced():
                self._model = Interpreter(model_content=path.read_bytes(), num_threads=1)
                self._model.allocate_tensors()
        except (OSError, ValueError, RuntimeError) as error:
            reason = getattr(error, "strerror", None) or error
            raise TrackingError(f"{path}: the model cannot be loaded: {reason}") from error
        wanted = self._model.get_input_details()[0]
        self._input = wanted["index"]
        self._outputs = [one["index"] for one in self._model.get_output_details()]
        if list(wanted["shape"]) != [1, side_px, side_px, 3] or len(self._outputs) != 2:
            raise TrackingError(f"{path}: this is not MediaPipe's model of that name")

    def __call__(self, pixels: NDArray[np.float32]) -> list[NDArray[np.float32]]:
        self._model.set_tensor(self._input, pixels[None])
        self._model.invoke()
        return [self._model.get_tensor(index) for index in self._outputs]


class Landmarker:
    def __init__(self, folder: Path) -> None:
        self._detector = _Model(folder / DETECTOR, _DETECTOR_PX)
        self._landmarks = _Model(folder / LANDMARKS, _LANDMARKS_PX)

    def faces(self, rgb: NDArray[np.uint8]) -> list[Points]:
        """Find the faces of a still picture, the largest first."""
        picture = Image.fromarray(rgb)
        whole, *parts = views_of(picture)
        return self.search(picture, [whole]) or self.search(picture, parts)

    def search(
        self, picture: Image.Image, views: Sequence[Square], known: Sequence[Square] = ()
    ) -> list[Points]:
        """Find the faces in some views, other than the known ones, the largest first."""
        found: dict[Square, Points] = {}
        for view in views:
            for square in self._detect(picture, view):
                if any(square.has_face_of(other) for other in (*known, *found)):
                    continue
                points = self.points_in(picture, square)
                for _ in range(2):  # settle on the square that tracking would use
                    if points is not None:
                        points = self.points_in(picture, square_round(points))
                if points is not None:
                    found[square_round(points)] = points
        return [found[one] for one in sorted(found, key=lambda one: -abs(one.across))]

    def points_in(self, picture: Image.Image, square: Square) -> Points | None:
        found, presence = self._landmarks(cut_out(picture, square, _LANDMARKS_PX))
        if not presence.item() > _LEAST_PRESENCE:
            return None
        x, y, z = found.reshape(-1, 3).T.astype(np.float64) / _LANDMARKS_PX
        flat = square.middle + (x - 0.5 + 1j * (y - 0.5)) * square.across
        return np.column_stack([flat.real, flat.imag, z * abs(square.across)])

    def _detect(self, picture: Image.Image, view: Square) -> Iterator[Square]:
        boxes, logits = self._detector(cut_out(picture, view, _DETECTOR_PX) * 2 - 1)
        scores, squares = logits.ravel(), list[Square]()
        likely = np.flatnonzero(scores > _LEAST_DETECTION)
        for index in likely[np.argsort(-scores[likely])]:
            pairs = boxes[0, index, :8].reshape(4, 2) / _DETECTOR_PX
            offset, size, right_eye, left_eye = (complex(*pair) for pair in pairs)
            across = cmath.rect(_MARGIN * size.real, cmath.phase(left_eye - right_eye))
            middle = view.middle + (_ANCHORS[index] + offset - 0.5 - 0.5j) * view.across
            square = Square(middle, across * view.across)
            if len(squares) < _MOST_FACES and not any(map(square.has_face_of, squares)):
                squares.append(square)
                yield square


def views_of(picture: Image.Image) -> list[Square]:
    """Return the whole picture, then nine overlapping parts, in which small faces are larger."""
    size, side = complex(*picture.size), max(picture.size)
    half = side / 2
    spare = complex(max(size.real - half, 0), max(size.imag - half, 0)) / 2
    steps = 0, -1, 1
    middles = (size / 2 + complex(x * spare.real, y * spare.imag) for y in steps for x in steps)
    return [Square(size / 2, side), *(Square(one, half) for one in dict.fromkeys(middles))]
