"""Generated streets stop at a border, for any seed, and the two sides tile the plane."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from content.design import load_design
from engine.city import City
from engine.core.structs import table
from engine.world.borders import Port, Row, course_between
from engine.world.outlines import Role
from engine.world.region import Region
from engine.world.streets import main_streets
from engine.world.trimming import GAP_CM, trimmed
from game.workshop.towns.making import make_town
from tests.small_town import MapWriter, box

PORTS = np.arange(-10, 11) * 5000 + 0j  # along the x axis, with the reserve to its south


def street(*points):
    pieces = [course_between(Port(a, True), Port(b, True)).rows[0] for a, b in pairwise(points)]
    rows = [one._replace(street=1, forwards=True) for one in pieces]
    end = Row(points[-1], 2, True, True, False, 800.0, 0.0, 0.0, Role.STREET, 0)
    return course_between(Port(0j), Port(1j))._replace(rows=tuple(rows), end=points[-1]), end


def left_of(*points):
    return [one.points for one in trimmed(*street(*points), PORTS, lambda at: at.imag < 0)]


def test_a_street_that_crosses_a_border_ends_at_its_nearest_port():
    ((start, bend, end),) = left_of(6000 + 20_000j, 6000 - 20_000j)
    assert (start, end) == (6000 + 20_000j, 5000)
    assert abs(bend - end) == pytest.approx(GAP_CM, abs=1)


def test_a_street_clear_of_a_border_is_kept_and_one_behind_or_along_it_is_not():
    assert left_of(9000j, 20_000 + 9000j) == [[9000j, 20_000 + 9000j]]
    assert left_of(-9000j, 20_000 - 9000j) == left_of(2000j, 20_000 + 2000j) == []


def test_the_short_arms_of_a_junction_become_one_street():
    assert left_of(5500j, 9000 - 4000j) == left_of(5500j, -9000 - 4000j) == [[5500j, 0j]]


def test_a_short_way_out_of_the_gap_and_back_is_dropped():
    assert left_of(-4000 + 1000j, 6000j, 4000 + 1000j) == []


def unmatched_pieces(city, square):
    """Each piece of street must have one block on each side, and the same street in both."""
    pieces, streets = Counter(), {}
    for outline in city.layout.outlines_in(square):
        rings = [table(outline.points)["point"].tolist()]
        if not rings[0]:
            quarter = city.layout.quarter(outline)
            centres = (table(quarter.sides)["centre"] + quarter.origin).tolist()
            spans = table(quarter.blocks)[["first_side", "side_count"]].tolist()
            rings = [centres[first : first + count] for first, count in spans]
        pieces.update((a, b) for ring in rings for a, b in pairwise([*ring, ring[0]]) if a != b)
        for one in main_streets(outline):
            assert streets.setdefault(one.key, one) == one
    inside = [one for one in pieces if square.touches(Region.around(one[0], 0))]
    assert len(inside) > 100
    return [one for one in inside if not pieces[one] == pieces[one[::-1]] == 1]


@pytest.mark.parametrize("seed", range(6))
def test_any_seed_meets_a_real_town_with_no_gap_or_overlap(town_city, seed):
    assert unmatched_pieces(City(seed, town_city.design), Region.around(0j, 60_000)) == []


def test_a_hamlet_smaller_than_a_quarter_is_tied_to_the_streets_round_it(tmp_path):
    hamlet = MapWriter()
    hamlet.way([(-20, 0), (20, 0)], highway="residential")
    hamlet.way(box(-5, 8, 5, 16), building="house")
    (tmp_path / "hamlet.osm").write_text(hamlet.text())
    make_town(tmp_path / "hamlet.osm", tmp_path / "hamlet", lambda _: None)
    design = load_design([tmp_path / "hamlet"])
    for seed in range(12):
        assert unmatched_pieces(City(seed, design), Region.around(0j, 60_000)) == []


@pytest.mark.parametrize("centre", [0j, 250_000 + 0j, complex(10**14, 0)])
@pytest.mark.slow
def test_any_seed_meets_a_river_with_no_gap_or_overlap(centre):
    design = load_design(["estuary"])
    for seed in range(3):
        assert unmatched_pieces(City(seed, design), Region.around(centre, 180_000)) == []
