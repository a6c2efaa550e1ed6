"""Who is in the game or on the way in, who may be, and under which name."""

import itertools
from collections import ChainMap
from typing import NamedTuple, Protocol

from engine.core.translatable import message
from netcode.host.autosave import Autosave
from netcode.host.member import Channel, Member
from netcode.host.store import Store
from netcode.protocol.editions import Ticket
from netcode.protocol.limits import LONGEST_NAME
from netcode.protocol.messages import Refusal
from netcode.protocol.values import folded, plain
from netcode.protocol.vehicles import Vehicle

BANNED = Refusal(message("The host has banned you from this world."))
_OWN_KEY = Refusal(
    message(
        "This installation is the host's own. To be two players on one machine, "
        "give one of them another EVERSTREET_HOME."
    )
)


class Tickets(Protocol):
    """The tickets that admit players to the pack server, as the host sees them."""

    def grant(self) -> Ticket: ...

    def revoke(self, given: Ticket) -> None: ...

    def is_in_use(self, given: Ticket) -> bool: ...


class Guest(NamedTuple):
    """A guest has proved their key, and is fetching the packs or generating the probe."""

    key: bytes
    name: str
    since_s: float
    probe: bytes  # of the world as it was offered
    vehicle: Vehicle | None


class Roster:
    def __init__(self, autosave: Autosave, store: Store, most_players: int) -> None:
        self.members: dict[int, Member] = {}  # by slot
        self.bots: dict[int, Member] = {}
        self.with_bots = ChainMap(self.members, self.bots)
        self.by_channel: dict[Channel, Member] = {}
        self.guests: dict[Channel, Guest] = {}
        self.pack_server: Tickets | None = None
        self._tickets: dict[Channel, Ticket] = {}
        self._autosave, self._store, self._most_players = autosave, store, most_players

    def with_key(self, key: bytes) -> Member | None:
        return next((one for one in self.members.values() if one.key == key), None)

    def named(self, name: str) -> Member | None:
        wanted = folded(name)
        return next((one for one in self.members.values() if folded(one.name) == wanted), None)

    def objection(self, key: bytes) -> Refusal | None:
        if (here := self.with_key(key)) and here.channel.is_local:
            return _OWN_KEY
        if self._store.is_banned(key):
            return BANNED
        keys = {one.key for one in self.members.values()}
        keys.update(guest.key for guest in self.guests.values())
        if len(keys - {key}) >= self._most_players:
            return Refusal(
                message("The game is full: it takes {most}.", most=self._most_players),
                is_final=False,
            )
        return None

    def free_name(self, guest: Guest) -> str:
        """A name stays with the key that had it first, even while that player is away."""
        name = wanted = plain(guest.name, LONGEST_NAME) if folded(guest.name) else "Player"
        for number in itertools.count(2):
            holder = self.named(name) or self._autosave.resident_named(name)
            if holder is None or holder.key == guest.key:
                break
            name = f"{wanted[: LONGEST_NAME - len(str(number)) - 1]} {number}"
        return name

    def free_slot(self) -> int:
        return next(slot for slot in itertools.count() if slot not in self.with_bots)

    def issue_ticket(self, channel: Channel) -> Ticket | None:
        if self.pack_server and not channel.is_local:
            self._tickets[channel] = self.pack_server.grant()
        return self._tickets.get(channel)

    def is_at_pack_server(self, channel: Channel) -> bool:
        given = self._tickets.get(channel)
        return bool(self.pack_server and given and self.pack_server.is_in_use(given))

    def add(self, member: Member) -> None:
        del self.guests[member.channel]
        self.members[member.slot] = self.by_channel[member.channel] = member
        member.changed_slots.update(self.with_bots)
        self.mark_changed(member.slot)

    def remove(self, channel: Channel) -> Member | None:
        self.guests.pop(channel, None)
        if self.pack_server and (given := self._tickets.pop(channel, None)):
            self.pack_server.revoke(given)
        if member := self.by_channel.pop(channel, None):
            del self.members[member.slot]
            self._autosave.remember(member)
            self.mark_changed(member.slot)
        return member

    def mark_changed(self, slot: int) -> None:
        for member in self.members.values():
            member.changed_slots.add(slot)
