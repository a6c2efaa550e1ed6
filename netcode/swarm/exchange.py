"""Whom a player calls for chunks, and how often: section 5.5 of Danihelka's thesis."""

import random
from collections.abc import Mapping


class ClientOnly:
    """This strategy calls anybody in reach."""

    def __init__(self, listening_s: tuple[float, float], rng: random.Random) -> None:
        self._shortest_s, longest_s = listening_s
        self._span_s = self._usual_span_s = longest_s - self._shortest_s
        self._rng = rng

    def partner(self, offers: Mapping[int, int]) -> int | None:
        """`offers` has those in reach, with the wanted chunks that the host says they hold."""
        return self._rng.choice(sorted(offers)) if offers else None

    def pause_s(self) -> float:
        """Return the pause between two calls, while the player only listens."""
        return self._shortest_s + self._rng.random() * self._span_s

    def learn(self, *, was_answered: bool) -> None:
        """This strategy does not learn."""


class Coordinated(ClientOnly):
    """This strategy calls only those who have something to give."""

    def partner(self, offers: Mapping[int, int]) -> int | None:
        return super().partner({player: chunks for player, chunks in offers.items() if chunks})


class Adaptive(Coordinated):
    """This also calls less often while calls fail. The thesis gives the factors, but no bounds."""

    _AFTER_FAILURE, _AFTER_SUCCESS = 1.15, 0.95
    _LEAST, _MOST = 0.25, 8.0  # multiples of the usual span

    def learn(self, *, was_answered: bool) -> None:
        span_s = self._span_s * (self._AFTER_SUCCESS if was_answered else self._AFTER_FAILURE)
        usual_s = self._usual_span_s
        self._span_s = min(max(span_s, self._LEAST * usual_s), self._MOST * usual_s)


Exchange = ClientOnly  # the base class of every strategy
EXCHANGES: dict[str, type[Exchange]] = {
    "client-only": ClientOnly,
    "coordinated": Coordinated,
    "adaptive": Adaptive,
}
DEFAULT_EXCHANGE = "coordinated"
