"""Stairs: pairs of flights that turn back at a landing, and the steps up to a street door."""

import math
from typing import NamedTuple

from engine.interiors import polygons
from engine.interiors.polygons import Polygon
from engine.interiors.quads import Paint, Quads

_LANDING_M, _RISER_M, _TREAD_M = 1.08, 0.19, 0.26
_ONE_TURN_M, _SHORT_TURN_M = 4.7, 2.6  # the most that one pair of long flights, or short, climbs
_RAIL_M, _SLAB_M = 0.95, 0.16


class Flight(NamedTuple):
    """Its ends are on its middle line."""

    foot: complex
    head: complex
    low_m: float
    high_m: float
    half: complex  # of its width, to the right of one who climbs


def flights_in(well: Polygon, low_m: float, high_m: float) -> list[Flight]:
    """One goes up on the right, and comes back on the left."""
    (low, high), rise_m = polygons.bounds(well), high_m - low_m
    turns = 1 if rise_m <= _ONE_TURN_M else math.floor(rise_m / _SHORT_TURN_M + 0.5)
    near, far = low.imag + _LANDING_M * (turns > 1), high.imag - _LANDING_M
    half, flights = (high - low).real / 4, []
    for k in range(2 * turns):
        foot_m, head_m = (low_m + rise_m * one / (2 * turns) for one in (k, k + 1))
        x, ys = (low.real + half, (far, near)) if k % 2 else (high.real - half, (near, far))
        flights.append(
            Flight(complex(x, ys[0]), complex(x, ys[1]), foot_m, head_m, -half if k % 2 else half)
        )
    return flights


def add_flight(
    flight: Flight,
    tread: Paint,
    riser: Paint,
    drawn: Quads,
    solid: Quads,
    *,
    is_filled: bool = False,
) -> None:
    """Feet meet a ramp, since a body is too wide to stand on one step."""
    foot, head, low_m, high_m, half = flight
    count = max(1, math.ceil((high_m - low_m) / _RISER_M))
    run, rise_m = (head - foot) * (1 / count), (high_m - low_m) / count
    for step in range(count):
        a, b, top_m = foot + run * step, foot + run * (step + 1), low_m + rise_m * (step + 1)
        drawn.upright(a + half, a - half, top_m - rise_m, top_m, riser)
        drawn.level((a - half, a + half, b + half, b - half), top_m, tread)
        bottom_m = (low_m if is_filled else top_m - rise_m) - 2 * _SLAB_M
        drawn.upright(b + half, a + half, bottom_m, top_m, riser)
        drawn.upright(a - half, b - half, bottom_m, top_m, riser)
    corners = foot - half, foot + half, head + half, head - half
    solid.add(corners, (low_m, low_m, high_m, high_m))
    drawn.add(corners[::-1], [one - _SLAB_M for one in (high_m, high_m, low_m, low_m)], riser)


def add_rail(
    start: complex,
    end: complex,
    levels_m: tuple[float, float],
    paint: Paint,
    drawn: Quads,
    solid: Quads,
) -> None:
    count, (low_m, high_m) = max(2, round(abs(end - start) / 0.16)), levels_m
    along = (end - start) / abs(end - start)
    for k in range(count + 1):
        at, foot_m = start + (end - start) * (k / count), low_m + (high_m - low_m) * k / count
        post = tuple(at + one * along * 0.013 for one in (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j))
        for a, b in polygons.edges(post):
            drawn.upright(b, a, foot_m, foot_m + _RAIL_M, paint)
    for a, b, a_m, b_m in ((start, end, low_m, high_m), (end, start, high_m, low_m)):
        side, top = along * (0.03j if a == start else -0.03j), (a_m + _RAIL_M, b_m + _RAIL_M)
        drawn.add(
            (b + side, a + side, a + side, b + side),
            (top[1], top[0], top[0] + 0.05, top[1] + 0.05),
            paint,
        )
        drawn.add((a, b, b + side, a + side), [top[k] + 0.05 for k in (0, 1, 1, 0)], paint)
        solid.add((b, a, a, b), (b_m - 0.3, a_m - 0.3, a_m + 2.0, b_m + 2.0))


def add_stairs(
    well: Polygon,
    levels_m: tuple[float, float],
    paints: tuple[Paint, Paint, Paint],
    drawn: Quads,
    solid: Quads,
) -> None:
    """The paints are those of treads, risers and rails."""
    (low, high), flights = polygons.bounds(well), flights_in(well, *levels_m)
    landings = [(low.imag, flights[0].foot.imag, levels_m[0])]
    for k, flight in enumerate(flights):
        add_flight(flight, *paints[:2], drawn, solid)
        inner = flight.foot - flight.half * 0.97, flight.head - flight.half * 0.97
        add_rail(*inner, (flight.low_m, flight.high_m), paints[2], drawn, solid)
        near, far = sorted((flight.head.imag, low.imag if k % 2 else high.imag))
        landings.append((near, far, flight.high_m))
    for near, far, level_m in (one for one in landings if one[1] > one[0]):
        landing = polygons.rectangle(complex(low.real, near), complex(high.real, far))
        drawn.box(landing, level_m - _SLAB_M, level_m, paints[0])
        drawn.level(landing[::-1], level_m - _SLAB_M, paints[1])
        solid.level(landing, level_m)


def stoop(top: complex, outwards: complex, width_m: float, drop_m: float) -> Flight:
    """Return the steps down from the edge of a terrace, whose level is 0."""
    foot = top + outwards * (_TREAD_M * math.ceil(drop_m / _RISER_M))
    return Flight(foot, top, -drop_m, 0.0, outwards * (0.5j * width_m))
