"""What can be told of a mesh from how its triangles join."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from engine.morphing.landmarks import Floats

_SMOOTHINGS = 2


class Surface(NamedTuple):
    points: Floats
    triangles: NDArray[Any]

    def _edges(self) -> NDArray[Any]:
        """Return each edge once for each of its triangles, with the lower vertex first."""
        pairs = np.stack([self.triangles, np.roll(self.triangles, 1, axis=1)], axis=-1)
        return np.sort(pairs.reshape(-1, 2).astype(np.int64), axis=1)

    def _graph(self) -> Any:
        count = len(self.points)
        first, second = np.divmod(np.unique(self._edges() @ (count, 1)), count)
        lengths = np.linalg.norm(self.points[first] - self.points[second], axis=1) + 1e-12
        half = csr_array((lengths, (first, second)), shape=(count, count))
        return half + half.T

    def open_edges(self) -> NDArray[Any]:
        """Return the pairs of vertices that have a triangle on one side only."""
        count = len(self.points)
        keys, uses = np.unique(self._edges() @ (count, 1), return_counts=True)
        return np.column_stack(np.divmod(keys[uses == 1], count))

    def sewn(self) -> tuple["Surface", NDArray[Any]]:
        """Join seams, only at open edges so lips can part. Also return each vertex's new index."""
        count = len(self.points)
        is_inner = np.ones(count, bool)
        is_inner[self.open_edges()] = False
        cells = np.rint(self.points * (1e6 / np.ptp(self.points))) + 0.0
        rows = np.column_stack([cells, is_inner * (1 + np.arange(count))])
        _, first, numbers = np.unique(rows, axis=0, return_index=True, return_inverse=True)
        return Surface(self.points[first], numbers.ravel()[self.triangles]), numbers.ravel()

    def islands(self) -> NDArray[Any]:
        """Return the number of the connected piece that each vertex is in."""
        return np.asarray(connected_components(self._graph(), directed=False)[1])

    def only(self, is_kept: NDArray[np.bool_]) -> "Surface":
        whole = self.triangles[is_kept[self.triangles].all(axis=1)]
        return Surface(self.points[is_kept], (np.cumsum(is_kept) - 1)[whole])

    def nearest(self, place: Floats) -> int:
        return int(np.square(self.points - place).sum(axis=1).argmin())

    def first_hit(self, start: Floats, heading: Floats) -> Floats | None:
        """Return where a ray first meets the surface, from either side."""
        a, b, c = self.points[self.triangles.T] - start
        shares = np.column_stack([np.cross(p, q) @ heading for p, q in ((b, c), (c, a), (a, b))])
        is_hit = ((shares >= 0).all(axis=1) | (shares <= 0).all(axis=1)) & shares.any(axis=1)
        shares = shares[is_hit] / shares[is_hit].sum(axis=1, keepdims=True)
        places = np.einsum("tc,ctk->tk", shares, np.array([a, b, c])[:, is_hit])
        places = places[places @ heading > 0]
        return np.asarray(start + places[(places @ heading).argmin()]) if len(places) else None

    def ways_from(self, vertices: list[int]) -> Floats:
        """Return the distance along edges from each of `vertices` to every vertex."""
        return np.asarray(dijkstra(self._graph(), indices=vertices))

    def path(self, start: int, end: int) -> NDArray[Any]:
        """Return the vertices of the shortest path along edges, from its end."""
        before, path = dijkstra(self._graph(), indices=start, return_predecessors=True)[1], [end]
        while before[path[-1]] >= 0:
            path.append(before[path[-1]])
        return np.array(path)

    def banks_of(self, path: NDArray[Any]) -> NDArray[Any]:
        """Return a label for the triangles along each side of a path, and -1 for all others."""
        count, edges = len(self.points), self._edges()
        on_path = np.sort(np.column_stack([path[1:], path[:-1]])) @ (count, 1)
        touches = np.isin(edges, path[1:-1]).any(axis=1)
        rows = (touches & ~np.isin(edges @ (count, 1), on_path)).nonzero()[0]
        columns = np.unique(edges[rows] @ (count, 1), return_inverse=True)[1]
        joins = csr_array(
            (np.ones(len(rows)), (rows // 3, columns)), (len(self.triangles), len(rows))
        )
        banks = connected_components(joins @ joins.T, directed=False)[1]
        return np.where(touches.reshape(-1, 3).any(axis=1), banks, -1)

    def curvatures(self) -> Floats:
        """Return the mean curvature: how fast the normal turns along the edges of each vertex."""
        a, b, c = self.points[self.triangles.T]
        corners, count = self.triangles.ravel(), len(self.points)
        areas = np.cross(b - a, c - a).repeat(3, axis=0)
        normals = np.stack([np.bincount(corners, part, count) for part in areas.T], axis=-1)
        normals = normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
        graph = self._graph().tocoo()
        first, second = graph.row, graph.col
        turns = (normals[first] - normals[second]) * (self.points[first] - self.points[second])
        bends, sizes = turns.sum(axis=1), graph.data**2
        for _ in range(_SMOOTHINGS):
            bends, sizes = (np.bincount(first, one, count)[second] for one in (bends, sizes))
        total = np.maximum(np.bincount(first, sizes, count), 1e-30)
        return np.asarray(np.bincount(first, bends, count) / total)
