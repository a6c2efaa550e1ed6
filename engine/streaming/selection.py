"""Choosing tiles: the view frustum, expanded, against a quadtree.

The coarsest level is kept all round, so a quick turn shows no hole. Finer tiles share a budget,
nearest first. It goes to those in view within their level's reach, and then to a margin: tiles
whose buildings may overhang the view, those beside the player, and those ahead.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.jit import helper, short_kernel
from engine.core.plane import dot, length, unit
from engine.core.space import load
from engine.core.structs import Array, Struct, array
from engine.meshing.tiles import SMALLEST_TILE_M, TileKey
from engine.streaming.view import View

MAX_LEVELS = 6
MAX_TILES = 4096
TALLEST_M = 400.0
_LOOK_AHEAD_S = 1.0
_COARSEST_AHEAD = 2.0  # look-aheads, since a late tile of that level would be a hole
_SHORTEST_STAY_S = 0.8  # detail that is flown past sooner would be seen only while it fades
_RING_M = 4.0  # round the player, on top of the overhang: for turning, and to collide with
_FAST_M = 100.0  # over the look-ahead
_PIECES = 4
_HEAD_START_M = 10_000.0
_DETAIL_BUDGET = 0.6  # a share of the tiles that discs of the same reaches would hold


class Choice(Struct):
    level: int
    i: int
    j: int
    is_wanted: int  # if not, it is past the budget: good to draw, but not worth making
    rank: float  # lower is more urgent
    place: float  # in the queue for the budget; never before its parent


class Selection(Struct):
    eye: complex  # world metres
    height_m: float  # above the ground
    drop_m: float  # how far below that ground the land may be elsewhere
    forward: complex
    travel: complex  # over the look-ahead
    planes: Array[float] = array(12)
    overhang_m: float  # how far an object may reach beyond its tile
    level_count: int
    reaches_m: Array[float] = array(MAX_LEVELS)
    count: int
    items: Array[Choice] = array(MAX_TILES)


@helper
def gap_to_square(centre: complex, half_m: float) -> float:
    return length(complex(max(abs(centre.real) - half_m, 0.0), max(abs(centre.imag) - half_m, 0.0)))


@helper
def box_in_frustum(
    planes: Array[float], centre: complex, half: complex, low_m: float, high_m: float
) -> bool:
    """Test a box relative to the eye. Near the frustum's corners this errs towards yes."""
    for index in range(4):
        east, north, up = load(planes, index)
        flat = (
            east * centre.real
            + north * centre.imag
            + abs(east) * half.real
            + abs(north) * half.imag
        )
        if flat + up * (high_m if up > 0.0 else low_m) < 0.0:
            return False
    return True


