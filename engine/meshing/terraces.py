"""The level terrace that a building stands on, where its lot slopes."""

import math

from engine.core.jit import helper, short_kernel
from engine.core.mesh import MeshBuilder
from engine.core.plane import CM_PER_M, cross, length, unit
from engine.core.slopes import FACET_M, Slopes, height_at, in_cells
from engine.core.structs import Array
from engine.grammar.state import Footing, Plot, PlotCorner
from engine.meshing.canvas import GroundCanvas, paint_quad, paint_triangle, paint_wall, set_brush
from engine.meshing.styles import Styles
from engine.world.rules import Use
from engine.world.terrain import KERB_HEIGHT_M

_LEAST_M = 0.02
_FLIGHT_M, _RUN_M, _RISER_M, _MOST_STEPS = 14.0, 4.8, 0.2, 12
_SUNK_M = 0.3  # so that no gap opens under a wall where the land dips


@helper
def corner_of(plot: Plot, corners: Array[PlotCorner], k: int) -> complex:
    own = corners[plot.first_corner + k % plot.corner_count].point
    return complex(plot.anchor[0], plot.anchor[1]) + own


@helper
def _levels_along(slopes: Slopes, start: complex, end: complex) -> tuple[float, float]:
    """Return a line's lowest and highest land, found at its start or where it crosses facets."""
    low = high = height_at(slopes, start)
    a, b = in_cells(slopes, start), in_cells(slopes, end)
    for here, there in ((a.real, b.real), (a.imag, b.imag), (a.real + a.imag, b.real + b.imag)):
        for line in range(math.floor(min(here, there)) + 1, math.ceil(max(here, there))):
            level = height_at(slopes, start + (end - start) * ((line - here) / (there - here)))
            low, high = min(low, level), max(high, level)
    return low, high


@helper
def highest_land_m(slopes: Slopes, plot: Plot, corners: Array[PlotCorner]) -> float:
    highest, low, high = -math.inf, complex(math.inf, math.inf), 0j
    for k in range(plot.corner_count):
        start = corner_of(plot, corners, k)
        highest = max(highest, _levels_along(slopes, start, corner_of(plot, corners, k + 1))[1])
        at = in_cells(slopes, start)
        low = complex(min(low.real, at.real), min(low.imag, at.imag))
        high = complex(max(high.real, at.real), max(high.imag, at.imag))
    for i in range(math.ceil(low.real), math.floor(high.real) + 1):
        for j in range(math.ceil(low.imag), math.floor(high.imag) + 1):
            node, is_inside = slopes.corner + complex(i, j) * FACET_M, True
            for k in range(plot.corner_count):
                start = corner_of(plot, corners, k)
                is_inside &= cross(corner_of(plot, corners, k + 1) - start, node - start) > 0.0
            highest = max(highest, height_at(slopes, node)) if is_inside else highest
    return highest


@helper
def _paint_terrace(
    canvas: GroundCanvas, styles: Styles, plot: Plot, corners: Array[PlotCorner], out: MeshBuilder
) -> None:
    origin, floor_m, is_raised = canvas.patch.origin, plot.anchor[2], False
    for k in range(plot.corner_count):
        start, end = corner_of(plot, corners, k), corner_of(plot, corners, k + 1)
        low_m = min(_levels_along(canvas.slopes, start, end)[0], height_at(canvas.slopes, end))
        if floor_m - low_m > KERB_HEIGHT_M + _LEAST_M:
            start, end, is_raised = origin + start * CM_PER_M, origin + end * CM_PER_M, True
            set_brush(canvas, styles.terrace, start, unit(end - start), (0.0, 0.0, 0.0))
            canvas.follows_land, canvas.is_clipped, canvas.floor_m = False, plot.is_clipped, floor_m
            paint_wall(canvas, start, end, low_m - _SUNK_M - floor_m, 0.0, out)
    first = origin + corner_of(plot, corners, 0) * CM_PER_M
    for k in range(1, plot.corner_count - 1 if is_raised else 0):
        start = origin + corner_of(plot, corners, k) * CM_PER_M
        end = origin + corner_of(plot, corners, k + 1) * CM_PER_M
        heading = unit(corner_of(plot, corners, 1) - corner_of(plot, corners, 0))
        ground = styles.districts[canvas.patch.district].ground
        material = ground[Use.SQUARE.value if plot.is_clipped else Use.BUILDING.value]
        set_brush(canvas, material, first, heading, (0.0, 0.0, 0.0))
        canvas.follows_land, canvas.is_clipped, canvas.floor_m = False, plot.is_clipped, floor_m
        paint_triangle(canvas, first, start, end, 0.0, out)


@helper
def _paint_steps(
    canvas: GroundCanvas, styles: Styles, plot: Plot, corners: Array[PlotCorner], out: MeshBuilder
) -> None:
    """Paint steps down from the middle of the front, within the room that a landmark keeps free."""
    start, end = corner_of(plot, corners, 0), corner_of(plot, corners, 1)
    middle, along = (start + end) * 0.5, unit(end - start)
    half = along * min(length(end - start) / 4.0, _FLIGHT_M / 2.0)
    low_m = _levels_along(canvas.slopes, middle + half - along * 1j * _RUN_M, middle - half)[0]
    drop_m = plot.anchor[2] - min(
        low_m, height_at(canvas.slopes, middle + half - along * 1j * _RUN_M)
    )
    count = min(int(drop_m / _RISER_M), _MOST_STEPS) if drop_m > 2.0 * _RISER_M else 0
    back = canvas.patch.origin + (middle - half) * CM_PER_M
    width, tread = half * (2.0 * CM_PER_M), along * (-1j * CM_PER_M * _RUN_M / _MOST_STEPS)
    for step in range(count):
        top_m, front = -drop_m * (step + 1) / (count + 1), back + tread
        set_brush(canvas, styles.terrace, back, along, (0.0, 0.0, 0.0))
        canvas.follows_land, canvas.floor_m = False, plot.anchor[2]
        paint_quad(canvas, (back, front, front + width, back + width), top_m, out)
        for a, b in ((back, front), (front, front + width), (front + width, back + width)):
            paint_wall(canvas, a, b, -drop_m - _SUNK_M, top_m, out)
        back = front


@short_kernel
def mesh_terraces(
    canvas: GroundCanvas,
    styles: Styles,
    plots: Array[Plot],
    corners: Array[PlotCorner],
    out: MeshBuilder,
) -> None:
    for index in range(len(plots)):
        if plots[index].footing == Footing.TERRACE:
            _paint_terrace(canvas, styles, plots[index], corners, out)
            if plots[index].is_clipped:
                _paint_steps(canvas, styles, plots[index], corners, out)
