"""The skin: a mirrored grid of quads, with edge loops let into it round the eyes and the mouth."""

from dataclasses import replace

import numpy as np

from engine.face.dyes import WHITE, Dye, mixed, shaded
from engine.face.eyes import eyelids
from engine.face.mouth import lips
from engine.face.pieces import Floats, Indices, Piece, blob, joined, paint, quads_of, triangles_of
from engine.face.proportions import Proportions
from engine.face.skull import on_skull, rays_of

# The azimuths are closest where the nose needs them.
_HALF = (2, 4, 6, 8, 10, 12.5, 16, 20, 24.5, 29, 34, 40, 47, 54, 62, 72, 84, 100, 122, 150)
_AZIMUTHS = (180, *_HALF[::-1], 0, *(-angle for angle in _HALF))
_ELEVATIONS = (
    *(-90, -76, -67, -61, -56.5, -52.5, -49, -45.5, -41.5, -37.5, -34, -31.5, -29, -27, -25),
    *(-23.2, -21.4, -19.6, -17.8, -15.5, -12, -8, -4, 0, 5, 10, 15, 20, 26, 34, 45, 58, 74, 90),
)
_EYE = (47, 8, -15.5, 20)  # from one azimuth to another, and one elevation to another
_MOUTH = (24.5, -24.5, -45.5, -27)


def _complexion(points: Floats) -> Floats:
    skin = paint(WHITE, 0.12)
    flush = 0.5 * blob(points, (4.2, 6.5, -3.0), (1.9, 3, 1.4))
    flush += 0.35 * blob(points, (0, 9.3, -2.6), (1.2, 1.2, 0.9))
    shadow = 0.55 * blob(points, (0.62, 8.3, -3.3), (0.3, 0.5, 0.2))
    shadow += 0.12 * blob(points, (0, 8.2, -3.55), (1.2, 1, 0.35))
    return shaded(mixed(skin, skin * (1.02, 0.74, 0.78, 1), flush), 1.0 - shadow)


def _rim(grid: Indices, hole: tuple[float, ...]) -> tuple[Indices, tuple[slice, slice]]:
    """Return the points round a hole, from the middle of its right side upwards, and its quads."""
    first, last = map(_AZIMUTHS.index, hole[:2])
    low, high = map(_ELEVATIONS.index, hole[2:])
    sides = grid[low:high, first], grid[high, first:last], grid[high:low:-1, last]
    rim = np.concatenate([*sides, grid[low, last:first:-1]])
    return np.roll(rim, (low - high) // 2), (slice(low, high), slice(first, last))


def build_skin(sizes: Proportions) -> Piece:
    points = on_skull(rays_of(_AZIMUTHS, np.array(_ELEVATIONS)[:, None]))
    grid = np.arange(points[..., 0].size).reshape(points.shape[:2])
    points, quads = points.reshape(-1, 3), quads_of(grid)
    is_kept = np.ones(quads.shape[:2], bool)
    (eye_rim, eye_hole), (mouth_rim, mouth_hole) = _rim(grid, _EYE), _rim(grid, _MOUTH)
    is_kept[eye_hole] = is_kept[:, ::-1][eye_hole] = is_kept[mouth_hole] = False
    mirror_of = np.roll(grid[:, ::-1], 1, axis=1).ravel()
    lids = eyelids(sizes, points[eye_rim])
    fillings = [
        (lids, eye_rim),
        (lids.mirrored(), mirror_of[eye_rim]),
        (lips(sizes, points[mouth_rim]), mouth_rim),
    ]
    shell = Piece(points, triangles_of(quads[is_kept]), np.ones((len(points), 4)))
    skin = joined(shell.marked(dye=Dye.SKIN), *(filling for filling, _ in fillings))
    welded, start = np.arange(len(skin.points)), len(points)
    for filling, rim in fillings:
        welded[start : start + len(rim)] = rim
        start += len(filling.points)
    # Loops are painted relative to the skin round them.
    colours = skin.colours * _complexion(skin.points)
    return replace(skin, triangles=welded[skin.triangles], colours=colours)
