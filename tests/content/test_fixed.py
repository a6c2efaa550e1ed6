"""Landmarks with a heading, and the warnings for what a mod fixes and does not fit."""

import json
import re

import numpy as np
import pytest

from content.design import load_design
from content.files import PackError
from content.warnings.placing import misfits
from engine.city import City
from engine.plan import landmarks_of
from engine.world.outlines import Role
from engine.world.region import Region
from engine.world.streets import main_streets
from tests import tutorial


def street(name, at_m, heading_deg=0, length_m=300):
    keys = f"at_m = {at_m}\nheading_deg = {heading_deg}\nlength_m = {length_m}"
    return f'[fixed_streets.{name}]\nname = "{name}"\n{keys}\n'


def hall(at_m, heading="heading_deg = 120", size_m=(90, 60), name="hall"):
    keys = f"size_m = {[*size_m]}\nat_m = {at_m}\n{heading}"
    return f'[landmarks.{name}]\nlike = "obelisk"\nspacing_m = 0\n{keys}\n'


@pytest.fixture
def design_of(make_pack):
    return lambda text, *below: load_design([*below, make_pack({"fixed.toml": text})])


def suggested(warning):
    return json.loads(re.search(r"it would fit at (\[.*\])$", warning)[1])


def corners_m(city, at_m, kind="hall"):
    square = Region.around(complex(*at_m) * 100, 40_000)
    found = (x for one in city.layout.quarters_in(square) for x in landmarks_of(city, one, square))
    return [np.array(one["polygon"]) @ [0.01, 0.01j] for one in found if one["kind"] == kind]


def fixed_names(city, at_m):
    outlines = city.layout.outlines_in(Region.around(complex(*at_m) * 100, 40_000))
    streets = (one for outline in outlines for one in main_streets(outline))
    return {city.names.of_street(one) for one in streets if one.role == Role.FIXED}


@pytest.mark.slow
def test_a_landmark_keeps_its_heading_and_its_point_or_says_how_far_it_moved(design_of):
    design, moved = design_of(hall([500, -300])), {}
    for seed in range(1, 11):
        city = City(seed, design)
        (corners,) = corners_m(city, [500, -300])
        front = corners[:2].mean() - corners.mean()
        assert 90 - np.angle(front, deg=True) == pytest.approx(120, abs=0.1)
        if (gap_m := abs(corners.mean() - (500 - 300j))) < 0.02:
            assert not [*misfits(city)]
        else:
            (moved[seed],) = misfits(city)
            assert f"fixed.toml:5:8: landmarks.hall.at_m: with the seed '{seed}'," in moved[seed]
            assert f"so it is moved by {gap_m:.0f} m" in moved[seed]
    assert 2 <= len(moved) <= 8
    for seed, warning in [*moved.items()][:3]:
        assert not [*misfits(City(seed, design_of(hall(suggested(warning)))))]


@pytest.mark.slow
def test_a_landmark_that_is_too_large_is_said_to_be_shrunk_or_left_out(design_of):
    design, fates = design_of(hall([500, -300], "", (220, 220))), set()
    for city in (City(seed, design) for seed in range(16)):
        found, said = corners_m(city, [500, -300]), "".join(misfits(city))
        side_m = round(abs(found[0][1] - found[0][0])) if found else 0
        fates.add(side_m)
        assert ("left out" in said) == (side_m == 0)
        assert (f"shrunk to {side_m} x {side_m} m" in said) == (0 < side_m < 220) == ("shr" in said)
    assert {0, 220} < fates


@pytest.mark.slow
def test_a_quarter_holds_only_the_first_landmark_with_a_heading(design_of):
    text = hall([60, 190], "", (20, 20), "plain") + hall([60, 190], size_m=(20, 20))
    city = City(2, design_of(text))
    (warning,) = misfits(city)
    assert "landmarks.plain.at_m" in warning
    assert "the landmark 'hall' is within the same main streets, so it is left out" in warning
    assert (len(corners_m(city, [60, 190])), corners_m(city, [60, 190], "plain")) == (1, [])


def test_shipped_landmarks_give_way_in_silence(city):
    assert not city.design.fixed_in


def test_a_heading_needs_a_point(design_of):
    with pytest.raises(PackError, match=r"fixed\.toml:1:.*heading_deg needs at_m"):
        design_of("[landmarks.mast]\nheading_deg = 10")


@pytest.mark.slow
def test_a_street_near_an_earlier_one_is_left_out(design_of):
    first = street("a", [0, 0]) + street("c", [-201, 0])
    city = City(7, design_of(first + street("b", [199, 0])))
    (warning,) = misfits(city)
    assert "fixed.toml:13:8: fixed_streets.b.at_m: with the seed '7', it comes within" in warning
    assert "200 m of the fixed street 'a', so it is left out" in warning
    assert fixed_names(city, [0, 0]) == {"a", "c"}
    city = City(7, design_of(first + street("b", suggested(warning))))
    assert (fixed_names(city, [0, 0]), [*misfits(city)]) == ({"a", "b", "c"}, [])


@pytest.mark.slow
@pytest.mark.parametrize("is_town", [False, True])
def test_what_is_in_a_river_or_a_town_is_left_out(design_of, town_pack, is_town):
    below, what = (town_pack, "the town") if is_town else ("estuary", "a river")
    city = City(7, design_of("", below))
    outlines = city.layout.outlines_in(Region.around(0j, 20_000))
    ring = next(one for one in outlines if one.index < 0).points["point"]
    middle = 0j if is_town else (ring[0] + ring[-1] + ring[1] + ring[-2]) / 400
    at_m = [round(middle.real), round(middle.imag)]
    city = City(7, design_of(street("a", at_m, length_m=50) + hall(at_m), below))
    of_street, of_hall = misfits(city)
    assert f"within 200 m of {what}, so it is left out" in of_street
    assert f"{what}, so it is left out" in of_hall
    assert not fixed_names(city, at_m)
    for text in (street("a", suggested(of_street), length_m=50), hall(suggested(of_hall))):
        assert not [*misfits(City(7, design_of(text, below)))]


@pytest.mark.slow
def test_a_street_among_main_canals_is_left_out(design_of):
    text = "[main_streets]\ncanals = true\n[land]\nrelief_m = 0\n" + street("a", [0, 0])
    (warning,) = misfits(city := City(7, design_of(text)))
    assert "the main streets are canals" in warning
    assert not fixed_names(city, [0, 0])


@pytest.mark.slow
def test_the_recipe_for_an_avenue_can_be_followed(everstreet, tmp_path):
    everstreet("mod", "new", mod := tmp_path / "avenue")
    (step,) = tutorial.steps("An avenue to a landmark")
    tutorial.follow(step, mod)
    assert everstreet("mod", "check", mod, "--strict")[::2] == (0, "")
    status, _, said = everstreet("mod", "check", mod, "--seed", 2, "--seed", 4)
    (warning,) = said.splitlines()
    assert status == 0
    assert "avenue.toml:12:8: landmarks.minster.at_m: with the seed '4'," in warning
    _, answer, said = everstreet("ask", "where am I", "--at=-290,100", "--seed", 4, "--pack", mod)
    assert ("King's Avenue" in answer, said.count("is moved by")) == (True, 1)
    (corners,) = corners_m(City(2, load_design([mod])), [-300, 700], "minster")
    assert corners[:2].mean() == pytest.approx(-300 + 644j)
