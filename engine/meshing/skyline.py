"""Tiles of the city beyond the far level, made from quarters' outlines and districts.

Only where that finds towers or a landmark are the real lots worked out. The tallest of their
buildings are kept as they are, so what stands out from afar is what is there on arrival. So are
bridges, piers, and the largest buildings of a real town.
"""

from dataclasses import replace
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from engine.core.mesh import BUILDING_PASS_COUNT, MeshBuilder, Pass, take_mesh
from engine.core.plane import CM_PER_M
from engine.core.structs import Array, table, used, workspace
from engine.core.threads import SPARE_CORES
from engine.grammar.state import Machine, Plot
from engine.meshing.clusters import QUADRANTS, Clusters, find_clusters
from engine.meshing.distant_reserves import colour_ground, distant_ground, with_largest_buildings
from engine.meshing.mesher import Mesher, Purpose
from engine.meshing.planting import Tree
from engine.meshing.plots import Plots
from engine.meshing.scatter import (
    CELLS_ALONG,
    LAWN_M,
    QUADRANT_CELLS,
    Scatter,
    finish_quadrant,
    scatter_lots,
)
from engine.meshing.styles import Detail
from engine.meshing.tiles import Tile, TileKey
from engine.meshing.walls import Wall
from engine.world.quarters import Outline, Quarter
from engine.world.region import Region
from engine.world.site import Site

LEVELS = (4, 5)
_TOWER_M = 50.0
_MOST_TOWERS = 100  # in a tile
_REMEMBERED_QUARTERS = 48


class _Lots(NamedTuple):
    plots: NDArray[Any]
    corners: NDArray[Any]  # which the plots' `first_corner` counts from


