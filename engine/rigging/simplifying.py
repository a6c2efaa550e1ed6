"""Making a heavy mesh lighter, by merging the vertices that are joined within each cell of a grid.

What is left are vertices of the original, so colours, images and morph targets need no blending.
Lips and lids that touch but are not joined stay apart.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from engine.face.pieces import Floats, Indices
from engine.rigging.sculpt import Sculpt

_MOST_TRIANGLES = 200_000
MAX_SHIFTS = 12_000_000  # vertices times morph targets
_AIM = 100_000
_MOST_TRIES = 12


def _groups(edges: Indices, count: int) -> Indices:
    graph = coo_array((np.ones(len(edges), bool), tuple(edges.T)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])


def _nearest(groups: Indices, distances: Floats) -> Indices:
    """Return for each vertex the one of its group with the least distance."""
    order = np.lexsort((distances, groups))
    return np.asarray(order[np.flatnonzero(np.diff(groups[order], prepend=-1))][groups])


def _seams(sculpt: Sculpt) -> Indices:
    """Return pairs of vertices that are in one place and move alike."""
    cells = np.rint(sculpt.points * (1e6 / np.ptp(sculpt.points)))
    moves = sum((np.abs(shifts).sum(axis=1) for shifts in sculpt.targets.values()), 0 * cells[:, 0])
    rows = np.column_stack([cells, np.rint(moves * (1e4 / np.ptp(sculpt.points)))])
    order = np.lexsort(rows.T)
    return np.column_stack([order[:-1], order[1:]])[~np.diff(rows[order], axis=0).any(axis=1)]


def simplified(sculpt: Sculpt, target_count: int) -> Sculpt:
    """Return the sculpt itself if it is light enough to have so many morph targets."""
    most_vertices = MAX_SHIFTS // max(target_count, 1)
    if len(sculpt.triangles) <= _MOST_TRIANGLES and len(sculpt.points) <= most_vertices:
        return sculpt
    aim = min(_AIM, most_vertices // 4)  # a triangle may have three vertices of its own
    points, triangles, seams = sculpt.points, sculpt.triangles, _seams(sculpt)
    edges = np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1, dtype="i4").reshape(-1, 2)
    sides = np.linalg.norm(points[edges[::3, 0]] - points[edges[::3, 1]], axis=1)
    size = max(np.median(sides), 1e-5 * np.ptp(points)) * np.sqrt(len(triangles) / aim)
    for _ in range(_MOST_TRIES):
        cells = ((points - points.min(axis=0)) / size).astype(np.int64) @ (1 << 40, 1 << 20, 1)
        inner = edges[cells[edges[:, 0]] == cells[edges[:, 1]]]
        groups = _groups(np.vstack([inner, seams]), len(points))
        corners = groups[triangles]
        is_left = (corners != np.roll(corners, 1, axis=1)).all(axis=1)
        if aim / 2 <= (count := is_left.sum()) <= 1.3 * aim:
            break
        size *= np.clip(np.sqrt(count / aim), 0.5, 2.0)
    if not 0 < count <= 1.3 * aim:
        raise ValueError(f"is too heavy, and cannot be simplified to {aim:,} triangles")
    middles = np.column_stack([np.bincount(groups, one) / np.bincount(groups) for one in points.T])
    places = _nearest(groups, np.square(points - middles[groups]).sum(axis=1))
    # Each side of a seam keeps its own paint, and both take one place, so that no crack opens.
    paints = _nearest(_groups(inner, len(points)), np.square(points - points[places]).sum(axis=1))
    used, corners = np.unique(paints[triangles[is_left]], return_inverse=True)
    light = sculpt.rebuilt(places[used], corners.reshape(-1, 3))
    vertices = sculpt.vertices[used]
    vertices["number"] = light.vertices["number"]
    return replace(light, vertices=vertices)
