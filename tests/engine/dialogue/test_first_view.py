import itertools

import pytest

from engine.city import City
from engine.meshing.tiles import WHOLE, TileKey
from engine.navigation.first_view import first_stance
from engine.navigation.geometry import ahead_of
from engine.sim.picking import Picker
from engine.world.region import Region


@pytest.mark.parametrize("seed", ["7", "hazel bridge 348", "6", "9", "12", "amber quay 101"])
def test_no_post_or_trunk_stands_in_the_first_view(design, seed):
    city = City(seed, design)
    feet, heading_deg = first_stance(city, 0j)
    cells = Region.around(feet.world_cm, 1000).cells(TileKey(0, 0, 0).size_cm)
    tiles = [city.mesher.tile(TileKey(0, *cell)) for cell in cells]
    for tile in tiles:
        for x, y, _ in tile.trees["foot"]:
            seen = (complex(x, y) - feet.metres_from(tile.key.origin)) / ahead_of(heading_deg)
            assert not (abs(seen) < 10 and abs(seen.imag) < seen.real)
    picker = Picker([(tile, WHOLE) for tile in tiles], design.dressing.palette)
    ways = (ahead_of(heading_deg + half_deg / 2) for half_deg in range(-88, 89))
    hits = (picker.pick(feet.moved(0j, 1.7), (way.real, way.imag, 0.0), 10.0) for way in ways)
    # A wall fills the view from one edge, and a post would have open street on both sides.
    runs = [is_hit for is_hit, _ in itertools.groupby(map(bool, hits))]
    assert runs.count(False) == 1
