"""What moves and what casts shadows, as it is drawn."""

import numpy as np
import pytest

from content.design import load_design
from engine.city import City
from engine.sim.position import Position
from engine.traffic.movers import Activity
from tests.engine.dialogue.ground import everywhere
from tests.game.test_pictures import changed_share, street_eye
from tests.game.views import picture, viewer_of
from tests.support import NO_LANDMARKS


def test_trees_and_traffic_move_by_the_clock_and_by_nothing_else(city):
    eye, heading_deg = street_eye(city, 0j)
    with viewer_of(city) as viewer:

        def at(clock_s):
            viewer.clock_s = clock_s
            return picture(viewer, eye, heading_deg)

        first, later, again = at(2.0), at(15.0), at(2.0)
        viewer.street_life.movers.root.hide()
        in_a_gust, in_a_lull = at(2.0), at(15.0)
        viewer.trees.instances.root.hide()
        assert changed_share(at(2.0), at(15.0)) == 0
    assert changed_share(first, again) == 0
    assert changed_share(first, later) > changed_share(in_a_gust, in_a_lull) > 0.001


@pytest.mark.parametrize(("hours", "side"), [(9.0, -1), (16.0, 1)])
@pytest.mark.slow
def test_a_tower_s_shadow_falls_away_from_the_sun(make_pack, hours, side):
    tower = (
        '[land]\nrelief_m = 0\n[landmarks.tower]\nrules = "bare.cga"\nstart = "Tower"\n'
        'size_m = [20, 20]\nat_m = [60, 190]\nnames = ["Tower"]\n[common]\nrules = "bare.cga"'
    )
    files = {"tower.toml": tower, "bare.cga": "Lot --> NIL\nTower --> extrude(40)"}
    city = City(7, load_design([make_pack(files | everywhere(rules='"bare.cga"') | NO_LANDMARKS)]))
    pictures = []
    for changes in ({}, {"shadows": None}):
        with viewer_of(city, "medium", reaches_m=(70, 240, 500), **changes) as viewer:
            viewer.scene.lighting.set_time(hours)
            pictures.append(picture(viewer, Position.at(6000 + 19_000j, 200.0), 0.0, -89.0))
    _, columns = ((pictures[1] - pictures[0]).min(axis=2) > 20).nonzero()
    assert len(columns) > 400
    assert side * (np.mean(columns) - 240) > 12


def test_cars_are_heard_in_a_street_and_dropped_once_a_jet_has_left_them(city):
    eye, heading_deg = street_eye(city, 0j)
    with viewer_of(city) as viewer:
        picture(viewer, eye, heading_deg)
        life = viewer.street_life
        near = life.flow.movers(0.0, eye.metres_from(life.flow.origin), 70.0, 0.0)
        near = near[near["activity"] != Activity.PARKED]
        assert life.cars_in_earshot() == pytest.approx(len(near), abs=1)
        assert len(near) > 2
        viewer.update(viewer.view(eye.moved(2000 + 0j), heading_deg, 0.0, 340 + 0j))
        assert (life.cars_in_earshot(), len(life.flow.timetables)) == (0, 0)


def test_a_creeping_eye_gets_the_same_tiles_as_one_that_leaps(city):
    eye, heading_deg = street_eye(city, 0j)
    with viewer_of(city) as viewer:
        picture(viewer, eye, heading_deg)
        streamer, first = viewer.streamer, set(viewer.streamer.wanted)
        for step in range(401):
            streamer.follow(view := viewer.view(eye.moved(0.3 * step + 0j), heading_deg, 0.0))
        crept = set(streamer.wanted)
        streamer.update(view)
        assert first != crept == set(streamer.wanted)


@pytest.mark.slow
def test_a_game_starts_with_the_near_traffic_and_the_rest_follows(city):
    eye, heading_deg = street_eye(city, 0j)
    with viewer_of(city, reaches_m=(70, 450, 450)) as viewer:
        view, life = viewer.view(eye, heading_deg, 0.0), viewer.street_life
        life.load(eye, is_whole=False)
        near = len(life.flow.timetables)
        viewer.update(view)
        while not life.is_complete:
            viewer.update(view)
        assert 0 < near < len(life.flow.timetables)
