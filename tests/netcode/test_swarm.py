"""Chunks, policies and the coordinator, with no sockets."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from content.bundles import MOST_FILES
from game.storage.worlds.packs import LARGEST_STACK_BYTES
from netcode.protocol import limits
from netcode.protocol.sharing import Chunk, FileEntry, Manifest
from netcode.protocol.wire import ProtocolError
from netcode.swarm import cutting
from netcode.swarm.catalogue import Catalogue, numbers_in
from netcode.swarm.coordinator import Coordinator, Timetable, groups_of
from netcode.swarm.cutting import cut, joined
from netcode.swarm.exchange import Adaptive, ClientOnly, Coordinated
from netcode.swarm.seeding import Balance, Bandit, FixedRatio, Outcome
from tools.benchmarks.bluetooth_simulation import jain, simulate

NOISE = random.Random(1).randbytes(3_000_000)
TIMETABLE = Timetable(deadline_s=10.0, more_s_per_byte=0.0, silence_s=3.0)


def catalogue_of(*sizes):
    chunks = tuple(Chunk(number.to_bytes(32), size) for number, size in enumerate(sizes))
    return Catalogue([Manifest(bytes(32), (FileEntry("file", chunks),))])


def test_files_come_back_whole_from_chunks_of_bounded_size():
    files = {"empty": b"", "small": b"x", "zeros": bytes(1_000_000), "noise": NOISE, "copy": NOISE}
    manifest, chunk_data = cut(bytes(32), files)
    assert joined(manifest, chunk_data) == files
    for entry in manifest.files:
        assert all(32 << 10 <= one.size <= 256 << 10 for one in entry.chunks[:-1])
    catalogue = Catalogue([manifest])
    assert catalogue.size_of(catalogue.everything) == 3_000_001 + (256 << 10) + 1_000_000 % (
        1 << 18
    )


@pytest.mark.parametrize("at", [0, 262_140, 1_500_000, 3_000_000])
def test_an_insertion_changes_only_the_chunks_round_it(at):
    _, before = cut(bytes(32), {"file": NOISE})
    _, after = cut(bytes(32), {"file": NOISE[:at] + b"a new line\n" + NOISE[at:]})
    assert len(before) > 20
    assert 1 <= len(after.keys() - before.keys()) <= 2


def test_cuts_do_not_depend_on_the_blocks_that_they_are_looked_for_in(monkeypatch):
    whole = cut(bytes(32), {"file": NOISE})[0]
    monkeypatch.setattr(cutting, "_BLOCK_BYTES", 999)
    assert cut(bytes(32), {"file": NOISE})[0] == whole


def test_packs_within_their_limits_are_within_the_limit_of_chunks():
    most = limits.MOST_PACKS * MOST_FILES + LARGEST_STACK_BYTES // cutting._SMALLEST_BYTES
    assert most <= limits.MOST_CHUNKS
    with pytest.raises(ProtocolError, match="the limit is 40000"):
        catalogue_of(*[1] * (limits.MOST_CHUNKS + 1))
    twice = FileEntry("file", (Chunk(bytes(32), 1), Chunk(bytes(32), 2)))
    with pytest.raises(ProtocolError, match="two sizes"):
        Catalogue([Manifest(bytes(32), (twice,))])


@given(st.lists(st.integers(1, limits.LARGEST_CHUNK_BYTES), min_size=1, max_size=99), st.data())
def test_a_batch_is_never_empty_and_fits_in_an_answer(sizes, data):
    catalogue = catalogue_of(*sizes)
    wanted = data.draw(st.integers(1, catalogue.everything))
    batch = catalogue.batch(wanted, random.Random(wanted))
    assert set() < set(batch) <= set(numbers_in(wanted))
    assert sum(sizes[number] for number in batch) <= limits.LARGEST_CHUNK_BYTES
    assert len(batch) <= limits.MOST_CHUNKS_AT_ONCE


def settled(policy, late_with):
    """The numbers of seeds that it comes to choose among 16."""
    luck, chosen = random.Random(3), []
    for _ in range(600):
        chosen.append(seeds := policy.seeds(16, luck))
        policy.learn(Outcome(16, seeds, late_with(seeds)))
    return chosen[-300:]


def test_each_seeding_finds_what_it_is_meant_to():
    def late(seeds):  # each seed reaches two others
        return max(16 - 3 * seeds, 0)

    assert set(settled(FixedRatio(), late)) == {4}
    balanced = settled(Balance(), late)
    assert sum(balanced) == pytest.approx(sum(map(late, balanced)), rel=0.02)
    assert set(balanced) <= {3, 4, 5}
    assert set(settled(Balance(), lambda _: 0)) == {1}
    chosen = settled(Bandit(), late)
    assert 0.85 < sum(seeds in (5, 6) for seeds in chosen) / 300 < 0.97  # six from the host


def test_whom_each_exchange_calls_and_how_long_it_waits():
    luck, offers = random.Random(1), {1: 0, 2: 0b100, 3: 0}
    assert {ClientOnly((5, 15), luck).partner(offers) for _ in range(50)} == {1, 2, 3}
    assert {Coordinated((5, 15), luck).partner(offers) for _ in range(50)} == {2}
    assert Coordinated((5, 15), luck).partner({1: 0}) is None
    adaptive = Adaptive((5, 15), luck)
    for was_answered in (False, False, False, True):
        adaptive.learn(was_answered=was_answered)
    pauses = [adaptive.pause_s() for _ in range(2000)]
    assert (min(pauses), max(pauses)) == pytest.approx((5, 5 + 10 * 1.15**3 * 0.95), abs=0.1)


def test_groups_need_a_link_from_both_ends():
    near = {0: {1}, 1: {0, 2}, 2: {1, 3}, 3: {9}, 4: {5}, 5: {4}}
    assert list(groups_of(near)) == [[0, 1, 2], [3], [4, 5]]


class Room:
    def __init__(self, near, chunks=1, held=()):
        self.near, self.held = near, dict.fromkeys(near, 0) | dict(held)
        catalogue = catalogue_of(*[200_000] * chunks)
        self.host = Coordinator(catalogue, Balance(), TIMETABLE, random.Random(0))

    def at(self, now_s, silent=()):
        for number in self.near.keys() - silent:
            self.host.report(number, self.held[number], self.near[number], now_s)
        self.host.advance(now_s)
        return {number for number, one in self.host.players.items() if one.seeded}

    @property
    def due(self):
        return {number for number, one in self.host.players.items() if one.due}


def everybody(count):
    return {number: set(range(count)) - {number} for number in range(count)}


def test_a_chunk_has_its_three_periods():
    room = Room(everybody(4))
    (seed,) = room.at(0)
    lucky, *rest = room.near.keys() - {seed}
    room.held[seed] = room.held[lucky] = 1
    assert (room.at(9.9), room.due) == (set(), set())
    assert (room.at(10), room.due) == (set(), set(rest))


def test_each_group_gets_a_seed_unless_it_can_fetch_from_a_larger_or_has_the_chunk():
    near = everybody(3) | {3: {4}, 4: {3}, 5: {0}, 6: set(), 7: {8}, 8: {7}}
    seeds = Room(near, held={8: 1}).at(0)
    assert [len(seeds & group) for group in ({0, 1, 2}, {3, 4}, {5}, {6}, {7, 8})] == [
        1,
        1,
        0,
        1,
        0,
    ]


@pytest.mark.parametrize("fault", ["leaves", "falls silent", "is found out"])
def test_another_is_seeded_before_the_deadline_when_the_seed(fault):
    room = Room(everybody(4))
    (seed,) = room.at(0)
    room.held[seed] = 1
    assert room.at(0.5) == set()
    if fault == "leaves":
        room.host.leave(seed)
    if fault == "is found out":
        room.near = {number: near - {seed} for number, near in room.near.items()}
    assert len(room.at(4, silent=() if fault == "is found out" else {seed}) - {seed}) == 1


def test_a_latecomer_gets_the_whole_time_to_trade_and_seeds_take_turns():
    room = Room(everybody(4), chunks=100)
    room.at(0)
    assert [one.seeded.bit_count() for one in room.host.players.values()] == [3] * 4
    room = Room({0: {1}}, held={0: 1})
    room.at(0)
    room.near[1], room.held[1] = {0}, 0
    assert (room.at(50), room.due, room.at(59), room.due) == (set(),) * 4
    assert (room.at(60), room.due) == (set(), {1})


def test_the_simulation_replays_and_keeps_every_deadline():
    result = simulate(8, "bandit", "adaptive", moving=True, seed=4)
    assert result == simulate(8, "bandit", "adaptive", moving=True, seed=4)
    assert result != simulate(8, "bandit", "adaptive", moving=True, seed=5)
    assert (result.overdue, 0.2 < result.saved_share < 7 / 8) == (0, True)
    assert (jain([1, 1, 1, 1]), jain([1, 0, 0, 0])) == (1, 0.25)
