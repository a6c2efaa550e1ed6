"""The guide as a passenger: following a route by road, and telling the driver when to turn."""

from collections import deque
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

from engine.city import City
from engine.core.hashing import text_key
from engine.core.plane import CM_PER_M, length, offset_from_segment
from engine.dialogue.script import fill
from engine.navigation.roads import RoadRoute, Roads

_WARNING_S, _LEAST_WARNING_M = 5.0, 35.0
_STRAYED_M, _THERE_M = 25.0, 20.0
_LOOKING_AHEAD_M = 150.0
_JUST_PAST_M = 5.0


class Navigator:
    def __init__(self, route: RoadRoute, sentences: Sequence[str]) -> None:
        """There is a sentence for each of the route's turns."""
        self.points, self.is_lost, self.is_there = route.points, False, False
        legs_m = (length(b - a) / CM_PER_M for a, b in pairwise(route.points))
        self._along_m, self._leg = [0.0, *accumulate(legs_m)], 0
        self._calls = deque(zip((one.along_m for one in route.turns), sentences, strict=True))
        self._last_turn_m = 0.0

    @classmethod
    def plan(
        cls,
        city: City,
        wordings: Mapping[str, Sequence[str]],
        at: complex,
        ahead: complex,
        goal: complex,
    ) -> "Navigator | None":
        """This is too slow for the frame thread."""
        if (route := Roads(city).route(at, ahead, goal)) is None:
            return None
        sentences = []
        for turn in route.turns:
            street = city.names.of_street(turn.street)
            forms = wordings["turn_left" if turn.is_left else "turn_right"]
            sentences.append(
                fill(forms[text_key(street) % len(forms)], {"street": street}.__getitem__)
            )
        return cls(route, sentences)

    @property
    def way_ahead(self) -> tuple[complex, ...]:
        return self.points[self._leg :]

    def follow(self, at: complex, speed_m_s: float) -> str | None:
        """Return what to say now. A turn is called only once the one before it is made."""
        furthest_m = self._along_m[self._leg + 1] + _LOOKING_AHEAD_M
        legs = [k for k in range(self._leg, len(self.points) - 1) if self._along_m[k] < furthest_m]
        offsets = {k: offset_from_segment(at, *self.points[k : k + 2]) for k in legs}
        self._leg = leg = min(offsets, key=lambda k: length(offsets[k]))
        gone_m = self._along_m[leg] + length(at - offsets[leg] - self.points[leg]) / CM_PER_M
        self.is_lost = length(offsets[leg]) > _STRAYED_M * CM_PER_M
        self.is_there = not self.is_lost and self._along_m[-1] - gone_m < _THERE_M
        while self._calls and self._calls[0][0] < gone_m - _JUST_PAST_M:
            self._calls.popleft()
        if self.is_lost or not self._calls or gone_m < self._last_turn_m:
            return None
        if self._calls[0][0] - gone_m > max(_WARNING_S * speed_m_s, _LEAST_WARNING_M):
            return None
        self._last_turn_m, sentence = self._calls.popleft()
        return sentence
