"""What a match costs a host: the same players on the real server, before it and during it."""

import contextlib
from collections.abc import Sequence

import psutil

from netcode.client.client import News
from netcode.protocol.games import Choose, Sit
from netcode.protocol.messages import Declined, Placed
from netcode.protocol.poses import POSES_PER_S, Pose
from tools.benchmarks.bots import Bot, BotRunner
from tools.benchmarks.dedicated import LOOPBACK, Server
from tools.benchmarks.random_walk import RandomWalk
from tools.benchmarks.report import Figures

_PATIENCE_S = 120.0


class _Contestant(Bot):
    """It walks on from wherever a script puts it."""

    def __init__(self, port: int, number: int, walk: RandomWalk, at_s: float) -> None:
        self._walk, self._shift_cm = walk, 0j
        super().__init__((LOOPBACK, port), number, self._pose, at_s)

    def _pose(self, at_s: float) -> Pose:
        lap_s = self._walk.duration_s
        pose = self._walk.pose(abs(at_s % (2 * lap_s) - lap_s))  # there and back
        return pose._replace(at_cm=pose.at_cm + self._shift_cm)

    def note(self, news: News, at_s: float) -> None:
        if isinstance(news, Placed):
            self._shift_cm += Pose.of(news.spot).at_cm - self._pose(at_s).at_cm
        elif not isinstance(news, Declined):  # A mode may forbid its paint.
            super().note(news, at_s)


def _ms_a_tick(server: Server, runner: BotRunner, duration_s: float) -> tuple[float, float]:
    """Return the processor time of the server, and of the processes that run its scripts."""

    def read() -> tuple[float, float]:
        children = psutil.Process(server.process.pid).children(recursive=True)
        return server.cpu_s(), sum(sum(one.cpu_times()[:2]) for one in children)

    before = read()
    runner.run(duration_s)
    host_s, scripts_s = (end - start for start, end in zip(before, read(), strict=True))
    ticks = duration_s * POSES_PER_S
    return 1000 * host_s / ticks, 1000 * scripts_s / ticks


def _start(runner: BotRunner, mode: str) -> None:
    clients, deadline_s = [one.client for one in runner.bots], runner.now_s() + _PATIENCE_S
    steps = (
        (clients[:1], Choose(mode), lambda: clients[0].games.party.phase == "lobby"),
        (clients, Sit(), lambda: all(one.games.seat for one in clients)),
        (clients, Sit(is_ready=True), lambda: clients[0].games.party.phase == "playing"),
    )
    for senders, request, is_done in steps:
        for client in senders:
            client.play(request)
        while not is_done():  # type: ignore[no-untyped-call]
            if runner.now_s() > deadline_s:
                raise RuntimeError(f"{mode} did not start: {clients[0].games.party.mistake}")
            runner.run(0.1)


def match_cost(
    server: Server, mode: str, walks: Sequence[RandomWalk], settling_s: float, duration_s: float
) -> Figures:
    with contextlib.closing(BotRunner()) as runner:
        for number, walk in enumerate(walks):
            runner.add([_Contestant(server.port, number, walk, runner.now_s())])
        while not runner.bots[0].client.games.modes.modes:
            runner.run(0.1)
        runner.run(settling_s)
        without_ms, _ = _ms_a_tick(server, runner, duration_s)
        _start(runner, mode)
        runner.run(settling_s)
        with_ms, scripts_ms = _ms_a_tick(server, runner, duration_s)
        party = runner.bots[0].client.games.party
    if party.phase != "playing":
        raise RuntimeError(f"{mode} ended while it was measured. {party.mistake}")
    return {
        "players": len(party.seats),
        "tick_ms_without": round(without_ms, 2),
        "tick_ms": round(with_ms, 2),
        "added_ms": round(with_ms - without_ms, 2),
        "scripts_ms": round(scripts_ms, 2),  # in other processes, which no tick waits for
    }
