"""Walking in buildings, with the game's own movement."""

import itertools

import pytest

from engine.interiors.routes import Waypoint, from_street
from engine.interiors.viewpoints import largest_room
from engine.sim.indoors import in_frame, in_world
from engine.sim.movement import Controls
from engine.streaming.interiors import InteriorStreamer
from tests.engine.interiors.walking import Walker, climb, random_interiors


@pytest.fixture(scope="module")
def block(city):
    return next(
        one
        for one in random_interiors(city, 60)
        if one.shell.roof_exit and len(one.shell.storeys) < 7
    )


def test_a_walker_gets_on_to_a_roof_and_back(block):
    assert climb(block) is None


def test_nobody_leaves_an_upper_floor_through_a_wall_or_a_window(block):
    route = from_street(block, 1, largest_room(block.floor(1)))
    for heading_deg in range(0, 360, 45):
        walker = Walker(block, route[-1])
        for _ in range(200):
            walker.tick(Controls(heading_deg, forward=1, up=1, is_running=True))
            assert walker.whereabouts is not None


def test_a_wall_beside_a_door_is_still_solid(block):
    door = block.plan(0).outer_doors[0]
    aside = door.inwards * (door.width_m / 2 + 0.4) * 1j
    walker = Walker(block, Waypoint(door.at + aside - 0.8 * door.inwards, 0.0))
    assert walker.follow([Waypoint(door.at + aside + 0.8 * door.inwards, 0.0)])
    assert ((in_frame(block.shell, walker.player.position)[0] - door.at) / door.inwards).real < 0


def test_only_the_floors_next_to_one_s_own_are_kept(city, block):
    streamer, shell = InteriorStreamer(city), block.shell
    for level, wanted in (0, {0, 1}), (2, {0, 1, 2, 3}):
        streamer.load(in_world(shell, shell.core.corner - 0.7j, shell.storeys[level].floor_m))
        own, others = [], []
        for one in streamer.floors:
            (own if one.shell.lot_key == shell.lot_key else others).append(one.plan.storey.level)
        assert (set(own), set(others) - {0}) == (wanted, set())
    streamer.close()


@pytest.mark.slow
def test_a_bot_gets_from_the_pavement_to_the_top_and_back_in_a_hundred_buildings(city):
    interiors = list(random_interiors(city, 100))
    assert list(filter(None, map(climb, interiors))) == []
    assert len({*itertools.chain.from_iterable(one.shell.storeys for one in interiors)}) > 300
