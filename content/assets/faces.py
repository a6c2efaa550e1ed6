"""What the readers of models share: their limits, and making any polygon fit for rules."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

import mapbox_earcut
import numpy as np
from numpy.typing import ArrayLike

from content.assets.images import USUAL_CUTOFF
from engine.core.space import Vec, cross3, dot3, length3, minus, moved, unit3
from engine.grammar.assets import ModelFace

MAX_FACES = 20_000  # of one model
MAX_FACES_IN_ALL = 10 * MAX_FACES  # that are read, even if rules have no room for them
MAX_CORNERS = 1_000  # of one polygon in a file
MAX_COORDINATE = 1e9
NO_MATERIAL = -1
LEAST_OPACITY = 0.02  # anything clearer is left out
_MOST_CORNERS_KEPT_WHOLE = 64  # leaves rules room to cut corners off
_FLATNESS = 1e-4  # of a polygon's size


class ModelError(ValueError):
    """A mistake in a model's file, which the message does not yet name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(f":{line}: {cause}" if line else f": {cause}")


class NamedFaces(NamedTuple):
    names: tuple[str, ...]  # of their material, and then of what holds them, from the inside out
    faces: list[ModelFace]


class ModelReferences(Protocol):
    """What a model refers to. A reference is relative to `beside`, or else to the model."""

    def read(self, reference: str) -> bytes:
        """Read a file that the model refers to, or raise ValueError."""

    def image(self, source: str | bytes, *, beside: str = "", cutoff: float = USUAL_CUTOFF) -> int:
        """Return the material that shows an image, or warn and return `NO_MATERIAL`."""

    def has_holes(self, material: int) -> bool: ...

    def warn(self, cause: str) -> None: ...


def warn_of_losses(surroundings: ModelReferences, losses: Iterable[str]) -> None:
    if names := sorted(set(losses)):
        surroundings.warn(f"is drawn without its {'; '.join(names[:10])}")


def trace_of(hidden: Sequence[Vec]) -> list[ModelFace]:
    """Stand for a wholly invisible model by a face of no area, since one of no faces is a box."""
    if not hidden:
        return []
    low, high = (tuple(one(hidden, axis=0).tolist()) for one in (np.min, np.max))
    return [ModelFace([low, high, high])]


def check_count(count: int, most: int, what: str, line: int | None = None) -> None:
    if count > most:
        raise ModelError(f"has more than the limit of {most:,} {what}", line)


def check_values(*arrays: ArrayLike) -> None:
    if not all((np.abs(one) <= MAX_COORDINATE).all() for one in arrays):
        raise ModelError(f"has a value that is no number, or is past {MAX_COORDINATE:g}")


def _area_vector(points: Sequence[Vec]) -> Vec:
    total = 0.0, 0.0, 0.0
    for k in range(1, len(points) - 1):
        fan = cross3(minus(points[k], points[0]), minus(points[k + 1], points[0]))
        total = moved(total, fan, 1.0)
    return total


def _is_flat_and_convex(points: Sequence[Vec], normal: Vec) -> bool:
    edges = [minus(point, points[k - 1]) for k, point in enumerate(points)]
    slack = _FLATNESS * max(map(length3, edges))
    spokes = [minus(point, points[0]) for point in points]
    # A star turns one way at every corner too, but not as seen from its first.
    return all(
        edge != (0.0, 0.0, 0.0)
        and abs(dot3(spokes[k], normal)) <= slack
        and dot3(cross3(edges[k - 1], edge), normal) >= -slack * slack
        and dot3(cross3(spokes[k - 1], spokes[k]), normal) >= -slack * slack
        for k, edge in enumerate(edges)
    )


def _triangles(points: Sequence[Vec], normal: Vec) -> Iterator[list[int]]:
    dropped = max(range(3), key=lambda axis: abs(normal[axis]))
    flat = np.delete(np.array(points), dropped, axis=1)
    ends = np.array([len(points)], np.uint32)
    for corners in mapbox_earcut.triangulate_float64(flat, ends).reshape(-1, 3).tolist():
        facing = dot3(_area_vector([points[k] for k in corners]), normal)
        if facing:
            yield corners if facing > 0.0 else corners[::-1]


def convex_pieces(face: ModelFace) -> list[ModelFace]:
    """The face itself if it is flat and convex, none if it has no area, and else triangles."""
    points, area = face.points, _area_vector(face.points)
    if area == (0.0, 0.0, 0.0):
        return []
    normal, count = unit3(area), len(points)
    if count == 3 or (count <= _MOST_CORNERS_KEPT_WHOLE and _is_flat_and_convex(points, normal)):
        return [face]
    return [
        face._replace(
            points=[points[k] for k in corners], uvs=[face.uvs[k] for k in corners if face.uvs]
        )
        for corners in _triangles(points, normal)
    ]
