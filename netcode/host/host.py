"""The host: letting players in and out, and the tick that keeps them all told."""

import logging
from collections import deque

from msgspec.structs import replace

from engine.core.translatable import message
from netcode.host import requests, rides
from netcode.host.autosave import Autosave
from netcode.host.directing import Direct
from netcode.host.event_log import EventLog
from netcode.host.games import Games
from netcode.host.interest import send_poses
from netcode.host.member import Channel, Member
from netcode.host.pack_switch import PackSwitch
from netcode.host.roster import BANNED, Guest, Roster, Tickets
from netcode.host.store import Store, StoreError
from netcode.protocol import limits, messages
from netcode.protocol.commands import Say
from netcode.protocol.editions import Revised, Revision
from netcode.protocol.emotes import Acting, ClipPart, PlayEmote, WantClip
from netcode.protocol.games import Act, Choose, KnownPlaces, Sit, Steer
from netcode.protocol.messages import Presence, Ready, Refusal, Request
from netcode.protocol.poses import POSES_PER_S
from netcode.protocol.quests import Dress, Meet, Remember, Undertake
from netcode.protocol.values import plain
from netcode.protocol.vehicles import Ride
from netcode.protocol.wire import ProtocolError

TICK_S = 1.0 / POSES_PER_S
_GENERATING_S = 180.0  # a player's first launch compiles the generator before the probe
_CHAT_HISTORY = 30
_CANNOT_SAVE = message("The host cannot save the world just now. What you do waits until it can.")
_KICKED = Refusal(message("The host has sent you out of the game."))
_REPLACED = Refusal(message("You joined from somewhere else."))
_log = logging.getLogger(__name__)


def _log_level(channel: Channel) -> int:
    return logging.DEBUG if channel.is_local else logging.INFO


