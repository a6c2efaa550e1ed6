"""Which places a map shows at each scale, and that nothing on it overlaps."""

import itertools
import typing

import pytest
import shapely

from content.schema import PlaceGroup
from engine.places.finder import Finder
from engine.world.kinds import Hours, Kind
from game.core.map_icons import GROUPS
from game.core.map_labels import Labelling
from game.core.map_places import Rank
from game.core.place_texts import distance_text, opening_text
from game.features.map.sheets import SheetKey, draw_sheet, level_for


def labelled(city, cm_per_unit):
    cells = itertools.product((-1, 0), repeat=2)
    sheets = [draw_sheet(city, SheetKey(level_for(cm_per_unit), *cell)) for cell in cells]
    labelling = Labelling(0j, cm_per_unit, 500 + 360j)
    names = [name for sheet in sheets for name in sheet.names]
    labelling.add_all(names, [place for sheet in sheets for place in sheet.places])
    return labelling


@pytest.mark.parametrize(
    ("cm_per_unit", "lowest"),
    [(40, Rank.PRIVATE), (90, Rank.SHOP), (200, Rank.SIGHT), (450, Rank.OUTDOORS)],
)
def test_each_scale_shows_its_ranks_and_nothing_overlaps(city, cm_per_unit, lowest):
    labelling = labelled(city, cm_per_unit)
    icons = labelling.icons.values()
    assert max(one.shown.rank for one in icons) == lowest
    shapes = [shapely.Point(one.at.real, one.at.imag).buffer(0.84 * one.radius) for one in icons]
    for middle, along, across in (text.box for text in labelling.texts):
        corners = (middle + along * x + across * y for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
        shapes.append(shapely.Polygon([(one.real, one.imag) for one in corners]))
    first, second = shapely.STRtree(shapes).query(shapes, "intersects")
    assert len(labelling.texts) > 20
    assert (first == second).all()


def test_the_closest_scale_shows_every_place(city):
    near = {place.key for place in Finder.of(city).around(0j, 90) if place.lot >= 0}
    assert len(near) > 20
    assert near <= labelled(city, 28).icons.keys()


def test_every_group_that_a_pack_may_name_has_an_icon():
    assert set(typing.get_args(PlaceGroup)) < GROUPS.keys()


def test_hours_and_distances_are_worded():
    pub = Kind("pub", "pub", group="drink", hours=Hours(11.5, 1))
    assert opening_text(pub, 0.5) == "Open now, 11:30\N{EN DASH}01:00"
    assert opening_text(pub, 9).startswith("Closed now")
    assert [distance_text(one) for one in (7.4, 143, 998)] == ["7 m", "140 m", "1.0 km"]