@helper
def _is_seen(out: Selection, centre: complex, half_m: float, reach_m: float) -> bool:
    """Test small pieces, since a tall box outside a steep frustum may pass all its planes."""
    piece_m = half_m / _PIECES
    for piece in range(_PIECES * _PIECES):
        step = complex(piece % _PIECES, piece // _PIECES) * 2.0 - (_PIECES - 1) * (1 + 1j)
        middle = centre + step * piece_m
        gap_m = gap_to_square(middle, piece_m)
        rise_m = math.sqrt(max(reach_m * reach_m - gap_m * gap_m, 0.0))
        low_m = max(-out.height_m - out.drop_m, -rise_m)
        high_m = min(TALLEST_M - out.height_m, rise_m)
        for slab in range(_PIECES if low_m < high_m else 0):
            floor_m = low_m + (high_m - low_m) * slab / _PIECES
            top_m = floor_m + (high_m - low_m) / _PIECES
            if box_in_frustum(out.planes, middle, (1 + 1j) * piece_m, floor_m, top_m):
                return True
    return False


@helper
def _is_in_margin(out: Selection, centre: complex, half_m: float, reach_m: float) -> bool:
    if gap_to_square(centre, half_m) >= reach_m:
        return False
    half_m += out.overhang_m
    is_beside = out.height_m < reach_m and gap_to_square(centre, half_m) < _RING_M
    return is_beside or _is_seen(out, centre, half_m, reach_m)


@helper
def _consider(out: Selection, level: int, i: int, j: int, parents_place: float) -> None:
    size_m, reach_m = float(SMALLEST_TILE_M << level), out.reaches_m[level]
    centre, half_m = complex(i + 0.5, j + 0.5) * size_m - out.eye, size_m / 2.0
    place = gap_to_square(centre, half_m)
    rank = place * (2.0 - dot(unit(centre), out.forward)) - level
    if level == out.level_count - 1:
        half_m += out.overhang_m
        ahead = centre - out.travel * _COARSEST_AHEAD
        if min(gap_to_square(centre, half_m), gap_to_square(ahead, half_m)) > reach_m:
            return
        # A missing tile in view would be a hole, so it comes before all detail.
        # In fast flight, one out of view is made first too, since a turn would come sooner than it.
        unseen = -_HEAD_START_M / 2 if length(out.travel) > _FAST_M else reach_m
        rank += -_HEAD_START_M if _is_seen(out, centre, half_m, math.inf) else unseen
    elif length(out.travel) * (_SHORTEST_STAY_S / _LOOK_AHEAD_S) > reach_m:
        return
    elif not _is_seen(out, centre, half_m, reach_m):
        place += _HEAD_START_M
        if not _is_in_margin(out, centre, half_m, reach_m):
            if not _is_in_margin(out, centre - out.travel, half_m, reach_m):
                return
            rank += reach_m
    if out.count < MAX_TILES:
        choice = out.items[out.count]
        choice.level, choice.i, choice.j, choice.is_wanted = level, i, j, 1
        choice.rank, choice.place = rank, max(place, parents_place)
        out.count += 1


@helper
def _tiles_in_disc(eye: complex, level: int, reach_m: float) -> int:
    size_m, count = float(SMALLEST_TILE_M << level), 0
    for row in range(
        math.floor((eye.imag - reach_m) / size_m), math.ceil((eye.imag + reach_m) / size_m)
    ):
        gap_m = max(abs((row + 0.5) * size_m - eye.imag) - size_m / 2.0, 0.0)
        half_m = math.sqrt(max(reach_m * reach_m - gap_m * gap_m, 0.0))
        count += math.ceil((eye.real + half_m) / size_m) - math.floor((eye.real - half_m) / size_m)
    return count


@helper
def _keep_to_budget(out: Selection, first_detailed: int) -> None:
    in_discs = 0
    for level in range(out.level_count - 1):
        in_discs += _tiles_in_disc(out.eye, level, out.reaches_m[level])
    for _ in range(out.count - first_detailed - int(_DETAIL_BUDGET * in_discs)):
        last, last_place = first_detailed, 0.0
        for index in range(first_detailed, out.count):
            if out.items[index].is_wanted and out.items[index].place >= last_place:
                last, last_place = index, out.items[index].place
        out.items[last].is_wanted = 0


@short_kernel
def choose_tiles(out: Selection) -> None:
    """Each parent is listed before its children."""
    top = out.level_count - 1
    size_m = float(SMALLEST_TILE_M << top)
    ahead_m = length(out.travel) * _COARSEST_AHEAD
    span = int((out.reaches_m[top] + out.overhang_m + ahead_m) / size_m) + 1
    column, row = math.floor(out.eye.real / size_m), math.floor(out.eye.imag / size_m)
    out.count = 0
    for i in range(column - span, column + span + 1):
        for j in range(row - span, row + span + 1):
            _consider(out, top, i, j, 0.0)
    first_detailed, index = out.count, 0
    while index < out.count:
        parent = out.items[index]
        for quadrant in range(4 if parent.level > 0 else 0):
            i, j = 2 * parent.i + quadrant % 2, 2 * parent.j + quadrant // 2
            _consider(out, parent.level - 1, i, j, parent.place)
        index += 1
    _keep_to_budget(out, first_detailed)


class Chosen(NamedTuple):
    """A choice of tiles is valid only until the next one is made."""

    rows: NDArray[np.int64]  # level, i, j, and whether the tile is wanted
    ranks: NDArray[Any]

    def usable(self) -> list[TileKey]:
        """Return the tiles to draw if they are loaded, parents first."""
        return list(map(TileKey._make, self.rows[:, :3].tolist()))

    def wanted(self) -> list[TileKey]:
        """Return the tiles to make, most urgent first."""
        rows = self.rows[self.ranks.argsort()]
        return list(map(TileKey._make, rows[rows[:, 3] == 1, :3].tolist()))


class TileSelector:
    def __init__(self, reaches_m: Sequence[float], overhang_m: float) -> None:
        """`reaches_m` has one distance for each level, finest first."""
        self._selection = Selection.new(overhang_m=overhang_m, level_count=len(reaches_m))
        self._selection.reaches_m[: len(reaches_m)] = reaches_m

    def choose(self, view: View, ground_m: float = 0.0, drop_m: float = 0.0) -> Chosen:
        selection = self._selection
        forward = view.axes[1]
        selection.eye, selection.height_m = view.world_m, view.eye.height_m - ground_m
        selection.drop_m = drop_m
        selection.forward = complex(forward[0], forward[1])
        selection.travel = view.velocity * _LOOK_AHEAD_S
        selection.planes[:] = [number for plane in view.planes for number in plane]
        choose_tiles(selection)
        items = selection.items[: selection.count]
        return Chosen(items.view(np.int64).reshape(len(items), -1)[:, :4], items["rank"])
