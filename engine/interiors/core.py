"""The core: where the stairs, the lift and the corridor are, the same on every storey."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from engine.interiors import polygons
from engine.interiors.faces import Faces
from engine.interiors.polygons import Polygon
from engine.interiors.storeys import ABOVE_GROUND_M, Mass, Storey

PARTITION_M, OUTER_WALL_M = 0.12, 0.2
CORRIDOR_M, STAIRS_M, LIFT_M = 1.6, 2.4 + 3.6j, 1.9 + 2.0j  # across + i deep, to walls' middles
SHALLOWEST_ROOM_M = 2.3
_STEP_M, _NARROW_M, _SHALLOW_M = 0.25, 11.0, 12.0
_ROOF_HOUSE_M, _LONGEST_WAY_OUT_M = 2.5, 20.0


class Core(NamedTuple):
    """The corridor runs along x. Behind it are the stairs, and to their right any lift."""

    corner: complex  # of the stairs, on the corridor
    has_lift: bool

    @property
    def width_m(self) -> float:
        return STAIRS_M.real + LIFT_M.real * self.has_lift

    @property
    def stairs(self) -> Polygon:
        return polygons.rectangle(self.corner, self.corner + STAIRS_M)

    @property
    def lift(self) -> Polygon:
        corner = self.corner + STAIRS_M.real
        return polygons.rectangle(corner, corner + LIFT_M) if self.has_lift else ()


def usable(outline: Polygon) -> Polygon:
    """Return a mass as far as the middles of partitions would reach."""
    return polygons.inset(outline, OUTER_WALL_M - PARTITION_M / 2)


def _fitted(room: Polygon, ground: Polygon, *, has_lift: bool, is_left: bool) -> Core | None:
    """It goes against the back of a shallow building, and the side of a narrow one."""
    (low, high), width_m = polygons.bounds(ground), Core(0j, has_lift).width_m
    size, last = high - low, polygons.bounds(room)[1].imag - STAIRS_M.imag - 0.001
    best_y = last if size.imag < _SHALLOW_M else low.imag + 0.55 * size.imag
    count = int((last - polygons.bounds(room)[0].imag - CORRIDOR_M) / _STEP_M + 1)
    for y in sorted((last - _STEP_M * k for k in range(count)), key=lambda y: abs(y - best_y)):
        lines = (y - CORRIDOR_M, y + STAIRS_M.imag)
        enters, leaves = zip(*(polygons.crossing(room, 1j * one, 1) for one in lines), strict=True)
        left, right = max(enters), min(leaves) - width_m
        if left <= right:
            is_narrow = right - left + width_m < _NARROW_M
            x = (left if is_left else right) if is_narrow else (left + right) / 2
            return Core(complex(x, y), has_lift)
    return None


def place_core(
    storeys: Sequence[Storey], garages: Sequence[Polygon], *, has_lift: bool, is_left: bool
) -> tuple[Core | None, int]:
    """Return the core that serves the most storeys, and how many those are."""
    ground = usable(storeys[0].masses[0].outline)
    room = polygons.clear_of(ground, garages)
    best, count, before = None, 1, Polygon()
    for storey in storeys[1:]:
        if (outline := storey.masses[0].outline) != before:
            room, before = polygons.within(room, usable(outline)), outline
            tries = dict.fromkeys((has_lift, has_lift and best is not None)) if room else ()
            cores = (_fitted(room, ground, has_lift=one, is_left=is_left) for one in tries)
            if (core := next(filter(None, cores), None)) is None:
                break
            best, has_lift = core, core.has_lift
        count += 1
    return best, count


def _is_open(roofs: list[tuple[float, bool]], height_m: float) -> bool:
    return bool(roofs) and roofs[-1][1] and abs(roofs[-1][0] - height_m) < 0.15


def roof_storey(faces: Faces, core: Core, top: Storey) -> tuple[Storey, complex] | None:
    """Return the landing on a flat roof and its way out, which leads clear of any plant room."""
    (roofs,) = faces.roofs_over([core.corner + STAIRS_M / 2])
    lowest_m = top.masses[0].ceiling_m
    height_m = next((z for z, is_level in roofs if is_level and -0.4 < z - lowest_m < 3.0), None)
    if height_m is None or height_m < top.floor_m + 2.4:
        return None
    low, high = core.corner - 1j * CORRIDOR_M, core.corner + core.width_m
    size, best = high - low, (math.inf, 0j)
    for way, half_m in ((-1j, size.imag / 2), (1, size.real / 2), (-1, size.real / 2)):
        reaches = [0.1 * k for k in range(int(10 * _LONGEST_WAY_OUT_M) + 15)]
        found = faces.roofs_over((low + high) / 2 + way * (half_m + one) for one in reaches)
        is_open = [_is_open(one, height_m) for one in found]
        first = next((k for k in range(len(reaches) - 14) if all(is_open[k : k + 14])), None)
        if first is not None and reaches[first] < best[0]:
            best = reaches[first], way
    if best[0] == math.inf:
        return None
    more, floor_m = best[0] * best[1], height_m + ABOVE_GROUND_M
    low, high = (low, high + more) if more.real > 0 else (low + more, high)
    landing = Mass(polygons.rectangle(low, high), floor_m + _ROOF_HOUSE_M)
    return Storey(top.level + 1, floor_m, (landing,), is_on_roof=True), best[1]
