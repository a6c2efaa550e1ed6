"""A real town's buildings, against the records that they are made from."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely

import engine.world.town_records as records
from content.design import load_design
from engine.city import City
from engine.core.mesh import MeshBuilder, take_mesh
from engine.core.structs import table, workspace
from engine.meshing.mapped_plots import tenants_of
from engine.meshing.styles import Detail
from engine.navigation.barriers import Barriers
from engine.plan import plan_of
from engine.world.region import Region
from engine.world.towns.lots import lots_of
from engine.world.towns.slits import slit_ring
from engine.world.towns.volumes import height_of

ROOFS = records.Roof.__args__
ELL = [0, 0, 3000, 0, 3000, 2400, 1800, 2400, 1800, 1000, 0, 1000]
BOX = [0, 0, 2000, 0, 2000, 1200, 0, 1200]


def shape_of(part):
    outer, *holes = (np.reshape(one, (-1, 2)) for one in part.rings)
    return shapely.Polygon(outer, holes)


def quarters_of(city):
    return [one for one in city.layout.quarters_in(city.design.town.bounds) if one.mapped]


def alone(city, whole, places=(), **fields):
    """Return a quarter that has just one building, near 0,0."""
    quarter = next(one for one in quarters_of(city) if len(one.lots))
    building = records.Building("it", whole, (500, 500), **fields)
    lots, corners = lots_of(quarter.origin, [building], quarter.blocks, quarter.sides)
    mapped = replace(quarter.mapped, buildings=[building], places=places)
    return replace(quarter, lots=lots, lot_corners=corners, mapped=mapped)


def triangles_in(mesh, origin):
    """Return [triangle, corner, axis], in world centimetres."""
    corners = [table(part.vertices)[table(part.indices)] for part in mesh]
    points = np.concatenate([np.column_stack([one[axis] for axis in "xyz"]) for one in corners])
    return (100.0 * points.astype(float) + (origin.real, origin.imag, 0)).reshape(-1, 3, 3)


def build(city, quarter, lot, detail):
    (plot,) = city.mesher.build_lots(quarter, np.array([lot]), detail)
    return plot.copy(), triangles_in(take_mesh(workspace(MeshBuilder)), quarter.origin)


def assert_covers(triangles, part, overhang_cm):
    plans = shapely.polygons(triangles[:, :, :2])
    drawn, mapped = shapely.union_all(plans[shapely.area(plans) > 1], grid_size=1), shape_of(part)
    assert mapped.difference(drawn).area < 0.002 * mapped.area
    assert mapped.buffer(overhang_cm, join_style="mitre").contains(drawn)


def assert_true_to_the_map(city, detail):
    for quarter in quarters_of(city):
        for lot, building in enumerate(quarter.mapped.buildings):
            plot, triangles = build(city, quarter, lot, detail)
            assert plot["fault"] == 0
            assert plot["height"] == pytest.approx(height_of(building), abs=0.05)
            assert_covers(triangles, building.whole, 3 if detail == Detail.FAR else 150)


@pytest.mark.parametrize("detail", Detail)
def test_buildings_have_their_mapped_heights_and_footprints(town_city, detail):
    assert_true_to_the_map(town_city, detail)


@pytest.mark.parametrize("roof", ROOFS)
@pytest.mark.parametrize("ring", [BOX, ELL])
def test_each_roof_covers_its_footprint_and_ends_at_its_height(town_city, roof, ring):
    part = roofed(ring, roof)
    quarter = alone(town_city, part, kind="apartments")
    for detail in Detail:
        plot, triangles = build(town_city, quarter, 0, detail)
        assert (plot["fault"], plot["height"]) == (0, pytest.approx(15.0, abs=0.05))
        assert_covers(triangles, part, 70)


def test_the_roofs_all_differ(town_city):
    shapes = set()
    for roof in ROOFS:
        part = roofed(BOX, roof)
        _, triangles = build(town_city, alone(town_city, part, kind="apartments"), 0, Detail.FAR)
        shapes.add(frozenset(map(tuple, np.rint(triangles.reshape(-1, 3)).tolist())))
    assert len(shapes) == len(ROOFS) == 8


def test_parts_make_one_plot_and_the_whole_is_drawn_where_they_are_few(town_city):
    tower = records.Part([[0, 0, 600, 0, 600, 600, 0, 600]], 30.0, 8, is_surely_flat=True)
    whole, low = (records.Part([BOX], top_m, 2, is_surely_flat=True) for top_m in (12.0, 5.0))
    floating = records.Part([BOX], 30.0, 8, base_m=17.0, is_surely_flat=True)
    for parts, tops_m in (([tower], {12, 30}), ([tower, low], {5, 30}), ([floating], {12, 30})):
        quarter = alone(town_city, whole, parts=parts, kind="apartments")
        plot, triangles = build(town_city, quarter, 0, Detail.FAR)
        assert set(np.rint(triangles[:, :, 2].ravel() / 100 - plot["anchor"][2])) == {0, *tops_m}


def roofed(ring, roof):
    rise_m = 4.0 * (roof != "flat")
    return records.Part([ring], 15.0, 3, roof=roof, roof_m=rise_m, is_surely_flat=not rise_m)


def test_a_tagged_colour_is_kept(town_city):
    quarter = alone(town_city, records.Part([BOX], 12.0, 3, colour="#c8a060"))
    town_city.mesher.build_lots(quarter, np.array([0]), Detail.FAR)
    colours = table(take_mesh(workspace(MeshBuilder))[0].vertices)["colour"][:, :3]
    assert len(colours)
    assert np.abs(colours - np.array([0xC8, 0xA0, 0x60])).max() <= 2


def test_an_intricate_outline_keeps_its_size_and_is_no_fault(town_city):
    turns = np.arange(400) * math.tau / 400
    ring = records.flattened((4000 + 300 * (np.arange(400) % 2)) * np.exp(1j * turns))
    part = records.Part([ring], 20.0, 5)
    plot, triangles = build(town_city, alone(town_city, part), 0, Detail.NEAR)
    assert (plot["fault"], plot["height"]) == (0, pytest.approx(20.0))
    assert_covers(triangles, part, 30)


def test_a_place_has_its_door_where_the_map_has_it(town_city):
    spots = [(2400, 0), (3000, 1500), (400, 0), (420, 0), (900, 1000)]
    places = [records.Place(str(at), "cafe", "Café Zoë", at, "it") for at in spots]
    quarter = alone(town_city, records.Part([ELL], 14.2, 4), places, kind="apartments")
    assert tenants_of(quarter.mapped, town_city.design.places) == {"it": places[:4]}
    plot, _ = build(town_city, quarter, 0, Detail.NEAR)
    doors = plot["tenants"]["door"] * 100 + (500 + 500j)
    assert np.isfinite(plot["tenants"]["door_gap_m"]).all()
    assert doors[:2] == pytest.approx([2400, 3000 + 1500j], abs=5)
    assert doors[2:] == pytest.approx([400, 420], abs=250)  # they are moved apart
    assert abs(doors[2] - doors[3]) > 300


def test_signs_have_real_names_and_no_shop_is_invented(town_city):
    words, names = town_city.design.places.words, []
    for quarter in quarters_of(town_city):
        plots = town_city.mesher.build_lots(quarter, np.arange(len(quarter.lots)), Detail.NEAR)
        names += [words[k] for one in plots for k in one["tenants"]["stem"][: one["tenant_count"]]]
    real = [one.name for it in quarters_of(town_city) for one in it.mapped.places if one.building]
    assert sorted(names) == sorted(real)
    assert {"Café Zoë", "Smith & {Sons}"} <= set(names)


def test_a_large_building_is_drawn_in_each_square_that_it_reaches(town_city):
    part = records.Part([[0, 0, 15000, 0, 15000, 2000, 0, 2000]], 12.0, 3)
    quarter, mesher = alone(town_city, part), town_city.mesher
    for west in (0, 6400, 12800):
        plots, square = mesher.start(), Region(west, 0, west + 3200, 3200)
        mesher.add_plots(quarter, square, 0j, Detail.NEAR)
        mesher.build(0, Detail.NEAR)
        own = plots.items[0]["vertex_ends"]
        xs = table(workspace(MeshBuilder).parts[0].vertices)["x"][: own[0]] * 100
        assert (xs.min(), xs.max()) == pytest.approx((west, min(west + 3200, 15000)), abs=1)


def test_the_plan_has_true_footprints_and_courtyards(town_city):
    plan = plan_of(town_city, 0j, 15_000)
    mapped = [shape_of(it.whole) for one in quarters_of(town_city) for it in one.mapped.buildings]
    for building in plan["buildings"]:
        ring = shapely.Polygon(building["footprint"])
        assert ring.is_valid
        assert min(ring.symmetric_difference(one).area for one in mapped) < 5000
    (yard,) = (it for one in plan["buildings"] for it in one.get("courtyards", ()))
    assert shapely.Polygon(yard).area == pytest.approx(400e4, rel=0.01)


def test_slits_reach_a_courtyard_behind_others():
    turn = complex(0.8, 0.6)
    outer = [0, 9000, 9000 + 9000j, 9000j]
    yards = [
        [complex(x, y) + one for one in (0, 1500j, 1500 + 1500j, 1500)]
        for x in (1500, 3750, 6000)
        for y in (1500, 3750, 6000)
    ]
    ring = slit_ring([[(at * turn, 0) for at in one] for one in (outer, *yards)], 1)
    polygon = shapely.Polygon([(at.real, at.imag) for at, _ in ring])
    assert polygon.is_valid
    assert polygon.area == pytest.approx(9000**2 - 9 * 1500**2, rel=0.001)
    assert [at for at, _ in ring[:2]] == [0, 9000 * turn]


def test_barriers_follow_concave_walls(town_city):
    barriers = Barriers(town_city)
    assert barriers.lot_at(2000 - 4000j) == barriers.lot_at(5000 - 1500j) is not None
    assert barriers.lot_at(2000 - 2000j) is barriers.lot_at(-3500 - 2500j) is None
    assert barriers.is_open(500 - 2500j, 3500 - 1500j)
    assert not barriers.is_open(3500 - 1500j, 6300 - 1500j)
    assert list(barriers.buildings_on(3500 - 1500j, 10.0, 6300 - 1500j, 10.0))
    assert not list(barriers.buildings_on(3500 - 1500j, 25.0, 6300 - 1500j, 25.0))


RUNAWAY = "Footprint --> Again Again\nAgain --> Footprint\nMappedTree --> NIL\nMappedLamp --> NIL\n"


@pytest.mark.slow
def test_a_building_whose_rules_run_away_keeps_its_size(town_pack, make_pack):
    city = City(7, load_design([town_pack, make_pack({"rules/real_town.cga": RUNAWAY})]))
    part = records.Part([ELL], 23.0, 6)
    plot, triangles = build(city, alone(city, part), 0, Detail.NEAR)
    assert plot["fault"] != 0
    assert plot["height"] == pytest.approx(23.0)
    assert_covers(triangles, part, 3)


@pytest.mark.slow
@pytest.mark.parametrize("style", ["old-town", "roman", "venice", "towers", "garden-suburb"])
def test_each_style_has_its_own_look_on_the_same_massing(town_city, town_pack, style):
    def wall_materials(city):
        quarter = max(quarters_of(city), key=lambda one: len(one.lots))
        city.mesher.build_lots(quarter, np.arange(len(quarter.lots)), Detail.NEAR)
        numbers = table(take_mesh(workspace(MeshBuilder))[0].vertices)["material"]
        return {city.design.surfaces[one].name for one in set(numbers.tolist())}

    city = City(7, load_design([town_pack, style]))
    assert city.design.dressing.rule_book.warnings == []
    assert wall_materials(city) - {one.name for one in town_city.design.surfaces}
    for detail in Detail:
        assert_true_to_the_map(city, detail)


@pytest.mark.slow
def test_the_manuals_restyling_works(town_pack, make_pack):
    page = (Path(__file__).parents[3] / "docs/towns.md").read_text("utf-8")
    rules = page.partition("```cga\n")[2].partition("```")[0]
    city = City(7, load_design([town_pack, make_pack({"rules/real_town.cga": rules})]))
    assert city.design.dressing.rule_book.warnings == []
    assert_true_to_the_map(city, Detail.NEAR)
