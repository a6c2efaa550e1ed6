"""The free camera's limits, and which places count as visited."""

from types import SimpleNamespace

import pytest

from engine.navigation.waypoints import WalkPlanner, Waypoint
from engine.places.finder import Finder
from engine.sim.position import Position
from engine.sim.room_rays import way_between
from game.features.album.sights import sights_outdoors
from game.scene.free_camera import MOST_ZOOM, REACH_M, FreeCamera

EYE = Position.at(0j, 1.6)


def nothing(*_):
    return None


def wall_5_m_north(eye, way, reach_m):
    distance_m = 5.0 - eye.offset.imag
    return SimpleNamespace(distance_m=distance_m) if way[1] > 0 and distance_m < reach_m else None


def test_the_camera_keeps_within_reach_and_comes_after_a_player_who_is_taken_away():
    camera = FreeCamera(EYE, 30.0, 20.0, nothing, nothing)
    for _ in range(100):
        camera.fly(1.0, 0.5, 0.2, EYE)
    assert way_between(EYE, camera.eye)[1] == pytest.approx(REACH_M)
    camera.fly(0.0, 0.0, 0.0, far := Position.at(500_000j, 9.0))
    assert camera.eye == far


def test_the_camera_slides_along_a_wall():
    camera = FreeCamera(EYE, 45.0, 0.0, wall_5_m_north, nothing)
    for _ in range(20):
        camera.fly(1.0, 0.0, 0.0, EYE)
    assert 4.5 < camera.eye.offset.imag < 4.8
    assert camera.eye.offset.real == pytest.approx(20 * 0.5**0.5)


def test_the_camera_does_not_leave_by_an_open_door():
    camera = FreeCamera(EYE, 0.0, 0.0, nothing, lambda place: place.offset.imag < 3.5)
    for _ in range(10):
        camera.fly(1.0, 0.0, 0.0, EYE)
    assert camera.eye.offset.imag == pytest.approx(3.0)


def test_zoom_has_a_limit_and_slows_the_turn():
    camera = FreeCamera(EYE, 0.0, 0.0, nothing, nothing)
    camera.zoom_by(100.0)
    camera.turn(complex(MOST_ZOOM))
    assert (camera.zoom, camera.heading_deg) == (MOST_ZOOM, 1.0)


@pytest.mark.parametrize("kind", ["park", "square", "clock_tower"])
def test_a_place_counts_where_its_waypoint_ends_and_not_streets_away(city, kind):
    place = Finder.of(city).nearest(kind, 0j)
    end = WalkPlanner(city).plan(place.front, Waypoint(place.front, place.name, place)).arrival
    assert (kind, place.name) in [one[:2] for one in sights_outdoors(city, end)]
    assert place.name not in [one.name for one in sights_outdoors(city, end + 60_000)]
