"""What rules need from a pack beside its rule files: images for `texture`, and models for `i`."""

from collections.abc import Collection, Sequence
from typing import NamedTuple, Protocol

from engine.core.space import Vec


class ModelFace(NamedTuple):
    """A flat convex face, anticlockwise from outside, y up, of at most `MAX_EDGES` corners."""

    points: Sequence[Vec]
    uvs: Sequence[tuple[float, float]] = ()  # one for each point, with v up; or none
    colour: Vec | None = None
    material: int = -1  # that `Assets.image` gave for its texture
    is_smooth: bool = False  # shaded as one with its smooth neighbours
    opacity: float = 1.0

    def back(self) -> "ModelFace":
        return self._replace(points=self.points[::-1], uvs=self.uvs[::-1])


class Cutout(NamedTuple):
    """A part of the image that a material shows."""

    material: int = 0
    uvs: tuple[float, float, float, float] = (0.0, 0.0, 0.0, 0.0)  # left, bottom, right, top


class Letter(NamedTuple):
    """Lengths are in heights of a capital, from where it starts on the baseline."""

    advance: float
    box: tuple[float, float, float, float] = (0.0, 0.0, 0.0, 0.0)  # left, bottom, right, top
    cutout: Cutout = Cutout()


class Assets(Protocol):
    """A file that cannot be used raises ValueError, whose message names it and the cause."""

    def paths(self) -> Collection[str]:
        """List every image and model, from the pack's top, in lower case and with / only."""

    def image(self, path: str) -> int:
        """Return the number of a material that shows the image."""

    def pixels(self, material: int) -> tuple[int, int]:
        """Return the width and height of the file that a material shows."""

    def model(self, path: str) -> Sequence[ModelFace]: ...

    def letter(self, character: str) -> Letter: ...


class NoAssets:
    def paths(self) -> Collection[str]:
        return ()

    def image(self, path: str) -> int:
        raise ValueError(f"{path}: no such image")

    def pixels(self, material: int) -> tuple[int, int]:
        raise ValueError(f"material {material} has no image")

    def model(self, path: str) -> Sequence[ModelFace]:
        raise ValueError(f"{path}: no such model")

    def letter(self, character: str) -> Letter:
        raise ValueError(f"there is no font for '{character}'")
