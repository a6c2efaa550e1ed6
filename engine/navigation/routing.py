"""A* over the pavements, and the turns to call out on the way."""

import heapq
import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import count, pairwise
from typing import NamedTuple

from engine.city import City
from engine.core.plane import CM_PER_M, length, snap
from engine.navigation.geometry import heading_of, turn_between
from engine.navigation.loops import Gate, Loop, LoopPoint
from engine.navigation.pavements import Pavements
from engine.sim.position import Position
from engine.world.canals import BRIDGE_STEPS, bridge_rise_m
from engine.world.quarters import Street
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m

MAX_STEPS = 20_000
_TOWN_STEPS = 60_000  # a real town's railways and ring road make for long ways round
# Costs are centimetres of extra walking. With none for turns, a grid gives staircases.
_CROSSING_COST_CM = 500.0
_NEW_STREET_COST_CM = 1500.0
_CORNER_CM = 1600.0  # a shorter stretch only rounds a corner, and is on neither street
_HEADING_OVER_CM = 1200.0
_CALL_AHEAD_M, _RAMP_STEP_M = 10.0, 0.08
_BEAR_DEG, _TURN_DEG, _BACK_DEG = 25.0, 55.0, 160.0

# A manoeuvre, such as "bear_left", and a street's name -> a sentence.
Phrase = Callable[[str, str], str]


class Turn(NamedTuple):
    along_m: float  # where to say it: a little before the corner
    sentence: str


class Passage(NamedTuple):
    """A way through a building."""

    points: tuple[Position, ...]
    lift_to: int | None = None  # if it ends in the lift, the storey to ride to

    @property
    def length_m(self) -> float:
        return sum(length(b.metres_from(a.cell) - a.offset) for a, b in pairwise(self.points))


@dataclass(frozen=True)
class Route:
    points: tuple[complex, ...]  # world centimetres
    lifts_m: tuple[float, ...]  # the way's height over the land, from each point to the next
    length_m: float
    destination: str
    turns: tuple[Turn, ...]
    land_m: Callable[[complex], float] = field(default=lambda _: 0.0, compare=False)
    approach_m: float = 0.0  # how much of its end is off the pavement, on the way up to a door
    passage: Passage | None = None  # she walks this, and then works out the rest again


class Goal(NamedTuple):
    name: str
    spot: LoopPoint
    is_whole_block: bool = False  # a park is reached at whichever corner comes first


class _Stretch(NamedTuple):
    start: LoopPoint
    by_cm: float  # anticlockwise round the block

    @property
    def street(self) -> Street | None:
        loop, along_cm = self.start
        return loop.street_at(along_cm + self.by_cm / 2) if abs(self.by_cm) > _CORNER_CM else None

    def heading_deg(self, *, at_end: bool) -> float:
        """Take the heading a little way in, since a stretch may start or end round a corner."""
        loop, along_cm = self.start
        share = min(_HEADING_OVER_CM / abs(self.by_cm), 0.6)
        shares = (1 - share, 1 - share / 2) if at_end else (share / 2, share)
        first, second = (loop.point_at(along_cm + self.by_cm * one) for one in shares)
        return heading_of(second - first)


class _Crossing(NamedTuple):
    leaves: Gate
    enters: Gate
    has_kerbs: tuple[bool, bool]
    lift_m: float


_Leg = _Stretch | _Crossing
_Node = tuple[Loop, int]  # a gate of a loop, or one of these two
_START, _GOAL = -1, -2


class _Trail(NamedTuple):
    node: _Node
    street: int | None  # the last one walked along
    cost_cm: float
    leg: _Leg | None
    before: "_Trail | None"


def _guess_cm(loop: Loop, index: int, target: complex) -> float:
    return 0.0 if index == _GOAL else length(target - loop.gates[index].point)


def _search(
    pavements: Pavements, start: LoopPoint, goal: LoopPoint, most_steps: int
) -> list[_Leg] | None:
    order, target = count(), goal.point
    waiting = [(0.0, next(order), _Trail((start.loop, _START), None, 0.0, None, None))]
    done: set[tuple[_Node, int | None]] = set()
    while waiting and len(done) < most_steps:
        trail = heapq.heappop(waiting)[2]
        if trail.node[1] == _GOAL:
            return _unwound(trail)
        if (trail.node, trail.street) in done:
            continue
        done.add((trail.node, trail.street))
        for (loop, index), move_cm, leg in _moves(pavements, start, goal, *trail.node):
            street, cost_cm = trail.street, trail.cost_cm + move_cm
            if isinstance(leg, _Stretch) and (along := leg.street):
                street = along.key if along.is_main else along.name_key
                cost_cm += _NEW_STREET_COST_CM * (trail.street not in (None, street))
            if ((loop, index), street) not in done:
                guess_cm = _guess_cm(loop, index, target)
                onward = _Trail((loop, index), street, cost_cm, leg, trail)
                heapq.heappush(waiting, (cost_cm + guess_cm, next(order), onward))
    return None


