"""Choosing tiles: the view frustum, expanded, against a quadtree.

The coarsest level is kept all round, so a quick turn shows no hole. A finer tile is wanted if it
is within its level's reach, and is in view, or about to be, or right beside the player.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.core.jit import frame_kernel, helper
from engine.core.plane import dot, length, unit
from engine.core.space import load
from engine.core.structs import Array, Struct, array
from engine.meshing.tiles import SMALLEST_TILE_M
from engine.streaming.view import View

MAX_LEVELS = 6
MAX_TILES = 4096
TALLEST_M = 400.0
_LOOK_AHEAD_S = 1.0
_SHORTEST_STAY_S = 0.5  # detail that would be flown past sooner is not worth making
_RING_M = 4.0  # round the player, on top of the overhang: for turning, and to collide with
_UNSEEN_PENALTY_M = 10_000.0


class Choice(Struct):
    level: int
    i: int
    j: int
    rank: float  # lower is more urgent


class Selection(Struct):
    eye: complex  # world metres
    height_m: float  # above the ground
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
    """How far the origin is from a square."""
    return length(complex(max(abs(centre.real) - half_m, 0.0), max(abs(centre.imag) - half_m, 0.0)))


@helper
def box_in_frustum(
    planes: Array[float], centre: complex, half: complex, low_m: float, high_m: float
) -> bool:
    """For a box relative to the eye. Errs, near the frustum's corners, towards yes."""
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
    half = (1 + 1j) * (half_m + out.overhang_m)
    top_m = min(TALLEST_M - out.height_m, reach_m)
    return box_in_frustum(out.planes, centre, half, -out.height_m, top_m)


@helper
def _is_in_detail(out: Selection, centre: complex, half_m: float, reach_m: float) -> bool:
    gap_m = gap_to_square(centre, half_m)
    if gap_m * gap_m + out.height_m * out.height_m > reach_m * reach_m:
        return False
    is_beside = gap_to_square(centre, half_m + out.overhang_m) < _RING_M
    return is_beside or _is_seen(out, centre, half_m, reach_m)


@helper
def _consider(out: Selection, level: int, i: int, j: int) -> None:
    size_m, reach_m = float(SMALLEST_TILE_M << level), out.reaches_m[level]
    centre, half_m = complex(i + 0.5, j + 0.5) * size_m - out.eye, size_m / 2.0
    rank = gap_to_square(centre, half_m) * (2.0 - dot(unit(centre), out.forward)) - level
    if level == out.level_count - 1:
        gap_m = gap_to_square(centre, half_m + out.overhang_m)
        is_wanted = (
            min(gap_m, gap_to_square(centre - out.travel, half_m + out.overhang_m)) < reach_m
        )
        # One in view would be a hole, so it comes before all detail.
        is_seen = _is_seen(out, centre, half_m, math.inf)
        rank += -_UNSEEN_PENALTY_M if is_seen else reach_m
    elif length(out.travel) * (_SHORTEST_STAY_S / _LOOK_AHEAD_S) > reach_m:
        is_wanted = False
    else:
        is_wanted = _is_in_detail(out, centre, half_m, reach_m)
        if not is_wanted and _is_in_detail(out, centre - out.travel, half_m, reach_m):
            is_wanted, rank = True, rank + reach_m
    if is_wanted and out.count < MAX_TILES:
        choice = out.items[out.count]
        choice.level, choice.i, choice.j, choice.rank = level, i, j, rank
        out.count += 1


@frame_kernel
def choose_tiles(out: Selection) -> None:
    """Lists each parent before its children."""
    top = out.level_count - 1
    size_m = float(SMALLEST_TILE_M << top)
    span = int((out.reaches_m[top] + out.overhang_m + length(out.travel)) / size_m) + 1
    column, row = math.floor(out.eye.real / size_m), math.floor(out.eye.imag / size_m)
    out.count = 0
    for i in range(column - span, column + span + 1):
        for j in range(row - span, row + span + 1):
            _consider(out, top, i, j)
    index = 0
    while index < out.count:
        parent = out.items[index]
        for quadrant in range(4 if parent.level > 0 else 0):
            _consider(
                out, parent.level - 1, 2 * parent.i + quadrant % 2, 2 * parent.j + quadrant // 2
            )
        index += 1


class Selector:
    def __init__(self, reaches_m: Sequence[float], overhang_m: float) -> None:
        """`reaches_m` has one distance for each level, finest first."""
        self._selection = Selection.new(overhang_m=overhang_m, level_count=len(reaches_m))
        self._selection.reaches_m[: len(reaches_m)] = reaches_m

    def choose(self, view: View, ground_m: float = 0.0) -> tuple[NDArray[np.int64], NDArray[Any]]:
        """The wanted tiles as rows of (level, i, j), and their ranks. Valid until the next call."""
        selection = self._selection
        forward = view.axes()[1]
        selection.eye, selection.height_m = view.world_m, view.eye.height_m - ground_m
        selection.forward = complex(forward[0], forward[1])
        selection.travel = view.velocity * _LOOK_AHEAD_S
        selection.planes[:] = [number for plane in view.planes() for number in plane]
        choose_tiles(selection)
        chosen = selection.items[: selection.count]
        return chosen.view(np.int64).reshape(-1, 4)[:, :3], chosen["rank"]
