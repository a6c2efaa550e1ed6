"""The host's part: which players are seeded with a chunk, and when it is due from the host.

A chunk has the three periods of Danihelka's thesis. Its seeds fetch it, the players pass it on,
and at its deadline whoever lacks it goes to the host. One rule decides on seeding: a connected
group gets each chunk that none of it holds or has on order. That also mends matters when a
seed leaves, falls silent or is found out.
"""

import random
from collections import Counter, deque
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import NamedTuple

from netcode.protocol.limits import LARGEST_CHUNK_BYTES
from netcode.swarm.catalogue import Catalogue, numbers_in
from netcode.swarm.seeding import Outcome, Seeding


class Timetable(NamedTuple):
    deadline_s: float  # after a chunk is seeded, or a player starts, whichever is later
    more_s_per_byte: float  # for each byte of the download, as chunks share the network
    silence_s: float  # after which a player is not counted on
    # Seeding keeps just ahead of the seeds, so that it can learn, and take in latecomers.
    on_order_bytes: int = 2 * LARGEST_CHUNK_BYTES


@dataclass(eq=False)
class Standing:
    began_s: float
    heard_s: float = 0.0
    near: Collection[int] = ()
    held: int = 0
    seeded: int = 0
    due: int = 0
    seeded_bytes: int = 0  # in all


class _Round(NamedTuple):
    chunk: int  # as a set of one
    began_s: float
    players: list[Standing]
    seeds: list[Standing]


def groups_of(near: Mapping[int, Collection[int]]) -> Iterator[list[int]]:
    """Players fetch and never push, so a link counts only if both ends report it."""
    unplaced = set(near)
    while unplaced:
        group = [min(unplaced)]
        unplaced.remove(group[0])
        for player in group:
            linked = sorted(one for one in near[player] if one in unplaced and player in near[one])
            unplaced.difference_update(linked)
            group += linked
        yield group


class Coordinator:
    def __init__(
        self, catalogue: Catalogue, seeding: Seeding, timetable: Timetable, rng: random.Random
    ) -> None:
        self.players: dict[int, Standing] = {}  # by number
        self.released = catalogue.everything  # a stream's chunks come one by one
        self._catalogue, self._seeding, self._timetable = catalogue, seeding, timetable
        self._rng = rng
        self._rounds: deque[_Round] = deque()
        self._ripening: deque[tuple[float, int]] = deque()  # since when, and which chunks
        self._begun = self._ripe = 0
        self._deadline_s = timetable.deadline_s

    def report(self, number: int, held: int, near: Collection[int], now_s: float) -> None:
        """Take a report from a player who holds everything, or has agreed to fetch it."""
        held &= self._catalogue.everything
        if number not in self.players:
            self.players[number] = Standing(now_s)
            size, table = self._catalogue.size_of(self.released & ~held), self._timetable
            deadline_s = table.deadline_s + size * table.more_s_per_byte
            self._deadline_s = max(self._deadline_s, deadline_s)
        player = self.players[number]
        player.held, player.near, player.heard_s = held, near, now_s
        player.seeded &= ~held
        player.due &= ~held

    def leave(self, number: int) -> None:
        if player := self.players.pop(number, None):
            player.held = self._catalogue.everything  # so that no round waits for them

    def advance(self, now_s: float) -> None:
        """Bring each player's `seeded` and `due` up to date."""
        self._close_rounds(now_s)
        while self._ripening and now_s - self._ripening[0][0] >= self._deadline_s:
            self._ripe |= self._ripening.popleft()[1]
        for player in self.players.values():
            if now_s - player.began_s >= self._deadline_s:
                player.due = self._ripe & ~player.held
        heard = {
            number: player.near
            for number, player in self.players.items()
            if now_s - player.heard_s <= self._timetable.silence_s
        }
        larger: set[int] = set()
        for group in sorted(groups_of(heard), key=len, reverse=True):
            # Players behind a firewall are groups of one, and yet can fetch from the others.
            if all(larger.isdisjoint(heard[number]) for number in group):
                self._seed([self.players[number] for number in group], now_s)
            larger.update(group)
        begun = reduce(or_, (one.held | one.seeded for one in self.players.values()), 0)
        if fresh := begun & ~self._begun:
            self._begun |= fresh
            self._ripening.append((now_s, fresh))

    def _close_rounds(self, now_s: float) -> None:
        while self._rounds:
            chunk, began_s, players, seeds = self._rounds[0]
            late = sum(not one.held & chunk and one not in seeds for one in players)
            if late and now_s - began_s < self._deadline_s:
                return
            self._rounds.popleft()
            self._seeding.learn(Outcome(len(players), len(seeds), late))

    def _seed(self, group: list[Standing], now_s: float) -> None:
        at_hand = reduce(or_, (one.held | one.seeded | one.due for one in group))
        if not (absent := self.released & ~at_hand):
            return
        on_order = Counter({one: self._catalogue.size_of(one.seeded) for one in group})
        for number in numbers_in(absent):
            has_room = {one for one in group if on_order[one] < self._timetable.on_order_bytes}
            if not has_room:
                return
            # The thesis draws lots. Taking turns is fairer still, and lots break the ties.
            self._rng.shuffle(group)
            group.sort(key=lambda one: (one not in has_room, one.seeded_bytes))
            seeds = group[: max(self._seeding.seeds(len(group), self._rng), 1)]
            size = self._catalogue.chunks[number].size
            for seed in seeds:
                seed.seeded |= 1 << number
                seed.seeded_bytes += size
                on_order[seed] += size
            if len(group) > 1:
                self._rounds.append(_Round(1 << number, now_s, list(group), seeds))
