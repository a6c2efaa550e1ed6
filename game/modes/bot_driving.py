"""Bots at the wheel. They keep to their side, brake for bends, and pull out to overtake."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.core.plane import CM_PER_M, clamp
from engine.navigation.geometry import ahead_of, heading_of
from engine.sim.drivable import handling_of, kind_named
from engine.sim.handling import Handling, speed_after
from engine.world.terrain import KERB_HEIGHT_M
from game.modes.services import Services
from game.modes.state import Player, RunState
from netcode.host.directing import BotPose
from netcode.protocol.poses import Pose
from netcode.protocol.vehicles import Vehicle

_STEP_M, _LANE_M, _SAME_GOAL_CM = 1.5, 1.5, 100.0
_ROUNDING_STEPS = 3  # either way, over which a corner is rounded
_MERGING_STEPS = 12  # from where it stands, into its lane
_CORNERING_M_S2, _BRAKING_M_S2, _CRAWL_M_S = 8.0, 9.0, 2.0
_PULLING_OUT_M, _GAP_M, _HEADWAY_S, _SWERVE = 22.0, 5.5, 0.3, 0.15
_WIDTH_M, _JUNCTION_CM, _PATIENCE_S = 2.1, 400.0, 4.0


@dataclass
class _Drive:
    goal_cm: complex
    pace: float
    line_m: NDArray[np.complex128]
    along_m: NDArray[np.float64]
    limits_m_s: NDArray[np.float64]  # at each point, for the bends and the end that lie ahead
    speed_m_s: float = 0.0
    gone_m: float = 0.0
    out_m: float = 0.0  # of its lane, towards the other
    blocked_s: float = 0.0

    def point_m(self, ahead_m: float = 0.0) -> complex:
        return complex(np.interp(self.gone_m + ahead_m, self.along_m, self.line_m))


def _along(line: NDArray[np.complex128]) -> NDArray[np.float64]:
    return np.append(0.0, np.abs(np.diff(line)).cumsum())


def _ways(line: NDArray[np.complex128]) -> NDArray[np.complex128]:
    steps: NDArray[np.complex128] = np.gradient(line)
    return steps / np.maximum(np.abs(steps), 1e-9)


def _lane(
    start_m: complex, middle_m: NDArray[np.complex128], kerb: complex
) -> NDArray[np.complex128]:
    """Turn a road's centre line into a smooth line along one side, from where the bot is."""
    along_m, width = _along(middle_m), 2 * _ROUNDING_STEPS + 1
    marks_m = np.linspace(0.0, along_m[-1], int(along_m[-1] / _STEP_M) + 3)
    line = np.interp(marks_m, along_m, middle_m - start_m)
    padded = np.pad(line, _ROUNDING_STEPS, "reflect", reflect_type="odd")
    line = np.convolve(padded, np.full(width, 1 / width), "valid")
    line += _ways(line) * kerb * _LANE_M
    merging = np.maximum(1 - np.arange(len(line)) / min(_MERGING_STEPS, len(line) - 1), 0.0)
    return np.asarray(start_m + line - line[0] * merging)


def _limits_m_s(line_m: NDArray[np.complex128], pace: float) -> NDArray[np.float64]:
    bends = np.abs(np.gradient(_ways(line_m))) / _STEP_M
    squared = _CORNERING_M_S2 * pace / np.maximum(bends, 1e-4)
    squared[-1] = 0.0
    braked = 2 * _BRAKING_M_S2 * _along(line_m)
    return np.sqrt(np.maximum(np.minimum.accumulate((squared + braked)[::-1])[::-1] - braked, 0.0))


