import pytest
import shapely

from engine.meshing.buildings import anchors_of
from engine.meshing.tiles import WHOLE, TileKey
from engine.plan import plan_of
from engine.sim.picking import pick
from engine.sim.places import nearest_pavement
from engine.sim.position import Position
from engine.sim.surroundings import tiles_on_demand
from engine.streaming.view import View
from tests.engine.digests import FAR_OUT_CM
from tests.engine.world.soundness import shapes

DOWN, UP = (0.0, 0.0, -1.0), (0.0, 0.0, 1.0)


@pytest.mark.parametrize("place", [0j, FAR_OUT_CM])
def test_a_look_meets_the_pavement_or_the_wall_that_the_plan_has_there(city, place):
    feet, heading_deg = nearest_pavement(city, place)
    eye, palette = feet.moved(0j, 6.0), city.mesher.dressing.palette
    pieces = tiles_on_demand(city.mesher)(eye)
    assert pick(pieces, palette, eye, UP, 100.0) is None
    assert pick(pieces, palette, eye, DOWN, 5.0) is None
    below = pick(pieces, palette, eye, DOWN, 100.0)
    assert (below.distance_m, below.building) == (pytest.approx(6.0, abs=0.02), None)
    ways = [View(eye, heading_deg + turn, -35.0, 1, 1).axes[1] for turn in (-90, 90)]
    hits = [pick(pieces, palette, eye, way, 100.0) for way in ways]
    assert any(hit.building for hit in hits)
    for hit in hits:
        lots = shapes(plan_of(city, hit.position.world_cm, 100), "buildings")
        gap_m = shapely.distance(lots, shapely.Point(0, 0)).min(initial=100)
        assert (gap_m < 2.5) == bool(hit.building)


def test_a_look_from_above_meets_a_roof_unless_its_quadrant_is_not_drawn(city):
    tile, palette = city.mesher.tile(TileKey.at(1, 0j)), city.mesher.dressing.palette
    for anchor, (_, _, height_m) in zip(anchors_of(tile), tile.buildings, strict=True):
        eye = Position.at(anchor, 500.0)
        hit = pick([(tile, WHOLE)], palette, eye, DOWN, 600.0)
        assert hit.building == anchor
        assert 2 < hit.position.height_m <= height_m + 0.2
        others = WHOLE & ~(1 << TileKey.at(0, anchor).quadrant)
        hit = pick([(tile, others)], palette, eye, DOWN, 600.0)
        assert hit is None or hit.building != anchor
