from pathlib import Path

import pytest

from content.finding import DEFAULT_PACK, shipped_folders
from engine.dialogue.directory import look_up
from engine.meshing.buildings import anchors_of
from engine.meshing.tiles import TileKey
from engine.plan import plan_of
from tests.engine.digests import FAR_OUT_CM


@pytest.mark.parametrize("place", [0j, 240_000j, FAR_OUT_CM])
def test_every_building_is_listed_with_its_height_a_street_near_it_and_its_rule(city, place):
    tile = city.mesher.tile(TileKey.at(2, place))
    streets = {street["name"] for street in plan_of(city, place, 35_000)["streets"]}
    for anchor, (_, _, height_m) in list(zip(anchors_of(tile), tile.buildings, strict=True))[::3]:
        listing = look_up(city, anchor)
        number, street = listing.address.split(" ", 1)
        assert (0 < int(number) <= 500, street in streets) == (True, True)
        assert listing.height_m == pytest.approx(height_m, abs=0.01)
        (file,) = shipped_folders()[DEFAULT_PACK].rglob(Path(listing.rule.file).name)
        near = file.read_text().splitlines()[listing.rule.line - 2 : listing.rule.line]
        assert any(line.startswith("Lot -->") for line in near) or listing.name
    assert look_up(city, anchors_of(tile)[0] + 150) is None


def test_a_landmark_is_listed_by_its_name_and_kind(city):
    (landmark, *_) = (
        one for one in plan_of(city, 0j, 90_000)["landmarks"] if one["kind"] == "clock_tower"
    )
    middle = sum(complex(*corner) for corner in landmark["polygon"]) / 4
    anchor = min(anchors_of(city.mesher.tile(TileKey.at(1, middle))), key=lambda a: abs(a - middle))
    listing = look_up(city, anchor)
    assert (listing.name, listing.use) == (landmark["name"], "Clock tower")
    assert (listing.height_m > 40, Path(listing.rule.file).name) == (True, "clock_tower.cga")