class SkylineMesher:
    def __init__(self, mesher: Mesher) -> None:
        # A layout of its own, so that the quarters round the player stay remembered.
        self._mesher = Mesher(mesher.layout.apart(_REMEMBERED_QUARTERS), mesher.dressing)

    def tile(self, key: TileKey) -> Tile:
        mesher, mesh, slopes = self._mesher, workspace(MeshBuilder), workspace(Machine).slopes
        outlines = mesher.layout.outlines_in(key.square)
        reserved = [self._quarter(one) for one in outlines if one.index < 0]
        scatter, tall_quarters = self._scatter(key, outlines, reserved)
        rivers = [one.outline for one in reserved if not one.mapped]
        towers, tallest_m = self._towers(key, [*tall_quarters, *rivers])
        town = with_largest_buildings(reserved, key)
        grounds = [replace(one, ground=distant_ground(one, key)) for one in reserved]
        mesher.start()
        parts, index_starts = table(mesh.parts), np.zeros((len(Pass), QUADRANTS + 1), np.int64)
        for quadrant in range(QUADRANTS):
            square = key.square_of(quadrant)
            self._add_town(town, square, key.origin)
            mesher.survey(square, key.origin)
            for plots, corners in towers:
                sides = plots["anchor"][:, :2] >= key.size_cm / CM_PER_M / 2
                is_here = (sides[:, 0] + 2 * sides[:, 1] == quadrant) | plots["is_clipped"]
                self._build(_Lots(plots[is_here], corners))
            firsts = cast("Array[int]", parts["vertex_count"][:BUILDING_PASS_COUNT].copy())
            own = scatter.plots[quadrant * QUADRANT_CELLS : (quadrant + 1) * QUADRANT_CELLS]
            built = cast("Array[Plot]", self._build(_Lots(own, table(scatter.corners))))
            finish_quadrant(scatter, quadrant, built, firsts, tallest_m, slopes, mesh)
            mesher.add_shapes(grounds, square, key.origin, LAWN_M)
            index_starts[:, quadrant + 1] = parts["index_count"]
        mesher.dressing.planter.take_trees(
            mesh.parts[Pass.PLAIN], index_starts[Pass.PLAIN].tolist()
        )
        clusters, starts = workspace(Clusters), cast("Array[int]", index_starts.ravel())
        find_clusters(mesh, starts, key.size_cm / CM_PER_M / 4, clusters)
        return Tile(
            key=key,
            mesh=take_mesh(mesh),
            index_starts=index_starts,
            bounds=used(clusters.quadrants, QUADRANTS),
            clusters=used(clusters.items, clusters.count),
            walls=Wall.rows(0),
            trees=Tree.rows(0),
            buildings=np.zeros((0, 3)),
            building_vertices=np.zeros((0, 2, BUILDING_PASS_COUNT), np.int64),
            warnings=(),
        )

    def _quarter(self, outline: Outline) -> Quarter:
        SPARE_CORES.give_way()
        return self._mesher.layout.quarter(outline)

    def _add_town(self, quarters: list[Quarter], square: Region, origin: complex) -> None:
        for quarter in (one for one in quarters if one.outline.bounds.touches(square)):
            SPARE_CORES.give_way()
            first = int(workspace(Plots).count)
            self._mesher.add_plots(quarter, square, origin, Detail.FAR)
            self._mesher.build(first, Detail.FAR)

    def _scatter(
        self, key: TileKey, outlines: list[Outline], reserved: list[Quarter]
    ) -> tuple[Scatter, list[Outline]]:
        """Also list the quarters that have a landmark, or whose sample has a tower."""
        mesher, dressing = self._mesher, self._mesher.dressing
        scatter = Scatter.new(origin=key.origin, is_sparse=key.level == LEVELS[-1])
        scatter.cell_m = key.size_cm / CM_PER_M / CELLS_ALONG
        table(scatter.plots)["address"] = table(scatter.plots)["stand_by_address"] = -1
        mesher.start()
        mesher.survey(key.square, key.origin)
        city = mesher.layout.rules, dressing.styles, dressing.palette, workspace(Machine).slopes
        scatter.quay_m = dressing.styles.quay_m if mesher.layout.has_quays else 0.0
        if reserved:
            colour_ground(dressing, reserved[0].district, scatter)
        tall = {
            number
            for number, outline in enumerate(outlines)
            if outline.index >= 0
            and scatter_lots(*city, outline.points, number, workspace(Site), scatter)
        }
        heights_m = self._build(_Lots(table(scatter.plots), table(scatter.corners)))["height"]
        tall.update(table(scatter.quarters)[heights_m > _TOWER_M].tolist())
        return scatter, [outlines[number] for number in sorted(tall)]

    def _towers(self, key: TileKey, outlines: list[Outline]) -> tuple[list[_Lots], float]:
        """Return the lots of landmarks and of the tallest towers, and the height to be under."""
        mesher, found, heights_m = self._mesher, [], []
        for outline in outlines:
            SPARE_CORES.give_way()
            plots = mesher.start()
            mesher.add_plots(mesher.layout.quarter(outline), key.square, key.origin, Detail.FAR)
            mesher.build(0, Detail.FAR, Purpose.HEIGHTS)
            built = table(used(plots.items, plots.count))
            found.append(_Lots(built, table(used(plots.corners, plots.corner_count))))
            heights_m += built["height"].tolist()
        least_m = max([_TOWER_M, *sorted(heights_m, reverse=True)[_MOST_TOWERS:][:1]])
        kept = (_Lots(one[(one["height"] > least_m) | one["is_clipped"]], at) for one, at in found)
        return [one for one in kept if len(one.plots)], least_m

    def _build(self, lots: _Lots) -> NDArray[Any]:
        """Add buildings to this thread's mesh. The plots returned are valid until the next call."""
        SPARE_CORES.give_way()
        plots = workspace(Plots)
        plots.count, plots.corner_count = len(lots.plots), len(lots.corners)
        plots.items[: plots.count], plots.corners[: plots.corner_count] = lots
        plots.items[: plots.count]["fault"] = 0
        self._mesher.build(0, Detail.FAR)
        return plots.items[: plots.count]
