"""Meshing a tile: the ground and the rules' buildings, quadrant by quadrant."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import pairwise
from typing import Any, cast
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from engine.core.mesh import Mesh, MeshBuilder, Palette, Pass, clear_mesh, take_mesh
from engine.core.plane import CM_PER_M
from engine.core.structs import Array, table, used, workspace
from engine.grammar.compiler import RuleBook
from engine.grammar.machine import run_rules
from engine.grammar.state import Machine, Plot, PlotCorner
from engine.meshing.canvas import GroundCanvas
from engine.meshing.clusters import QUADRANTS, Clusters, find_clusters
from engine.meshing.ground import mesh_ground
from engine.meshing.mapped_plots import MappedPlots
from engine.meshing.planting import Planter
from engine.meshing.plots import Plots, collect_fixtures, collect_plots
from engine.meshing.shapes import mesh_markings, mesh_shapes
from engine.meshing.styles import Detail, Styles
from engine.meshing.terraces import mesh_terraces
from engine.meshing.tiles import Tile, TileKey
from engine.meshing.trials import Verdict, try_start_rules
from engine.meshing.walls import Walls, find_walls
from engine.world.blocks import Block
from engine.world.covers import NO_GROUND
from engine.world.kinds import PlaceDesign
from engine.world.layout import Layout
from engine.world.lots import Lot
from engine.world.quarters import Mapped, Quarter
from engine.world.region import Region
from engine.world.terrain import survey_slopes

Warnings = tuple[str, ...]
_CLUSTER_SPANS_M = (14.0, 24.0, 48.0)  # for each level of detail
_MARGIN_CM = 40_000 * (1 + 1j)  # the land that a square's objects may stand on


class Purpose(Enum):
    """What buildings are made for, which decides how far heavy rules are simplified."""

    DRAWING = auto()
    PLAN = auto()  # only as far as their budget demands, so that a plan stays the same
    HEIGHTS = auto()
    DOORS = auto()


@dataclass(frozen=True)
class Dressing:
    rule_book: RuleBook
    styles: Styles
    palette: Palette
    planter: Planter
    places: PlaceDesign


class Mesher:
    """Any thread may call any method of a mesher."""

    def __init__(self, layout: Layout, dressing: Dressing) -> None:
        self.layout = layout
        self.dressing = dressing
        self._verdicts: list[Verdict] | None = None
        self._mapped: WeakKeyDictionary[Mapped, MappedPlots] = WeakKeyDictionary()

    def tile(self, key: TileKey) -> Tile:
        mesh, plots = workspace(MeshBuilder), self.start()
        parts = table(mesh.parts)
        quarters = self.layout.quarters_in(key.square)
        index_starts = np.zeros((len(Pass), QUADRANTS + 1), np.int64)
        vertex_starts = []  # each plot's first vertex, in the passes that buildings use
        for quadrant in range(QUADRANTS):
            square = key.square_of(quadrant)
            first_plot = plots.count
            within = [quarter for quarter in quarters if quarter.outline.bounds.touches(square)]
            first_vertices = parts["vertex_count"][None, : Pass.ROAD].copy()
            self._add_square(within, square, key.origin, key.detail)
            ends = plots.items[first_plot : plots.count]["vertex_ends"]
            vertex_starts.append(np.concatenate([first_vertices, ends])[:-1])
            index_starts[:, quadrant + 1] = parts["index_count"]
        plain_starts = index_starts[Pass.PLAIN].tolist()
        trees = self.dressing.planter.take_trees(mesh.parts[Pass.PLAIN], plain_starts)
        clusters, walls = workspace(Clusters), workspace(Walls)
        starts = cast("Array[int]", index_starts.ravel())
        find_clusters(mesh, starts, _CLUSTER_SPANS_M[key.detail], clusters)
        find_walls(mesh, self.dressing.palette, walls)
        done = plots.items[: plots.count]
        is_building = plots.is_building[: plots.count].astype(bool)
        buildings, first_vertices = done[is_building], np.concatenate(vertex_starts)[is_building]
        return Tile(
            key=key,
            mesh=take_mesh(mesh),
            index_starts=index_starts,
            bounds=used(clusters.quadrants, QUADRANTS),
            clusters=used(clusters.items, clusters.count),
            walls=used(walls.items, walls.count),
            trees=trees,
            buildings=np.column_stack([buildings["anchor"][:, :2], buildings["height"]]),
            building_vertices=np.stack([first_vertices, buildings["vertex_ends"]], axis=1),
            warnings=self._warnings(plots),
        )

    def square(self, square: Region, origin: complex, detail: Detail) -> tuple[Mesh, Warnings]:
        """Return what a tile would hold, for any square that is no larger than one."""
        plots = self.start()
        self._add_square(self.layout.quarters_in(square), square, origin, detail)
        mesh = self.dressing.planter.with_trees(take_mesh(workspace(MeshBuilder)))
        return mesh, self._warnings(plots)

    def _add_square(
        self, quarters: Sequence[Quarter], square: Region, origin: complex, detail: Detail
    ) -> None:
        mesh, plots, styles = workspace(MeshBuilder), workspace(Plots), self.dressing.styles
        plot_ends = [plots.count]
        for quarter in quarters:
            self.add_plots(quarter, square, origin, detail)
            plot_ends.append(plots.count)
        self.build(plot_ends[0], detail)
        corners = cast("Array[PlotCorner]", plots.corners[: plots.corner_count])
        # The ground is last, since buildings hide much of it.
        for quarter, (first, end) in zip(quarters, pairwise(plot_ends), strict=True):
            canvas = self._canvas(quarter, square, origin, detail)
            own = cast("Array[Plot]", plots.items[first:end])
            mesh_terraces(canvas, styles, own, corners, mesh)
            mesh_streets = mesh_markings if quarter.mapped else mesh_ground
            mesh_streets(canvas, styles, quarter.blocks, quarter.sides, mesh)
            if len(quarter.ground.shapes):
                mesh_shapes(canvas, styles, *quarter.ground, mesh)

    def add_shapes(
        self, quarters: Sequence[Quarter], square: Region, origin: complex, lift_m: float
    ) -> None:
        """Add the far ground that quarters give as shapes, moved up. It uses up a `survey`."""
        table(workspace(GroundCanvas).slopes.heights)[:] += lift_m
        for quarter in quarters:
            canvas = self._canvas(quarter, square, origin, Detail.FAR)
            mesh_shapes(canvas, self.dressing.styles, *quarter.ground, workspace(MeshBuilder))

    def _warnings(self, plots: Plots) -> Warnings:
        done = plots.items[: plots.count]
        failures = set(done[done["fault"] != 0][["fault", "fault_address"]].tolist())
        return tuple(self.dressing.rule_book.explain(*failure) for failure in sorted(failures))

    def start(self) -> Plots:
        """Empty this thread's mesh and list of plots."""
        if self._verdicts is None:
            dressing, districts = self.dressing, self.layout.rules.district_count
            self._verdicts = try_start_rules(
                dressing.rule_book.program, dressing.palette, dressing.styles, districts
            )
        clear_mesh(workspace(MeshBuilder))
        plots = workspace(Plots)
        plots.count = plots.corner_count = plots.part_count = 0
        return plots

    def survey(self, square: Region, origin: complex) -> None:
        """Tell this thread's rules the land that they build on, and the square to clip to."""
        slopes, machine = workspace(GroundCanvas).slopes, workspace(Machine)
        low, high = complex(square.west, square.south), complex(square.east, square.north)
        survey_slopes(self.layout.rules, low - _MARGIN_CM, high + _MARGIN_CM, origin, slopes)
        machine.slopes = slopes
        machine.square[:] = (low - origin) / CM_PER_M, (high - origin) / CM_PER_M

    def add_plots(self, quarter: Quarter, square: Region, origin: complex, detail: Detail) -> None:
        """All the plots added since `start` or `build` must be in one square."""
        self.survey(square, origin)
        canvas, styles = self._canvas(quarter, square, origin, detail), self.dressing.styles
        lots, plots = (quarter.lots, quarter.lot_corners), workspace(Plots)
        if quarter.mapped is None:
            collect_plots(canvas, styles, *lots, quarter.blocks, quarter.sides, plots)
            return
        self._add_mapped(quarter, quarter.mapped, canvas, None)
        if len(quarter.blocks) or len(quarter.ground.shapes):
            collect_fixtures(canvas, styles, quarter.mapped.fixtures, quarter.sides, plots)

    def _add_mapped(
        self, quarter: Quarter, mapped: Mapped, canvas: GroundCanvas, lots: NDArray[np.intp] | None
    ) -> None:
        if mapped.buildings:
            if (known := self._mapped.get(mapped)) is None:
                style = self.dressing.styles.districts[quarter.district]
                known = MappedPlots(quarter, mapped, self.dressing.places, style)
                self._mapped[mapped] = known
            known.add(canvas, workspace(Machine), workspace(Plots), lots)

    def build_lots(
        self,
        quarter: Quarter,
        lots: NDArray[np.intp],
        detail: Detail,
        purpose: Purpose = Purpose.DRAWING,
    ) -> NDArray[Any]:
        """Fill this thread's mesh, in metres from the quarter's origin, and return the plots."""
        plots, bounds = self.start(), quarter.outline.bounds
        if quarter.mapped:
            self.survey(bounds, quarter.origin)
            canvas = self._canvas(quarter, bounds, quarter.origin, detail)
            self._add_mapped(quarter, quarter.mapped, canvas, lots)
            plots.items[: plots.count]["is_clipped"] = False
        else:
            chosen = cast("Array[Lot]", table(quarter.lots)[lots])
            alone = replace(quarter, lots=chosen, blocks=Block.rows(0), ground=NO_GROUND)
            self.add_plots(alone, bounds, quarter.origin, detail)
        self.build(0, detail, purpose)
        return plots.items[: plots.count]

    def build(self, first_plot: int, detail: Detail, purpose: Purpose = Purpose.DRAWING) -> None:
        """Run the rules on the plots from `first_plot` on."""
        plots = workspace(Plots)
        batch = plots.items[first_plot : plots.count]
        batch["simplification"], batch["is_mass_only"] = 0, purpose == Purpose.HEIGHTS
        batch["is_undrawn"], is_exact = (
            purpose == Purpose.DOORS,
            purpose in (Purpose.PLAN, Purpose.DOORS),
        )
        for verdict in self._verdicts or ():
            if verdict.detail == detail:
                chosen = batch["address"] == verdict.address
                batch["simplification"][chosen] = 0 if is_exact else verdict.simplification
                batch["fault"][chosen] = verdict.fault
                batch["fault_address"][chosen] = verdict.fault_address
        run_rules(
            self.dressing.rule_book.program,
            self.dressing.palette,
            cast("Array[Plot]", batch),
            cast("Array[PlotCorner]", plots.corners[: plots.corner_count]),
            int(detail),
            workspace(Machine),
            workspace(MeshBuilder),
        )

    def _canvas(
        self, quarter: Quarter, square: Region, origin: complex, detail: Detail
    ) -> GroundCanvas:
        canvas = workspace(GroundCanvas)
        canvas.palette = self.dressing.palette
        patch = canvas.patch
        patch.quarter_origin, patch.origin = quarter.origin, origin - quarter.origin
        patch.south_west = complex(square.west, square.south) - quarter.origin
        patch.size_cm = max(square.east - square.west, square.north - square.south)
        patch.district, patch.detail = quarter.district, detail
        return canvas
