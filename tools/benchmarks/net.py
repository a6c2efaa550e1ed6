"""Bots against the real server: a crowd, also on poor links, a full game, matches, and joining."""

import argparse
import contextlib
import functools
import statistics
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from content.design import load_design
from engine.city import City
from game.core.kernels import load_kernels
from netcode.protocol.poses import POSES_PER_S, BodyId, Pose
from tools.benchmarks.bots import PASSWORD, Bot, BotRunner, Impairment, Watcher
from tools.benchmarks.dedicated import GAME, LOOPBACK, Server, running_server, spare_home
from tools.benchmarks.matches import match_cost
from tools.benchmarks.random_walk import RandomWalk
from tools.benchmarks.report import Figures, note
from tools.benchmarks.startup import game_command, seconds_to_first_frame
from tools.virtual_screen import any_screen

_GROUPS_APART_CM = 300_000
_RADIUS_M = 50.0
_WATCHERS = 2
_AT_ONCE = 8  # bots that join together
_MEASURING_S = 20.0
_UNIMPAIRED = Impairment()
_POOR_LINKS = {
    "5_percent_lost": Impairment(0.05, 0.05, 0.01),
    "20_percent_lost": Impairment(0.2, 0.1, 0.03),
}
_LAN_FLAGS = ("--bind", LOOPBACK, "--no-announce", "--password", PASSWORD)
_UNTHINNED = "import netcode.host.interest as it; it.NEAREST = it.NEAREST_WITH_GUIDES = 1000"


class Size(NamedTuple):
    crowd: int = 64
    nearest: int = 16  # of a watcher's neighbours, whose drawn places are judged
    groups: tuple[int, ...] = (1, 3, 4, 8, 16)
    copies: int = 8  # of those groups, in the scattered game and in the gathered one
    settling_s: float = 4.0
    joins: int = 5
    poor_links: tuple[str, ...] = tuple(_POOR_LINKS)
    contestants: int = 32
    modes: tuple[str, ...] = ("hunt", "race", "tag", "hide-and-seek", "paint-war", "courier")


_FULL_SIZE = Size()


def _altered(change: str) -> list[str]:
    return [sys.executable, "-c", f"{change}\nimport game.cli\nraise SystemExit(game.cli.main())"]


class _Meters(NamedTuple):
    at_s: float
    cpu_s: float
    bots_cpu_s: float
    by_bot: np.ndarray  # bytes down, bytes up, poses sent, pulses heard, and players' poses heard
    by_message: Counter[str]

    @classmethod
    def read(cls, server: Server, runner: BotRunner) -> "_Meters":
        by_message, rows = Counter(server.traffic()["bytes_by_message"]), []
        for bot in runner.bots:
            traffic = bot.quic_client.traffic
            by_message.update(traffic.by_message)
            rows.append((traffic.received, traffic.sent, bot.moves, bot.pulses, bot.player_poses))
        return cls(runner.now_s(), server.cpu_s(), time.process_time(), np.array(rows), by_message)

    def rates_since(self, start: "_Meters") -> "_Meters":
        span_s, sent = self.at_s - start.at_s, self.by_message - start.by_message
        return _Meters(
            span_s,
            (self.cpu_s - start.cpu_s) / span_s,
            (self.bots_cpu_s - start.bots_cpu_s) / span_s,
            (self.by_bot - start.by_bot) / span_s,
            sent,
        )


