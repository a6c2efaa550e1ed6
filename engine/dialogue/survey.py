"""What the rules really build on lots, read off their meshes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.mesh import MeshBuilder, Pass
from engine.core.plane import CM_PER_M, length, snap
from engine.core.structs import Array, table, workspace
from engine.meshing.styles import Detail
from engine.navigation.geometry import Points, following, nearest_on_edges
from engine.world.lots import Lot
from engine.world.quarters import Quarter

Indices = NDArray[np.intp]

_LOTS_AT_ONCE = 64  # keeps this thread's mesh, which is never given back, small
_SHOPFRONT_M = 2.0  # the highest that a shop window's sill is above the pavement
_HEADROOM_M = 2.2


def _build(city: City, quarter: Quarter, lots: Indices, detail: Detail) -> NDArray[Any]:
    """Fill this thread's mesh, in metres from the quarter's origin. Return a plot for each lot."""
    chosen = cast("Array[Lot]", table(quarter.lots)[lots])
    alone = replace(quarter, lots=chosen, blocks=cast("Any", quarter.blocks[:0]))
    plots = city.mesher.start()
    city.mesher.add_plots(alone, quarter.outline.bounds, quarter.origin, detail)
    city.mesher.build(0, detail)
    return plots.items[: plots.count]


def _batches(lots: Indices) -> Iterator[Indices]:
    return (lots[first : first + _LOTS_AT_ONCE] for first in range(0, len(lots), _LOTS_AT_ONCE))


def heights_m(city: City, quarter: Quarter, lots: Indices) -> list[float]:
    return [
        height
        for batch in _batches(lots)
        for height in _build(city, quarter, batch, Detail.FAR)["height"].tolist()
    ]


def shop_materials(city: City) -> list[int]:
    surfaces = enumerate(city.design.surfaces)
    return [index for index, one in surfaces if one.windows and min(one.windows.shelves) > 0]


def shopfronts(city: City, quarter: Quarter, lots: Indices) -> dict[int, complex]:
    """Return a world point on the window of each lot that shows shelves at street level."""
    found: dict[int, complex] = {}
    materials, part = shop_materials(city), workspace(MeshBuilder).parts[Pass.FACADE]
    for batch in _batches(lots):
        plots = _build(city, quarter, batch, Detail.MIDDLE)
        vertices = part.vertices[: part.vertex_count]
        shelves = np.isin(vertices["material"], materials).nonzero()[0]
        owners = np.searchsorted(plots["vertex_ends"][:, Pass.FACADE], shelves, side="right")
        is_low = vertices["z"][shelves] < plots["anchor"][owners, 2] + _SHOPFRONT_M
        shelves, owners = shelves[is_low], owners[is_low]
        for owner, first in zip(*np.unique(owners, return_index=True), strict=True):
            sill = vertices[shelves[first : first + 2]]
            point = complex(sill["x"].mean(dtype=float), sill["y"].mean(dtype=float))
            found[int(batch[owner])] = quarter.origin + snap(point * CM_PER_M)
    return found


def obstacles(city: City, quarter: Quarter, lots: Indices) -> Points:
    """Return the triangles below head height on some lots, as rows of three world points."""
    found = [np.zeros((0, 3), complex)]
    for batch in _batches(lots):
        _build(city, quarter, batch, Detail.NEAR)
        for draw_pass in Pass:
            part = workspace(MeshBuilder).parts[draw_pass]
            corners = part.vertices[: part.vertex_count][part.indices[: part.index_count]]
            corners = corners.reshape(-1, 3)
            corners = corners[corners["rise"].min(axis=1) < _HEADROOM_M]
            flat = corners["x"].astype(float) + 1j * corners["y"].astype(float)
            found.append(flat * CM_PER_M + quarter.origin)
    return np.concatenate(found)


def is_clear(triangles: Points, point: complex, margin_cm: float) -> bool:
    if not len(triangles):
        return True
    starts = (triangles - point).T
    ends = following(starts)
    turns = starts.real * ends.imag - starts.imag * ends.real
    is_inside = (turns > 0.0).all(axis=0) | (turns < 0.0).all(axis=0)
    _, nearest = nearest_on_edges(starts.ravel(), ends.ravel(), 0j)
    return not is_inside.any() and length(nearest) >= margin_cm
