"""Picking among a million triangles, beside Bullet, the fastest ray test that Panda3D ships."""

import argparse
import itertools
import statistics
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from panda3d.bullet import (
    BulletRigidBodyNode,
    BulletTriangleMesh,
    BulletTriangleMeshShape,
    BulletWorld,
)
from panda3d.core import GeomVertexFormat, LPoint3, LVector3, TransformState

from content.design import load_design
from engine.city import City
from engine.core.mesh import Palette
from engine.core.mesh_measures import triangle_count
from engine.core.space import Vec
from engine.core.structs import table
from engine.meshing.tiles import WHOLE, Tile, TileKey
from engine.render.geoms import triangles, vertex_data
from engine.sim.movement import EYE_HEIGHT_M
from engine.sim.picking import Picker
from engine.sim.places import nearest_pavement
from engine.sim.position import Position
from engine.streaming.view import View
from engine.warm_up import warm_up
from tools.benchmarks.report import Figures, note
from tools.benchmarks.timing import timed

_TRIANGLES = 1_000_000
_RAYS, _PLACES = 1000, 20
_SPREAD_CM, _REACH_M = 30_000, 2000.0
_IN_THE_AIR_M = 150.0
_SAME_M = 0.002

Ray = tuple[Position, Vec]
Find = Callable[[Position, Vec], float | None]  # the distance


def _tiles(city: City, least_triangles: int) -> list[Tile]:
    """Make tiles of the nearest detail, from the origin outwards."""
    cells = sorted(itertools.product(range(-40, 40), repeat=2), key=lambda one: abs(complex(*one)))
    tiles: list[Tile] = []
    count = 0
    while count < least_triangles:
        tiles.append(city.mesher.tile(TileKey(0, *cells[len(tiles)])))
        count += triangle_count(tiles[-1].mesh)
    return tiles


def _rays(city: City, count: int) -> list[Ray]:
    """Half of the rays start from pavements, and half from the air."""
    random, rays = np.random.default_rng(0), []
    places = random.integers(-_SPREAD_CM, _SPREAD_CM, (_PLACES, 2)) @ [1, 1j]
    stances = [nearest_pavement(city, complex(place)) for place in places]
    for number in range(count):
        height_m, pitches_deg = (_IN_THE_AIR_M, (-70, -5)) if number % 2 else (0.0, (-20, 30))
        eye = stances[random.integers(_PLACES)].position.moved(0j, height_m + EYE_HEIGHT_M)
        view = View(eye, random.uniform(0, 360), random.uniform(*pitches_deg), 1.0, 1.0)
        rays.append((eye, view.axes[1]))
    return rays


def _solid_corners(tile: Tile, palette: Palette) -> NDArray[np.float32]:
    """List the corners of each triangle that stops a ray. The game's pass through leaves."""
    parts = []
    for vertices, indices in tile.mesh:
        corners = table(vertices)[table(indices)].reshape(-1, 3)
        corners = corners[table(palette.materials)["is_solid"][corners["material"][:, 0]] != 0]
        parts.append(np.stack([corners["x"], corners["y"], corners["z"]], -1))
    return np.concatenate(parts)


def _bullet_ray(tiles: Sequence[Tile], palette: Palette) -> Find:
    """Build a tree of boxes over each tile's triangles, and Bullet's own tree over the tiles."""
    world, normals = BulletWorld(), {}
    for tile in tiles:
        corners, mesh = _solid_corners(tile, palette), BulletTriangleMesh()
        data = vertex_data(corners.reshape(-1, 3), GeomVertexFormat.get_v3())
        mesh.add_geom(triangles(data, np.arange(3 * len(corners), dtype=np.uint32)))
        body, origin = BulletRigidBodyNode(str(tile.key)), tile.key.origin / 100
        body.add_shape(BulletTriangleMeshShape(mesh, dynamic=False))
        body.set_transform(TransformState.make_pos((origin.real, origin.imag, 0.0)))
        world.attach(body)
        normals[body.name] = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])

    def find(eye: Position, way: Vec) -> float | None:
        def is_front(hit: Any) -> bool:
            return bool(normals[hit.node.name][hit.triangle_index] @ way < 0)

        flat = eye.metres_from(0j)
        start = LPoint3(flat.real, flat.imag, eye.height_m)
        end = start + LVector3(*way) * _REACH_M
        nearest = world.ray_test_closest(start, end)
        if not nearest.has_hit():
            return None
        # Bullet's triangles have two sides, and the game's have only a front.
        if is_front(nearest):
            return float(_REACH_M * nearest.hit_fraction)
        hits = filter(is_front, world.ray_test_all(start, end).hits)
        return min((_REACH_M * hit.hit_fraction for hit in hits), default=None)

    return find


def run(options: argparse.Namespace, least_triangles: int = _TRIANGLES) -> Figures:
    note("pick")
    warm_up(lambda _: None)
    city = City(options.seed, load_design())
    tiles, palette = _tiles(city, least_triangles), city.design.dressing.palette
    rays = _rays(city, max(round(_RAYS * options.scale), 10))
    listing_s, picker = timed(lambda: Picker([(tile, WHOLE) for tile in tiles], palette), times=9)

    def own_ray(eye: Position, way: Vec) -> float | None:
        return hit.distance_m if (hit := picker.pick(eye, way, _REACH_M)) else None

    index_s, panda_ray = timed(_bullet_ray, tiles, palette)
    own, panda = zip(*((timed(own_ray, *one), timed(panda_ray, *one)) for one in rays), strict=True)
    own_ms, panda_ms = ([1000 * span_s for span_s, _ in results] for results in (own, panda))
    gaps_m = [abs((a or 0.0) - (b or 0.0)) for (_, a), (_, b) in zip(own, panda, strict=True)]
    return {
        "pick_ms": round(statistics.median(own_ms), 3),
        "pick_ms_p99": round(float(np.percentile(own_ms, 99)), 3),
        "panda_ms": round(statistics.median(panda_ms), 3),
        "panda_ms_p99": round(float(np.percentile(panda_ms, 99)), 3),
        "listing_ms": round(1000 * listing_s, 3),
        "panda_index_ms": round(1000 * index_s),
        "same_share": sum(gap_m < _SAME_M for gap_m in gaps_m) / len(rays),
        "hit_share": sum(distance_m is not None for _, distance_m in own) / len(rays),
        "rays": len(rays),
        "tiles": len(tiles),
        "triangles": sum(triangle_count(tile.mesh) for tile in tiles),
    }
