"""The thesis's experiment, simulated: phones that share a video over Bluetooth.

The coordinator and the policies are the game's own. The times are the thesis's Table 5.1. It gives
no model of the radio or of people's movement, so those constants are assumptions.
"""

import random
from dataclasses import dataclass, field
from typing import NamedTuple

from netcode.protocol.sharing import Chunk, FileEntry, Manifest
from netcode.swarm.catalogue import Catalogue, numbers_in
from netcode.swarm.coordinator import Coordinator, Timetable
from netcode.swarm.exchange import EXCHANGES, Exchange
from netcode.swarm.seeding import SEEDINGS

# Table 5.1
_CHUNK_BYTES, _CHUNK_EVERY_S, _CHUNKS = 512_000, 10.0, 60
_SPREAD_S, _EXCHANGE_S, _PANIC_S = 15.0, 55.0, 30.0
_LISTENING_S = 5.0, 15.0
# Assumed
_CELLULAR_BYTES_S, _BLUETOOTH_BYTES_S = 250_000, 250_000
_SCAN_S, _CONNECT_S = 3.0, 2.0
# The chance that each other busy radio in range spoils a call. It is fitted to one figure of the
# thesis: 37% saved by 16 devices with a fixed ratio and client-only exchange.
_COLLISION = 0.16
_SLOWING = 1 / 79  # of a transfer, by each of them: Bluetooth hops among 79 channels
_PEOPLE_A_ROOM, _STAY_S = 3, 300.0  # which gives about the 2.5 to 3.5 in range that it saw
_STEP_S = 0.5


class Result(NamedTuple):
    saved_share: float
    fairness: float
    failed_calls_share: float
    overdue: int  # deliveries that missed the content's deadline


def jain(values: list[float]) -> float:
    """Jain's fairness index is 1 if the values are equal, and 1/n if one has it all."""
    return sum(values) ** 2 / (len(values) * sum(value**2 for value in values))


@dataclass(eq=False)
class _Phone:
    number: int
    exchange: Exchange
    room: int
    until_s: float
    state: str = "listening"  # then scanning, connecting and trading
    near: set[int] = field(default_factory=set)  # at its last scan
    partner: "_Phone | None" = None
    held: int = 0
    from_cloud: int = 0
    cloud_bytes: float = 0.0  # of the chunks that are on their way
    radio_bytes: float = 0.0
    is_caller: bool = False


