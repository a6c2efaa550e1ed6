"""Players with no city and no window, each with its own socket and QUIC connection."""

import gc
import heapq
import time
from collections import Counter
from collections.abc import Callable, Sequence

from engine.face.traits import random_face
from engine.world.rules import GENERATOR_VERSION
from netcode.client.client import Client
from netcode.client.link import Arrival
from netcode.protocol import poses
from netcode.protocol.deeds import Mark, Paint, Say
from netcode.protocol.messages import Crowd, Declined, Move, Placed, Refusal, Reply, Request
from netcode.protocol.poses import POSES_PER_S, Body, Pose
from netcode.protocol.values import Companion
from netcode.transport.dialler import Caller, Dialler
from netcode.transport.identity import Identity
from netcode.transport.udp import Address, Port

PASSWORD = "swordfish"
_DEED_EVERY_S = 30.0
_GUIDE_AHEAD_S = 1.0
_WATCHER_FPS = 60

Path = Callable[[float], Pose]


class Bot:
    """It follows a path, with a guide, and now and then chats, marks or paints."""

    frame_s = 1 / POSES_PER_S

    def __init__(self, host: Address, number: int, path: Path, at_s: float) -> None:
        identity = Identity.new()
        self.number, self.path = number, path
        self.moves = 0
        self._arrivals: list[Arrival] = []
        self._port = Port.for_calling(host, host[0])
        caller = Caller(identity, f"Bot {number}", GENERATOR_VERSION, PASSWORD)
        self.dialler = Dialler([host], caller, self._deliver, at_s)
        self.client = Client(self, identity.key, at_s)
        self.client.accompany(Companion(0, "Mira", "lead"))
        self._face = random_face(number).data
        self._has_entered = False
        self._deed_s = at_s + number * 7.3 % _DEED_EVERY_S

    def send(self, request: Request) -> None:
        self.moves += isinstance(request, Move)
        self.dialler.send(request)

    def poll(self) -> list[Arrival]:
        arrivals, self._arrivals = self._arrivals, []
        return arrivals

    def close(self) -> None:
        self.dialler.close()
        self._port.send(self.dialler.advance(self.dialler.next_s))
        self._port.close()

    def frame(self, at_s: float) -> None:
        client, pose = self.client, self.path(at_s)
        for packet in self._port.receive():
            self.dialler.receive(packet, at_s)
        for item in client.advance(at_s):
            if isinstance(item, Refusal | Declined | Placed):
                raise RuntimeError(f"bot {self.number} was told {item}")
        if client.offer and not self._has_entered:
            self._has_entered = True
            client.enter(client.offer.world.probe, pose)
        client.wear(self._face, at_s)
        client.move(pose, self.path(at_s + _GUIDE_AHEAD_S), at_s)
        if client.status == "online" and at_s >= self._deed_s:
            self._deed_s += _DEED_EVERY_S
            spot = pose.quantised()
            x, y, z = spot.x_cm, spot.y_cm, spot.z_cm
            deeds = Say("Meet me by the station"), Mark(x, y, z, "A fine view"), Paint(x, y, 0xFF)
            client.do(deeds[self.number % len(deeds)])
        self._port.send(self.dialler.advance(at_s))

    def _deliver(self, reply: Reply, at_s: float) -> None:
        if not isinstance(reply, Crowd):  # it has been paid for; only a watcher looks at it
            self._arrivals.append(Arrival(reply, at_s))


class Watcher(Bot):
    """It draws the others, as the game does, and keeps what it drew."""

    frame_s = 1 / _WATCHER_FPS

    def __init__(self, host: Address, number: int, path: Path, at_s: float) -> None:
        self.poses_heard: Counter[Body] = Counter()
        self.frames: list[tuple[float, dict[Body, Pose]]] = []
        super().__init__(host, number, path, at_s)

    def frame(self, at_s: float) -> None:
        super().frame(at_s)
        self.frames.append((at_s, self.client.bodies(at_s)))

    def _deliver(self, reply: Reply, at_s: float) -> None:
        self._arrivals.append(Arrival(reply, at_s))
        if isinstance(reply, Crowd):
            self.poses_heard.update(body for body, _, _ in poses.unpack(reply))


class Troupe:
    """Runs bots on one thread, with their frames spread evenly, as separate machines' would be."""

    def __init__(self, slowness: int = 1) -> None:
        self.bots: list[Bot] = []
        self._slowness = slowness
        self._due: list[tuple[float, int, Bot]] = []

    def now_s(self) -> float:
        return time.perf_counter() / self._slowness

    def add(self, bots: Sequence[Bot]) -> None:
        """Returns when they are in."""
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
        bot.frame(self.now_s())
        missed = max((self.now_s() - due_s) // bot.frame_s, 0.0)
        heapq.heapreplace(self._due, (due_s + (missed + 1) * bot.frame_s, number, bot))
