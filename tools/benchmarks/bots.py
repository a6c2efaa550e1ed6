"""Players with no city and no window, each with its own socket and QUIC connection."""

import functools
import gc
import heapq
import itertools
import random
import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from engine.face.traits import random_face
from engine.world.rules import GENERATOR_VERSION
from netcode.client.client import Client, News
from netcode.client.link import Received
from netcode.protocol import poses
from netcode.protocol.commands import Mark, Paint, Say
from netcode.protocol.messages import (
    Declined,
    Move,
    Placed,
    PoseBatch,
    Pulse,
    Refusal,
    Reply,
    Request,
)
from netcode.protocol.poses import POSE_BYTES, POSES_PER_S, BodyId, Pose
from netcode.protocol.values import Companion
from netcode.transport.identity import Identity
from netcode.transport.quic_client import Caller, QuicClient
from netcode.transport.udp import Address, Packet, Port

PASSWORD = "swordfish"
_COMMAND_EVERY_S = 30.0
_GUIDE_AHEAD_S = 1.0
_WATCHER_FPS = 60
_GUIDES_BYTES = bytes(range(1, 256, 2))  # A guide's pose starts with an odd byte.

Path = Callable[[float], Pose]


class Impairment(NamedTuple):
    """What a network does to each packet, on its way to the host and again on its way from it."""

    loss: float = 0.0
    delay_s: float = 0.0
    jitter_s: float = 0.0  # either way, which also reorders packets


class Network:
    """It drops and delays the bots' packets, which loopback never does."""

    def __init__(self) -> None:
        self.impairment, self.packets, self.lost = Impairment(), 0, 0
        self._rng, self._order = random.Random(0), itertools.count()
        self._delayed: list[tuple[float, int, Callable[[], None]]] = []

    def carry(
        self, packets: Iterable[Packet], deliver: Callable[[list[Packet]], None], at_s: float
    ) -> None:
        loss, delay_s, jitter_s = self.impairment
        for packet in packets:
            self.packets += 1
            if self._rng.random() < loss:
                self.lost += 1
                continue
            due_s = at_s + delay_s + self._rng.uniform(-jitter_s, jitter_s)
            arrival: Callable[[], None] = functools.partial(deliver, [packet])
            heapq.heappush(self._delayed, (due_s, next(self._order), arrival))
        while self._delayed and self._delayed[0][0] <= at_s:
            heapq.heappop(self._delayed)[2]()


