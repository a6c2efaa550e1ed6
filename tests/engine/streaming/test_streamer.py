"""The streamer with real tiles and real workers."""

import contextlib
import threading
import time
from collections import Counter

import numpy as np
import pytest

from engine.meshing.tiles import TileKey
from engine.sim.position import Position
from engine.streaming.streamer import Streamer
from engine.streaming.view import View

REACHES_M = (70, 200, 500)


class Stage:
    def __init__(self):
        self.keys, self.threads, self.uploads = set(), set(), 0

    def upload(self, tile):
        assert tile.key not in self.keys
        self.keys.add(tile.key)
        self.threads.add(threading.current_thread())
        self.uploads += 1

    def discard(self, key):
        self.keys.remove(key)


@pytest.fixture
def stage():
    return Stage()


@pytest.fixture
def streamer(city, stage):
    with contextlib.closing(Streamer(city.mesher, stage, REACHES_M, 24 << 20, 2)) as streamer:
        yield streamer


def view_at(east_m, heading_deg=90.0):
    return View(Position.at(complex(east_m * 100, 0), 1.65), heading_deg, 0.0, 0.945, 0.532)


def one_by_one(streamer, view):
    """Yields after each upload of a finer tile."""
    streamer.update(view, most_finer=1)
    yield
    while streamer.missing:
        streamer.update(view, wait_s=10.0, most_finer=1)
        yield


def load(streamer, view):
    list(one_by_one(streamer, view))


def covered_squares(cover):
    """How often each square of 32 m is drawn."""
    return Counter(
        (
            ((2 * key.i + quadrant % 2) << key.level) + i,
            ((2 * key.j + quadrant // 2) << key.level) + j,
        )
        for key, mask in cover.items()
        for quadrant in range(4)
        if mask >> quadrant & 1
        for i, j in np.ndindex(1 << key.level, 1 << key.level)
    )


def test_ground_once_covered_stays_covered_exactly_once_as_detail_arrives(streamer):
    before = Counter()
    for _ in one_by_one(streamer, view_at(10)):
        now = covered_squares(streamer.cover)
        assert set(now.values()) <= {1}
        assert now >= before
        before = now
    assert streamer.cover[TileKey(0, 0, 0)] == 0b1111


def test_a_frame_takes_in_few_finer_tiles_and_on_its_own_thread(streamer, stage):
    counts = []
    for _ in one_by_one(streamer, view_at(0)):
        counts.append(sum(key.level < streamer.top_level for key in stage.keys))
        time.sleep(0.02)  # so that several are waiting
    assert np.diff(counts).max() == 1
    assert stage.threads == {threading.current_thread()}


def test_turning_round_shows_no_hole(streamer):
    load(streamer, view_at(10, 90))
    before = covered_squares(streamer.cover)
    streamer.update(view_at(10, 270))
    assert covered_squares(streamer.cover) == before


def test_turning_back_makes_nothing_again(streamer, stage):
    for heading_deg in (90, 270):
        load(streamer, view_at(10, heading_deg))
    uploads = stage.uploads
    load(streamer, view_at(10, 90))
    assert stage.uploads == uploads


@pytest.mark.slow
def test_a_long_walk_keeps_within_the_budget(streamer, stage):
    for east_m in range(0, 4000, 200):
        load(streamer, view_at(east_m))
        assert streamer.cache.byte_count <= 24 << 20
        assert stage.keys == set(streamer.cache.tiles) >= set(streamer.cover)
    assert stage.uploads > 3 * len(stage.keys)
