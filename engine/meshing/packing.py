"""A tile as bytes, for one machine to make and another to draw.

It is `EVTL` and a zlib stream of: the key and the length of each array, as 64-bit integers; the
arrays; and the warnings, in JSON. An array is stored as the first bytes of all its rows, then the
second bytes, and so on, and indices as differences, both of which compress much better.
"""

import json
import zlib
from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from engine.core.materials import Surface
from engine.core.mesh import BUILDING_PASS_COUNT, MAX_VERTICES, Part, Pass, Vertex
from engine.core.structs import dtype_of, table
from engine.meshing.clusters import MAX_CLUSTERS, QUADRANTS, Bounds, Cluster
from engine.meshing.planting import Tree
from engine.meshing.tiles import Tile, TileKey
from engine.meshing.walls import MAX_WALLS, Wall

# Raise it whenever a tile's bytes change, in either form, since caches keep them for ever.
DRAWING_VERSION = 4
LARGEST_BYTES = 192 << 20  # the limit when unpacked; every pass could be full
_MAGIC = b"EVTL"
_FURTHEST_M = 1e5
_INDEX = np.dtype("<u4")
_ROWS: list[np.dtype[Any]] = [
    *(dtype_of(Vertex), _INDEX) * len(Pass),
    np.dtype(("<i8", (QUADRANTS + 1,))),
    *map(dtype_of, (Bounds, Cluster, Wall, Tree)),
    np.dtype(("<f8", (3,))),
    np.dtype(("<i8", (2, BUILDING_PASS_COUNT))),
]
_HEADER_BYTES = 8 * (len(TileKey._fields) + len(_ROWS))


class TileError(ValueError):
    """The bytes are not the tile that was asked for, or would be unsafe to draw."""


def _planes(rows: NDArray[Any], row: np.dtype[Any]) -> bytes:
    if row is _INDEX:
        rows = np.diff(rows, prepend=np.uint32(0))
    return np.frombuffer(rows.tobytes(), np.uint8).reshape(-1, row.itemsize).T.tobytes()


def _rows(planes: NDArray[np.uint8], row: np.dtype[Any]) -> NDArray[Any]:
    ordered = np.array(planes.reshape(row.itemsize, -1).T, order="C")
    rows = ordered.reshape(-1).view(row.base).reshape(-1, *row.shape)
    return rows.cumsum(dtype=np.uint32) if row is _INDEX else rows


def pack_tile(tile: Tile) -> bytes:
    others: list[Any] = [tile.index_starts, tile.bounds, tile.clusters, tile.walls, tile.trees]
    others += [tile.buildings, tile.building_vertices]
    arrays = [table(one) for one in (*(rows for part in tile.mesh for rows in part), *others)]
    header = np.array([*tile.key, *map(len, arrays)], "<i8").tobytes()
    body = b"".join(map(_planes, arrays, _ROWS))
    return _MAGIC + zlib.compress(header + body + json.dumps(tile.warnings).encode(), 4)


def _inflated(data: bytes) -> bytes:
    inflater = zlib.decompressobj()
    try:
        plain = inflater.decompress(data[len(_MAGIC) :], LARGEST_BYTES)
    except zlib.error:
        plain = b""
    if not (data.startswith(_MAGIC) and inflater.eof and len(plain) > _HEADER_BYTES):
        raise TileError("it is not a tile, or is damaged or cut off")
    return plain


def unpack_tile(data: bytes, key: TileKey, surfaces: Sequence[Surface]) -> Tile:
    """Raise `TileError` if the bytes are not a valid tile with this key."""
    plain = _inflated(data)
    level, i, j, *counts = np.frombuffer(plain, "<i8", _HEADER_BYTES // 8).tolist()
    if TileKey(level, i, j) != key:
        raise TileError("it is another tile")
    arrays: list[Any] = []
    start = _HEADER_BYTES
    for count, row in zip(counts, _ROWS, strict=True):
        if not 0 <= count * row.itemsize <= len(plain) - start:
            raise TileError("its arrays do not fit in it")
        arrays.append(_rows(np.frombuffer(plain, np.uint8, count * row.itemsize, start), row))
        start += count * row.itemsize
    try:
        warnings = tuple(map(str, json.loads(plain[start:])))
    except (ValueError, TypeError, RecursionError):
        raise TileError("its warnings are not a list") from None
    mesh = tuple(Part(*arrays[2 * one : 2 * one + 2]) for one in Pass)
    starts, bounds, clusters, walls, trees, buildings, owned = arrays[2 * len(Pass) :]
    tile = Tile(key, mesh, starts, bounds, clusters, walls, trees, buildings, owned, warnings)
    for what, check in (("meshes", _has_sound_meshes), ("lists", _has_sound_lists)):
        if not check(tile, surfaces):
            raise TileError(f"its {what} are out of bounds")
    return tile


def _within(values: NDArray[Any], low: Any, high: Any) -> bool:
    """Return whether all values are in a range, which also rules out NaN."""
    return bool(((low <= values) & (values <= high)).all())


def _are_near(*columns: NDArray[Any]) -> bool:
    return all(_within(np.abs(column), 0, _FURTHEST_M) for column in columns)


def _has_sound_meshes(tile: Tile, surfaces: Sequence[Surface]) -> bool:
    """Check a tile's indices, since neither kernels nor the driver do."""
    clusters, starts = table(tile.clusters), tile.index_starts
    if len(starts) != len(Pass) or len(clusters) > MAX_CLUSTERS:
        return False
    for one in Pass:
        vertices, indices = map(table, tile.mesh[one])
        own = clusters[clusters["draw_pass"] == one]
        edges = np.concatenate([[0], own["end"]])
        if not (
            len(vertices) <= MAX_VERTICES
            and len(indices) == edges[-1] == starts[one, -1] <= 3 * MAX_VERTICES
            and np.array_equal(own["first"], edges[:-1])
            and _within(np.diff(edges), 3, len(indices))
            and _within(starts[one], 0, len(indices))
            and not ((edges % 3).any() or (starts[one] % 3).any())
            and (not len(indices) or indices.max() < len(vertices))
            and _within(vertices["material"], 0, len(surfaces) - 1)
            and _are_near(vertices["x"], vertices["y"], vertices["z"])
        ):
            return False
    return _within(clusters["draw_pass"], 0, len(Pass) - 1)


def _has_sound_lists(tile: Tile, surfaces: Sequence[Surface]) -> bool:
    clusters, walls, trees = table(tile.clusters), table(tile.walls), table(tile.trees)
    bounds = table(tile.bounds)
    filled = bounds[~(bounds["east"] < bounds["west"])]  # an empty quadrant's are infinite
    sides = cast("tuple[str, ...]", bounds.dtype.names)
    species = [number for number, surface in enumerate(surfaces) if surface.tree]
    vertex_counts = [len(part.vertices) for part in tile.mesh[:BUILDING_PASS_COUNT]]
    return (
        len(bounds) == QUADRANTS
        and len(walls) <= MAX_WALLS
        and _are_near(*(boxes[side] for boxes in (filled, clusters["box"]) for side in sides))
        and _are_near(walls["start"], walls["end"], walls["top"], tile.buildings)
        and _are_near(trees["foot"], trees["height_m"], trees["facing"], trees["colour"])
        and all(_within(rows["quadrant"], 0, QUADRANTS - 1) for rows in (clusters, trees))
        and bool(np.isin(trees["material"], species).all())
        and len(tile.buildings) == len(tile.building_vertices)
        and _within(tile.building_vertices, 0, np.array(vertex_counts))
    )
