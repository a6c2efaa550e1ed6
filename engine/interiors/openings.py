"""The windows and doors of a facade, read off its near mesh, so that rooms can line up with it."""

import math
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from engine.core.materials import Colour, Surface, Windows
from engine.core.mesh import Pass
from engine.interiors.faces import Faces

_SMALLEST_M = 0.25
_MOST_ACROSS = 200


class Use(Enum):
    WINDOW = auto()
    DISPLAY = auto()  # a shop's window, through which the street sees the real room
    DOOR = auto()


class Opening(NamedTuple):
    """From outside, `start` is on the left."""

    use: Use
    start: complex
    end: complex
    low_m: float
    high_m: float
    outwards: complex
    colour: Colour = (0.2, 0.2, 0.2)  # of a window's frame, or a door's leaf
    panes: tuple[int, int] = (1, 1)
    is_drawn: bool = True  # by the building's own rules
    tenant: int = -1

    @property
    def middle(self) -> complex:
        return (self.start + self.end) * 0.5


class _Panel(NamedTuple):
    """A face with openings. Along and up it, metres are tiles times a scale, plus a shift."""

    whole: Opening
    lean: float
    windows: Windows | None
    across: tuple[float, float, float]  # its width, and that scale and shift
    up: tuple[float, float]


def _spans(
    low: float, high: float, scale: float, shift: float, first: float, size: float
) -> Iterator[tuple[float, float]]:
    """Yield the same part of each tile, as far as it is between two limits."""
    tiles = sorted(((low - shift) / scale, (high - shift) / scale))
    for tile in range(math.floor(tiles[0]), math.ceil(tiles[1]))[:_MOST_ACROSS]:
        start, end = sorted(shift + scale * (tile + first + one) for one in (0.0, size))
        if min(end, high) - max(start, low) > _SMALLEST_M:
            yield max(start, low), min(end, high)


def _fitted(metres: list[float], tiles: list[float]) -> tuple[float, float]:
    (low, first), _, (high, last) = sorted(zip(metres, tiles, strict=True))
    scale = (high - low) / (last - first) if abs(last - first) > 1e-4 else 0.0
    return scale, low - scale * first


class Facade:
    def __init__(self, faces: Faces, surfaces: Sequence[Surface]) -> None:
        is_open = np.array([bool(one.windows or one.door or one.lit_by_day) for one in surfaces])
        chosen = faces.is_wall & (is_open[faces.materials] | (faces.passes == Pass.GLASS))
        panels = (self._panel(faces, k, surfaces[faces.materials[k]]) for k in chosen.nonzero()[0])
        # Both triangles of a rectangle give the same panel.
        self._panels = list({self._place_of(one.whole): one for one in panels}.values())
        wholes = (one.whole for one in self._panels)
        self.doors = [one for one in wholes if one.use == Use.DOOR and one.low_m < 0.5]

    def windows(self, floor_m: float, ceiling_m: float) -> list[Opening]:
        found = []
        for whole, lean, windows, (width_m, *across), up in self._panels:
            low_m, high_m = max(whole.low_m, floor_m + 0.05), min(whole.high_m, ceiling_m - 0.05)
            if high_m - low_m < _SMALLEST_M or whole.use == Use.DOOR:
                continue
            if windows is None or not (across[0] and up[0]):
                found.append(whole._replace(low_m=low_m, high_m=high_m))
                continue
            along, (wide, tall) = whole.outwards * 1j, windows.size
            columns = list(_spans(0.0, width_m, across[0], across[1], (1 - wide) / 2, wide))
            for bottom_m, top_m in _spans(low_m, high_m, *up, windows.sill, tall):
                start = whole.start - whole.outwards * (lean * (bottom_m - whole.low_m))
                found += [
                    Opening(
                        whole.use, start + along * a, start + along * b, bottom_m, top_m, *whole[5:]
                    )
                    for a, b in columns
                ]
        return found

    @staticmethod
    def _place_of(one: Opening) -> tuple[int, ...]:
        numbers = one.start.real, one.start.imag, one.end.real, one.end.imag, one.low_m, one.high_m
        return tuple(round(20 * number + 0.318) for number in numbers)

    @staticmethod
    def _panel(faces: Faces, face: int, surface: Surface) -> _Panel:
        outwards = complex(faces.out_x[face], faces.out_y[face])
        along, heights = outwards * 1j, faces.z[face].tolist()
        points = list(map(complex, faces.x[face].tolist(), faces.y[face].tolist()))
        foot = points[heights.index(min(heights))]
        offsets = [
            (one - foot).real * along.real + (one - foot).imag * along.imag for one in points
        ]
        start, offsets = foot + along * min(offsets), [one - min(offsets) for one in offsets]
        windows, red_green_blue = surface.windows, (faces.tints[face] / 255).tolist()
        is_display = surface.lit_by_day or bool(windows and min(windows.shelves))
        use = Use.DOOR if surface.door else Use.DISPLAY if is_display else Use.WINDOW
        whole = Opening(
            use, start, start + along * max(offsets), min(heights), max(heights), outwards
        )
        if use == Use.DOOR:
            is_glazed = bool(windows and windows.size[1] > 0.6)
            whole = whole._replace(colour=tuple(red_green_blue), panes=(is_glazed, is_glazed))
        elif windows:
            whole = whole._replace(colour=windows.frame, panes=windows.panes)
        across, up = (
            _fitted(offsets, faces.u[face].tolist()),
            _fitted(heights, faces.v[face].tolist()),
        )
        return _Panel(whole, float(faces.rises[face]), windows, (max(offsets), *across), up)
