"""Paths for bots, made by the game's own movement function on open ground."""

import random

import numpy as np

from engine.city import City
from engine.navigation.geometry import heading_of
from engine.sim.movement import TICK_S, Controls, Player, step
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from netcode.protocol.poses import Pose

_MOVE_TICKS = (30, 240)
_FASTEST_TURN_DEG_S = 120.0


def _point_m(pose: Pose) -> tuple[float, float, float]:
    return pose.at_cm.real / 100, pose.at_cm.imag / 100, pose.height_m


class RandomWalk:
    """A player walks, runs, strafes, jumps and turns, within about `radius_m` of 0, 0."""

    def __init__(self, city: City, seed: int, radius_m: float, duration_s: float) -> None:
        rng, ground = random.Random(seed), Surroundings(city.mesher, lambda _: [])
        start_m = complex(rng.uniform(-1, 1), rng.uniform(-1, 1)) * radius_m * 0.7
        player = Player(Position.at(start_m * 100), is_supported=True)
        heading_deg = rng.uniform(0, 360)
        self._poses: list[Pose] = []
        while len(self._poses) * TICK_S < duration_s:
            at_m = player.position.metres_from(0j)
            if abs(at_m) > radius_m:
                heading_deg = heading_of(-at_m)
            turn_deg = rng.uniform(-1, 1) ** 3 * _FASTEST_TURN_DEG_S * TICK_S
            right, is_running = rng.choice((0, 0, 0, -1, 1)), rng.random() < 0.3
            jumps = rng.random() < 0.15
            for tick in range(rng.randint(*_MOVE_TICKS)):
                heading_deg = (heading_deg + turn_deg) % 360.0
                controls = Controls(heading_deg, 0.0, 1.0, right, jumps and not tick, is_running)
                player = step(player, controls, ground)
                feet = player.position
                self._poses.append(Pose(feet.metres_from(0j) * 100, feet.height_m, heading_deg))
        self.duration_s = duration_s
        self._points_m = np.array([_point_m(pose) for pose in self._poses])

    def pose(self, time_s: float) -> Pose:
        """The player stands at the start before time 0, and at the end afterwards."""
        ticks = min(max(time_s / TICK_S, 0.0), len(self._poses) - 1.001)
        return self._poses[int(ticks)].towards(self._poses[int(ticks) + 1], ticks % 1.0)

    def miss(self, pose: Pose, time_s: float, within_s: float) -> tuple[float, float]:
        """Return the metres from a pose to the path's last `within_s`, and that point's age."""
        last = min(max(int(time_s / TICK_S), 0) + 2, len(self._poses))
        first = max(min(int((time_s - within_s) / TICK_S), last - 2), 0)
        points = self._points_m[first:last] - _point_m(pose)
        starts, spans = points[:-1], np.diff(points, axis=0)
        shares = -(starts * spans).sum(axis=1) / np.maximum((spans * spans).sum(axis=1), 1e-12)
        gaps_m = np.linalg.norm(starts + spans * shares.clip(0, 1)[:, None], axis=1)
        return float(gaps_m.min()), time_s - (first + int(gaps_m.argmin())) * TICK_S
