"""Picking among a million triangles, beside Panda3D's own collision ray."""

import argparse
import itertools
import statistics
import time
from collections.abc import Callable, Sequence

import numpy as np
from panda3d.core import (
    CollisionHandlerQueue,
    CollisionNode,
    CollisionRay,
    CollisionTraverser,
    GeomNode,
    NodePath,
)

from content.design import load_design
from engine.city import City
from engine.core.mesh_measures import triangle_count
from engine.core.space import Vec
from engine.core.structs import table
from engine.meshing.tiles import WHOLE, Tile, TileKey
from engine.render.geoms import city_format, triangles, vertex_data
from engine.sim.movement import EYE_HEIGHT_M
from engine.sim.picking import Picker
from engine.sim.places import nearest_pavement
from engine.sim.position import Position
from engine.streaming.view import View
from engine.warm_up import warm_up
from tools.benchmarks.report import Figures, note

_TRIANGLES = 1_000_000
_RAYS, _PLACES = 1000, 20
_SPREAD_CM, _REACH_M = 30_000, 2000.0
_IN_THE_AIR_M = 150.0
_SAME_M = 0.02

Look = tuple[Position, Vec]
Find = Callable[[Position, Vec], float | None]  # the distance


def _tiles(city: City) -> list[Tile]:
    """The most detailed, from the origin outwards."""
    cells = sorted(itertools.product(range(-40, 40), repeat=2), key=lambda one: abs(complex(*one)))
    tiles: list[Tile] = []
    count = 0
    while count < _TRIANGLES:
        tiles.append(city.mesher.tile(TileKey(0, *cells[len(tiles)])))
        count += triangle_count(tiles[-1].mesh)
    return tiles


def _looks(city: City, count: int) -> list[Look]:
    """Half from pavements, and half from the air."""
    random, looks = np.random.default_rng(0), []
    places = random.integers(-_SPREAD_CM, _SPREAD_CM, (_PLACES, 2)) @ [1, 1j]
    stances = [nearest_pavement(city, complex(place)) for place in places]
    for number in range(count):
        height_m, pitches_deg = (_IN_THE_AIR_M, (-70, -5)) if number % 2 else (0.0, (-20, 30))
        eye = stances[random.integers(_PLACES)].position.moved(0j, height_m + EYE_HEIGHT_M)
        view = View(eye, random.uniform(0, 360), random.uniform(*pitches_deg), 1.0, 1.0)
        looks.append((eye, view.axes[1]))
    return looks


def _panda_ray(tiles: Sequence[Tile]) -> Find:
    """Over the same triangles, with a node for each tile and bounds for each of its passes."""
    root = NodePath("city")
    for tile in tiles:
        path = root.attach_new_node(GeomNode("tile"))
        path.set_pos(tile.key.origin.real / 100, tile.key.origin.imag / 100, 0.0)
        for vertices, indices in (part for part in tile.mesh if len(part.indices)):
            geom = triangles(vertex_data(table(vertices), city_format()), table(indices))
            geom.clear_bounds()
            path.node().add_geom(geom)
    ray, node = CollisionRay(), CollisionNode("ray")
    node.add_solid(ray)
    node.from_collide_mask, node.into_collide_mask = GeomNode.get_default_collide_mask(), 0
    traverser, queue = CollisionTraverser(), CollisionHandlerQueue()
    traverser.add_collider(root.attach_new_node(node), queue)
    root.get_bounds()

    def find(eye: Position, way: Vec) -> float | None:
        start = eye.metres_from(0j)
        ray.origin, ray.direction = (start.real, start.imag, eye.height_m), way
        traverser.traverse(root)
        gaps = (entry.get_surface_point(root) - ray.origin for entry in queue.entries)
        return min((float(gap.length()) for gap in gaps), default=None)

    return find


def _timed(find: Find, look: Look) -> tuple[float, float | None]:
    start_s = time.perf_counter()
    distance_m = find(*look)
    return 1000 * (time.perf_counter() - start_s), distance_m


def run(options: argparse.Namespace) -> Figures:
    note("pick")
    warm_up(lambda _: None)
    city = City(options.seed, load_design())
    tiles, looks = _tiles(city), _looks(city, max(round(_RAYS * options.scale), 10))
    listings_ms = []
    for _ in range(9):
        start_s = time.perf_counter()
        picker = Picker([(tile, WHOLE) for tile in tiles], city.design.dressing.palette)
        listings_ms.append(1000 * (time.perf_counter() - start_s))

    def own_ray(eye: Position, way: Vec) -> float | None:
        return hit.distance_m if (hit := picker.pick(eye, way, _REACH_M)) else None

    panda_ray = _panda_ray(tiles)
    own, panda = zip(
        *((_timed(own_ray, one), _timed(panda_ray, one)) for one in looks), strict=True
    )
    own_ms, panda_ms = ([ms for ms, _ in results] for results in (own, panda))
    gaps_m = [abs((a or 0.0) - (b or 0.0)) for (_, a), (_, b) in zip(own, panda, strict=True)]
    return {
        "pick_ms": round(statistics.median(own_ms), 3),
        "pick_ms_p99": round(float(np.percentile(own_ms, 99)), 3),
        "panda_ms": round(statistics.median(panda_ms), 3),
        "panda_ms_p99": round(float(np.percentile(panda_ms, 99)), 3),
        "listing_ms": round(statistics.median(listings_ms), 3),
        "same_share": round(statistics.mean(gap_m < _SAME_M for gap_m in gaps_m), 3),
        "rays": len(looks),
        "tiles": len(tiles),
        "triangles": sum(triangle_count(tile.mesh) for tile in tiles),
    }
