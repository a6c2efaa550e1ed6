"""How high each street, path and railway must be to pass over those that it crosses.

A map has layers and no heights. So a crossing is lifted by one layer, and the lift falls away
along every way that leads from it. Where that would raise what it crosses, it falls faster.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
import shapely

from engine.core.plane import CM_PER_M
from engine.traffic.movers import LAYER_M
from game.workshop.towns.runs import Floats, Mode, Run
from game.workshop.towns.shapes import Index, Shape, lines_in
from game.workshop.towns.streets import Street

_GENTLE = {Mode.STREET: 0.08, Mode.RAILWAY: 0.035, Mode.PATH: 0.16}
_STEEPEST = {Mode.STREET: 0.22, Mode.RAILWAY: 0.12, Mode.PATH: 0.6}
_HIGHEST_CM, _LONGEST_SPAN_CM, _AT_AN_END_CM = 4000.0, 2500.0, 100.0
_BESIDE_CM, _CARRIED_SHARE = 300.0, 0.7


class _Span(NamedTuple):
    run: Run
    ends_cm: Floats
    height_cm: float = 0.0


class _Crossing(NamedTuple):
    over: _Span
    under: _Span


class _Network:
    def __init__(self, runs: Sequence[Run]) -> None:
        self._runs = runs
        self.index = Index(one.shape for one in runs)
        self._arms: defaultdict[tuple[Mode, complex], list[tuple[Run, int]]] = defaultdict(list)
        for run in runs:
            for end in (0, -1):
                self._arms[run.mode, run.points[end]].append((run, end))

    def near(self, shape: Shape, reach_cm: float) -> list[Run]:
        return [self._runs[number] for number in self.index.near(shape, reach_cm)]

    def falling(self, spans: Iterable[_Span], slopes: Mapping[Mode, float]) -> dict[Run, Floats]:
        """Return the height at each station of each run that a slope down from a span reaches."""
        heights: dict[Run, Floats] = {}
        waiting: list[tuple[float, int, Mode, complex]] = []
        order, done = count(), set()

        def add(run: Run, ends_cm: Floats, height_cm: float) -> None:
            places, (first, last) = run.sloping_cm(run.stations_cm), run.sloping_cm(ends_cm)
            own = height_cm - slopes[run.mode] * np.abs(places - np.clip(places, first, last))
            heights[run] = np.maximum(own, heights.get(run, 0.0))
            for end in (one for one in (0, -1) if own[one] > 0.0):
                heapq.heappush(waiting, (-own[end], next(order), run.mode, run.points[end]))

        for span in spans:
            add(*span)
        while waiting:
            depth_cm, _, mode, point = heapq.heappop(waiting)
            for run, end in () if (mode, point) in done else self._arms[mode, point]:
                add(run, run.corners_cm[[end, end]], -depth_cm)
            done.add((mode, point))
        return heights


def _spans_in(run: Run, area: Shape) -> Iterator[_Span]:
    for part in lines_in(run.shape.intersection(area)):
        places_cm = run.shape.project(shapely.points(part.coords))
        yield _Span(run, np.array([places_cm.min(), places_cm.max()]))


def _span_across(run: Run, other: Run, at: Shape) -> _Span:
    reach_cm = other.half_cm + other.pavement_cm + run.half_cm / 2
    along_cm = run.shape.project(at)
    spans = (one.ends_cm for one in _spans_in(run, other.shape.buffer(reach_cm, quad_segs=2)))
    own = (one for one in spans if one[0] <= along_cm <= one[1])
    ends_cm = next(own, along_cm + np.array([-reach_cm, reach_cm]))
    return _Span(run, np.clip(ends_cm, along_cm - _LONGEST_SPAN_CM, along_cm + _LONGEST_SPAN_CM))


def _crossings(network: _Network, runs: Sequence[Run]) -> Iterator[_Crossing]:
    """A bridge over water or a path stays level: the water is lower, and a path can dip."""
    pairs = network.index.tree.query(network.index.shapes, "intersects").T.tolist()
    for over, under in ((runs[first], runs[second]) for first, second in sorted(pairs)):
        is_meant = over.is_bridge or under.layer < 0 or over.mode == under.mode == Mode.STREET
        if over.layer <= under.layer or under.mode == Mode.PATH or not is_meant:
            continue
        for at in shapely.get_parts(over.shape.intersection(under.shape)):
            # An end that touches joins, unless the map has only cut the bridge in two there.
            is_joined = at.dwithin(over.shape.boundary, _AT_AN_END_CM)
            is_joined &= over.mode != under.mode or at.intersects(under.shape.boundary)
            if at.geom_type == "Point" and not is_joined:
                yield _Crossing(_span_across(over, under, at), _span_across(under, over, at))


def _held_down(network: _Network, run: Run) -> Iterator[_Span]:
    """Yield what must stay where it is: the ring road, and level crossings."""
    if isinstance(run.source, Street) and run.source.is_border:
        yield _Span(run, run.corners_cm[[0, -1]])
    for other in () if run.is_bridge else network.near(run.shape, _AT_AN_END_CM):
        is_level = other.layer == run.layer and not other.is_bridge
        if is_level and run.mode != Mode.STREET and other.mode == Mode.STREET:
            yield from _spans_in(run, other.shape.buffer(other.half_cm + _AT_AN_END_CM))


def _height_cm(span: _Span) -> float:
    return max(map(span.run.lift_at, span.ends_cm))


def _lift(network: _Network, crossings: Sequence[_Crossing], layer: int) -> None:
    spans = [
        over._replace(height_cm=min(_height_cm(under) + LAYER_M * CM_PER_M, _HIGHEST_CM))
        for over, under in crossings
        if over.run.layer == layer
    ]
    wanted = network.falling(spans, _GENTLE)
    held = [one.under for one in crossings if one.over.run.layer <= layer]
    held = [one for one in held if one.run in wanted]
    held += [span for run in wanted for span in _held_down(network, run)]
    # What is held is a pit in a ceiling, whose depth falls away as a lift does.
    ceiling_cm = max(one.height_cm for one in spans)
    pits = (one._replace(height_cm=ceiling_cm - _height_cm(one)) for one in held)
    depths = network.falling(pits, _STEEPEST)
    for run, lifts_cm in wanted.items():
        allowed = np.minimum(lifts_cm, ceiling_cm - depths.get(run, 0.0))
        if allowed.max() >= 1.0:
            run.lifts_cm = np.maximum(allowed, 0.0 if run.lifts_cm is None else run.lifts_cm)


def _is_carried(network: _Network, run: Run) -> bool:
    """Return whether a path or a tramway is only mapped beside the street whose bridge it uses."""
    if run.mode == Mode.STREET or not run.is_bridge:
        return False
    decks = [
        one.shape.buffer(one.half_cm + one.pavement_cm + _BESIDE_CM)
        for one in network.near(run.shape, _LONGEST_SPAN_CM)
        if one.mode == Mode.STREET and one.is_bridge and one.layer == run.layer
    ]
    shared_cm = run.shape.intersection(shapely.union_all(decks)).length if decks else 0.0
    return bool(shared_cm > _CARRIED_SHARE * run.shape.length)


def set_lifts(runs: Sequence[Run]) -> list[Run]:
    """Return the runs that have no ground of their own, being on a raised street's bridge."""
    network = _Network(runs)
    crossings = list(_crossings(network, runs))
    carried = {run for run in {one.over.run for one in crossings} if _is_carried(network, run)}
    crossings = [one for one in crossings if one.over.run not in carried]
    for layer in sorted({one.over.run.layer for one in crossings}):
        _lift(network, crossings, layer)
    return [one for one in runs if one in carried]
