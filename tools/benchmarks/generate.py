"""How fast one core makes layout and buildings, beside Greuter's grid city."""

import argparse
import statistics

from content.design import load_design
from engine.city import City, Design
from engine.meshing.tiles import TileKey
from engine.warm_up import warm_up
from engine.world.region import Region
from tools.benchmarks.grid_city import grid_tile_buildings
from tools.benchmarks.report import Figures, note
from tools.benchmarks.timing import timed

_PLACES = 7
_APART_CM = 700_000
_RADIUS_CM = 150_000
_FAR, _NEAR = 2, 0
_FAR_RADIUS_CM, _NEAR_RADIUS_CM = 100_000, 30_000


def _buildings_per_s(city: City, centre: complex, level: int, radius_cm: int) -> float:
    """Whole tiles are made, so the time includes the ground, the trees and the lamps."""
    cells = Region.around(centre, radius_cm).cells(TileKey(level, 0, 0).size_cm)
    tiles = (city.mesher.tile(TileKey(level, *cell)) for cell in cells)
    span_s, count = timed(lambda: sum(len(tile.buildings) for tile in tiles))
    return count / span_s


def _measure_place(seed: str, design: Design, place: int) -> dict[str, float]:
    city, centre = City(seed, design), complex(place * _APART_CM, 0)
    layout_s, _ = timed(city.layout.quarters_in, Region.around(centre, _RADIUS_CM))
    key = city.layout.rules.seed
    grid_s, grid_count = timed(lambda: sum(grid_tile_buildings(key, place, k) for k in range(256)))
    return {
        "layout_km2_s": (2 * _RADIUS_CM / 100_000) ** 2 / layout_s,
        "far_buildings_s": _buildings_per_s(city, centre, _FAR, _FAR_RADIUS_CM),
        "near_buildings_s": _buildings_per_s(city, centre, _NEAR, _NEAR_RADIUS_CM),
        "grid_baseline_buildings_s": grid_count / grid_s,
    }


def run(options: argparse.Namespace, place_count: int = _PLACES) -> Figures:
    note("generate")
    warm_up(lambda _: None)
    design = load_design()
    grid_tile_buildings(0, 0, 0)  # compiles the baseline
    places = [_measure_place(options.seed, design, place) for place in range(place_count)]
    return {key: round(statistics.median(place[key] for place in places), 1) for key in places[0]}
