"""How many players of a group get a chunk from the host: section 5.4 of Danihelka's thesis.

The constants are those of its Table 5.1.
"""

import random
from collections.abc import Callable
from typing import NamedTuple, Protocol


class Outcome(NamedTuple):
    players: int  # who lacked it
    seeds: int
    late: int  # who still lacked it at the deadline


class Seeding(Protocol):
    def seeds(self, players: int, rng: random.Random) -> int:
        """Return how many players to seed. The coordinator clamps it between one and all."""

    def learn(self, outcome: Outcome) -> None: ...


class FixedRatio:
    def __init__(self, ratio: float = 0.25) -> None:
        self._ratio = ratio

    def seeds(self, players: int, _rng: random.Random) -> int:
        return round(self._ratio * players)

    def learn(self, outcome: Outcome) -> None:
        """This strategy does not learn."""


class Bandit:
    """An arm is a number of seeds, and its reward the share of deliveries that were saved."""

    _EXPLORING, _MEMORY = 0.1, 0.9

    def __init__(self) -> None:
        self._rewards: dict[int, float] = {}

    def seeds(self, players: int, rng: random.Random) -> int:
        arms = range(1, players + 1)
        if rng.random() < self._EXPLORING:
            return rng.choice(arms)
        # An arm that is untried counts as the best that it could be, so the hopeless are left out.
        return max(arms, key=lambda arm: self._rewards.get(arm, 1 - arm / players))

    def learn(self, outcome: Outcome) -> None:
        reward = 1 - (outcome.seeds + outcome.late) / outcome.players
        known = self._rewards.get(outcome.seeds, reward)
        self._rewards[outcome.seeds] = self._MEMORY * known + (1 - self._MEMORY) * reward


class Balance:
    """This proportional-integral controller makes the seeds as many as the late."""

    _PROPORTIONAL, _INTEGRAL = 0.2, 0.1176

    def __init__(self) -> None:
        self._level, self._error = 1.0, 0

    def seeds(self, _players: int, _rng: random.Random) -> int:
        return round(self._level + self._PROPORTIONAL * self._error)

    def learn(self, outcome: Outcome) -> None:
        self._error = outcome.late - outcome.seeds
        self._level = min(max(self._level + self._INTEGRAL * self._error, 1.0), outcome.players)


SEEDINGS: dict[str, Callable[[], Seeding]] = {
    "fixed": FixedRatio,
    "bandit": Bandit,
    "balance": Balance,
}
DEFAULT_SEEDING = "balance"
