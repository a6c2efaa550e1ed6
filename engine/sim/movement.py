"""The one movement function: a player, their controls, and one tick."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.core.plane import clamp, length, unit
from engine.core.trig import direction
from engine.sim.boxes import Box, push_on_circle
from engine.sim.collision import BODY_RADIUS_M, STEP_HEIGHT_M
from engine.sim.position import Position
from engine.sim.speeds import FAST_FLY_M_S, FLY_M_S, RUN_M_S, WALK_M_S
from engine.sim.surroundings import Surroundings
from engine.world.rules import WORLD_RADIUS_CM

TICK_S = 1.0 / 60.0
EYE_HEIGHT_M = 1.65
CEILING_M = 900.0  # above the ground

JUMP_M_S = 5.6
GRAVITY_M_S2 = 16.0
FASTEST_FALL_M_S = 55.0
# One tick closes these shares of the gap to the wished-for velocity.
_GRIP_ON_FOOT = 0.25
_GRIP_FALLING = 0.04
_GRIP_FLYING = 0.08
_LARGEST_PUSH_M = 0.14  # by vehicles in a tick: more than a run, and less than the host allows


@dataclass(frozen=True, slots=True)
class Controls:
    """Controls are what a player is asking for. Each axis runs from -1 to 1."""

    heading_deg: float = 0.0  # clockwise from north
    pitch_deg: float = 0.0
    forward: float = 0.0
    right: float = 0.0
    up: float = 0.0  # jumps, on foot
    is_running: bool = False
    is_flying: bool = False


@dataclass(frozen=True, slots=True)
class Player:
    position: Position  # where the feet are
    velocity: complex = 0j
    climb_m_s: float = 0.0
    is_supported: bool = False


def _wish(controls: Controls) -> tuple[complex, float]:
    """Return the velocity asked for, along the ground and upwards. Diagonals are no faster."""
    ahead = direction(90.0 - controls.heading_deg)
    tilt = direction(controls.pitch_deg) if controls.is_flying else 1 + 0j
    flat = ahead * complex(controls.forward * tilt.real, -controls.right)
    up = controls.forward * tilt.imag + controls.up if controls.is_flying else 0.0
    speeds = (FLY_M_S, FAST_FLY_M_S) if controls.is_flying else (WALK_M_S, RUN_M_S)
    speed = speeds[controls.is_running] / max(length(complex(length(flat), up)), 1.0)
    return flat * speed, up * speed


def _accelerate(player: Player, controls: Controls) -> tuple[complex, float]:
    wish, wished_climb = _wish(controls)
    on_foot = _GRIP_ON_FOOT if player.is_supported else _GRIP_FALLING
    grip = _GRIP_FLYING if controls.is_flying else on_foot
    velocity = player.velocity + (wish - player.velocity) * grip
    if controls.is_flying:
        return velocity, player.climb_m_s + (wished_climb - player.climb_m_s) * grip
    if player.is_supported and controls.up > 0.0:
        return velocity, JUMP_M_S
    return velocity, max(player.climb_m_s - GRAVITY_M_S2 * TICK_S, -FASTEST_FALL_M_S)


def _round_vehicles(start: Position, travel: complex, vehicles: Sequence[Box]) -> complex:
    push = 0j
    for box in vehicles:
        push += push_on_circle(box, start.moved(travel + push), BODY_RADIUS_M)
    return travel + unit(push) * min(length(push), _LARGEST_PUSH_M)


def step(
    player: Player, controls: Controls, surroundings: Surroundings, vehicles: Sequence[Box] = ()
) -> Player:
    velocity, climb_m_s = _accelerate(player, controls)
    headroom_m = surroundings.ground_m(player.position) + CEILING_M - player.position.height_m
    climb_m_s = clamp(climb_m_s, -FAST_FLY_M_S, max(headroom_m, 0.0))
    target = player.position.moved(velocity * TICK_S).world_cm
    if max(abs(target.real), abs(target.imag)) > WORLD_RADIUS_CM:
        velocity = 0j
    clings = player.is_supported and climb_m_s <= 0.0 and not controls.is_flying
    travel = velocity * TICK_S
    if vehicles and not controls.is_flying:
        travel = _round_vehicles(player.position, travel, vehicles)
    outcome = surroundings.move(
        player.position, travel, climb_m_s * TICK_S, STEP_HEIGHT_M if clings else 0.0
    )
    if outcome.is_supported if climb_m_s < 0.0 else outcome.hit_ceiling:
        climb_m_s = 0.0
    # A wall takes away speed, but being pushed out of one gives none.
    speed = min(length(outcome.travelled) / TICK_S, length(velocity))
    return Player(
        outcome.position, unit(outcome.travelled) * speed, climb_m_s, outcome.is_supported
    )
