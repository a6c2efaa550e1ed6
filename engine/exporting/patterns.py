"""What the shaders draw from a material's numbers, as images that repeat.

This follows plain.frag, facade.frag and road.frag, less what depends on the eye and the hour.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from engine.core.materials import MOST_BEND, Colour, Markings, Surface, Windows

Values = NDArray[np.float64]

DASH_PERIOD_M, MARKINGS_START_M = 7.0, 0.7  # along a road, from a junction
ROAD_SPAN_M = (DASH_PERIOD_M, 16.0)  # of an image; half of the widest road is less
_LINE_M, _CROSSING_ENDS_M = 0.13, 5.2
_SIDE = 256  # pixels
_WINDOWS_ACROSS = 2
_SKY, _LINEN = np.array([0.62, 0.74, 0.88]), np.array([0.76, 0.72, 0.64])


class Pattern(NamedTuple):
    """A face's colour is multiplied by `times`, and then `plus` is added. Rows run upwards."""

    times: Values
    plus: Values | float = 0.0

    def image(self, colour: Colour) -> Image.Image:
        shares = self.times[..., None] * colour + self.plus
        return Image.fromarray(np.rint(shares[::-1].clip(0.0, 1.0) * 255.0).astype(np.uint8))


def _grid(span: tuple[float, float], rows: int = _SIDE) -> tuple[Values, Values]:
    """The middles of an image's pixels."""
    across, up = ((np.arange(count) + 0.5) / count for count in (_SIDE, rows))
    x, y = np.meshgrid(across * span[0], up * span[1])
    return x, y


def _zigzag(at: Values) -> Values:
    return np.abs(at - np.rint(at))


def _band(distance: Values, width: float, pixels: float) -> Values:
    """The share of each pixel that a band covers. `pixels` make one unit."""
    return np.minimum((0.5 * width - distance) * pixels + 0.5, width * pixels).clip(0.0, 1.0)


def _lines(at: Values, width: float, pixels: float) -> Values:
    """Draw a line at every whole number. One that lies between two pixels is shared by both."""
    if pixels < 2.0:
        return np.full_like(at, width)
    near, far = _zigzag(at) * pixels - 0.5, _zigzag(at) * pixels + 0.5
    half = 0.5 * width * pixels
    return np.asarray(far.clip(-half, half) - near.clip(-half, half))


def _either(a: Values, b: Values) -> Values:
    return a + b - a * b


def _chance(x: Values, y: Values) -> Values:
    """Draw a random number for each cell of a grid."""
    mixed = np.floor(x).astype(np.int64) * 73_856_093 + np.floor(y).astype(np.int64) * 19_349_663
    bits = mixed.astype(np.uint32) + np.uint32(1)
    for factor in (0x85EBCA6B, 0xC2B2AE35):
        bits = (bits ^ bits >> 15) * np.uint32(factor)
    return bits / 2.0**32


def _masonry(surface: Surface, counts: tuple[int, int], at: tuple[Values, Values]) -> Values:
    """The brightness of an image with so many pieces across and up, at shares of its sides."""
    x, y = at[0] * counts[0], at[1] * counts[1]
    bend = 0.0 if surface.windows else surface.ragged * MOST_BEND
    # In eighths, so that the bends repeat with the image.
    x, y = x + _zigzag(0.625 * y + 0.375 * x) * bend, y + _zigzag(0.75 * x + 0.375 * y) * bend
    y %= max(counts[1], 1)
    x = (x + np.floor(y) * surface.stagger) % max(counts[0], 1)
    joints = (
        _lines(one, min(surface.joint_m / size_m, 1.0), _SIDE / count) if count else 0.0 * one
        for one, size_m, count in zip((x, y), surface.piece_m, counts, strict=True)
    )
    return 1.0 + (_chance(x, y) - 0.5) * surface.mottle - _either(*joints) * surface.joint_shade


def _pieces_across(surface: Surface) -> int:
    return 8 if surface.joint_m else 32


def repeats_per_unit(surface: Surface) -> tuple[float, float]:
    """Return how often a material's image repeats in one unit of texture coordinates."""
    if surface.picture:
        return 1.0 / surface.image_m[0], 1.0 / surface.image_m[1]
    if surface.windows:
        return 1.0 / _WINDOWS_ACROSS, 1.0 / _WINDOWS_ACROSS
    count = _pieces_across(surface)
    across, up = (1.0 / (size * count) if size else 0.0 for size in surface.piece_m)
    return across, up


