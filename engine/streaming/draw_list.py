"""Which of a tile's clusters to draw, nearest first, so that hidden pixels cost little."""

import math
from typing import cast

import numpy as np
from numpy.typing import NDArray

from engine.core.jit import short_kernel
from engine.core.mesh import MAX_VERTICES, Pass
from engine.core.plane import length
from engine.core.structs import Array, Struct, UInt32, array, workspace
from engine.meshing.clusters import Cluster
from engine.meshing.tiles import Tile
from engine.streaming.occlusion import Horizon, centre_of, is_visible

# A list is kept until it lacks something, or is this many times as long as it need be.
_MOST_EXCESS = 1.25


class _Gathered(Struct):
    indices: Array[UInt32] = array(3 * MAX_VERTICES)


@short_kernel
def rank_clusters(
    horizon: Horizon,
    clusters: Array[Cluster],
    shift: complex,
    mask: int,
    drawn: Array[float],
    wanted: Array[float],
) -> bool:
    """Give each cluster its distance, infinite if it is hidden. Return whether `drawn` is stale."""
    is_stale, drawn_size, wanted_size = False, 0, 0
    for index in range(len(clusters)):
        cluster, is_drawn = clusters[index], drawn[index] < math.inf
        is_offered = mask >> cluster.quadrant & 1 == 1
        is_wanted = is_offered and is_visible(horizon, cluster.box, shift)
        wanted[index] = length(centre_of(cluster.box) + shift) if is_wanted else math.inf
        is_stale |= (is_wanted and not is_drawn) or (is_drawn and not is_offered)
        drawn_size += is_drawn * (cluster.end - cluster.first)
        wanted_size += is_wanted * (cluster.end - cluster.first)
    return is_stale or drawn_size > _MOST_EXCESS * wanted_size


@short_kernel
def gather_indices(
    clusters: Array[Cluster],
    order: Array[int],
    draw_pass: int,
    indices: Array[UInt32],
    out: _Gathered,
) -> int:
    count = 0
    for place in range(len(order)):
        cluster = clusters[order[place]]
        for k in range(cluster.first, cluster.end if cluster.draw_pass == draw_pass else 0):
            out.indices[count] = indices[k]
            count += 1
    return count


class DrawList:
    def __init__(self, tile: Tile) -> None:
        self.tile = tile
        self._drawn, self._wanted = np.full((2, len(tile.clusters)), math.inf)
        self._order = cast("Array[int]", np.zeros(0, np.int64))

    def refresh(self, horizon: Horizon, shift: complex, mask: int) -> bool:
        """List the quadrants in `mask`, with the tile `shift` from the eye. True means a change."""
        if not rank_clusters(horizon, self.tile.clusters, shift, mask, self._drawn, self._wanted):
            return False
        self._drawn, self._wanted = self._wanted, self._drawn
        count = np.count_nonzero(self._drawn < math.inf)
        self._order = self._drawn.argsort(kind="stable")[:count]
        return True

    def indices(self, draw_pass: Pass) -> NDArray[np.uint32]:
        """The array returned is valid only until the next call."""
        out, indices = workspace(_Gathered), self.tile.mesh[draw_pass].indices
        count = gather_indices(self.tile.clusters, self._order, int(draw_pass), indices, out)
        return out.indices[:count]

    def triangle_count(self) -> int:
        return sum(len(self.indices(draw_pass)) for draw_pass in Pass) // 3
