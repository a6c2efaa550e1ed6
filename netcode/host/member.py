"""One player at the host, and what they are still to be told.

Nothing is queued for a player: the host keeps only how far they have got. So one who stops reading
costs no memory, and one who comes back goes on from where they were.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from typing import Protocol

from netcode.host.clips import EmoteState
from netcode.host.event_log import EventLog
from netcode.host.position import TrackedPosition
from netcode.host.store import Resident
from netcode.protocol import limits, messages
from netcode.protocol.commands import cell_of
from netcode.protocol.games import Ability, Rules, Whereabouts
from netcode.protocol.messages import Do, Presence, Ready, Reply
from netcode.protocol.token_bucket import TokenBucket
from netcode.protocol.values import Cell, Companion
from netcode.protocol.vehicles import Ride

_NEAR_CELLS = 2  # so that at least 1,024 m all round is known
_FAR_CELLS = 3  # a cell is kept a little longer, so that pacing along a border costs nothing
_FRESH_POSES = 3
_UNTOLD_NOTES = 2 * limits.COMMAND_WINDOW


class Channel(Protocol):
    """The way to one player, as a host sees it."""

    @property
    def address(self) -> str: ...

    @property
    def is_local(self) -> bool:
        """Return whether this is the player who is hosting."""

    @property
    def is_backed_up(self) -> bool:
        """Return whether much that was sent is still waiting to be taken."""

    def send(self, message: Reply) -> None:
        """A datagram that cannot go soon is dropped."""

    def close(self) -> None:
        """Close the channel, once what was sent has had a chance to arrive."""


class Member:
    def __init__(
        self, channel: Channel, presence: Presence, ready: Ready, answered: int, now_s: float
    ) -> None:
        self.channel, self.slot, self.key = channel, presence.slot, presence.key
        self.name, self.run = presence.name, ready.run
        self.companion: Companion | None = None
        self.ride = presence.ride or Ride()
        self.forbidden: frozenset[Ability] = frozenset()  # by a script, or by the host
        self.rules = Rules()  # of the scripts alone
        self.whereabouts = Whereabouts()  # of others, as last told
        self.worn = ""
        self.face, self.emote_state = b"", EmoteState()
        self.position = TrackedPosition(ready.spot, now_s)
        self.journeys = TokenBucket(per_s=1, burst=5, now_s=now_s)
        # Commands
        self.waiting: deque[Do] = deque()
        self.answered = self._told_answered = answered
        self.done_offline = ready.commands  # where these were done, the host did not see
        # Poses, packed for the others
        self.fresh: deque[bytes] = deque(maxlen=_FRESH_POSES)
        self.latest = b""  # the player's pose, with their guide's
        self.expression = b""  # only the newest, and only until the next tick
        # What is still to be told
        self.seen = 0
        self.cells: set[Cell] = set()
        self.changed_slots: set[int] = set()
        self.notes: deque[Reply] = deque(maxlen=_UNTOLD_NOTES)
        self.untold_states: dict[type, Reply] = {}
        self._centre: Cell | None = None
        self._told: dict[type, Reply] = {}  # the latest of each state that is sent whole

    @property
    def presence(self) -> Presence:
        ride = self.ride if self.ride != Ride() else None
        looks = self.face, self.emote_state.acting, ride, self.worn
        return Presence(self.slot, self.key, self.name, self.companion, *looks)

    @property
    def is_riding(self) -> bool:
        return self.ride.is_driving or self.ride.seat is not None

    @property
    def resident(self) -> Resident:
        return Resident(self.key, self.name, self.position.spot, self.ride.vehicle)

    def tell(
        self, event_log: EventLog, members: Mapping[int, "Member"], states: Iterable[Reply | None]
    ) -> None:
        """Send as much as the channel will take. Each message counts as told once it is made."""
        untold = self._untold(event_log, members)
        while not self.channel.is_backed_up and (message := next(untold, None)):
            self.channel.send(message)
        for state in filter(None, states):
            if state is not self._told.get(type(state)) and not self.channel.is_backed_up:
                self._told[type(state)] = state
                self.channel.send(state)

    def _untold(self, event_log: EventLog, members: Mapping[int, "Member"]) -> Iterator[Reply]:
        for slot in sorted(self.changed_slots):
            self.changed_slots.remove(slot)
            yield members[slot].presence if slot in members else messages.Absence(slot)
        while self.seen < event_log.last:
            self.seen += 1
            event = event_log.events[self.seen]
            if (cell := cell_of(event.command)) is None or cell in self.cells:
                yield event
        while self.untold_states:
            yield self.untold_states.pop(next(iter(self.untold_states)))
        while self.notes:
            yield self.notes.popleft()
        if self._told_answered != self.answered:
            self._told_answered = self.answered
            yield messages.Done(self.answered)
        if self._centre != (centre := self.position.spot.cell):
            self._centre = None
            yield from self._surround(centre, event_log)
            self._centre = centre
        yield from self.emote_state.untold(
            self.slot, lambda slot: members[slot].emote_state if slot in members else None
        )

    def _surround(self, centre: Cell, event_log: EventLog) -> Iterator[Reply]:
        if far := sorted(cell for cell in self.cells if cell.steps_to(centre) > _FAR_CELLS):
            self.cells.difference_update(far)
            yield messages.Leave(tuple(far))
        steps = range(-_NEAR_CELLS, _NEAR_CELLS + 1)
        near = (Cell(centre.i + i, centre.j + j) for i in steps for j in steps)
        for cell in sorted(near, key=centre.steps_to):
            if cell not in self.cells:
                things = tuple(event_log.store.things_in(cell))
                self.cells.add(cell)
                yield messages.CellContents(cell, event_log.last, things)
