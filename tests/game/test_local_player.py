from itertools import pairwise

import pytest

from engine.sim.places import Stance
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from game.scene.local_player import LocalPlayer


@pytest.fixture
def player(city):
    return LocalPlayer(Stance(Position.at(0j), 90.0), Surroundings(city.mesher, lambda _: []))


@pytest.mark.parametrize("fps", [9, 30, 60, 144])
def test_a_walk_goes_as_far_at_any_frame_rate(player, fps):
    for _ in range(4 * fps):
        player.advance(1 / fps, {"forward"})
    assert player.eye.metres_from(0j) == pytest.approx(12.59, abs=0.01)


def test_the_eye_moves_evenly_between_ticks(player):
    places = []
    for _ in range(400):
        player.advance(1 / 144, {"forward"})
        places.append(player.eye.metres_from(0j).real)
    steps = [after - before for before, after in pairwise(places[300:])]
    assert steps == pytest.approx([3.2 / 144] * 99)


def test_a_tap_between_two_ticks_is_not_lost(player):
    player.advance(0.001, {"up"})
    player.advance(0.1, set())
    assert player.state.position.height_m > 0.2


def test_a_stall_does_not_throw_the_player_forward(player):
    player.advance(60.0, {"forward"})
    assert abs(player.eye.metres_from(0j)) < 1


def test_the_head_stops_short_of_straight_up(player):
    player.turn(300 - 500j)
    assert (player.heading_deg, player.pitch_deg) == (30, 89)