class Drivers:
    def __init__(self, services: Services, state: RunState) -> None:
        self._services, self._state = services, state
        self._drives: dict[int, _Drive] = {}
        self._poses: dict[int, Pose] = {}  # finer than a spot

    def is_moving(self, bot: Player) -> bool:
        return bot.id in self._drives

    def stop(self, bot: Player) -> None:
        self._drives.pop(bot.id, None)
        self._poses.pop(bot.id, None)

    def aim(self, bot: Player, goal_cm: complex, pace: float) -> None:
        """It goes as near as the roads do. Where there are none, it stays."""
        if not bot.vehicle:
            raise ValueError(f"{bot.name} is in no vehicle; game.drive gives one")
        before = self._drives.get(bot.id)
        if before and abs(before.goal_cm - goal_cm) < _SAME_GOAL_CM:
            before.pace = pace
            return
        ahead, roads = ahead_of(Pose.of(bot.spot).heading_deg), self._services.geography.roads
        # In a junction, the nearest road may be the one across. So it also looks from beyond it.
        starts = (bot.at_cm, bot.at_cm + ahead * _JUNCTION_CM)[: 2 if before else 1]
        routes = filter(None, (roads.route(one, ahead, goal_cm) for one in starts))
        route = min(
            routes, key=lambda one: one.length_m + abs(one.points[0] - bot.at_cm) / 50, default=None
        )
        if route is None or route.length_m < _STEP_M:
            self.stop(bot)
            return
        line_m = _lane(bot.at_cm / CM_PER_M, np.array(route.points) / CM_PER_M, self._kerb)
        limits_m_s, speed_m_s = _limits_m_s(line_m, pace), before.speed_m_s if before else 0.0
        self._drives[bot.id] = _Drive(goal_cm, pace, line_m, _along(line_m), limits_m_s, speed_m_s)

    def move(self, bot: Player, elapsed_s: float) -> bool:
        """Return whether the bot has just arrived."""
        drive, handling = self._drives.get(bot.id), self._handling(bot)
        if drive is None or handling is None:
            return False
        ahead = _unit(drive.point_m(_STEP_M) - drive.point_m(-_STEP_M))
        gap_m, out_m = self._room(bot, drive, ahead)
        most_m_s = min(
            handling.top_m_s * drive.pace,
            float(np.interp(drive.gone_m, drive.along_m, drive.limits_m_s)),
        )
        # After a while it pushes on, so that no jam lasts.
        following_m_s = (gap_m - _GAP_M) / _HEADWAY_S
        drive.blocked_s = drive.blocked_s + elapsed_s if following_m_s < _CRAWL_M_S else 0.0
        following_m_s = max(following_m_s, _CRAWL_M_S * (drive.blocked_s > _PATIENCE_S))
        pulled_m_s = speed_after(handling, drive.speed_m_s, min(drive.pace, 1.0), 0.0, elapsed_s)
        drive.speed_m_s = min(pulled_m_s, max(most_m_s, _CRAWL_M_S), following_m_s)
        drive.gone_m += drive.speed_m_s * elapsed_s
        swerve_m = (1.0 + _SWERVE * drive.speed_m_s) * elapsed_s
        drive.out_m += clamp(out_m - drive.out_m, -swerve_m, swerve_m)
        at_cm = (drive.point_m() - ahead * self._kerb * drive.out_m) * CM_PER_M
        ground_m = self._services.geography.ground_m
        front_m, rear_m = ground_m(at_cm + ahead * CM_PER_M), ground_m(at_cm - ahead * CM_PER_M)
        pitch_deg = math.degrees((front_m - rear_m) / 2)
        height_m = (front_m + rear_m) / 2 - KERB_HEIGHT_M
        self._poses[bot.id] = pose = Pose(at_cm, height_m, heading_of(ahead), pitch_deg)
        bot.spot = pose.quantised()
        if has_arrived := bool(drive.gone_m >= drive.along_m[-1]):
            del self._drives[bot.id]
        return has_arrived

    def pose_of(self, bot: Player) -> BotPose:
        pose = self._poses.get(bot.id) or Pose.of(bot.spot)
        vehicle = Vehicle(bot.vehicle, bot.key[0])
        return BotPose(bot.key, bot.name, pose._replace(is_riding=True), vehicle)

    @property
    def _kerb(self) -> complex:
        return 1j if self._services.geography.city.design.traffic.keeps_left else -1j

    def _handling(self, bot: Player) -> Handling | None:
        traffic = self._services.geography.city.design.traffic
        kind = kind_named(traffic, bot.vehicle)
        return None if kind is None else handling_of(traffic.vehicles[kind])

    def _room(self, bot: Player, drive: _Drive, ahead: complex) -> tuple[float, float]:
        """Return the gap to whoever is in the way, and how far out of its lane to go."""
        gap_m, is_taken = math.inf, [False, False]  # its own lane, and the other
        here, turn, side = bot.spot, ahead.conjugate() / CM_PER_M, -self._kerb.imag
        for other in self._state.players.values():
            local = complex(other.spot.x_cm - here.x_cm, other.spot.y_cm - here.y_cm) * turn
            if not -_GAP_M < local.real < _PULLING_OUT_M or other is bot or other.is_away:
                continue
            across_m = local.imag * side
            if abs(across_m) < _WIDTH_M and local.real > 0.0:
                gap_m = min(gap_m, local.real)
            for lane in (0, 1):
                is_taken[lane] |= abs(across_m + drive.out_m - 2 * _LANE_M * lane) < _WIDTH_M
        is_out = drive.out_m > _LANE_M if all(is_taken) else is_taken[0]
        return gap_m, 2 * _LANE_M * is_out


def _unit(way: complex) -> complex:
    return way / abs(way) if way else 1j
