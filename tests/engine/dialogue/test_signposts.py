import pytest
import shapely

from engine.navigation.signposts import signposts_of
from engine.world.region import Region
from tests.engine.dialogue.ground import Survey

ORIGIN = shapely.Point(0, 0)


@pytest.mark.parametrize("place", [0j, 240_000j, -310_000 - 170_000j])
def test_a_sign_stands_on_a_pavement_and_names_the_two_streets_at_its_corner(city, place):
    posts = signposts_of(city, city.layout.quarters_in(Region.around(place, 0))[0])
    assert len(posts) >= 3
    for post in posts[:8]:
        survey = Survey(city, [post.foot.world_cm])
        assert all(survey.streets(name).distance(ORIGIN) < 1400 for name in post.names)
        assert shapely.distance(ORIGIN, survey.lots()).min() > 30
        for street in survey.plan["streets"]:
            line = shapely.LineString(survey.local(street["points"]))
            assert line.distance(ORIGIN) > street["width_cm"] / 2
