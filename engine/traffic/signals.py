"""Which junctions have signals, and their timing. Each reads its own arms and place alone.

A period has three phases: one road, the road across it, and then people on every crossing.
"""

import math

from engine.core.jit import helper, kernel
from engine.core.plane import CM_PER_M, dot, snap
from engine.core.trig import pseudo_angle
from engine.traffic.junctions import SAME_ROAD_COSINE, brings_traffic, has_cross_traffic, is_link
from engine.traffic.movers import AMBER_S, Signal
from engine.traffic.network import Network, lift_at, next_arm
from engine.traffic.period import ALWAYS, STEP_S, STEPS, during
from engine.traffic.timetable import MAX_SIGNALS, Draft
from engine.world.blocks import Access
from engine.world.graph import CROSSING_CM
from engine.world.rules import Rules
from engine.world.terrain import land_height_m

_AMBER_STEPS, _WALK_STEPS = round(AMBER_S / STEP_S), 3
_LONGEST_CROSSING_STEPS = 26
_SLOW_WALK_M_S = 1.25
_LEADING_WAY = 0.96 + 0.28j
_MAIN_SHARE = 0.68  # of the green, against a minor street
_WAVE_CM_A_STEP = 800  # the greens travel north and east at about the traffic's speed


@helper
def _steps(seconds: float) -> int:
    return int(seconds / STEP_S + 0.5)


@helper
def green_steps(signal: Signal) -> int:
    """Drivers take a step to react, and do not stop for the first half of the amber."""
    return during(_steps(signal.green_from_s) + 1, _steps(signal.green_s) + _AMBER_STEPS // 2 - 1)


@helper
def walk_steps(signal: Signal) -> int:
    return during(_steps(signal.walk_from_s), _steps(signal.walk_s))


@helper
def driving_steps(signal: Signal) -> int:
    """Return the steps at which a vehicle may be inside the junction."""
    return ALWAYS & ~during(_steps(signal.walk_from_s), _WALK_STEPS + 8)


@helper
def _straightest_main_arm(network: Network, node: int) -> complex:
    best, least, arm = 0j, math.inf, node
    for _ in range(network.arcs[node].arms):
        heading, other = network.arcs[arm].heading, arm
        for _ in range(network.arcs[node].arms):
            other = next_arm(network, other)
            if network.arcs[arm].is_main and network.arcs[other].is_main:
                # Ties go by the compass, since arcs are numbered differently in each square.
                rank = dot(heading, network.arcs[other].heading) + 1e-6 * pseudo_angle(heading)
                best, least = (heading, rank) if rank < least else (best, least)
        arm = next_arm(network, arm)
    return best


@helper
def _main_arm_by_compass(network: Network, node: int) -> complex:
    """The parts of a junction between dual carriageways must all lead with the same road."""
    best, most, arm = 0j, -1.0, node
    for _ in range(network.arcs[node].arms):
        heading = network.arcs[arm].heading
        rank = abs(dot(heading, _LEADING_WAY)) + 1e-6 * pseudo_angle(heading)
        best, most = (heading, rank) if network.arcs[arm].is_main and rank > most else (best, most)
        arm = next_arm(network, arm)
    return best


@helper
def _add_junction(
    rules: Rules, network: Network, node: int, mains: int, is_mapped: bool, out: Draft
) -> None:
    place = network.corner + snap(network.arcs[node].start * CM_PER_M)
    first = (int(place.real) + int(place.imag)) // _WAVE_CM_A_STEP % STEPS
    crossing = math.ceil(rules.main.width_cm / CM_PER_M / _SLOW_WALK_M_S / STEP_S)
    greens = STEPS - 2 * _AMBER_STEPS - _WALK_STEPS - min(crossing, _LONGEST_CROSSING_STEPS)
    leading = int(greens * (0.5 if mains > 2 else _MAIN_SHARE))
    axis, arm = _straightest_main_arm(network, node), node
    axis = _main_arm_by_compass(network, node) if is_mapped else axis
    for _ in range(network.arcs[node].arms):
        arc, signal = network.arcs[arm], out.signals[out.signal_count]
        signal.is_exit, arm = not brings_traffic(network, arm), next_arm(network, arm)
        if is_link(arc) or arc.access == Access.ON_FOOT:
            continue
        is_leading = arc.is_main and (mains == 2 or abs(dot(arc.heading, axis)) > SAME_ROAD_COSINE)
        signal.at = arc.start + arc.heading * (CROSSING_CM / CM_PER_M - arc.since_m)
        signal.height_m = land_height_m(rules, network.corner + signal.at * CM_PER_M)
        signal.height_m += lift_at(arc, signal.at)
        signal.outwards, signal.half_width_m = arc.heading, arc.half_width_m
        green_from = first if is_leading else first + leading + _AMBER_STEPS
        signal.green_from_s = green_from % STEPS * STEP_S
        signal.green_s = (leading if is_leading else greens - leading) * STEP_S
        signal.walk_from_s = (first + greens + 2 * _AMBER_STEPS) % STEPS * STEP_S
        signal.walk_s = _WALK_STEPS * STEP_S
        arc.signal = out.signal_count
        out.signal_count += 1


@kernel
def add_signals(rules: Rules, network: Network, out: Draft) -> None:
    """They stand where main streets meet, and at a main street's marked crossroads."""
    for node in range(network.arc_count):
        arms = network.arcs[node].arms
        if arms < 3 or network.arcs[node].node != node or out.signal_count + arms > MAX_SIGNALS:
            continue
        mains, roads, is_marked, is_mapped, is_crossed, arm = 0, 0, True, False, False, node
        for _ in range(arms):
            arc = network.arcs[arm]
            mains, roads = mains + arc.is_main, roads + (arc.access != Access.ON_FOOT)
            is_marked &= (arc.since_m < 0.0 or is_link(arc)) and not arc.is_canal
            is_mapped |= arc.is_mapped
            is_crossed |= brings_traffic(network, arm) and has_cross_traffic(network, arm)
            arm = next_arm(network, arm)
        is_busy = mains > 2 or (mains == 2 and roads > 3)
        if is_marked and is_busy and (is_crossed or not is_mapped):  # a fork needs none
            _add_junction(rules, network, node, mains, is_mapped, out)
