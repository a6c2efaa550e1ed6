"""Walks to waypoints."""

import numpy as np
import pytest

from engine.navigation.waypoints import STAGE_CM, WalkPlanner, Waypoint
from engine.places.finder import Finder
from tests.engine.digests import FAR_OUT_CM


@pytest.mark.parametrize("start", [0j, FAR_OUT_CM])
def test_a_walk_ends_at_the_door_and_shortens_on_the_way(city, start):
    finder, planner = Finder.of(city), WalkPlanner(city)
    for place in filter(finder.is_built, finder.around(start, 700)[-1:0:-60]):
        walk = planner.plan(start, Waypoint(place.front, place.name, place))
        assert (walk.points[0], walk.points[-1]) == (start, finder.door(place))
        assert len(walk.points) > 2
        steps = [walk.progress(complex(point)) for point in walk.points]
        assert steps[0].distance_m == pytest.approx(abs(np.diff(walk.points)).sum() / 100, abs=0.1)
        assert (steps[0].has_arrived, steps[-1].has_arrived) == (False, True)
        assert steps[len(steps) // 2].distance_m < steps[0].distance_m
        assert not any(one.needs_plan for one in steps)
    assert walk.progress(start + 200_000).needs_plan


def test_a_spot_among_buildings_is_named_for_its_street_and_reached_from_it(city):
    place = Finder.of(city).nearest("hotel", 0j)
    walk = WalkPlanner(city).plan(0j, Waypoint(place.anchor))
    assert walk.waypoint.name == "Pewter Place"
    assert abs(walk.points[-2] - place.anchor) > 600
    assert walk.progress(complex(walk.points[-2])).has_arrived


def test_a_long_walk_is_planned_a_stage_at_a_time(city):
    walk = WalkPlanner(city).plan(0j, Waypoint(50_000_000j))
    assert abs(walk.points[-2] - STAGE_CM * 1j) < 30_000
    first, last = walk.progress(0j), walk.progress(complex(walk.points[-3]))
    assert (first.distance_m > 500_000, first.needs_plan, last.needs_plan) == (True, False, True)
