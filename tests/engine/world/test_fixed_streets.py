"""A pack's fixed street is in every seed's city, and is joined to it like any other."""

from dataclasses import replace

import pytest
import shapely

from content.design import load_design
from content.fixed import facing
from engine.city import City
from engine.core.plane import snap
from engine.life import frames_of
from engine.navigation.pavements import Pavements
from engine.navigation.routing import Goal, find_route
from engine.navigation.signposts import signposts_of
from engine.plan import plan_of
from engine.world.outlines import Role
from engine.world.region import Region
from engine.world.streets import main_streets
from tests.engine.world.soundness import faults, neighbours
from tests.engine.world.test_borders import unmatched_pieces

AVENUE = """[fixed_streets.kings]
name = "King's {} Avenue"
at_m = [-300, 0]
heading_deg = 90
length_m = 600
"""
NAME = "King's {} Avenue"
MANIFEST = 'format = 1\nname = "avenue"\nversion = "1"'


@pytest.fixture(scope="module")
def avenue(tmp_path_factory):
    folder = tmp_path_factory.mktemp("avenue")
    (folder / "pack.toml").write_text(MANIFEST)
    (folder / "avenue.toml").write_text(AVENUE)
    return City(7, load_design([folder]))


def with_street(city, seed, length_m, heading_deg, start=0j):
    end = start + snap(facing(heading_deg) * length_m * 100)
    street = city.design.fixed_streets[0]._replace(start=start, end=end)
    return City(seed, replace(city.design, fixed_streets=(street,))), street


def test_it_runs_straight_under_its_name_and_main_streets_join_it_from_both_sides(avenue):
    outlines = avenue.layout.outlines_in(Region.around(0j, 30_000))
    streets = {one for outline in outlines for one in main_streets(outline)}
    own = [one for one in streets if avenue.names.of_street(one) == NAME]
    line = shapely.line_merge(
        shapely.MultiLineString([[(at.real, at.imag) for at in one.points] for one in own])
    )
    assert line.equals(shapely.LineString([(-30_000, 0), (30_000, 0)]))
    ports = {at for one in own for at in one.points}
    joining = [one for one in streets if one.role == Role.STREET and ports & set(one.points)]
    assert {sum(one.points).imag > 0 for one in joining} == {True, False}


@pytest.mark.parametrize("length_m", [50, 130, 400, 900])
def test_quarters_meet_round_it_with_no_gap_or_overlap(avenue, length_m):
    for seed in range(3):
        city, street = with_street(avenue, seed, length_m, 67 * seed + length_m)
        assert unmatched_pieces(city, street.bounds.widened(60_000)) == []


@pytest.mark.slow
def test_a_street_within_one_quarter_nearly_always_leads_through_it(avenue):
    """Where it does not, an outline passes some point twice."""
    exceptions = set()
    for seed in range(30):
        city, street = with_street(avenue, seed, 50, 31 * seed)
        for outline in city.layout.outlines_in(street.bounds):
            if len(set(outline.points["point"].tolist())) < len(outline.points):
                exceptions.add(seed)
    assert len(exceptions) <= 1


@pytest.mark.slow
@pytest.mark.parametrize("start", [0j, complex(10**14, -(10**14))])
def test_the_plan_is_sound_and_long_streets_have_no_dead_end(avenue, start):
    for seed, length_m in enumerate([50, 50, 70, 120, 200, 300, 400, 500]):
        city, street = with_street(avenue, seed, length_m, 47 * seed, start)
        plan = plan_of(city, snap((street.start + street.end) / 2), 50 * length_m + 15_000)
        assert faults(plan) == {}
        assert NAME in {one["name"] for one in plan["streets"]}
        ends = [(int(one.real), int(one.imag)) for one in (street.start, street.end)]
        fewer, more = sorted(len(neighbours(plan)[one]) for one in ends)
        assert (fewer if length_m > 100 else more) >= 2


def test_it_is_on_signposts_and_people_can_cross_it(avenue):
    quarters = avenue.layout.quarters_in(Region.around(0j, 100))
    assert any(NAME in post.names for one in quarters for post in signposts_of(avenue, one))
    pavements = Pavements(avenue)
    for east_cm in range(-25_000, 30_000, 10_000):
        here, there = (pavements.nearest(complex(east_cm, side)) for side in (1000, -1000))
        route = find_route(avenue, pavements, here, Goal("", there), lambda *_: "")
        assert here.point.imag > 0 > there.point.imag
        assert route.length_m < 260


@pytest.mark.slow
def test_traffic_uses_it_both_ways(avenue):
    frames = frames_of(avenue, 0j, 25_000, 900, [0.0, 20.0, 40.0, 60.0])
    cars = [one for frame in frames for one in frame["vehicles"]]
    on_it = [one["at_cm"][1] for one in cars if abs(one["at_cm"][1]) < 600]
    assert min(sum(one > 0 for one in on_it), sum(one < 0 for one in on_it)) >= 3