class Bot:
    """A bot follows a path, with a guide, and now and then chats, marks or paints."""

    frame_s = 1 / POSES_PER_S

    def __init__(self, host: Address, number: int, path: Path, at_s: float) -> None:
        identity = Identity.new()
        self.number, self.path = number, path
        self.moves = self.pulses = self.player_poses = 0  # The first are sent, the others heard.
        self._arrivals: list[Received] = []
        self._packets: list[Packet] = []
        self._port = Port.for_calling(host, host[0])
        caller = Caller(identity, f"Bot {number}", GENERATOR_VERSION, PASSWORD)
        self.quic_client = QuicClient([host], caller, self._deliver, at_s)
        self.client = Client(self, identity.key, at_s)
        self.client.accompany(Companion(0, "Mira", "lead"))
        self._face = random_face(number).data
        self._has_entered = False
        self._command_s = at_s + number * 7.3 % _COMMAND_EVERY_S

    def send(self, request: Request) -> None:
        self.moves += isinstance(request, Move)
        self.quic_client.send(request)

    def poll(self) -> list[Received]:
        arrivals, self._arrivals = self._arrivals, []
        return arrivals

    def close(self) -> None:
        self.quic_client.close()
        self._port.send(self.quic_client.advance(self.quic_client.next_s))
        self._port.close()

    def note(self, news: News, at_s: float) -> None:
        if isinstance(news, Refusal | Declined | Placed):
            raise RuntimeError(f"bot {self.number} was told {news} at {at_s:.1f} s")

    def frame(self, at_s: float, network: Network) -> None:
        client = self.client
        network.carry(self._port.receive(), self._packets.extend, at_s)
        for packet in self._packets:
            self.quic_client.receive(packet, at_s)
        self._packets.clear()
        for item in client.advance(at_s):
            self.note(item, at_s)
        pose = self.path(at_s)
        if client.offer and not self._has_entered:
            self._has_entered = True
            client.enter(client.offer.world.probe, pose)
        client.wear(self._face, at_s)
        client.move(pose, self.path(at_s + _GUIDE_AHEAD_S), at_s)
        if client.status == "online" and at_s >= self._command_s:
            self._command_s += _COMMAND_EVERY_S
            spot = pose.quantised()
            x, y, z = spot.x_cm, spot.y_cm, spot.z_cm
            commands = (
                Say("Meet me by the station"),
                Mark(x, y, z, "A fine view"),
                Paint(x, y, 0xFF),
            )
            client.do(commands[self.number % len(commands)])
        network.carry(self.quic_client.advance(at_s), self._port.send, at_s)

    def _deliver(self, reply: Reply, at_s: float) -> None:
        self.pulses += isinstance(reply, Pulse)
        if isinstance(reply, PoseBatch):  # It is counted; only a watcher unpacks it.
            self.player_poses += len(reply.poses[::POSE_BYTES].translate(None, _GUIDES_BYTES))
        else:
            self._arrivals.append(Received(reply, at_s))


class Watcher(Bot):
    """A watcher draws the others, as the game does, and keeps what it drew."""

    frame_s = 1 / _WATCHER_FPS

    def __init__(self, host: Address, number: int, path: Path, at_s: float) -> None:
        self.poses_heard: Counter[BodyId] = Counter()
        self.frames: list[tuple[float, dict[BodyId, Pose]]] = []
        super().__init__(host, number, path, at_s)

    def frame(self, at_s: float, network: Network) -> None:
        super().frame(at_s, network)
        self.frames.append((at_s, self.client.bodies(at_s)))

    def _deliver(self, reply: Reply, at_s: float) -> None:
        super()._deliver(reply, at_s)
        if isinstance(reply, PoseBatch):
            self._arrivals.append(Received(reply, at_s))
            self.poses_heard.update(body for body, _, _ in poses.unpack(reply))


class BotRunner:
    """Runs bots on one thread, with their frames spread evenly, as separate machines' would be."""

    def __init__(self, slowness: int = 1) -> None:
        self.bots: list[Bot] = []
        self.network, self._slowness = Network(), slowness
        self._due: list[tuple[float, int, Bot]] = []

    def now_s(self) -> float:
        return time.perf_counter() / self._slowness

    def add(self, bots: Sequence[Bot]) -> None:
        """Add the bots, and return when they are all in the game."""
        for bot in bots:
            self.bots.append(bot)
            due_s = (self.now_s() // bot.frame_s + bot.number * 0.618 % 1.0) * bot.frame_s
            heapq.heappush(self._due, (due_s, bot.number, bot))
        while not all(bot.client.status == "online" for bot in bots):
            self.run(0.02)

    def run(self, duration_s: float) -> None:
        end_s = self.now_s() + duration_s
        gc.disable()  # a collection would stall every bot at once
        try:
            while self.now_s() < end_s:
                self._run_next()
        finally:
            gc.enable()

    def close(self) -> None:
        for bot in self.bots:
            bot.close()

    def _run_next(self) -> None:
        due_s, number, bot = self._due[0]
        if (wait_s := due_s - self.now_s()) > 0.0:
            time.sleep(wait_s * self._slowness)
        bot.frame(self.now_s(), self.network)
        missed = max((self.now_s() - due_s) // bot.frame_s, 0.0)
        heapq.heapreplace(self._due, (due_s + (missed + 1) * bot.frame_s, number, bot))