class _Trial:
    def __init__(self, options: argparse.Namespace, size: Size) -> None:
        self.options, self.size, self.duration_s = options, size, _MEASURING_S * options.scale
        city, path_s = City(options.seed, load_design()), self.duration_s + 2 * size.settling_s
        self.everybody = sum(size.groups) * size.copies
        seeds = range(max(size.crowd, self.everybody))
        self.paths = [RandomWalk(city, seed, _RADIUS_M, path_s) for seed in seeds]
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
        impairment: Impairment = _UNIMPAIRED,
    ) -> tuple[BotRunner, _Meters]:
        """Each group is out of the others' sight."""
        self.start_s = float("inf")
        paths = [
            functools.partial(self._pose, self.paths[member], group)
            for group, size in enumerate(groups)
            for member in range(size)
        ]
        with self.server(game) as server, contextlib.closing(BotRunner()) as runner:
            host, numbered = (LOOPBACK, server.port), list(enumerate(paths))
            for first in range(0, len(paths), _AT_ONCE):
                some, at_s = numbered[first : first + _AT_ONCE], runner.now_s()
                runner.add(
                    [(Watcher if k < watchers else Bot)(host, k, one, at_s) for k, one in some]
                )
            self.start_s, network = runner.now_s(), runner.network
            network.impairment, network.packets = impairment, 0
            runner.run(self.size.settling_s)
            for watcher in runner.bots[:watchers]:
                assert isinstance(watcher, Watcher)
                watcher.frames.clear()
                watcher.poses_heard.clear()
            start = _Meters.read(server, runner)
            runner.run(self.duration_s)
            return runner, _Meters.read(server, runner).rates_since(start)

    def _pose(self, path: RandomWalk, group: int, at_s: float) -> Pose:
        pose = path.pose(at_s - self.start_s)
        return pose._replace(at_cm=pose.at_cm + complex(*divmod(group, 8)) * _GROUPS_APART_CM)


def _load(rates: _Meters) -> Figures:
    down, up, moves, pulses, _ = rates.by_bot.T
    return {
        "players": len(down),
        "down_bytes_s": float(round(down.max())),
        "up_bytes_s": float(round(up.max())),
        "host_core_share": round(rates.cpu_s, 3),
        "host_ticks_s": round(float(pulses.mean()) * POSES_PER_S, 1),  # Every 20th has a pulse.
        "bots_core_share": round(rates.bots_cpu_s, 3),
        "poses_sent_s": round(float(moves.mean()), 1),
        "fewest_poses_sent_s": round(float(moves.min()), 1),
    }


def _accuracy(trial: _Trial, runner: BotRunner, span_s: float) -> Figures:
    """Compare what the watchers drew of their nearest players with the true paths."""
    bots, nearest, rates, nearest_rates = runner.bots, trial.size.nearest, list[float](), []
    bodies, errors, wanted = [BodyId(bot.client.slot) for bot in bots], [], 0
    oldest_s = 1.0 + 2 * runner.network.impairment.delay_s
    for watcher in (bot for bot in bots if isinstance(bot, Watcher)):
        ever_far = {watcher.number}
        for at_s, drawn in watcher.frames[::3]:
            places = np.array([bot.path(at_s).at_cm for bot in bots])
            ranked = np.abs(places - places[watcher.number]).argsort().tolist()
            ranked.remove(watcher.number)
            ever_far.update(ranked[nearest:])
            for one in ranked[:nearest]:
                wanted += 1
                if pose := drawn.get(bodies[one]):
                    miss_m, lag_s = trial.paths[one].miss(pose, at_s - trial.start_s, oldest_s)
                    errors.append((100 * miss_m, 1000 * lag_s, abs(pose.at_cm - places[one])))
        heard = {one: watcher.poses_heard[bodies[one]] / span_s for one in ranked}
        rates += heard.values()
        nearest_rates += [rate for one, rate in heard.items() if one not in ever_far]
    if not errors:
        raise RuntimeError("the watchers drew nobody")
    misses_cm, lags_ms, behind_cm = np.array(errors).T
    return {
        "lost_share": round(runner.network.lost / runner.network.packets, 3),
        "nearest_poses_s": round(min(nearest_rates), 1) if nearest_rates else None,
        "fewest_poses_s": round(min(rates), 1),
        "nearest_drawn_share": round(len(errors) / wanted, 4),
        "nearest_miss_cm_p99": round(float(np.percentile(misses_cm, 99)), 1),
        "nearest_miss_cm_max": round(float(misses_cm.max()), 1),
        "nearest_lag_ms_p50": round(float(np.median(lags_ms))),
        "nearest_behind_cm_p50": round(float(np.median(behind_cm))),
        "nearest_behind_cm_p99": round(float(np.percentile(behind_cm, 99))),
    }