class Host:
    def __init__(
        self,
        store: Store,
        now_s: float,
        most_players: int = limits.MOST_PLAYERS,
        direct: Direct | None = None,
    ) -> None:
        self.world, self.most_players = store.world, most_players
        self.event_log = EventLog(store)
        self.autosave = Autosave(self.event_log, now_s)
        self._roster = Roster(self.autosave, store, most_players)
        self.members = self._roster.members  # by slot
        self._pack_switch = PackSwitch()
        self.games = Games(self._roster, self.autosave, direct)
        self.next_tick_s = now_s
        self._kicked_runs: deque[int] = deque(maxlen=limits.MOST_PLAYERS)
        self._ticks = 0

    def offer(self, channel: Channel, key: bytes, name: str, now_s: float) -> None:
        """Offer the world to a player who has proved their key."""
        try:
            resident, refusal = self.autosave.resident(key), self._roster.objection(key)
        except StoreError as error:
            self.autosave.fail(error, now_s)
            resident, refusal = None, Refusal(_CANNOT_SAVE, is_final=False)
        if refusal:
            self.refuse(channel, refusal)
            return
        for other in [one for one, guest in self._roster.guests.items() if guest.key == key]:
            self.refuse(other, _REPLACED)
        here = self._roster.with_key(key)
        vehicle = here.ride.vehicle if here else resident.vehicle if resident else None
        self._roster.guests[channel] = Guest(key, name, now_s, self.world.probe, vehicle)
        first = here or (None if resident else next(iter(self.members.values()), None))
        spot = first.position.spot if first else resident and resident.spot
        is_newcomer, pack_server = not (here or resident), self._roster.issue_ticket(channel)
        channel.send(messages.Offer(self.world, spot, is_newcomer, pack_server, vehicle))

    def share_from(self, pack_server: Tickets) -> None:
        self._roster.pack_server = pack_server

    def revise(self, revision: Revision, now_s: float) -> None:
        """Change the packs until the game ends. The store keeps the world as it was opened."""
        self.world = replace(self.world, packs=revision.packs, probe=revision.probe)
        self._pack_switch.propose(revision, self.autosave.clock_ms(now_s))
        for channel in self._roster.guests:  # who may be fetching packs that are now gone
            if not channel.is_backed_up:
                channel.send(revision)

    def receive(self, channel: Channel, request: Request, now_s: float) -> None:
        """Raises `ProtocolError` for a request that is out of turn."""
        member = self._roster.by_channel.get(channel)
        match request:
            case messages.Move() if member:
                requests.move(member, request, now_s)
            case messages.Do() if member:
                requests.queue_command(member, request)
                if isinstance(request.command, Say):
                    self.games.hear(member.key, request.command)
            case Undertake() | Meet() | Remember() | Dress() if member:
                self.games.hear(member.key, request)
            case Choose() | Sit() | Steer() | Act() | KnownPlaces() if member:
                self.games.hear(member.key, request)
            case messages.Visit(slot) if member and self._is_hidden(slot, member):
                member.notes.append(messages.Declined(requests.NOT_NOW))
            case messages.Visit() | messages.Teleport() if member:
                is_a_lift = requests.is_a_lift(member, request)
                if (
                    requests.travel(member, request, self._roster.with_bots, now_s)
                    and not is_a_lift
                ):
                    self.games.hear(member.key, request)
            case messages.Accompany() if member:
                requests.accompany(member, request, self.members)
                self._roster.mark_changed(member.slot)
            case Ride() if member:
                rides.ride(member, request, self.members)
                self._roster.mark_changed(member.slot)
            case messages.Wear(face) if member:
                member.face = face
                self._roster.mark_changed(member.slot)
            case PlayEmote(emote) if member:
                acting = Acting(emote, self.autosave.clock_ms(now_s)) if emote else None
                member.emote_state.act(acting)
                self._roster.mark_changed(member.slot)
            case WantClip() | ClipPart() if member:
                if requests.pass_clip(member, request, self.members):
                    self._roster.mark_changed(member.slot)
            case Revised() if member:
                self._pack_switch.note(member, request)
            case Ready() if channel in self._roster.guests:
                self._admit(channel, request, now_s)
            case _:
                raise ProtocolError(f"a {type(request).__name__} out of turn")

    def advance(self, now_s: float) -> bool:
        """Call it after messages arrive, and by `next_tick_s`. Returns whether it was a tick."""
        is_tick = now_s >= self.next_tick_s
        last_event = self.event_log.last
        self.autosave.advance(self.members.values(), now_s)
        if is_tick:
            self._tick(now_s)
        for member in list(self.members.values()):
            if is_tick or member.changed_slots or member.notes or self.event_log.last != last_event:
                self._tell(member, now_s)
        return is_tick

    def refuse(self, channel: Channel, refusal: Refusal) -> None:
        channel.send(refusal)
        channel.close()
        self.drop(channel, refusal.reason)

    def drop(self, channel: Channel, why: str) -> None:
        if member := self._roster.remove(channel):
            self.games.wake()
            _log.log(_log_level(channel), "%s left: %s", member.name, why)
        else:
            _log.log(_log_level(channel), "%s did not join: %s", channel.address, why)

    def kick(self, name: str) -> str:
        """Returns the name in full. Like `set_banned`, it raises `LookupError` with a message."""
        member = self._roster.named(name)
        if member is None or member.channel.is_local:
            raise LookupError(message("No guest called {name} is here.", name=name))
        self._kicked_runs.append(member.run)
        self.refuse(member.channel, _KICKED)
        return member.name

    def set_banned(self, name: str, *, is_banned: bool) -> str:
        member = self._roster.named(name)
        player = member or self.autosave.resident_named(name)
        if player is None or (member and member.channel.is_local):
            raise LookupError(message("No guest called {name} has played here.", name=name))
        with self.event_log.writing():
            if member:  # who may be unsaved as yet, and must be found by name to be let back
                self.event_log.store.put_resident(member.resident)
            self.event_log.store.set_banned(player.key, is_banned=is_banned)
        if member and is_banned:
            self.refuse(member.channel, BANNED)
        return player.name

    def close(self, now_s: float) -> None:
        """Raises `StoreError` if the last save fails."""
        try:
            self.games.take_orders(now_s)
            self.autosave.save(self.members.values(), now_s)
        finally:
            for channel in [*self._roster.by_channel, *self._roster.guests]:
                if member := self._roster.by_channel.get(channel):
                    self._tell(member, now_s)
                self.refuse(
                    channel, Refusal(message("The host has closed the game."), is_final=False)
                )

    def _is_hidden(self, slot: int, seeker: Member) -> bool:
        other = self._roster.with_bots.get(slot)
        return other is not None and other.key in self.games.hidden_from(seeker)

    def _admit(self, channel: Channel, ready: Ready, now_s: float) -> None:
        guest = self._roster.guests[channel]
        if ready.probe != guest.probe:
            digests = f"{ready.probe.hex()[:8]} here, {guest.probe.hex()[:8]} at the host"
            reason = message(
                "This machine generates a different city from the same rules ({digests}). "
                "Install the same release as the host.",
                digests=digests,
            )
            self.refuse(channel, Refusal(reason))
            return
        was_kicked = ready.run in self._kicked_runs  # and missed the first refusal
        try:
            if refusal := _KICKED if was_kicked else self._roster.objection(guest.key):
                self.refuse(channel, refusal)
                return
            name = self._roster.free_name(guest)
            answered = self.event_log.store.answered(guest.key, ready.run)
            records = self.games.records_of(guest.key)
        except StoreError as error:
            self.autosave.fail(error, now_s)
            self.refuse(channel, Refusal(_CANNOT_SAVE, is_final=False))
            return
        if former := self._roster.with_key(guest.key):
            self.refuse(former.channel, _REPLACED)
        presence = Presence(
            self._roster.free_slot(), guest.key, name, None, ride=Ride(guest.vehicle)
        )
        self._welcome(member := Member(channel, presence, ready, answered, now_s), ready, now_s)
        self.games.welcome(member, records)

    def _welcome(self, member: Member, ready: Ready, now_s: float) -> None:
        event_log, seen = self.event_log, ready.seen
        is_resumed = seen is not None and event_log.goes_on_from(seen)
        chat = () if is_resumed else event_log.chat_after(seen or 0, _CHAT_HISTORY)
        member.seen = (seen or 0) if is_resumed else event_log.last
        member.cells = set(ready.cells if is_resumed else ())
        self._roster.add(member)
        who, when = (member.slot, member.name), (self.autosave.clock_ms(now_s), event_log.minute)
        channel = member.channel
        channel.send(messages.Welcome(*who, member.answered, *when, member.seen, is_resumed, chat))
        _log.log(_log_level(channel), "%s joined from %s", member.name, channel.address)

    def _tell(self, member: Member, now_s: float) -> None:
        if not self.event_log.goes_on_from(member.seen):
            self.refuse(
                member.channel, Refusal(message("You fell too far behind."), is_final=False)
            )
            return
        try:
            member.tell(self.event_log, self._roster.with_bots, [self._pack_switch.revision])
        except StoreError as error:
            self.autosave.fail(error, now_s)

    def _tick(self, now_s: float) -> None:
        self._ticks += 1
        self.next_tick_s = max(self.next_tick_s, now_s - TICK_S) + TICK_S
        self.games.tick(now_s)
        self.games.tell_whereabouts(self._ticks)
        send_poses([*self.members.values(), *self._roster.bots.values()], self._ticks)
        self._pack_switch.tick(self.members.values(), self.autosave.clock_ms(now_s))
        trouble = plain(self.autosave.trouble, limits.LONGEST_LINE)
        for member in self.members.values():
            if (self._ticks + member.slot) % POSES_PER_S == 0:
                told = trouble if member.channel.is_local else trouble and _CANNOT_SAVE
                member.channel.send(messages.Pulse(self.autosave.clock_ms(now_s), told))
        for channel, guest in list(self._roster.guests.items()):
            if self._roster.is_at_pack_server(channel):  # a download takes as long as it takes
                self._roster.guests[channel] = guest._replace(since_s=now_s)
            elif now_s - guest.since_s > _GENERATING_S and not channel.is_local:
                self.refuse(channel, Refusal(message("Joining took too long."), is_final=False))
