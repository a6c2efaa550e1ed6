"""Which rule of a pack's file gets a lot."""

import pytest

from content.design import load_design
from content.files import PackError
from engine.city import City
from engine.meshing.tiles import TileKey
from engine.plan import plan_of

MARKED = "Other --> extrude(2)\n@StartRule\nPlot --> extrude(9)\n"
COMMON = {"a.toml": 'common.rules = "common.cga"', "common.cga": "Lot --> extrude(6)"}


@pytest.mark.parametrize(
    ("files", "height_m"),
    [
        ({"rules/suburb.cga": MARKED}, 9),
        ({"rules/suburb.cga": f"{MARKED}Lot --> extrude(4)"}, 4),
        ({"rules/suburb.cga": MARKED} | COMMON, 6),
    ],
)
def test_the_marked_rule_builds_unless_there_is_a_lot(make_pack, files, height_m):
    tile = City(7, load_design([make_pack(files)])).mesher.tile(TileKey.at(1, 240_000j))
    assert tile.buildings[:, 2] == pytest.approx(height_m)


def test_a_landmark_with_no_start_takes_the_marked_rule(make_pack):
    text = (
        'landmarks.hut = { rules = "hut.cga", size_m = [9, 9], names = ["Hut"], at_m = [-90, 0] }'
    )
    plan = plan_of(
        City(7, load_design([make_pack({"a.toml": text, "hut.cga": MARKED})])), 0j, 30_000
    )
    (hut,) = (one["id"] for one in plan["landmarks"] if one["kind"] == "hut")
    assert [one["height_cm"] for one in plan["buildings"] if one["lot"] == hut] == [900]


def test_a_file_with_neither_is_refused(make_pack):
    with pytest.raises(PackError, match="no rule 'Lot', and none that is marked @StartRule"):
        load_design([make_pack({"rules/suburb.cga": "@StartRule\nPlot(h) --> extrude(h)"})])


def test_the_check_tries_the_marked_rule(everstreet, make_pack):
    mod = make_pack({"rules/suburb.cga": "@StartRule\nPlot --> t(0, 1, 0) Plot"})
    status, _, said = everstreet("mod", "check", mod)
    assert (status, "(in Plot, on a lot of" in said) == (2, True)
