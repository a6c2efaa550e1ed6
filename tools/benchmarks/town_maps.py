"""Maps for the `town` scenario, and a check of a plan that uses none of the importer's code."""

import json
import math
import subprocess
import sys
import tomllib
from collections import defaultdict
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import osmium
import pyproj
import shapely
from osmium.osm.mutable import Node, Way

from tools.benchmarks.report import Figures

_NEAR_M, _STEP_M, _SLIT_M = 1.0, 5.0, 0.03
_GAP_DEG, _ID_STEP = 0.0002, 10**11
_ROADS = ("motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential")
_STREETS = (*_ROADS, "living_street", "pedestrian", "service")


def write_made_up_town(path: Path, size: int = 10) -> None:
    """Write a grid of named streets about 100 m apart, with four buildings in each block."""
    nodes: dict[tuple[float, float], int] = {}
    ways: list[Way] = []

    def add(points: list[tuple[float, float]], **tags: str) -> None:
        ids = [nodes.setdefault(one, len(nodes) + 1) for one in points]
        ways.append(Way(id=len(ways) + 1, nodes=ids, tags=tags))

    for k in range(size + 1):
        add([(k, j) for j in range(size + 1)], highway="residential", name=f"Avenue {k}")
        add([(i, k) for i in range(size + 1)], highway="residential", name=f"Street {k}")
    corners = [k + part for k in range(size) for part in (0.1, 0.55)]
    for x, y in ((x, y) for x in corners for y in corners):
        add([(x, y), (x + 0.35, y), (x + 0.35, y + 0.35), (x, y + 0.35), (x, y)], building="yes")
    with osmium.SimpleWriter(path) as writer:
        for (x, y), number in nodes.items():
            writer.add_node(Node(id=number, location=(10 + x * 0.0014, 50 + y * 0.0009)))
        for way in ways:
            writer.add_way(way)


def _elements(path: Path, kind: Any) -> Any:
    try:
        yield from osmium.FileProcessor(path, kind)
    except RuntimeError as error:
        raise RuntimeError(f"{path}: this scenario takes OSM XML or PBF: {error}") from None


def write_copies(source: Path, target: Path, count: int) -> None:
    """Write copies of a map side by side, in two rows."""
    places = np.array([(one.lon, one.lat) for one in _elements(source, osmium.osm.NODE)])
    step = np.ptp(places, axis=0) + _GAP_DEG
    with osmium.SimpleWriter(target) as writer:
        for kind in (osmium.osm.NODE, osmium.osm.WAY, osmium.osm.RELATION):
            for copy in range(count):
                (east, north), more = step * divmod(copy, 2), copy * _ID_STEP
                for one in _elements(source, kind):
                    if one.is_node():
                        own: Any = {"location": (one.lon + east, one.lat + north)}
                    elif one.is_way():
                        own = {"nodes": [node.ref + more for node in one.nodes]}
                    else:
                        own = {"members": [(k.type, k.ref + more, k.role) for k in one.members]}
                    writer.add(one.replace(id=one.id + more, **own))


def _is_named_street(tags: Any) -> bool:
    is_line_above = tags.get("tunnel", "no") == "no" and tags.get("area") != "yes"
    return bool(is_line_above and tags.get("highway") in _STREETS and "name" in tags)


def _mapped(path: Path, origin: list[float]) -> tuple[list[Any], dict[str, list[Any]]]:
    """Return each whole building, and the pieces of each named street above ground, in metres."""
    project = pyproj.Proj(proj="aeqd", lat_0=origin[0], lon_0=origin[1], ellps="WGS84")
    buildings, streets = list[Any](), defaultdict[str, list[Any]](list)

    def metres(nodes: Any) -> list[Any]:
        return [project(one.lon, one.lat) if one.location.valid() else None for one in nodes]

    processor: Any = osmium.FileProcessor(path).with_areas()
    for one in processor:
        if one.is_area() and one.tags.get("building", "no") != "no":
            buildings += [
                shapely.Polygon(metres(ring), [*map(metres, one.inner_rings(ring))])
                for ring in one.outer_rings()
            ]
        elif one.is_way() and _is_named_street(one.tags):
            pieces = (two for two in pairwise(metres(one.nodes)) if all(two))
            streets[one.tags["name"]] += map(shapely.LineString, pieces)
    return buildings, {name: pieces for name, pieces in streets.items() if pieces}


def _footprint(building: dict[str, Any]) -> Any:
    """A plan's footprint is one ring, with a slit to each courtyard."""
    shape = shapely.Polygon(np.array(building["footprint"]) / 100)
    return shape.buffer(_SLIT_M, join_style="mitre").buffer(-_SLIT_M, join_style="mitre")


def _is_drawn(building: Any, footprints: Any) -> bool:
    near = footprints.geometries[footprints.query(building)]
    gaps_m = shapely.hausdorff_distance(building.boundary, shapely.boundary(near))
    return bool((gaps_m <= _NEAR_M).any())


def faithfulness(map_path: Path, pack: Path, plan_path: Path) -> Figures:
    origin = tomllib.loads((pack / "town.toml").read_text("utf-8"))["town"]["origin"]
    buildings, streets = _mapped(map_path, origin)
    everything = [*buildings, *(one for pieces in streets.values() for one in pieces)]
    radius_m = math.ceil(np.abs(shapely.total_bounds(everything)).max())
    command = "map", plan_path, "--pack", pack, "--at=0,0", f"--radius={radius_m}"
    done = subprocess.run(
        [sys.executable, "-m", "game", *command], capture_output=True, text=True, check=False
    )
    if done.returncode:
        raise RuntimeError(done.stderr)
    plan, named = json.loads(plan_path.read_text("utf-8")), defaultdict(list)
    footprints = shapely.STRtree([_footprint(one) for one in plan["buildings"]])
    for one in (*plan["streets"], *plan.get("paths", ())):
        named[one.get("name")].append(np.array(one["points"]) / 100)
    is_near = []
    for name, pieces in streets.items():
        points = shapely.points(shapely.get_coordinates(shapely.segmentize(pieces, _STEP_M)))
        is_near.append(shapely.dwithin(shapely.MultiLineString(named[name]), points, _NEAR_M))
    drawn = sum(_is_drawn(one, footprints) for one in buildings)
    return {
        "mapped_buildings": len(buildings),
        "buildings_share": round(drawn / max(len(buildings), 1), 3),
        "named_streets": len(streets),
        "named_streets_share": round(
            sum(bool(one.all()) for one in is_near) / max(len(streets), 1), 3
        ),
    }
