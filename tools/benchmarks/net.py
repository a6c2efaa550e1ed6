"""Bots on loopback against the real server: a crowd, a scattered game, and the time to join."""

import argparse
import contextlib
import functools
import statistics
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from content.design import load_design
from engine.city import City
from game.core.kernels import load_kernels
from netcode.protocol.poses import BodyId, Pose
from tools.benchmarks.bots import PASSWORD, Bot, BotRunner, Path, Watcher
from tools.benchmarks.dedicated import GAME, LOOPBACK, Server, running_server, spare_home
from tools.benchmarks.random_walk import RandomWalk
from tools.benchmarks.report import Figures, note
from tools.benchmarks.startup import seconds_to_first_frame
from tools.virtual_screen import any_screen

_CROWD, _SCATTERED = 64, 256
_GROUPS = (1, 3, 4, 8, 16)  # 32 players; the scattered game has this eight times over
_GROUPS_APART_CM = 300_000
_RADIUS_M = 50.0
_WATCHERS, _NEAREST = 2, 16
_AT_ONCE = 8  # bots that join together
_SETTLING_S, _MEASURING_S = 4.0, 20.0
_JOINS = 5
_LAN_FLAGS = ("--bind", LOOPBACK, "--no-announce", "--password", PASSWORD)
_SLOWNESS = 4  # 256 bots and their host need more than two cores, so their clock runs slow
_UNTHINNED = "import netcode.host.interest as it; it.NEAREST = it.NEAREST_WITH_GUIDES = 1000"


def _altered(change: str) -> list[str]:
    return [sys.executable, "-c", f"{change}\nimport game.cli\nraise SystemExit(game.cli.main())"]


def _slowed(slowness: int) -> list[str]:
    clock = f"lambda: time.perf_counter() / {slowness}"
    return _altered(f"import time, netcode.transport.mailbox as it; it.now_s = {clock}")


class _Meters(NamedTuple):
    at_s: float
    cpu_s: float
    by_bot: np.ndarray  # bytes down, bytes up, and poses sent
    by_message: Counter[str]

    @classmethod
    def read(cls, server: Server, runner: BotRunner) -> "_Meters":
        bots, by_message = runner.bots, Counter(server.traffic()["bytes_by_message"])
        for bot in bots:
            by_message.update(bot.quic_client.traffic.by_message)
        rows = [
            (bot.quic_client.traffic.received, bot.quic_client.traffic.sent, bot.moves)
            for bot in bots
        ]
        return cls(runner.now_s(), server.cpu_s(), np.array(rows), by_message)

    def rates_since(self, start: "_Meters") -> "_Meters":
        span_s, sent = self.at_s - start.at_s, self.by_message - start.by_message
        return _Meters(
            span_s, (self.cpu_s - start.cpu_s) / span_s, (self.by_bot - start.by_bot) / span_s, sent
        )


class _Trial:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options, self.duration_s = options, _MEASURING_S * options.scale
        city, path_s = City(options.seed, load_design()), self.duration_s + 2 * _SETTLING_S
        self.paths = [RandomWalk(city, seed, _RADIUS_M, path_s) for seed in range(_CROWD)]
        self.start_s = float("inf")  # until which the bots stand still

    @contextlib.contextmanager
    def server(self, game: Sequence[str] = GAME) -> Iterator[Server]:
        flags = [*_LAN_FLAGS, "--port=0", f"--seed={self.options.seed}"]
        with spare_home() as environment, running_server(environment, flags, game) as server:
            yield server

    def play(
        self,
        groups: Sequence[int],
        game: Sequence[str] = GAME,
        watchers: int = 0,
        slowness: int = 1,
    ) -> tuple[list[Bot], _Meters]:
        """Each group is out of the others' sight."""
        self.start_s = float("inf")
        paths = [
            functools.partial(self._pose, self.paths[member], group)
            for group, size in enumerate(groups)
            for member in range(size)
        ]
        with self.server(game) as server, contextlib.closing(BotRunner(slowness)) as runner:
            self._gather(runner, server, paths, watchers)
            self.start_s = runner.now_s()
            runner.run(_SETTLING_S)
            for watcher in runner.bots[:watchers]:
                assert isinstance(watcher, Watcher)
                watcher.frames.clear()
                watcher.poses_heard.clear()
            start = _Meters.read(server, runner)
            runner.run(self.duration_s / slowness)
            return runner.bots, _Meters.read(server, runner).rates_since(start)

    @staticmethod
    def _gather(runner: BotRunner, server: Server, paths: Sequence[Path], watchers: int) -> None:
        host, numbered = (LOOPBACK, server.port), list(enumerate(paths))
        for first in range(0, len(paths), _AT_ONCE):
            some, at_s = numbered[first : first + _AT_ONCE], runner.now_s()
            runner.add(
                [(Watcher if k < watchers else Bot)(host, k, path, at_s) for k, path in some]
            )

    def _pose(self, path: RandomWalk, group: int, at_s: float) -> Pose:
        pose = path.pose(at_s - self.start_s)
        return pose._replace(at_cm=pose.at_cm + complex(*divmod(group, 8)) * _GROUPS_APART_CM)


