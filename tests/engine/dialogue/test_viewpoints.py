import pytest

from engine.city import City
from engine.dialogue.viewpoints import Scout
from engine.meshing.tiles import TileKey
from engine.navigation.geometry import ahead_of
from engine.world.region import Region


@pytest.mark.slow
def test_a_view_depends_only_on_the_seed_and_the_place(city, design):
    view = Scout(city).best_view_from(2000j)
    assert Scout(City(7, design)).best_view_from(2000j) == view
    assert Scout(City(8, design)).best_view_from(2000j) != view


@pytest.mark.slow
def test_no_trunk_stands_in_the_middle_of_a_good_view(design):
    scout = Scout(city := City(2, design))
    for row in range(5):
        views = (scout.best_view_from(complex(7000 * k, 9000 * row)) for k in range(9))
        feet, heading_deg = max(views, key=lambda view: view.worth).stance
        cells = Region.around(feet.world_cm, 600).cells(TileKey(0, 0, 0).size_cm)
        for tile in (city.mesher.tile(TileKey(0, *cell)) for cell in cells):
            for x, y, _ in tile.trees["foot"]:
                seen = (complex(x, y) - feet.metres_from(tile.key.origin)) / ahead_of(heading_deg)
                assert not (0 < seen.real < 6 and abs(seen.imag) < 0.3 * seen.real)
