"""What 64 drivers in sight of each other cost on the wire, beside as many walkers."""

import argparse
import cmath
import contextlib
import functools
import sys

import numpy as np

from engine.navigation.geometry import heading_of
from engine.sim.speeds import WALK_M_S
from netcode.protocol.poses import Pose
from netcode.protocol.vehicles import Ride, Vehicle
from tools.benchmarks.bots import PASSWORD, Bot, BotRunner
from tools.benchmarks.dedicated import LOOPBACK, running_server, spare_home
from tools.benchmarks.report import Figures, note

_DRIVING_M_S, _PULL_M_S2 = 25.0, 5.0
_RADII_M = 60.0, 110.0  # of their circles, so that all are within sight of all
_AT_ONCE, _SETTLING_S, _MEASURING_S = 8, 6.0, 20.0
_SLOWNESS = 2  # of the bots' and the host's clock, so that a busy machine drops no poses
_SLOWED = (
    "import time, netcode.transport.mailbox as it\n"
    f"it.now_s = lambda: time.perf_counter() / {_SLOWNESS}\n"
    "import game.cli\nraise SystemExit(game.cli.main())"
)


def _measure(options: argparse.Namespace, count: int, *, drives: bool) -> Figures:
    start_s, top_m_s = float("inf"), _DRIVING_M_S if drives else WALK_M_S

    def pose(number: int, at_s: float) -> Pose:
        going_s = max(at_s - start_s, 0.0)
        pulling_s = min(going_s, top_m_s / _PULL_M_S2)
        gone_m = _PULL_M_S2 * pulling_s**2 / 2 + top_m_s * (going_s - pulling_s)
        radius_m = float(np.interp(number, (0, count), _RADII_M))
        way = cmath.rect(1.0, number + gone_m / radius_m)
        return Pose(100 * radius_m * way, 0.0, heading_of(1j * way), is_riding=drives)

    flags = "--bind", LOOPBACK, "--no-announce", "--password", PASSWORD, "--port=0"
    game = sys.executable, "-c", _SLOWED
    with (
        spare_home() as home,
        running_server(home, [*flags, f"--seed={options.seed}"], game) as host,
        contextlib.closing(BotRunner(_SLOWNESS)) as runner,
    ):
        for first in range(0, count, _AT_ONCE):
            numbers, address = range(first, min(first + _AT_ONCE, count)), (LOOPBACK, host.port)
            runner.add(
                [Bot(address, k, functools.partial(pose, k), runner.now_s()) for k in numbers]
            )
        for bot in runner.bots if drives else ():
            bot.client.ride(Ride(Vehicle("car", bot.number)))
        start_s = runner.now_s()
        runner.run(_SETTLING_S * min(options.scale, 1.0))
        before, before_s = _counts(runner), runner.now_s()
        runner.run(_MEASURING_S * options.scale)
        down, up, moves = ((_counts(runner) - before) / (runner.now_s() - before_s)).T
    return {
        "players": count,
        "down_bytes_s": float(round(down.max())),
        "up_bytes_s": float(round(up.max())),
        "poses_sent_s": round(float(moves.mean()), 1),
    }


def _counts(runner: BotRunner) -> np.ndarray:
    meters = ((bot.quic_client.traffic, bot.moves) for bot in runner.bots)
    return np.array([(traffic.received, traffic.sent, moves) for traffic, moves in meters])


def run(options: argparse.Namespace, count: int = 64) -> Figures:
    note(f"drivers: {count} on foot, and then in cars")
    walking = _measure(options, count, drives=False)
    return _measure(options, count, drives=True) | {"walking": walking}
