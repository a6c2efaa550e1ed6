"""A whole game, QUIC and all, on a made-up network and clock: one seed replays it."""

import heapq
import itertools
import random
from dataclasses import dataclass

from game.storage.worlds.store import unsaved_store
from netcode.client.client import Client
from netcode.client.link import Received
from netcode.host.host import Host
from netcode.protocol.commands import Event
from netcode.protocol.limits import MOST_PLAYERS
from netcode.protocol.poses import Pose
from netcode.protocol.wire import ByteCounts
from netcode.transport.identity import Identity
from netcode.transport.quic_client import Caller, QuicClient
from netcode.transport.quic_server import QuicServer
from netcode.transport.udp import Packet
from tests.netcode.real import WORLD

HOST = ("host.invalid", 1)
ORIGIN = Pose(0j, 0.0)


@dataclass(frozen=True)
class Weather:
    """Each way."""

    latency_s: float = 0.001
    jitter_s: float = 0.0  # which reorders
    loss: float = 0.0
    duplicates: float = 0.0


class Player:
    """Its own `Link`, too."""

    def __init__(self, game, address, caller, path, probe):
        self.address, self.identity, self.path = address, caller.identity, path
        self.is_cut_off = self.is_deaf = False
        self.news, self.guide = [], None
        self._game, self._probe, self._arrivals = game, probe, []
        self.quic_client = QuicClient([HOST], caller, self._deliver, game.now_s)
        self.client = Client(self, caller.identity.key, game.now_s)

    def _deliver(self, message, at_s):
        self._arrivals.append(Received(message, at_s))

    def send(self, request):
        self.quic_client.send(request)

    def poll(self):
        arrivals, self._arrivals = self._arrivals, []
        return arrivals

    def close(self):
        self.quic_client.close()

    def heard(self, kind):
        return [item for item in self.news if isinstance(item, kind)]

    def commands(self):
        return [event.command for event in self.heard(Event)]

    def stand(self, pose):
        self.path = lambda _: pose

    def frame(self, now_s):
        client = self.client
        self.news += client.advance(now_s)
        if client.offer and self._probe:
            client.enter(self._probe, self.path(now_s))
            self._probe = None
        client.move(self.path(now_s), self.guide, now_s)


class Game:
    direct = None  # for a host that runs scripts

    def __init__(self, seed=0, weather=Weather(), step_s=1 / 60, password="", most=MOST_PLAYERS):
        self.luck, self.weather, self.now_s = random.Random(seed), weather, 0.0
        self.store, self.identity = unsaved_store(WORLD), Identity.new()
        self.password, self.players, self.traffic = password, {}, ByteCounts()
        self._step_s, self._most, self._flying, self._order = step_s, most, [], itertools.count()
        self.restart()

    def restart(self):
        """As after a crash: nothing is kept but the store."""
        self.host = Host(self.store, self.now_s, self._most, self.direct)
        self.listener = QuicServer(self.host, self.identity, self.password, self.traffic)

    def add(self, name="Ann", at=ORIGIN, identity=None, probe=WORLD.probe, machine=None, **caller):
        number = len(self.players)
        address = (machine or f"player-{number}.invalid", number)
        caller = {"generator": WORLD.generator, "password": self.password} | caller
        path = at if callable(at) else lambda _: at
        player = Player(
            self, address, Caller(identity or Identity.new(), name, **caller), path, probe
        )
        self.players[address] = player
        return player

    def join(self, *arguments, **options):
        """Until it is in, or refused."""
        player = self.add(*arguments, **options)
        self.until(lambda: player.client.status in ("online", "ended"))
        self.run(0.1)
        return player

    def run(self, duration_s, each_step=lambda: None):
        for _ in range(round(duration_s / self._step_s)):
            self.step()
            each_step()

    def until(self, condition, within_s=60.0):
        deadline_s = self.now_s + within_s
        while not condition():
            assert self.now_s < deadline_s, [one.client.trouble for one in self.players.values()]
            self.step()

    def step(self):
        self.now_s = now_s = self.now_s + self._step_s
        while self._flying and self._flying[0][0] <= now_s:
            _, _, player, is_up, data = heapq.heappop(self._flying)
            if is_up:
                self.listener.receive(Packet(data, player.address), now_s)
            elif not player.is_deaf:
                player.quic_client.receive(Packet(data, HOST), now_s)
        for data, address in self.listener.advance(now_s):
            self._carry(self.players[address], data, is_up=False)
        for player in self.players.values():
            player.frame(now_s)
            for data, _ in player.quic_client.advance(now_s):
                self._carry(player, data, is_up=True)

    def _carry(self, player, data, is_up):
        luck, weather = self.luck, self.weather
        if player.is_cut_off or luck.random() < weather.loss:
            return
        for _ in range(1 + (luck.random() < weather.duplicates)):
            due_s = self.now_s + weather.latency_s + luck.uniform(-1, 1) * weather.jitter_s
            heapq.heappush(self._flying, (due_s, next(self._order), player, is_up, data))
