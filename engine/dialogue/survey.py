"""What the rules really build on lots, read off their meshes."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.mesh import MeshBuilder, Pass
from engine.core.plane import CM_PER_M, length, snap
from engine.core.structs import workspace
from engine.meshing.styles import Detail
from engine.navigation.geometry import Points, following, nearest_on_edges
from engine.world.quarters import Quarter

Indices = NDArray[np.intp]

_LOTS_AT_ONCE = 64  # keeps this thread's mesh, which is never given back, small
_SHOPFRONT_M = 2.0  # the highest that a shop window's sill is above the pavement
_HEADROOM_M = 2.2


def _batches(lots: Indices) -> Iterator[Indices]:
    return (lots[first : first + _LOTS_AT_ONCE] for first in range(0, len(lots), _LOTS_AT_ONCE))


def heights_m(city: City, quarter: Quarter, lots: Indices) -> list[float]:
    return [
        height
        for batch in _batches(lots)
        for height in city.mesher.build_lots(quarter, batch, Detail.FAR)["height"].tolist()
    ]


def shop_materials(city: City) -> list[int]:
    surfaces = enumerate(city.design.surfaces)
    return [index for index, one in surfaces if one.windows and min(one.windows.shelves) > 0]


def shopfronts(city: City, quarter: Quarter, lots: Indices) -> dict[int, complex]:
    """Return a world point on the window of each lot that shows shelves at street level."""
    found: dict[int, complex] = {}
    materials, part = shop_materials(city), workspace(MeshBuilder).parts[Pass.FACADE]
    for batch in _batches(lots):
        plots = city.mesher.build_lots(quarter, batch, Detail.MIDDLE)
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
        city.mesher.build_lots(quarter, batch, Detail.NEAR)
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
