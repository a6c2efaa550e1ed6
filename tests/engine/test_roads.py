"""Routes by road, and the turns that a passenger calls along them."""

from itertools import pairwise

import numpy as np
import pytest

from engine.dialogue.navigator import Navigator
from engine.navigation.roads import Roads
from engine.plan import plan_of

WORDINGS = {"turn_left": ["left {street}"], "turn_right": ["right {street}"]}


@pytest.mark.parametrize("start", [0j, -310_000 - 170_000j, 10**14 + 0j])
def test_a_route_keeps_to_the_streets(city, start):
    goal = start + 70_000 - 50_000j
    route = Roads(city).route(start, 1j, goal)
    streets = plan_of(city, start, 150_000)["streets"]
    lines = [[complex(*at) for at in one["points"]] for one in streets if not one["is_canal"]]
    stretches = {frozenset(pair) for line in lines for pair in pairwise(line)}
    assert all(frozenset(pair) in stretches for pair in pairwise(route.points[1:-1]))
    assert abs(route.points[-1] - goal) < 15_000 and 750 < route.length_m < 2000


def test_each_turn_is_called_before_it_and_the_right_way(city):
    navigator = Navigator.plan(city, WORDINGS, 0j, 1j, 90_000 + 60_000j)
    points = np.array(navigator.points)
    along_cm = np.append(0, np.abs(np.diff(points)).cumsum())
    turns = Roads(city).route(0j, 1j, 90_000 + 60_000j).turns
    calls = []
    for gone_cm in np.arange(0, along_cm[-1], 300):
        if sentence := navigator.follow(complex(np.interp(gone_cm, along_cm, points)), 12.0):
            calls.append((gone_cm / 100, sentence))
        assert not navigator.is_lost
    assert turns and navigator.is_there
    for (gone_m, sentence), turn in zip(calls, turns, strict=True):
        before, at, after = np.interp(100 * turn.along_m + np.array([-50, 0, 50]), along_cm, points)
        assert sentence.startswith("left" if ((after - at) / (at - before)).imag > 0 else "right")
        assert 0 < turn.along_m - gone_m <= 60
    navigator.follow(points[-1] + 9000 * (1 + 1j), 12.0)
    assert navigator.is_lost