def _load(rates: _Meters) -> Figures:
    down, up, moves = rates.by_bot.T
    return {
        "players": len(down),
        "down_bytes_s": float(round(down.max())),
        "up_bytes_s": float(round(up.max())),
        "host_core_share": round(rates.cpu_s, 3),
        "poses_sent_s": round(float(moves.mean()), 1),
    }


def _fidelity(trial: _Trial, bots: Sequence[Bot], span_s: float) -> Figures:
    """Compare what the watchers drew of their nearest players with the true paths."""
    bodies, misses, nearest_rates = [BodyId(bot.client.slot) for bot in bots], [], []
    rates: list[float] = []
    for watcher in (bot for bot in bots if isinstance(bot, Watcher)):
        ever_far = {watcher.number}
        for at_s, drawn in watcher.frames[::3]:
            places = np.array([bot.path(at_s).at_cm for bot in bots])
            ranked = np.abs(places - places[watcher.number]).argsort().tolist()
            ranked.remove(watcher.number)
            ever_far.update(ranked[_NEAREST:])
            misses += [
                trial.paths[one].miss(drawn[bodies[one]], at_s - trial.start_s, 1.0)
                for one in ranked[:_NEAREST]
            ]
        heard = {one: watcher.poses_heard[bodies[one]] / span_s for one in ranked}
        rates += heard.values()
        nearest_rates += [rate for one, rate in heard.items() if one not in ever_far]
    misses_m, lags_s = np.array(misses).T
    return {
        "nearest_poses_s": round(min(nearest_rates), 1) if nearest_rates else None,
        "fewest_poses_s": round(min(rates), 1),
        "nearest_miss_cm_p99": round(100 * float(np.percentile(misses_m, 99)), 1),
        "nearest_miss_cm_max": round(100 * float(misses_m.max()), 1),
        "nearest_lag_ms_p50": round(1000 * float(np.median(lags_s))),
    }


def _crowd(trial: _Trial) -> Figures:
    note(f"net: {_CROWD} players in sight of each other")
    bots, rates = trial.play([_CROWD], watchers=_WATCHERS)
    by_message = {name: round(size) for name, size in rates.by_message.most_common()}
    figures = _load(rates) | _fidelity(trial, bots, rates.at_s) | {"bytes_by_message": by_message}
    note("net: the same, with every pose passed on")
    return figures | {"unthinned": _load(trial.play([_CROWD], _altered(_UNTHINNED))[1])}


def _scattered(trial: _Trial, players: int) -> Figures:
    note(f"net: {players} players in groups")
    groups = _GROUPS * (players // sum(_GROUPS))
    _, rates = trial.play(groups, _slowed(_SLOWNESS), slowness=_SLOWNESS)
    by_size = defaultdict(list)
    for size, down in zip(np.repeat(groups, groups), rates.by_bot[:, 0], strict=True):
        by_size[f"{size - 1} neighbours"].append(down)
    typical = {name: round(statistics.mean(downs)) for name, downs in by_size.items()}
    return _load(rates) | {
        "clock_slowed": _SLOWNESS,
        "down_bytes_s_with": typical,
        "event_bytes_s": round(rates.by_message["Event"] / rates.at_s / players),  # chat is for all
    }


def _joining(trial: _Trial) -> Figures:
    """Time a join from the command to its first frame, in turns with playing alone."""
    note("net: joining")
    options = trial.options
    flags = ["--debug", *(["--quality", options.quality] if options.quality else [])]
    with trial.server() as server, spare_home() as environment, any_screen() as screen:
        commands = (
            [*GAME[1:], "play", f"--seed={options.seed}", *flags],
            [*GAME[1:], "join", f"{LOOPBACK}:{server.port}", *_LAN_FLAGS, *flags],
        )
        pairs = [
            [seconds_to_first_frame(command, environment | screen) for command in commands]
            for _ in range(1 + _JOINS)
        ][1:]  # the first makes the world and the key
    alone_s, joined_s = map(statistics.median, zip(*pairs, strict=True))
    return {
        "alone_s": round(alone_s, 2),
        "joined_s": round(joined_s, 2),
        "extra_s": round(statistics.median(joined - alone for alone, joined in pairs), 2),
    }


def run(options: argparse.Namespace) -> Figures:
    load_kernels()
    trial = _Trial(options)
    return _crowd(trial) | {
        "scattered": _scattered(trial, _SCATTERED),
        "scattered_baseline": _scattered(trial, sum(_GROUPS)),
        "join": _joining(trial),
    }
