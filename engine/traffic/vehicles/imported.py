"""A modder's model as a vehicle: its parts' jobs, read from their names, and its simpler meshes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.core.shapes import Floats, units
from engine.core.space import Vec
from engine.traffic.pieces import (
    AHEAD,
    BACK,
    COLOUR,
    FINISH,
    OPACITY,
    POINT,
    ROLE,
    SINE,
    Finish,
    Piece,
    Role,
    Tint,
    both_sides,
    box,
    panel,
    piece,
    placed,
    rolling,
    steered,
    whole,
)
from engine.traffic.vehicle_model import VehicleModel
from engine.traffic.vehicles import fittings

MAX_TRIANGLES = 6_000
_MIDDLING_TRIANGLES = 240
_FINISHES = (
    (r"indicator|blinker|turn ?signal", Finish.RIGHT_INDICATOR),
    (r"head ?(lamp|light)", Finish.HEADLAMP),
    (r"(tail|brake|rear) ?(lamp|light)", Finish.TAIL_LAMP),
    (r"glass|window|wind ?(screen|shield)", Finish.GLASS),
    (r"\b(lit|sign|lantern)\b", Finish.LIT),
    (r"paint", Finish.PAINT),
)
_WHEEL, _NO_WHEEL = r"wheel|\bt[iy]res?\b", r"steering|spare|arch|well"
_DOOR_SLIDE_M = 0.9


class Part(NamedTuple):
    names: Sequence[str]  # of its material, its mesh, and its nodes from the inside out
    corners: Floats  # three for each triangle
    colours: Floats  # red, green, blue and opacity, for each triangle
    is_smooth: Sequence[bool]


def _words(name: str) -> str:
    return re.sub(r"[^a-z]+", " ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


def _piece(part: Part, corners: Floats) -> Piece:
    points = corners.reshape(-1, 3)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]).repeat(
        3, axis=0
    )
    is_smooth = np.repeat(part.is_smooth, 3)
    shared = np.unique(points[is_smooth].round(4), axis=0, return_inverse=True)[1].ravel()
    sums = np.zeros_like(points)
    np.add.at(sums, shared, normals[is_smooth])
    is_kept = np.abs(sums[shared]).sum(axis=1) > 1e-9  # the two sides of a sheet cancel
    normals[np.flatnonzero(is_smooth)[is_kept]] = sums[shared][is_kept]
    one = piece(points, units(normals), np.arange(len(points)), fittings.WHITE)
    rows, names = one.rows, [_words(name) for name in part.names]
    rows[:, COLOUR], rows[:, OPACITY] = (
        np.split(part.colours.repeat(3, axis=0), [3], axis=1)[0],
        part.colours[:, 3].repeat(3),
    )
    finishes = (finish for name in names for words, finish in _FINISHES if re.search(words, name))
    rows[:, FINISH] = finish = next(finishes, Finish.PLAIN)
    if finish == Finish.RIGHT_INDICATOR:
        rows[(corners[..., 0].mean(axis=1) < 0).repeat(3), FINISH] = Finish.LEFT_INDICATOR
    if finish == Finish.PAINT:  # its own colour would tint every other
        rows[:, COLOUR] = rows[:, COLOUR].max(axis=1, keepdims=True) + 0.01
        rows[:, COLOUR] /= rows[:, COLOUR].max()
    if finish in (Finish.TAIL_LAMP, Finish.RIGHT_INDICATOR):  # or it could get no brighter
        rows[:, COLOUR] *= 0.55 / max(rows[:, COLOUR].max(), 0.55)
    if any(re.search(r"\b(driver|rider)\b", name) for name in names):
        rows[:, ROLE] = Role.DRIVER
    elif any("sliding door" in name for name in names):
        rows[:, ROLE], rows[:, SINE] = Role.DOOR, (0.0, -_DOOR_SLIDE_M, 0.0)
        rows[:, SINE.start] = 0.04 * np.sign(points[:, 0])
    return one


def _is_wheel(part: Part) -> bool:
    names = " ".join(map(_words, part.names))
    return bool(re.search(_WHEEL, names)) and not re.search(_NO_WHEEL, names)


def _axles(wheels: Piece) -> list[Piece]:
    """Part wheels where there is a gap along the vehicle, since one mesh may hold all four."""
    along = wheels.rows[:, 1].reshape(-1, 3)
    order = along.min(axis=1).argsort()
    starts, ends = along.min(axis=1)[order], np.maximum.accumulate(along.max(axis=1)[order])
    numbers = np.zeros(len(order), int)
    numbers[order[1:]] = np.cumsum(starts[1:] > ends[:-1] + 1e-4)
    return [wheels.only(numbers.repeat(3) == number) for number in np.unique(numbers)]


def _turning(wheels: Piece) -> list[Piece]:
    axles = [
        (one, one.rows[:, POINT].min(axis=0), one.rows[:, POINT].max(axis=0))
        for one in _axles(wheels)
    ]
    parts = []
    for number, (axle, low, high) in enumerate(axles):
        _, y, z = (low + high) / 2
        is_split = np.abs(axle.rows[:, 0]).min() > 0.15
        for one in (
            (axle.only(axle.rows[:, 0] * side > 0) for side in (1, -1)) if is_split else [axle]
        ):
            turning = rolling(one, y, z, max((high - low)[2] / 2, 0.05))
            if len(one.rows) and 0 < number == len(axles) - 1:
                x = (one.rows[:, 0].min() + one.rows[:, 0].max()) / 2
                turning = steered(turning, x, y, y - (axles[0][1][1] + axles[0][2][1]) / 2)
            parts.append(turning)
    return parts


def _welded(one: Piece) -> Piece:
    rows, numbers = np.unique(one.rows.round(5), axis=0, return_inverse=True)
    return Piece(rows, numbers.ravel()[one.triangles])


def _simpler(still: Piece) -> Piece:
    """Merge the points in each cell of a grid, with cells as small as the limit allows."""
    points, kept, cell_m = still.rows[:, POINT], still.triangles, 0.04
    merged = points
    while len(kept) > _MIDDLING_TRIANGLES:
        cells = np.unique(np.round(points / cell_m), axis=0, return_inverse=True)[1].ravel()
        means = np.column_stack([np.bincount(cells, axis) for axis in points.T])
        merged, corners = (means / np.bincount(cells)[:, None])[cells], cells[still.triangles]
        whole_ones = np.flatnonzero((corners != np.roll(corners, 1, axis=1)).all(axis=1))
        turns = (corners.argmin(axis=1)[:, None] + np.arange(3)) % 3
        firsts = np.unique(
            np.take_along_axis(corners, turns, 1)[whole_ones], axis=0, return_index=True
        )[1]
        kept, cell_m = still.triangles[whole_ones[firsts]], cell_m * 1.2
    # Merging pulls the edges in, and a vehicle must not shrink as it goes away.
    spans = np.maximum(np.ptp(merged, axis=0), 1e-6)
    merged = (merged - merged.min(axis=0)) * np.ptp(points, axis=0) / spans + points.min(axis=0)
    return Piece(still.having(POINT, merged).rows, kept).only(np.ones(len(points), bool))


def _main_tint(one: Piece, weights: Floats) -> Tint:
    looks, numbers = np.unique(
        one.rows[one.triangles[:, 0], COLOUR.start : FINISH + 1].round(1),
        axis=0,
        return_inverse=True,
    )
    red, green, blue, finish = looks[np.bincount(numbers.ravel(), weights).argmax()].tolist()
    return Tint((red, green, blue), Finish(round(finish)))


def _boxes(still: Piece, height_m: float) -> Piece:
    """Stand for the lower and the upper part by a box each, in the tints of most of their area."""
    corners, parts = still.rows[still.triangles, POINT], []
    areas = np.abs(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    is_high, waist_m = corners[..., 2].max(axis=1) > 0.8 * height_m, 0.62 * height_m
    for is_in, low_m, high_m in (
        (np.ones_like(is_high), 0.1 * height_m, waist_m),
        (is_high, waist_m, height_m),
    ):
        if is_in.any():
            (x0, y0, _), (x1, y1, _) = (
                corners[is_in].min(axis=(0, 1)),
                corners[is_in].max(axis=(0, 1)),
            )
            for axis, sides in enumerate(
                (((1.0, 0, 0), (-1.0, 0, 0)), (AHEAD, BACK), ((0, 0, 1.0),))
            ):
                parts.append(
                    box(
                        (x0, y0, low_m),
                        (x1, y1, high_m),
                        _main_tint(still, areas[:, axis] * is_in),
                        sides,
                    )
                )
    return whole(parts)


def _far_lamps(still: Piece, end_m: float) -> Piece:
    """Lamps are too small to last through merging, so each pair is put back as two faces."""
    parts = []
    for tint, y, out in ((fittings.HEADLAMP, end_m, AHEAD), (fittings.TAIL_LAMP, -end_m, BACK)):
        if len(points := still.rows[still.rows[:, FINISH] == tint.finish, POINT]):
            x, z = np.abs(points[:, 0]).max(), np.median(points[:, 2])
            parts.append(panel((max(x - 0.35, 0.0), y, z - 0.08), (x, y, z + 0.08), out, tint))
    return both_sides(*parts)


def model_from(parts: Sequence[Part], size_m: Vec, *, floats: bool) -> VehicleModel:
    """Stretch parts to a size. As in glTF, their y is up and their front faces along z."""
    length_m, width_m, height_m = size_m
    turned = [part.corners[..., [0, 2, 1]] * (-1, 1, 1) for part in parts]
    points = np.concatenate(turned).reshape(-1, 3)
    low, high = points.min(axis=0), points.max(axis=0)
    foot, scale = (*(low + high)[:2] / 2, low[2]), (width_m, length_m, height_m) / (high - low)
    pieces = [_piece(part, (own - foot) * scale) for part, own in zip(parts, turned, strict=True)]
    wheels = [one for one, part in zip(pieces, parts, strict=True) if _is_wheel(part)]
    fine = [one for one, part in zip(pieces, parts, strict=True) if not _is_wheel(part)]
    fine += _turning(whole(wheels)) if wheels else []
    still = whole(pieces).having(OPACITY, 1.0)
    still = still.only(still.rows[:, ROLE] != Role.DRIVER).having(slice(SINE.start, None), 0.0)
    if not len(still.triangles):
        raise ValueError("has nothing but a driver")
    far = [_far_lamps(still, length_m / 2)]
    if not floats:
        fine.append(fittings.shadow(0.47 * width_m, 0.48 * length_m))
        fine += (
            [fittings.beam(length_m / 2)]
            if (still.rows[:, FINISH] == Finish.HEADLAMP).any()
            else []
        )
        far.append(fittings.far_shadow(0.45 * width_m, 0.47 * length_m))
    middling = whole([_welded(_simpler(still)), *far])
    coarse = whole([placed(_boxes(still, height_m), scale=(1.0, 0.98, 1.0)), *far])
    across_m, up_m = 0.2 * width_m * (width_m > 1.2), max(height_m - 0.95, 0.3)
    seats = (
        ((-across_m, 0.0, up_m), (across_m, 0.0, up_m))
        if across_m
        else ((0.0, 0.0, 0.85 * height_m),)
    )
    return VehicleModel(size_m, _welded(whole(fine)), middling, coarse, seats)
