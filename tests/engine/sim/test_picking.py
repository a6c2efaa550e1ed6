import numpy as np
import pytest
import shapely

from engine.core.structs import table
from engine.meshing.buildings import anchors_of
from engine.meshing.tiles import WHOLE, TileKey
from engine.plan import plan_of
from engine.sim.picking import Picker
from engine.sim.places import nearest_pavement
from engine.sim.position import Position
from engine.streaming.view import View
from tests.engine.digests import FAR_OUT_CM
from tests.engine.sim.on_demand import tiles_on_demand
from tests.engine.world.soundness import shapes

DOWN, UP = (0.0, 0.0, -1.0), (0.0, 0.0, 1.0)


@pytest.mark.parametrize("place", [0j, FAR_OUT_CM])
def test_a_look_meets_the_pavement_or_the_wall_that_the_plan_has_there(city, place):
    feet, heading_deg = nearest_pavement(city, place)
    eye, palette = feet.moved(0j, 6.0), city.mesher.dressing.palette
    pieces = tiles_on_demand(city.mesher)(eye)
    assert Picker(pieces, palette).pick(eye, UP, 100.0) is None
    assert Picker(pieces, palette).pick(eye, DOWN, 5.0) is None
    below = Picker(pieces, palette).pick(eye, DOWN, 100.0)
    assert (below.distance_m, below.building) == (pytest.approx(6.0, abs=0.02), None)
    ways = [View(eye, heading_deg + turn, -25.0, 1, 1).axes[1] for turn in (-90, 90)]
    hits = [Picker(pieces, palette).pick(eye, way, 100.0) for way in ways]
    assert any(hit.building for hit in hits)
    for hit in hits:
        lots = shapes(plan_of(city, hit.position.world_cm, 100), "buildings")
        gap_m = shapely.distance(lots, shapely.Point(0, 0)).min(initial=100)
        assert (gap_m < 2.5) == bool(hit.building)


def test_a_look_from_above_meets_a_roof_unless_its_quadrant_is_not_drawn(level_city):
    city = level_city
    tile, palette = city.mesher.tile(TileKey.at(1, 0j)), city.mesher.dressing.palette
    for anchor, (_, _, height_m) in zip(anchors_of(tile), tile.buildings, strict=True):
        eye = Position.at(anchor, 500.0)
        hit = Picker([(tile, WHOLE)], palette).pick(eye, DOWN, 600.0)
        assert hit.building == anchor
        assert 2 < hit.position.height_m <= height_m + 0.2
        others = WHOLE & ~(1 << TileKey.at(0, anchor).quadrant)
        hit = Picker([(tile, others)], palette).pick(eye, DOWN, 600.0)
        assert hit is None or hit.building != anchor


def corners_of(tile, draw_pass):
    part = tile.mesh[draw_pass]
    rows = table(part.vertices)[part.indices]
    corners = np.stack([rows[axis] for axis in "xyz"], -1).astype(float).reshape(-1, 3, 3)
    shift = tile.key.origin / 100
    return corners + np.array([shift.real, shift.imag, 0.0]), rows["material"][::3]


class BruteForce:
    """Every triangle, by another method: where the ray meets its plane, and which side of each
    of its edges that is."""

    def __init__(self, tiles, palette):
        found = [corners_of(tile, one) for tile in tiles for one in range(len(tile.mesh))]
        corners, materials = (np.concatenate(column) for column in zip(*found, strict=True))
        self.corners = corners[table(palette.materials)["is_solid"][materials] != 0]
        edges = np.roll(self.corners, -1, axis=1) - self.corners
        self.normals = np.cross(edges[:, 0], edges[:, 1])
        self.inwards = np.cross(self.normals[:, None], edges).transpose(1, 0, 2).copy()
        self.levels = (self.normals * self.corners[:, 0]).sum(axis=1)
        self.limits = (self.inwards * self.corners.transpose(1, 0, 2)).sum(axis=2)

    def distance_m(self, start, way):
        closing = self.normals @ way
        distances = (self.levels - self.normals @ start) / np.minimum(closing, -1e-30)
        sides = self.inwards @ start + (self.inwards @ way) * distances - self.limits
        is_met = (closing < -1e-12) & (distances > 0) & (sides >= 0).all(axis=0)
        return distances[is_met].min(initial=np.inf)


@pytest.mark.parametrize("count", [200, pytest.param(10_000, marks=pytest.mark.slow)])
def test_picking_agrees_with_a_test_of_every_triangle(city, count):
    keys = [*(TileKey(0, i, j) for i, j in np.ndindex(2, 2)), TileKey(1, 1, 0), TileKey(2, -1, 0)]
    tiles, palette = {key: city.mesher.tile(key) for key in keys}, city.mesher.dressing.palette
    picker = Picker([(tile, WHOLE) for tile in tiles.values()], palette)
    brute, random, hits = BruteForce(tiles.values(), palette), np.random.default_rng(6), 0
    for number in range(count):
        start = random.uniform((-60, 0, 1), (200, 128, 60))
        way = random.normal(size=3) if number % 20 else np.eye(3)[number % 3] * -1
        way /= np.linalg.norm(way)
        eye = Position(0j, complex(*start[:2]), start[2])
        hit = picker.pick(eye, tuple(way), 1000.0)
        assert (hit.distance_m if hit else np.inf) == pytest.approx(brute.distance_m(start, way))
        if hit:
            key, draw_pass, triangle = hit.triangle
            point = hit.weights @ corners_of(tiles[key], draw_pass)[0][triangle]
            assert point == pytest.approx(start + way * hit.distance_m)
            assert hit.position.metres_from(0j) == pytest.approx(complex(*point[:2]))
            hits += 1
    assert count / 3 < hits < count


def test_with_nothing_loaded_nothing_is_picked(city):
    assert Picker([], city.mesher.dressing.palette).pick(Position.at(0j, 9.0), DOWN, 99.0) is None