def _moves(
    pavements: Pavements, start: LoopPoint, goal: LoopPoint, loop: Loop, index: int
) -> Iterator[tuple[_Node, float, _Leg]]:
    gates, round_cm = loop.gates, loop.length_cm
    here = start if index == _START else LoopPoint(loop, gates[index].along_cm)
    after, before = index + 1, index - 1
    if index == _START:
        after = bisect_left(gates, here.along_cm, key=lambda gate: gate.along_cm)
        before = after - 1
    for sense, beside in (1, after), (-1, before):
        reach_cm = round_cm
        if gates:
            nearby = beside % len(gates)
            reach_cm = sense * (gates[nearby].along_cm - here.along_cm) % round_cm
            yield (loop, nearby), reach_cm, _Stretch(here, sense * reach_cm)
        if loop.is_same(goal.loop):
            by_cm = sense * (goal.along_cm - here.along_cm) % round_cm
            if by_cm <= reach_cm or len(gates) == 1:
                yield (loop, _GOAL), by_cm, _Stretch(here, sense * by_cm)
    if index != _START and (far := pavements.across(loop, gates[index])):
        leaves, enters = gates[index], far[0].gates[far[1]]
        cost_cm = length(enters.point - leaves.point) + _CROSSING_COST_CM
        has_kerbs = loop.has_kerb, far[0].has_kerb
        yield far, cost_cm, _Crossing(leaves, enters, has_kerbs, loop.lift_m(leaves.along_cm))


def _unwound(last: _Trail) -> list[_Leg]:
    legs: list[_Leg] = []
    trail: _Trail | None = last
    while trail and trail.leg:
        legs.append(trail.leg)
        trail = trail.before
    return legs[::-1]


def _steps(leg: _Leg) -> list[tuple[complex, float]]:
    """Return each point that a leg goes on to, and how far above the land the way to it is."""
    if isinstance(leg, _Stretch):
        return list(_stretch_steps(leg))
    leaves, enters, (had_kerb, has_kerb), lift_m = leg
    over = _bridge_steps(leaves, enters) if leaves.bridge_cm else [(enters.kerb, 0.0)]
    before_m, after_m = KERB_HEIGHT_M * had_kerb, KERB_HEIGHT_M * has_kerb
    steps = (leaves.kerb, before_m), *over, (enters.point, after_m)
    return [(point, height_m + lift_m) for point, height_m in steps]


def _stretch_steps(stretch: _Stretch) -> Iterator[tuple[complex, float]]:
    """The way between two points is level, so a ramp is many low steps."""
    (loop, along_cm), sense = stretch.start, math.copysign(1.0, stretch.by_cm)
    for start, end in pairwise(loop.stretch(along_cm, stretch.by_cm)):
        low_m = loop.lift_m(along_cm)
        along_cm += sense * length(end - start)
        rise_m = loop.lift_m(along_cm) - low_m
        steps = int(abs(rise_m) / _RAMP_STEP_M) + 1
        for step in range(1, steps + 1):
            point = end if step == steps else start + (end - start) * (step / steps)
            yield point, KERB_HEIGHT_M * loop.has_kerb + low_m + rise_m * (step - 0.5) / steps


def _bridge_steps(leaves: Gate, enters: Gate) -> list[tuple[complex, float]]:
    return [
        (
            leaves.kerb + (enters.kerb - leaves.kerb) * (step / (2 * BRIDGE_STEPS)),
            KERB_HEIGHT_M + bridge_rise_m(leaves.bridge_cm, (step - 0.5) / BRIDGE_STEPS - 1.0),
        )
        for step in range(1, 2 * BRIDGE_STEPS + 1)
    ]


def _manoeuvre(turn_deg: float) -> str:
    if abs(turn_deg) < _BEAR_DEG:
        return "carry_on"
    if abs(turn_deg) > _BACK_DEG:
        return "turn_back"
    side = "right" if turn_deg > 0 else "left"
    return f"bear_{side}" if abs(turn_deg) < _TURN_DEG else f"turn_{side}"


def _turns(city: City, stretches: list[tuple[_Stretch, float]], phrase: Phrase) -> Iterator[Turn]:
    """Yield the turns between stretches, each given with how far along the route it ends."""
    named = [
        (stretch, end_m, city.names.of_street(street))
        for stretch, end_m in stretches
        if (street := stretch.street)
    ]
    for (before, corner_m, old_name), (after, _, name) in pairwise(named):
        turn_deg = turn_between(before.heading_deg(at_end=True), after.heading_deg(at_end=False))
        if name != old_name or abs(turn_deg) >= _TURN_DEG:
            yield Turn(max(corner_m - _CALL_AHEAD_M, 0.0), phrase(_manoeuvre(turn_deg), name))


def find_route(
    city: City, pavements: Pavements, start: LoopPoint, goal: Goal, phrase: Phrase
) -> Route | None:
    """Return None if no pavements join the two before the search gives up."""
    legs = _search(pavements, start, goal.spot, _TOWN_STEPS if city.design.town else MAX_STEPS)
    if legs is None:
        return None
    points, lifts_m, length_m = [snap(start.point)], [], 0.0
    stretches = []
    for leg in legs:
        is_there = isinstance(leg, _Stretch) and leg.start.loop.is_same(goal.spot.loop)
        if is_there and goal.is_whole_block:
            break
        for point, lift_m in _steps(leg):
            if step_cm := length(snap(point) - points[-1]):
                points.append(snap(point))
                lifts_m.append(lift_m)
                length_m += step_cm / CM_PER_M
        if isinstance(leg, _Stretch):
            stretches.append((leg, length_m))
    turns = tuple(_turns(city, stretches, phrase))
    land_m = partial(ground_height_m, city.layout.rules)
    return Route(tuple(points), tuple(lifts_m), length_m, goal.name, turns, land_m)