def _crowd(trial: _Trial) -> Figures:
    crowd = [trial.size.crowd]
    note(f"net: {trial.size.crowd} players in sight of each other")
    runner, rates = trial.play(crowd, watchers=_WATCHERS)
    by_message = {name: round(size) for name, size in rates.by_message.most_common()}
    figures = _load(rates) | _accuracy(trial, runner, rates.at_s) | {"bytes_by_message": by_message}
    for name in trial.size.poor_links:
        link = _POOR_LINKS[name]
        note(f"net: the same, with {link.loss:.0%} of packets lost")
        runner, rates = trial.play(crowd, watchers=_WATCHERS, impairment=link)
        figures[name] = link._asdict() | _accuracy(trial, runner, rates.at_s)
    note("net: the same, with every pose passed on")
    return figures | {"unthinned": _load(trial.play(crowd, _altered(_UNTHINNED))[1])}


def _scattered(trial: _Trial, copies: int) -> Figures:
    groups = trial.size.groups * copies
    note(f"net: {(players := sum(groups))} players in groups")
    _, rates = trial.play(groups)
    by_size, sizes = defaultdict(list), np.repeat(groups, groups)
    for size, down in zip(sizes, rates.by_bot[:, 0], strict=True):
        by_size[f"{size - 1} neighbours"].append(down)
    typical = {name: round(statistics.mean(downs)) for name, downs in by_size.items()}
    heard = rates.by_bot[sizes > 1, -1] / (sizes[sizes > 1] - 1)
    return _load(rates) | {
        "fewest_poses_heard_s": round(float(heard.min()), 1),  # by any bot, for each neighbour
        "down_bytes_s_with": typical,
        "event_bytes_s": round(rates.by_message["Event"] / rates.at_s / players),  # chat is for all
    }


def _gathered(trial: _Trial) -> Figures:
    note(f"net: {trial.everybody} players in sight of each other")
    return _load(trial.play([trial.everybody])[1])


def _match(trial: _Trial, mode: str) -> Figures:
    size = trial.size
    note(f"net: {size.contestants} players in a match of {mode}")
    with trial.server() as server:
        walks = trial.paths[: size.contestants]
        return match_cost(server, mode, walks, size.settling_s, trial.duration_s)


def _joining(trial: _Trial) -> Figures:
    """Time a join from the command to its first frame, in turns with playing alone."""
    note("net: joining")
    options = trial.options
    with trial.server() as server, spare_home() as environment, any_screen() as screen:
        commands = (
            game_command(options, "play", f"--seed={options.seed}"),
            game_command(options, "join", f"{LOOPBACK}:{server.port}", *_LAN_FLAGS),
        )
        pairs = [
            [seconds_to_first_frame(command, environment | screen) for command in commands]
            for _ in range(1 + trial.size.joins)
        ][1:]  # the first makes the world and the key
    alone_s, joined_s = map(statistics.median, zip(*pairs, strict=True))
    return {
        "alone_s": round(alone_s, 2),
        "joined_s": round(joined_s, 2),
        "extra_s": round(statistics.median(joined - alone for alone, joined in pairs), 2),
    }


def run(options: argparse.Namespace, size: Size = _FULL_SIZE) -> Figures:
    load_kernels()
    trial = _Trial(options, size)
    return _crowd(trial) | {
        "scattered": _scattered(trial, size.copies),
        "scattered_baseline": _scattered(trial, 1),
        "gathered": _gathered(trial),
        "modes": {mode: _match(trial, mode) for mode in size.modes},
        "join": _joining(trial),
    }
