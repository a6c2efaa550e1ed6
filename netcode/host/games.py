"""The host's side of scripts: reporting to the director, and carrying out its orders.

The host never waits for the director, so no script can hold up a tick.
"""

import logging
from collections.abc import Iterable
from concurrent.futures import Future

from msgspec.structs import replace

from netcode.host import bots, requests, whereabouts
from netcode.host.autosave import Autosave
from netcode.host.directing import (
    PARTY_RECORD,
    STEP_S,
    Direct,
    Heard,
    Orders,
    Report,
    Sighting,
    record_of,
)
from netcode.host.member import Member
from netcode.host.roster import Roster
from netcode.protocol.games import Ability, GameState, Modes, Party, Rules, Scores
from netcode.protocol.quests import Bag

_MOST_HEARD = 2000  # while the director is busy; each player's own rate is limited too
_log = logging.getLogger(__name__)


class Games:
    def __init__(self, roster: Roster, autosave: Autosave, direct: Direct | None) -> None:
        self._roster, self._autosave, self._direct = roster, autosave, direct
        self._report = Report(records=self._read(PARTY_RECORD))
        self._orders: Future[Orders] | None = None
        self._shared: dict[type, GameState] = {}
        self._is_due, self._due_s, self._failure = False, 0.0, ""
        self.forbidden_to_guests: frozenset[Ability] = frozenset()
        self.rotation: tuple[str, ...] = ()
        self._flyers: frozenset[bytes] = frozenset()
        self._asking_for_modes: list[Future[Modes]] = []

    def wake(self) -> None:
        self._is_due = True

    def forbid_guests(self, abilities: Iterable[Ability]) -> None:
        self.forbidden_to_guests = frozenset(abilities)
        for member in self._roster.members.values():
            self._restrict(member)

    def rotate(self, names: tuple[str, ...]) -> None:
        self._is_due |= names != self.rotation
        self.rotation = names

    def modes(self) -> Future[Modes]:
        """It is answered after the director's next step."""
        self._asking_for_modes.append(Future())
        self.wake()
        return self._asking_for_modes[-1]

    def hidden_from(self, member: Member) -> set[bytes]:
        party, scores = self._shared.get(Party), self._shared.get(Scores)
        if not (isinstance(party, Party) and isinstance(scores, Scores)) or party.phase == "podium":
            return set()
        team = next((one.team for one in scores.players if one.key == member.key), 0) or None
        return {one.key for one in scores.players if one.is_hidden and one.team != team}

    def tell_whereabouts(self, tick: int) -> None:
        is_known = Scores in self._shared or not self._direct  # who is hidden, after a restart
        if is_known and (member := whereabouts.whose_turn(self._roster, tick)):
            whereabouts.tell(member, self._roster, self.hidden_from(member))

    def records_of(self, key: bytes) -> dict[str, bytes]:
        """Raises `StoreError`."""
        return self._read(record_of(key))

    def welcome(self, member: Member, records: dict[str, bytes]) -> None:
        member.untold_states.update(self._shared)
        if self.forbidden_to_guests:
            self._restrict(member)
        if self._direct:
            self._report.arrivals.append(member.key)
            self._report.records.update(records)
            self.wake()

    def hear(self, key: bytes, heard: Heard) -> None:
        if self._direct and len(self._report.heard) < _MOST_HEARD:
            self._report.heard.append((key, heard))
            self.wake()

    def tick(self, now_s: float) -> None:
        self.take_orders(now_s)
        if self._direct and self._is_due and not self._orders and now_s >= self._due_s:
            report, self._report = self._report, Report()
            report.clock_ms = self._autosave.clock_ms(now_s)
            report.rotation = self.rotation
            report.players = [
                Sighting(one.key, one.name, one.position.spot, one.is_riding, one.channel.is_local)
                for one in self._roster.members.values()
            ]
            # Ticks are not exactly regular, so this falls between two of them.
            self._is_due, self._due_s = False, now_s + 0.75 * STEP_S
            self._orders = self._direct(report)

    def take_orders(self, now_s: float) -> None:
        if not (self._orders and self._orders.done()):
            return
        done, self._orders = self._orders, None
        if error := done.exception():
            if str(error) != self._failure:
                _log.error("the scripts cannot be run: %s", error)
                _log.debug("their traceback", exc_info=error)
            self._failure = str(error)
        else:
            self._carry_out(done.result(), now_s)
        while self._asking_for_modes:
            asking, modes = self._asking_for_modes.pop(), self._shared.get(Modes)
            if isinstance(modes, Modes):
                asking.set_result(modes)
            else:
                asking.set_exception(RuntimeError(f"the scripts cannot be run: {error}"))

    def _restrict(self, member: Member) -> None:
        """Add what the host forbids to the scripts' rules, but for what their match needs."""
        rules = member.rules
        own = frozenset() if member.channel.is_local else self.forbidden_to_guests
        own = own.difference(["fly"] * (member.key in self._flyers))
        member.forbidden = own.union(rules.forbidden)
        # Paint that a script takes is no paint of the world's, which stays forbidden.
        added = own.difference(rules.forbidden, ["paint"] * rules.takes_paint)
        member.untold_states[Rules] = replace(rules, forbidden=(*rules.forbidden, *sorted(added)))

    def _read(self, name: str) -> dict[str, bytes]:
        record = self._autosave.record(name) if self._direct else None
        return {name: record} if record else {}

    def _carry_out(self, orders: Orders, now_s: float) -> None:
        self._is_due |= not orders.is_idle
        self._autosave.keep(orders.records, orders.first_minute, now_s)
        members = {one.key: one for one in self._roster.members.values()}
        for key, state in orders.states:
            if key is None:
                self._shared[type(state)] = state
                for one in members.values():
                    one.untold_states[type(state)] = state
            elif member := members.get(key):
                member.untold_states[type(state)] = state
                if isinstance(state, Rules):
                    member.rules = state
                    self._restrict(member)
                elif isinstance(state, Bag) and state.worn != member.worn:
                    member.worn = state.worn
                    self._roster.mark_changed(member.slot)
        changed, self._flyers = self._flyers ^ orders.flyers, orders.flyers
        for key in changed & members.keys():
            self._restrict(members[key])
        for key, spot, vehicle in orders.placings:
            if member := members.get(key):
                requests.place(member, spot, "game", vehicle)
        for key, note in orders.notes:
            if member := members.get(key):
                member.notes.append(note)
        bots.follow(self._roster, orders.bots, self._autosave.clock_ms(now_s), now_s)
