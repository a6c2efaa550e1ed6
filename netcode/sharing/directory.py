"""The players at a pack server, who neighbours whom, and what each is still to be told."""

import asyncio
import hmac
import secrets
from collections.abc import Iterator
from dataclasses import dataclass, field

from netcode.protocol.limits import MOST_NEIGHBOURS
from netcode.protocol.sharing import (
    Direction,
    Enrol,
    Holdings,
    Manifests,
    Neighbour,
    Neighbours,
    Orders,
    to_bits,
)
from netcode.sharing.tls import plain_address
from netcode.swarm.catalogue import Catalogue
from netcode.swarm.coordinator import Coordinator


@dataclass(eq=False)
class Enrolled:
    """Nothing is queued for a player: only what they were last told is kept."""

    number: int
    machine: str
    enrolment: Enrol
    neighbours: tuple[Neighbour, ...] = ()
    out_of_reach: frozenset[int] = frozenset()
    may_have_news: asyncio.Event = field(default_factory=asyncio.Event)
    _catalogue: Catalogue | None = None
    _neighbours: tuple[Neighbour, ...] = ()
    _held: dict[int, int] = field(default_factory=dict)
    _orders: tuple[int, int] = (0, 0)

    @property
    def near(self) -> set[int]:
        """A neighbour counts as in reach until the player says otherwise."""
        return {one.number for one in self.neighbours if one.port} - self.out_of_reach

    def untold(self, catalogue: Catalogue, coordinator: Coordinator) -> Iterator[Direction]:
        if self._catalogue is not catalogue:
            self._catalogue, self._held, self._orders = catalogue, {}, (0, 0)
            yield Manifests(catalogue.manifests)
        if self._neighbours != self.neighbours:
            self._neighbours, self._held = self.neighbours, {}
            yield Neighbours(self.neighbours)
        players = coordinator.players
        if (own := players.get(self.number)) is None or own.held == catalogue.everything:
            return
        numbers = (one.number for one in self._neighbours)
        held = {one: players[one].held for one in numbers if one in players}
        if news := {one: to_bits(held[one]) for one in held if self._held.get(one) != held[one]}:
            self._held = held
            yield Holdings(news)
        if self._orders != (orders := (own.seeded, own.due)):
            self._orders = orders
            yield Orders(*map(to_bits, orders))


class Directory:
    def __init__(self) -> None:
        self.players: dict[bytes, Enrolled] = {}  # by ticket, in order of arrival
        self._secret = secrets.token_bytes(32)
        self._is_stale = False

    def add(self, player: Enrolled) -> None:
        self.players[player.enrolment.ticket], self._is_stale = player, True

    def has(self, player: Enrolled) -> bool:
        return self.players.get(player.enrolment.ticket) is player

    def remove(self, player: Enrolled) -> None:
        if self.has(player):
            del self.players[player.enrolment.ticket]
            self._is_stale = True

    def introduce(self) -> bool:
        """Introduce players to their nearest in a ring. Return whether anybody has come or gone.

        The ring keeps the work linear in the number of players.
        """
        if not self._is_stale:
            return False
        self._is_stale, ring = False, list(self.players.values())
        steps = range(-MOST_NEIGHBOURS // 2, MOST_NEIGHBOURS // 2 + 1)
        for place, player in enumerate(ring):
            places = sorted({(place + step) % len(ring) for step in steps} - {place})
            others = (ring[one] for one in places if _can_meet(player, ring[one]))
            player.neighbours = tuple(self._as_neighbour(other, player) for other in others)
        return True

    def _as_neighbour(self, of: Enrolled, to: Enrolled) -> Neighbour:
        pair = repr(sorted((of.number, to.number))).encode()
        ticket = hmac.digest(self._secret, pair, "sha256")
        return Neighbour(of.number, of.machine, of.enrolment.port, of.enrolment.fingerprint, ticket)


def _can_meet(one: Enrolled, other: Enrolled) -> bool:
    """A loopback address means another machine to anyone else."""
    return plain_address(one.machine).is_loopback == plain_address(other.machine).is_loopback