def _pane(windows: Windows, x: Values, y: Values, tile: Values) -> Values:
    """The colour of a window, at shares of its width and height."""
    has_shelves = min(windows.shelves) > 0
    shelf_x, shelf_y = (
        at * count * has_shelves for at, count in zip((x, y), windows.shelves, strict=True)
    )
    own, stocked, height = (_chance(shelf_x + 64.0 * tile, shelf_y + 64.0 * k) for k in range(3))
    level = shelf_y % 1.0 if has_shelves else 1.0 - y
    is_filled = (stocked < windows.curtains) & (level < 0.2 + 0.5 * height)
    dye = 1.0 - np.stack([stocked, 0.15 + 0.6 * own, height], axis=-1) * (0.8 * has_shelves)
    glass = windows.glass + (_SKY - windows.glass) * (0.4 * windows.mirror)
    pane = glass * (0.85 + 0.3 * y.clip(0.0, 1.0)[..., None])
    pane += (_LINEN * dye - pane) * (0.55 * is_filled[..., None])
    bars = []
    for at, count, share, tile_m in zip(
        (x, y), windows.panes, windows.size, windows.tile_m, strict=True
    ):
        pane_share = max(share, 1e-3) / count
        width = min(windows.frame_m / (tile_m * pane_share), 1.0)
        bars.append(_lines(at * count, width, _SIDE / _WINDOWS_ACROSS * pane_share))
    return np.asarray(pane + (np.multiply(windows.frame, 0.92) - pane) * _either(*bars)[..., None])


def _facade(surface: Surface, windows: Windows) -> Pattern:
    across, up = (
        max(round(_WINDOWS_ACROSS * tile_m / size_m), 1) if size_m else 0
        for tile_m, size_m in zip(windows.tile_m, surface.piece_m, strict=True)
    )
    (width, height), pixels = windows.size, _SIDE / _WINDOWS_ACROSS
    x, y = _grid((_WINDOWS_ACROSS, _WINDOWS_ACROSS))
    x, y = x - 0.5, y - windows.sill - height / 2.0
    opening = _lines(x, width, pixels) * _lines(y, height, pixels)
    tile = np.rint(x) % _WINDOWS_ACROSS + np.rint(y) % _WINDOWS_ACROSS * _WINDOWS_ACROSS
    within = ((at - np.rint(at)) / max(size, 1e-3) + 0.5 for at, size in ((x, width), (y, height)))
    wall = _masonry(surface, (across, up), (x / _WINDOWS_ACROSS, y / _WINDOWS_ACROSS))
    pane = _pane(windows, next(within), next(within), tile)
    return Pattern(wall * (1.0 - opening), pane * opening[..., None])


def wall_pattern(surface: Surface) -> Pattern | None:
    """Draw any material but a road or an image, or return None if it is all one colour."""
    if surface.windows:
        return _facade(surface, surface.windows)
    if not (any(surface.piece_m) and (surface.mottle or (surface.joint_m and surface.joint_shade))):
        return None
    across, up = (_pieces_across(surface) if size_m else 0 for size_m in surface.piece_m)
    return Pattern(_masonry(surface, (across, up), _grid((1.0, 1.0))))


def road_pattern(markings: Markings, *, at_junction: bool, has_stop_line: bool) -> Pattern | None:
    """One period of the dashes, from the centre line up. None if nothing is painted there."""
    along, across = _grid(ROAD_SPAN_M, 2 * _SIDE)
    pixels_along, pixels_across = _SIDE / ROAD_SPAN_M[0], 2 * _SIDE / ROAD_SPAN_M[1]
    dashes = _lines(along / DASH_PERIOD_M, 0.45, _SIDE)
    along += MARKINGS_START_M
    is_lined = along > _CROSSING_ENDS_M if at_junction else 1.0

    def line(middle_m: float) -> Values:
        from_centre = ROAD_SPAN_M[1] * _zigzag(across / ROAD_SPAN_M[1])  # the image wraps round
        return _band(np.abs(from_centre - middle_m), _LINE_M, pixels_across) * is_lined

    white = centre = 0.0 * along
    if markings.lane_m:
        white = _band(np.abs(across - markings.lane_m), _LINE_M, pixels_across) * is_lined * dashes
    if markings.centre_line:
        centre = line(0.0) * dashes if markings.dashed else line(_LINE_M)
    if markings.crossings and at_junction:
        zebra = _band(np.abs(along - 2.7), 3.0, pixels_along) * _lines(across, 0.45, pixels_across)
        white = white + zebra + _band(np.abs(along - 5.4), 0.4, pixels_along) * has_stop_line
    if not (white.any() or centre.any()):
        return None
    white, centre = 0.88 * white.clip(0.0, 1.0), 0.88 * centre * (1.0 - white.clip(0.0, 1.0))
    paint = white[..., None] * markings.paint + centre[..., None] * (markings.centre_line or 0.0)
    return Pattern(1.0 - white - centre, paint)
