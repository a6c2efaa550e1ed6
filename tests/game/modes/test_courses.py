"""Races, deliveries and paint wars, played by people who are moved by hand, and by bots."""

import contextlib
from itertools import pairwise

import pytest

from content.design import load_design
from content.packs import PackStack
from engine.city import City
from engine.core.plane import cross
from engine.navigation.geometry import ahead_of
from game.modes.bot_flying import flight
from game.modes.bot_match import play
from game.modes.director import Director
from netcode.host.directing import Report, Sighting
from netcode.protocol.games import Act, Choose, Notice, Sit
from netcode.protocol.poses import Pose
from netcode.protocol.values import Spot

ANN = b"a" * 32


class Match:
    """Ann and some bots, with a director and no host."""

    def __init__(self, director):
        self.director, self.spot, self.vehicle = director, Spot(0, 0, 0), ""
        self.notices, self._clock_ms = [], 0

    @property
    def state(self):
        return self.director.party.run.state

    @property
    def ann(self):
        return self.state.with_key(ANN)

    @property
    def goal(self):
        own = (one.entity for one in self.state.entities.values() if one.is_for(self.ann))
        return next(one for one in own if one.is_goal)

    def step(self, *heard, at=None):
        self._clock_ms, self.spot = self._clock_ms + 500, at or self.spot
        players = [Sighting(ANN, "Ann", self.spot)]
        self.orders = self.director.step(
            Report(self._clock_ms, players, heard=[(ANN, one) for one in heard])
        )
        for key, spot, vehicle in self.orders.placings:
            if key == ANN:
                self.spot, self.vehicle = spot, vehicle
        self.notices += [one.text.wording for _, one in self.orders.notes if type(one) is Notice]

    def begin(self, mode, *choices, bots=0):
        self.notices = []
        self.step(Choose(mode, choices, bots), Sit(is_ready=True))
        while self.director.party.lobby.phase == "countdown":
            self.step()
        self.step()

    def race(self, steps_a_ring):
        rings = []
        while self.ann.note is None:
            rings.append(self.goal.spot)
            for _ in range(steps_a_ring):
                self.step(at=rings[-1])
        while self.director.party.run:
            self.step()
        return rings


@contextlib.contextmanager
def match_in(city, packs=()):
    with contextlib.closing(Director(city.seed, PackStack(packs), lambda: city)) as director:
        yield Match(director)


@pytest.fixture
def match(city):
    with match_in(city) as match:
        yield match


def test_a_course_can_be_run_again_and_only_a_better_pace_is_a_best(match):
    courses, bests = [], []
    for course, steps_a_ring in ((0, 2), (1, 3), (1, 1), (0, 5)):
        match.begin("race", 0, 0, course)
        courses.append(match.race(steps_a_ring))
        bests.append("{time}, a personal best!" in match.notices)
    assert courses[0] == courses[1] == courses[2] != courses[3]
    assert bests == [False, False, True, False]


def test_everybody_starts_at_the_wheel_and_bots_keep_to_their_side(match):
    match.begin("race", 1, 0, bots=1)
    assert match.vehicle == "car"
    roads, sides = match.director.services.geography.roads, []
    for _ in range(30):
        match.step()
        ((_, _, pose, vehicle),) = match.orders.bots
        assert pose.is_riding and vehicle.kind == "car"
        stretch, middle = roads.nearest(pose.at_cm)
        assert abs(pose.at_cm - middle) < stretch.width_cm / 2 + 100
        sides.append(cross(ahead_of(pose.heading_deg), pose.at_cm - middle) < 0)
    assert sum(sides) > 20
    assert max(one.score for one in match.state.players.values()) >= 1


def test_rings_in_the_air_and_the_flights_between_them_clear_the_roofs(match):
    match.begin("race", 2, 0)
    assert match.spot.is_flying
    rooftops, rings = match.director.services.geography.rooftops, match.race(1)
    for ring in map(Pose.of, rings):
        assert ring.height_m - 12 > rooftops.highest_m(ring.at_cm, 12)
    start, end = ((one.at_cm, rooftops.of_cell_m(one.at_cm) + 3) for one in map(Pose.of, rings[:2]))
    for (at, height_m), (to, to_m) in pairwise([start, *flight(rooftops, start, end)]):
        assert (height_m + to_m) / 2 > rooftops.highest_m((at + to) / 2, 1)


def test_a_delivery_earns_a_tip_and_time(match):
    match.begin("courier")
    deadline_s = match.state.deadline_s
    match.step(at=match.goal.spot)
    assert "{cargo} for {place}" in match.notices and match.ann.score == 0
    match.step(at=match.goal.spot)
    assert match.ann.score > 0 and match.state.deadline_s > deadline_s + 5


def test_a_building_is_painted_only_from_near_and_only_once(match):
    match.begin("paint-war")
    geography = match.director.services.geography
    name, (x_cm, y_cm, grey) = next(iter(match.state.colours.items()))
    front = geography.building_at(complex(x_cm, y_cm))["front"]
    near = Spot(*(round(100 * front[axis]) for axis in "xyz"))
    for at, score in ((Spot(x_cm + 15_000, y_cm, 0), 0), (near, 1), (near, 1)):
        match.step(Act("paint", at=Spot(x_cm, y_cm, 0)), at=at)
        match.step()
        assert (min(match.ann.score, 1), match.state.colours[name][2] != grey) == (score, score)
    assert {"Too far. Go closer.", "That one is yours already."} <= set(match.notices)


@pytest.mark.slow
def test_a_race_by_car_is_on_foot_where_nothing_drives():
    with match_in(City(7, load_design(["venice"])), ["venice"]) as match:
        match.begin("race", 1, 0)
        assert not match.vehicle
        assert match.notices == ["There is nothing to drive here, so this race is on foot."]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mode", "options"),
    [("race", {"by": "car"}), ("courier", {}), ("paint-war", {"minutes": "2"})],
)
def test_bots_finish_with_a_winner_alike_each_time(city, mode, options):
    results = []
    for _ in range(2):
        with match_in(city) as match:
            results.append(play(match.director, mode, 4, 0j, 300, options))
    assert results[0] == results[1]
    assert results[0]["winner"] and min(results[0]["own_scores"].values()) > 0


@pytest.mark.slow
def test_no_ring_stands_on_a_bridge_where_bots_would_miss_it():
    with match_in(City(11, load_design(["venice"])), ["venice"]) as match:
        assert play(match.director, "race", 1, 0j, 150, {"by": "car"})["finished"]