class _Experiment:
    def __init__(self, devices: int, seeding: str, exchange: str, moving: bool, seed: int) -> None:
        self._rng = rng = random.Random(seed)
        self._rooms = max(round(devices / _PEOPLE_A_ROOM), 2) if moving else 1
        self._walks = random.Random(seed)  # apart, so that every policy meets the same people
        self.phones = [
            _Phone(
                number,
                EXCHANGES[exchange](_LISTENING_S, rng),
                self._walks.randrange(self._rooms),
                rng.uniform(0, _LISTENING_S[1]),
            )
            for number in range(devices)
        ]
        chunks = tuple(Chunk(number.to_bytes(32), _CHUNK_BYTES) for number in range(_CHUNKS))
        catalogue = Catalogue([Manifest(bytes(32), (FileEntry("video", chunks),))])
        timetable = Timetable(_SPREAD_S + _EXCHANGE_S, 0.0, _SPREAD_S, 2 * _CHUNK_BYTES)
        self._cloud = Coordinator(catalogue, SEEDINGS[seeding](), timetable, rng)
        self._cloud.released = 0
        for phone in self.phones:
            phone.near = self._in_range(phone)
        self.calls = self.failed_calls = self.overdue = 0

    def run(self) -> None:
        deadline_s = _SPREAD_S + _EXCHANGE_S + _PANIC_S
        for step in range(round((_CHUNKS * _CHUNK_EVERY_S + deadline_s) / _STEP_S)):
            now_s = step * _STEP_S
            if now_s % _CHUNK_EVERY_S == 0:
                self._cloud.released = (1 << min(int(now_s / _CHUNK_EVERY_S) + 1, _CHUNKS)) - 1
                if (played := int((now_s - deadline_s) / _CHUNK_EVERY_S)) >= 0:
                    self.overdue += sum(not one.held >> played & 1 for one in self.phones)
            if now_s % 1 == 0:
                for phone in self.phones:
                    self._cloud.report(phone.number, phone.held, phone.near, now_s)
                self._cloud.advance(now_s)
            for phone in self.phones:
                if self._walks.random() < _STEP_S / _STAY_S:
                    phone.room = self._walks.randrange(self._rooms)
                self._download(phone)
                self._use_radio(phone, now_s)

    def _in_range(self, phone: _Phone) -> set[int]:
        return {one.number for one in self.phones if one.room == phone.room and one is not phone}

    def _busy_near(self, phone: _Phone) -> int:
        others = (one for one in self.phones if one is not phone and one is not phone.partner)
        return sum(one.room == phone.room and one.state != "listening" for one in others)

    def _wanted(self, phone: _Phone) -> int:
        """A phone wants from the others what is not coming from the cloud."""
        orders = self._cloud.players[phone.number]
        return ~(phone.held | orders.seeded | orders.due)

    def _download(self, phone: _Phone) -> None:
        orders = self._cloud.players[phone.number]
        if chunks := (orders.seeded | orders.due) & ~phone.held:
            phone.cloud_bytes += _CELLULAR_BYTES_S * _STEP_S
            if phone.cloud_bytes >= _CHUNK_BYTES:
                phone.held |= chunks & -chunks
                phone.from_cloud, phone.cloud_bytes = phone.from_cloud + 1, 0.0

    def _use_radio(self, phone: _Phone, now_s: float) -> None:
        if phone.state == "trading":
            if phone.is_caller:
                self._trade(phone, now_s)
        elif now_s < phone.until_s:
            return
        elif phone.state == "listening":
            phone.state, phone.until_s = "scanning", now_s + _SCAN_S
        elif phone.state == "scanning":
            phone.near, wanted = self._in_range(phone), self._wanted(phone)
            offers = {one: self._cloud.players[one].held & wanted for one in phone.near}
            if (number := phone.exchange.partner(offers)) is None:
                self._listen(phone, now_s)
            else:
                phone.partner = self.phones[number]
                phone.state, phone.until_s = "connecting", now_s + _CONNECT_S
        else:
            self._connect(phone, now_s)

    def _connect(self, phone: _Phone, now_s: float) -> None:
        other = phone.partner
        assert other
        is_clear = self._rng.random() < (1 - _COLLISION) ** self._busy_near(phone)
        is_answered = is_clear and other.state == "listening" and other.room == phone.room
        phone.exchange.learn(was_answered=is_answered)
        self.calls, self.failed_calls = self.calls + 1, self.failed_calls + (not is_answered)
        if is_answered:
            phone.state = other.state = "trading"
            phone.is_caller, phone.radio_bytes, other.partner = True, 0.0, phone
        else:
            self._listen(phone, now_s)

    def _trade(self, phone: _Phone, now_s: float) -> None:
        """Chunks go both ways, in a random order, as in the thesis."""
        other = phone.partner
        assert other
        chunks = phone.held & self._wanted(other) | other.held & self._wanted(phone)
        if not chunks or other.room != phone.room:
            self._listen(phone, now_s)
            self._listen(other, now_s)
            return
        phone.radio_bytes += _BLUETOOTH_BYTES_S * _STEP_S / (1 + _SLOWING * self._busy_near(phone))
        if phone.radio_bytes >= _CHUNK_BYTES:
            chunk = 1 << self._rng.choice(list(numbers_in(chunks)))
            phone.held, other.held = phone.held | chunk, other.held | chunk
            phone.radio_bytes -= _CHUNK_BYTES

    @staticmethod
    def _listen(phone: _Phone, now_s: float) -> None:
        phone.state, phone.until_s = "listening", now_s + phone.exchange.pause_s()
        phone.partner, phone.is_caller = None, False


def simulate(devices: int, seeding: str, exchange: str, *, moving: bool, seed: int) -> Result:
    """Share ten minutes of video among the devices."""
    experiment = _Experiment(devices, seeding, exchange, moving, seed)
    experiment.run()
    shares = [phone.from_cloud / _CHUNKS for phone in experiment.phones]
    failed_share = experiment.failed_calls / max(experiment.calls, 1)
    return Result(1 - sum(shares) / devices, jain(shares), failed_share, experiment.overdue)
