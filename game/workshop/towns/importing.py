"""The steps from an extract to the files of a town."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from statistics import median
from typing import NamedTuple

import engine.world.town_records as records
from content.listing import BORDER_FILE
from game.workshop.towns import tags as read
from game.workshop.towns.blocks import Frontages, blocks_of
from game.workshop.towns.buildings import buildings_of
from game.workshop.towns.extract import Extract
from game.workshop.towns.fixtures import fixtures_of
from game.workshop.towns.flyovers import Flyovers
from game.workshop.towns.frontage import sited
from game.workshop.towns.garages import garages_of
from game.workshop.towns.graph import graph_of
from game.workshop.towns.ground import ground_in
from game.workshop.towns.infill import made_up_buildings
from game.workshop.towns.land import Land
from game.workshop.towns.monuments import monuments_of
from game.workshop.towns.places import neighbourhoods_of, places_of
from game.workshop.towns.ring_road import enclose
from game.workshop.towns.shapes import Index, line, lines_in, points_of
from game.workshop.towns.sheets import Sheets, squares_under, text_of
from game.workshop.towns.streets import Street, streets_of
from game.workshop.towns.water import add_open_water, shore_walks
from game.workshop.towns.ways import is_path, is_street, way_of
from game.workshop.towns.woods import implied_trees


class NoStreetsError(Exception):
    pass


class ImportedTown(NamedTuple):
    files: dict[str, bytes]  # by their names in the town's folder
    streets: list[Street]
    building_count: int
    place_count: int
    usual_levels: float
    left_out: Counter[str]
    made_up_count: int  # of the buildings


def import_town(extract: Extract, report: Callable[[float], None] = lambda _: None) -> ImportedTown:
    ways = [one for one in extract.lines if is_street(one.tags) or is_path(one.tags)]
    above = [one for one in ways if not read.is_underground(one.tags)]
    extract.left_out["tunnels"] += len(ways) - len(above)
    graph = graph_of([one for one in above if is_street(one.tags)], extract.bounds)
    if not graph.pieces:
        raise NoStreetsError
    add_open_water(extract)
    extract.areas += (made_up := made_up_buildings(extract, graph))
    buildings = buildings_of(extract)
    footprints = Index(one.shape for one in buildings)
    ring, paths = enclose(graph, footprints, extract)
    paths += shore_walks(extract, ring.shape)
    extract.lines += paths
    above += paths
    streets = streets_of(graph, ring, footprints)
    flyovers = Flyovers(extract, streets, ring.shape)
    blocks = blocks_of(streets, footprints)
    sheets, frontages, town = Sheets(blocks), Frontages(blocks), ring.shape
    placed = [sited(one, frontages) for one in buildings]
    for one in placed:
        sheets.add_to(one.block, one.record)
    places = list(places_of(extract, placed, frontages, town))
    for home, place in places:
        sheets.add_to(home, place)
    for path in (one for one in above if is_path(one.tags)):
        way = way_of(path)
        for number, part in enumerate(lines_in(line(path.points).intersection(town))):
            points, name = points_of(part.simplify(25)), f"{way.id}-{number}"
            flat = records.flattened(points)
            sheets.add_at(points[0], records.Path(name, way.kind, flat, way.width_cm, way.name))
    garages = garages_of(placed, [one for _, one in places], frontages, footprints)
    for garage in garages:
        sheets.add_to(garage.block, garage.record)
    drives = [one.drive for one in garages]
    level = replace(extract, lines=[*flyovers.level_lines, *drives])
    land = Land(level, streets, footprints, town)
    land.kept_clear = Index([*flyovers.decks, *(line(one.points) for one in drives)])
    for ground in flyovers.ground():
        sheets.add_at(complex(*ground.points[:2]), ground)
    for block, fixture in fixtures_of(extract, land, blocks, frontages):
        if block:
            sheets.add_to(block, fixture)
        else:
            sheets.add_at(complex(*fixture.at), fixture)
    for fixture in (*implied_trees(extract, land), *monuments_of(extract, land)):
        sheets.add_at(complex(*fixture.at), fixture)
    squares = list(squares_under(town))
    for number, square in enumerate(squares):
        report(number / len(squares))
        for ground in ground_in(land, square):
            sheets.add_at(points_of(square.centroid)[0], ground)
    border = records.Border(records.TOWN_FORMAT, records.flattened(ring.points), ring.marked)
    border.neighbourhoods = neighbourhoods_of(extract)
    files = {BORDER_FILE: text_of([border]), **sheets.files()}
    levels = median(one.levels for one in buildings) if buildings else 3
    real = [one for one in streets if not one.is_border]
    return ImportedTown(
        files, real, len(buildings), len(places), levels, +extract.left_out, len(made_up)
    )
