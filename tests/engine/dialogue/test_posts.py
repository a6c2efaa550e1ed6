"""Where guides stand."""

import pytest
import shapely

from content.design import load_design
from engine.city import City
from engine.dialogue.posts import first_post, posts_near
from engine.navigation.geometry import ahead_of
from engine.sim.places import nearest_pavement
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m
from tests.engine.dialogue.ground import Survey, everywhere, furniture, triangles

NAMES = ("Ada", "Bea", "Cleo", "Dara", "Edie")
ORIGIN = shapely.Point(0, 0)


def test_guides_stand_in_squares_on_bare_paving(level_city):
    city = level_city
    posts = posts_near(city, 0j, 1500, NAMES)
    assert len({post.key for post in posts}) == len(posts) >= 3
    assert len({post.name for post in posts}) > 1
    for post in posts[:3]:
        at = post.position.world_cm
        assert shapely.union_all(Survey(city, [at]).lots("square")).distance(ORIGIN) < 2
        raised = triangles(city, at, lambda tri: (tri["z"] > 0.15).all(1) & (tri["z"] < 2).any(1))
        assert shapely.distance(ORIGIN, raised).min() >= 99


def test_a_post_is_the_same_from_anywhere_and_only_within_the_radius(city, design):
    post = posts_near(city, 0j, 1500, NAMES)[0]
    at, afresh = post.position.world_cm, City(7, design)
    assert post in posts_near(afresh, at + 3000, 31, NAMES)
    assert post not in posts_near(afresh, at + 3000, 29, NAMES)
    with pytest.raises(ValueError, match="from 0 to 2000"):
        posts_near(city, 0j, 1e9, NAMES)


def test_no_guide_stands_in_a_square_that_is_all_pond(make_pack, city):
    rules = 'Lot --> NIL\nSquare --> t(0, 0.1, 0) texture("water")'
    pack = make_pack(everywhere(rules='"pond.cga"') | {"pond.cga": rules})
    assert posts_near(City(7, load_design([pack])), 0j, 1500, NAMES) == []


@pytest.mark.parametrize("at", [0j, 310_000j, -420_000 + 0j, 10**14 + 10**14 * 1j])
def test_the_greeter_faces_the_player_from_the_pavement_ahead(city, at):
    stance = nearest_pavement(city, at)
    post = first_post(city, stance, NAMES)
    spot = post.position.world_cm
    gap_m = post.position.metres_from(stance.position.world_cm)
    assert abs(gap_m - 4.2 * ahead_of(stance.heading_deg)) < 1.5
    assert ahead_of(post.heading_deg) == pytest.approx(-gap_m / abs(gap_m), abs=0.01)
    land_m = ground_height_m(city.layout.rules, spot)
    assert post.position.height_m == pytest.approx(land_m + KERB_HEIGHT_M, abs=0.002)
    assert shapely.distance(ORIGIN, Survey(city, [spot]).lots()).min() > 30
    assert ORIGIN.distance(furniture(city, [spot])) > 40
