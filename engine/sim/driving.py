"""The movement function of a vehicle: its state, its driver's controls, and one tick."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.core.plane import clamp, cross, dot, length, unit
from engine.core.trig import direction
from engine.sim.boxes import Box, push_on_box
from engine.sim.handling import Handling, slowed, speed_after
from engine.sim.hull import AXLE_SHARE
from engine.sim.movement import FASTEST_FALL_M_S, GRAVITY_M_S2, TICK_S
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from engine.world.rules import WORLD_RADIUS_CM

_DEG = 180.0 / math.pi
_GRIP_M_S2, _SLIDING_GRIP_M_S2 = 14.0, 6.0
_CORNERING_M_S2 = 12.0  # full lock asks for this much at most, so that it is safe at any speed
_TURNING_LENGTHS = 1.05  # the radius of the tightest turn
_STEERING_S, _CENTRING_S = 0.32, 0.14  # from straight to full lock, and back
_TURN_EASING = 0.25
_HANDBRAKE_M_S2, _HANDBRAKE_TURN = 6.5, 1.6
_BOUNCE, _SCRAPE, _SPIN, _FASTEST_SPIN_DEG_S = 0.15, 0.12, 1.2, 150.0
_LARGEST_PUSH_M = 0.25  # beyond what a tick's travel made, so that none throws it through a wall
_CLING_M = 0.2
_STEEPEST = 0.6
_IN_WATER = 0.9  # of its speed, kept each tick


@dataclass(frozen=True, slots=True)
class DriverControls:
    pedal: float = 0.0  # from -1, which brakes and then reverses, to 1
    right: float = 0.0
    is_handbrake_on: bool = False


@dataclass(frozen=True, slots=True)
class Motion:
    position: Position  # of its middle, on the ground
    heading_deg: float
    velocity: complex = 0j
    slope: float = 0.0  # the rise in each metre ahead
    steering: float = 0.0  # from -1 to 1, which is full lock to the right
    turn_deg_s: float = 0.0
    climb_m_s: float = 0.0
    is_supported: bool = True
    is_in_water: bool = False
    knock_m_s: float = 0.0  # how hard it hit something in this tick

    @property
    def ahead(self) -> complex:
        return direction(90.0 - self.heading_deg)

    @property
    def speed_m_s(self) -> float:
        """It is below 0 in reverse."""
        return dot(self.velocity, self.ahead)


def _steered(steering: float, wanted: float) -> float:
    is_centring = (wanted - steering) * steering < 0.0
    most = TICK_S / (_CENTRING_S if is_centring else _STEERING_S)
    return steering + clamp(wanted - steering, -most, most)


def _driven(motion: Motion, controls: DriverControls, handling: Handling) -> Motion:
    """Apply the engine, the brakes and the tyres."""
    steering, speed_m_s = _steered(motion.steering, controls.right), motion.speed_m_s
    if motion.is_in_water or not motion.is_supported:
        kept = _IN_WATER if motion.is_in_water else 1.0
        return replace(motion, steering=steering, velocity=motion.velocity * kept, turn_deg_s=0.0)
    is_sliding, squared = controls.is_handbrake_on, max(speed_m_s * speed_m_s, 1.0)
    bend = min(1.0 / (_TURNING_LENGTHS * max(handling.length_m, 2.5)), _CORNERING_M_S2 / squared)
    wanted_deg_s = speed_m_s * bend * steering * _DEG * (_HANDBRAKE_TURN if is_sliding else 1.0)
    turn_deg_s = motion.turn_deg_s + (wanted_deg_s - motion.turn_deg_s) * _TURN_EASING
    heading_deg = (motion.heading_deg + turn_deg_s * TICK_S) % 360.0
    ahead = direction(90.0 - heading_deg)
    local = motion.velocity * ahead.conjugate()
    if is_sliding:
        speed_m_s = slowed(local.real, _HANDBRAKE_M_S2 * TICK_S)
    else:
        speed_m_s = speed_after(handling, local.real, controls.pedal, motion.slope, TICK_S)
    # The rear wheels follow the front ones, so the middle moves a little into the turn.
    swing_m_s = -turn_deg_s / _DEG * AXLE_SHARE * handling.length_m
    grip_m_s2 = _SLIDING_GRIP_M_S2 if is_sliding else _GRIP_M_S2
    left_m_s = swing_m_s + slowed(local.imag - swing_m_s, grip_m_s2 * TICK_S)
    velocity = complex(speed_m_s, left_m_s) * ahead
    return Motion(motion.position, heading_deg, velocity, motion.slope, steering, turn_deg_s)


def _knocked(motion: Motion, away: complex, touch: complex, other: complex) -> Motion:
    """Bounce off something that moves at `other`. A blow off the middle turns the vehicle."""
    closing_m_s = dot(other - motion.velocity, away)
    if closing_m_s <= 0.0:
        return motion
    along = 1j * away
    sliding_m_s = dot(motion.velocity - other, along)
    scraped_m_s = slowed(sliding_m_s, _SCRAPE * closing_m_s) - sliding_m_s
    spin_deg_s = -cross(touch, away) / max(dot(touch, touch), 1.0) * closing_m_s * _SPIN * _DEG
    return replace(
        motion,
        velocity=motion.velocity + away * (closing_m_s * (1.0 + _BOUNCE)) + along * scraped_m_s,
        turn_deg_s=clamp(motion.turn_deg_s + spin_deg_s, -_FASTEST_SPIN_DEG_S, _FASTEST_SPIN_DEG_S),
        knock_m_s=max(motion.knock_m_s, closing_m_s),
    )


def _among_vehicles(motion: Motion, handling: Handling, vehicles: Sequence[Box]) -> Motion:
    for other in vehicles:
        own = Box(motion.position, motion.ahead, handling.length_m, handling.width_m, 0.0)
        if push := push_on_box(other, own):
            touch = own.nearest(own.local(other.position)) * own.ahead
            most_m = min(_LARGEST_PUSH_M, handling.width_m / 4)
            motion = _knocked(motion, unit(push), touch * 0.3, other.velocity)
            moved = motion.position.moved(unit(push) * min(length(push), most_m))
            motion = replace(motion, position=moved)
    return motion


def _on_floors(motion: Motion, front_m: float, rear_m: float, handling: Handling) -> Motion:
    floor_m, height_m = (front_m + rear_m) / 2, motion.position.height_m
    climb_m_s = max(motion.climb_m_s - GRAVITY_M_S2 * TICK_S, -FASTEST_FALL_M_S)
    if height_m + climb_m_s * TICK_S > floor_m + _CLING_M * motion.is_supported:
        fallen = motion.position.moved(0j, climb_m_s * TICK_S)
        return replace(motion, position=fallen, climb_m_s=climb_m_s, is_supported=False)
    slope = clamp((front_m - rear_m) / (2 * AXLE_SHARE * handling.length_m), -_STEEPEST, _STEEPEST)
    landed = motion.position.moved(0j, floor_m - height_m)
    return replace(motion, position=landed, slope=slope, climb_m_s=0.0, is_supported=True)


def step(
    motion: Motion,
    controls: DriverControls,
    handling: Handling,
    surroundings: Surroundings,
    vehicles: Sequence[Box] = (),
) -> Motion:
    motion = _driven(replace(motion, knock_m_s=0.0), controls, handling)
    target = motion.position.moved(motion.velocity * TICK_S).world_cm
    if max(abs(target.real), abs(target.imag)) > WORLD_RADIUS_CM:
        motion = replace(motion, velocity=0j)
    # Each stride is well within the hull's radius, so that no wall can be jumped through.
    strides = int(length(motion.velocity) * TICK_S / (handling.width_m / 4)) + 1
    for _ in range(strides):
        moved = motion.position.moved(motion.velocity * (TICK_S / strides))
        motion = _among_vehicles(replace(motion, position=moved), handling, vehicles)
        rest = surroundings.rest(motion.position, motion.ahead, motion.slope, handling)
        if rest.push:
            motion = _knocked(motion, unit(rest.push), rest.touch, 0j)
            motion = replace(motion, position=motion.position.moved(rest.push))
    motion = _on_floors(motion, rest.front_m, rest.rear_m, handling)
    return replace(motion, is_in_water=rest.is_over_water and motion.is_supported)
