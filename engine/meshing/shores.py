"""A park's ground round its lake, the bank and the water."""

from engine.core.jit import helper
from engine.core.mesh import MeshBuilder
from engine.core.plane import unit
from engine.core.rings import copy_ring
from engine.core.space import store, unit3
from engine.meshing.canvas import GroundCanvas, add_corner, paint, paint_ring, paint_triangle
from engine.meshing.styles import Styles
from engine.world.lakes import BANK_CM, SHORE_POINTS, Lake, cut_round_lake, shore_point
from engine.world.terrain import WATER_DEPTH_M

_BED_M = -WATER_DEPTH_M - 1.3
_WET = 0.8


@helper
def paint_lake(
    canvas: GroundCanvas, styles: Styles, lake: Lake, lift: float, out: MeshBuilder
) -> None:
    """The park must be in `canvas.ring`, and the brush set to its ground."""
    if cut_round_lake(canvas.ring, lake, 0.0, canvas.halves[0], canvas.halves[1]):
        for half in range(2):
            copy_ring(canvas.halves[half], canvas.ring)
            paint_ring(canvas, lift, out)
    canvas.shade = _WET
    for k in range(SHORE_POINTS):
        start, end = shore_point(lake, k, 0.0), shore_point(lake, k + 1, 0.0)
        downhill = unit(end - start) * 1j
        store(canvas.normal, 0, unit3((downhill.real, downhill.imag, 2.2)))
        add_corner(canvas.polygon, start, lift)
        add_corner(canvas.polygon, end, lift)
        add_corner(canvas.polygon, shore_point(lake, k + 1, -BANK_CM), _BED_M)
        add_corner(canvas.polygon, shore_point(lake, k, -BANK_CM), _BED_M)
        paint(canvas, out)
    canvas.material, canvas.shade = styles.water, 1.0
    store(canvas.normal, 0, (0.0, 0.0, 1.0))
    for k in range(SHORE_POINTS):
        start, end = shore_point(lake, k, 0.0), shore_point(lake, k + 1, 0.0)
        paint_triangle(canvas, lake.centre, start, end, -WATER_DEPTH_M, out)
