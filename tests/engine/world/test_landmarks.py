"""Where landmarks stand, how streets fit round them, and how tiles share them."""

import numpy as np
import pytest
import shapely

from content.design import load_design
from content.files import PackError
from engine.city import City
from engine.meshing.tiles import TileKey
from engine.plan import plan_of
from engine.world.region import Region
from tests.engine.digests import PLACES_CM
from tests.engine.meshing.probes import area_of, corners_of

HALL = """[landmarks.hall]
rules = "hall.cga"
start = "Hall"
size_m = [90, 60]
names = ["The Hall"]
"""
RULES = 'Hall --> texture("seats") extrude(30) comp(f) { side: Wall. | top: Roof. }'


def with_hall(make_pack, settings, seed=7):
    manifest = 'format = 1\nname = "a"\nversion = "1"\nreplaces = ["landmarks"]'
    files = {"pack.toml": manifest, "hall.toml": settings, "hall.cga": RULES}
    return City(seed, load_design([make_pack(files)]))


@pytest.mark.slow
def test_a_fixed_landmark_stands_at_its_spot_or_as_near_as_main_streets_allow(make_pack):
    design, gaps_m = with_hall(make_pack, HALL + "at_m = [500, -300]").design, []
    for seed in range(12):
        (hall,) = plan_of(City(seed, design), 50_000 - 30_000j, 30_000)["landmarks"]
        assert (hall["kind"], hall["name"]) == ("hall", "The Hall")
        gaps_m.append(abs(np.mean(hall["polygon"], axis=0) @ [1, 1j] - (50_000 - 30_000j)) / 100)
    assert min(gaps_m) == 0
    assert max(gaps_m) < 200


@pytest.mark.parametrize("centre", PLACES_CM)
@pytest.mark.slow
def test_streets_and_lots_keep_clear_of_scattered_landmarks(make_pack, centre):
    plan = plan_of(with_hall(make_pack, HALL + "spacing_m = 800"), centre, 120_000)
    origin = np.array(plan["centre_cm"])
    halls = [shapely.Polygon(one["polygon"] - origin) for one in plan["landmarks"]]
    streets = shapely.MultiLineString([one["points"] - origin for one in plan["streets"]])
    built = [
        shapely.Polygon(one["polygon"] - origin) for one in plan["lots"] if one["use"] == "building"
    ]
    assert 6 <= len(halls) <= 16
    assert shapely.distance(halls, streets).min() > 900
    assert shapely.distance(halls, shapely.GeometryCollection(built)).min() > 1400
    assert np.median(shapely.area(halls)) == pytest.approx(9000 * 6000, rel=0.001)


@pytest.mark.parametrize("level", [0, 1, 2])
def test_tiles_share_a_landmark_without_gaps_or_overlaps(make_pack, level):
    city = with_hall(make_pack, HALL + "at_m = [500, -300]")
    (hall,) = plan_of(city, 50_000 - 30_000j, 30_000)["landmarks"]
    outline, area_m2 = shapely.Polygon(np.array(hall["polygon"]) / 100), 0.0
    seats = [surface.name for surface in city.design.surfaces].index("seats")
    size_cm = TileKey(level, 0, 0).size_cm
    for cell in Region.bounding(np.array(hall["polygon"]) @ [1, 1j]).cells(size_cm):
        corners = corners_of(city.mesher.tile(TileKey(level, *cell)))
        own = corners[corners["material"][:, 0] == seats]
        assert all(
            ((own[axis] > -0.01) & (own[axis] < size_cm / 100 + 0.01)).all() for axis in "xy"
        )
        area_m2 += area_of(own)
    assert area_m2 == pytest.approx(outline.area + 30 * outline.length, rel=1e-4)


@pytest.mark.slow
def test_the_shipped_landmarks_are_tall_and_keep_within_their_budgets(city):
    plan = plan_of(city, 0j, 200_000)
    heights_m = {one["lot"]: one["height_cm"] / 100 for one in plan["buildings"]}
    kinds = {one["kind"]: one for one in plan["landmarks"]}
    assert set(kinds) == set(city.design.landmark_names)
    for landmark in kinds.values():
        assert heights_m[landmark["id"]] > 25
        middle = np.mean(landmark["polygon"], axis=0) @ [1, 1j]
        assert [city.mesher.tile(TileKey.at(level, middle)).warnings for level in range(3)] == [
            ()
        ] * 3


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (HALL.replace('"Hall"', '"Hal"'), r"hall.toml:3:.*did you mean 'Hall'"),
        (HALL.replace("hall.cga", "gone.cga"), "hall.toml:2:"),
        (HALL + "spacing_m = 20", "at least 300"),
        (HALL.replace("90", "900"), "hall.toml:4:"),
    ],
)
def test_a_wrong_landmark_is_refused(make_pack, settings, cause):
    with pytest.raises(PackError, match=cause):
        with_hall(make_pack, settings)
