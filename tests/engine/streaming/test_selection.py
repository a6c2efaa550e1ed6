"""Tile selection against brute force, with a camera model of the test's own."""

import itertools

import numpy as np
import pytest
import shapely

from engine.meshing.tiles import TileKey
from engine.sim.position import Position
from engine.streaming.selection import TALLEST_M, TileSelector
from engine.streaming.view import View
from game.core.quality import QUALITIES
from tests.engine.digests import PLACES_CM

OVERHANG_M = 36.0
HALF_WIDTH, HALF_HEIGHT = 0.945, 0.532  # the game's view at 16:9
each_quality = pytest.mark.parametrize("quality", QUALITIES.values(), ids=QUALITIES)


def random_views(count, speeds=(0, 8, 30)):
    draw = np.random.default_rng(1)
    for place in itertools.islice(itertools.cycle(PLACES_CM), count):
        height_m = draw.choice([1.65, draw.uniform(2, 60), draw.uniform(60, 900)])
        eye = Position.at(place + complex(*draw.integers(-(10**5), 10**5, 2)), height_m)
        pitch_deg = draw.choice([draw.uniform(-15, 15), draw.uniform(-89, 89)])
        velocity = draw.choice(speeds) * np.exp(2j * np.pi * draw.random())
        yield View(eye, draw.uniform(0, 360), pitch_deg, HALF_WIDTH, HALF_HEIGHT, velocity)


def points_in_sight(view, reach_m):
    """Offsets from the eye, along rays through the picture, to where a building could be."""
    heading, pitch = np.radians([view.heading_deg, view.pitch_deg])
    across, up, depth = np.meshgrid(
        np.linspace(-1, 1, 21) * view.half_width,
        np.linspace(-1, 1, 13) * view.half_height,
        np.linspace(0.002, 0.999, 40) * reach_m,
    )
    depth = depth / np.sqrt(1 + across**2 + up**2)
    ahead, rise = np.cos(pitch) - up * np.sin(pitch), np.sin(pitch) + up * np.cos(pitch)
    heights = view.eye.height_m + depth * rise
    offsets = depth * (across + 1j * ahead) * np.exp(-1j * heading)
    return offsets[(heights >= 0) & (heights <= TALLEST_M)]


def tiles_under(view, level, offsets):
    home = TileKey.at(level, view.eye.world_cm)
    cells = (offsets + view.eye.metres_from(home.origin)) / (home.size_cm / 100)
    steps = np.unique(np.floor(cells.real) + 1j * np.floor(cells.imag))
    return {TileKey(level, home.i + int(step.real), home.j + int(step.imag)) for step in steps}


def disc(view, level, reach_m):
    home = TileKey.at(level, view.eye.world_cm)
    size_m, eye = home.size_cm / 100, view.eye.metres_from(home.origin)
    i, j = np.mgrid[-9:10, -9:10].reshape(2, -1)
    squares = shapely.box(i * size_m, j * size_m, (i + 1) * size_m, (j + 1) * size_m)
    near = shapely.distance(squares, shapely.Point(eye.real, eye.imag)) < reach_m
    return {
        TileKey(level, home.i + di, home.j + dj) for di, dj in np.stack([i, j], 1)[near].tolist()
    }


def wanted(quality, view):
    return TileSelector(quality.reaches_m, OVERHANG_M).choose(view).wanted()


def share_of_discs(quality, view):
    detailed = list(enumerate(quality.reaches_m[:-1]))
    in_discs = sum(len(disc(view, level, reach_m)) for level, reach_m in detailed)
    return sum(key.level < len(detailed) for key in wanted(quality, view)) / in_discs


@each_quality
def test_all_that_the_frustum_sees_is_chosen(quality):
    """At each level within its reach; a view that the budget cannot hold keeps a coarser one."""
    over_budget = 0
    for view in random_views(300):
        chosen = set(wanted(quality, view))
        *detailed, coarsest = (
            tiles_under(view, level, points_in_sight(view, reach_m))
            for level, reach_m in enumerate(quality.reaches_m)
        )
        assert coarsest <= chosen, view
        if left_out := set().union(*detailed) - chosen:
            over_budget += 1
            assert share_of_discs(quality, view) > 0.55, view
            assert TileKey.at(0, view.eye.world_cm) not in left_out
    assert over_budget <= 9


@each_quality
def test_the_coarsest_level_lies_all_round_with_room_for_overhangs(quality):
    top = len(quality.reaches_m) - 1
    for view in random_views(30, speeds=(0, 340)):
        assert disc(view, top, quality.reach_m + OVERHANG_M - 1) <= set(wanted(quality, view))


@each_quality
def test_detailed_tiles_are_at_most_60_percent_of_a_disc(quality):
    assert max(share_of_discs(quality, view) for view in random_views(300)) <= 0.6


@each_quality
def test_holes_come_first_and_no_tile_is_wanted_without_its_parent(quality):
    top = len(quality.reaches_m) - 1
    for view in random_views(50):
        keys = wanted(quality, view)
        assert {key.parent for key in keys if key.level < top} <= set(keys)
        urgent = set(itertools.takewhile(lambda key: key.level == top, keys))
        assert tiles_under(view, top, points_in_sight(view, quality.reach_m)) <= urgent


def test_tiles_ahead_are_wanted_before_they_are_in_reach():
    quality, eye = QUALITIES["low"], Position.at(0j, 200.0)
    ahead = TileKey.at(2, 135_000j)
    assert ahead not in wanted(quality, View(eye, 0, 0, HALF_WIDTH, HALF_HEIGHT))
    assert ahead in wanted(quality, View(eye, 0, 0, HALF_WIDTH, HALF_HEIGHT, 340j))


def test_detail_that_would_be_flown_past_at_once_is_not_made():
    view = View(Position.at(0j, 20.0), 0, 0, HALF_WIDTH, HALF_HEIGHT, 340j)
    assert {key.level for key in wanted(QUALITIES["low"], view)} == {2}
    assert {key.level for key in wanted(QUALITIES["high"], view)} == {1, 2, 3}
