"""Judging a Postcard Hunt, by where the host believes each player to be. Nobody claims a find."""

from collections.abc import Collection

from msgspec.structs import replace

from engine.core.translatable import message
from netcode.host.member import Member
from netcode.protocol import hunts
from netcode.protocol.hunts import Hunt, Hunter, PlayHunt, StartHunt
from netcode.protocol.messages import Declined

_ABOVE_OR_BELOW_CM = 400


def _resumed(hunt: Hunt, clock_ms: int) -> Hunt:
    lost_ms = clock_ms - hunt.time_ms(clock_ms)
    began_ms, ends_ms = hunt.round_began_ms + lost_ms, hunt.round_ends_ms + lost_ms
    return replace(hunt, round_began_ms=began_ms, round_ends_ms=ends_ms, paused_ms=None)


class Referee:
    def __init__(self) -> None:
        self.hunt: Hunt | None = None
        self._departed: dict[bytes, tuple[int, ...]] = {}  # the points of those who left this hunt

    def start(
        self, member: Member, request: StartHunt, members: Collection[Member], clock_ms: int
    ) -> None:
        hunt = self.hunt
        if hunt and hunt.is_on and any(hunt.hunter(one.key) for one in members):
            member.notes.append(Declined(message("A hunt is on already. You can join it.")))
            return
        ends_ms = clock_ms + int(1000 * hunts.ROUND_S)
        hunters, self._departed = (Hunter(member.key, member.name),), {}
        self.hunt = Hunt(clock_ms, request.postcards, 0, clock_ms, ends_ms, hunters)

    def play(self, member: Member, request: PlayHunt, clock_ms: int) -> None:
        if not (hunt := self.hunt) or not hunt.is_on:
            return
        hunter = hunt.hunter(member.key)
        if hunter is None:
            if request.move == "join":
                self._admit(_resumed(hunt, clock_ms), member)
        elif request.move == "pause":
            if len(hunt.hunters) == 1:
                self.hunt = replace(hunt, paused_ms=hunt.time_ms(clock_ms))
        elif request.move == "resume":
            self.hunt = _resumed(hunt, clock_ms)
        elif request.move == "leave":
            # The round is lost, or coming back would forget hints and flights.
            self._departed[member.key] = (*hunter.points, 0)[: hunt.round + 1]
            self.hunt = replace(hunt, hunters=tuple(h for h in hunt.hunters if h is not hunter))
        elif request.round == hunt.round and hunt.is_seeking(hunter):
            if request.move == "skip":
                self._change(replace(hunter, points=(*hunter.points, 0)))
            elif request.move == "hint":
                self._change(replace(hunter, hints=min(hunter.hints + 1, hunts.HINTS)))

    def note_flight(self, member: Member) -> None:
        """Note that a player has flown, or travelled in any other way than on foot."""
        hunter = self.hunt.hunter(member.key) if self.hunt and self.hunt.is_on else None
        if hunter and not hunter.has_flown:
            self._change(replace(hunter, has_flown=True))

    def tick(self, members: Collection[Member], clock_ms: int) -> None:
        if not (self.hunt and self.hunt.is_on) or self.hunt.paused_ms is not None:
            return
        keys = {hunter.key for hunter in self.hunt.hunters}
        present = [member for member in members if member.key in keys]
        is_sought = [self._watch(member, clock_ms) for member in present]
        if clock_ms >= self.hunt.round_ends_ms or (present and not any(is_sought)):
            self._end_round(self.hunt, clock_ms)

    def _admit(self, hunt: Hunt, member: Member) -> None:
        points = self._departed.pop(member.key, ())
        if len(hunt.hunters) + len(self._departed) == hunts.MOST_HUNTERS:
            member.notes.append(
                Declined(message("A hunt has room for {most} players.", most=hunts.MOST_HUNTERS))
            )
            return
        hunter = Hunter(member.key, member.name, points + (0,) * (hunt.round - len(points)))
        self.hunt = replace(hunt, hunters=(*hunt.hunters, hunter))

    def _change(self, hunter: Hunter) -> None:
        assert self.hunt
        hunters = (hunter if one.key == hunter.key else one for one in self.hunt.hunters)
        self.hunt = replace(self.hunt, hunters=tuple(hunters))

    def _watch(self, member: Member, clock_ms: int) -> bool:
        """Score a player's find, if they have made one. Return whether they are still looking."""
        hunt, spot = self.hunt, member.position.spot
        assert hunt
        if not (hunter := hunt.hunter(member.key)) or not hunt.is_seeking(hunter):
            return False
        if spot.is_flying:
            self.note_flight(member)
            return True
        goal = hunt.postcards[hunt.round]
        is_level = abs(spot.z_cm - goal.z_cm) <= _ABOVE_OR_BELOW_CM
        if not is_level or spot.metres_to(goal.x_cm, goal.y_cm) > hunts.FOUND_WITHIN_M:
            return True
        last_ms = clock_ms + int(1000 * hunts.AFTER_A_FIND_S)
        self.hunt = replace(hunt, round_ends_ms=min(hunt.round_ends_ms, last_ms))
        self._change(replace(hunter, points=(*hunter.points, hunt.worth(hunter, clock_ms))))
        return False

    def _end_round(self, hunt: Hunt, clock_ms: int) -> None:
        done = hunt.round + 1
        self.hunt = replace(
            hunt,
            round=done,
            round_began_ms=clock_ms,
            round_ends_ms=clock_ms + int(1000 * hunts.ROUND_S),
            hunters=tuple(Hunter(h.key, h.name, (*h.points, 0)[:done]) for h in hunt.hunters),
        )
