"""A lot that is in no city, to try rules on."""

from engine.core.structs import Array, table
from engine.grammar.program import Selector
from engine.grammar.state import Plot, PlotCorner

_CORNERS = (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j)
ROLES = (Selector.STREET_FRONT, Selector.STREET_SIDE, Selector.STREET_BACK, Selector.STREET_SIDE)


def rectangular_lot(
    lot_m: tuple[float, float], address: int, key: int
) -> tuple[Array[Plot], Array[PlotCorner]]:
    corners, plots = PlotCorner.rows(len(_CORNERS)), Plot.rows(1)
    table(corners)["point"] = [complex(k.real * lot_m[0], k.imag * lot_m[1]) / 2 for k in _CORNERS]
    table(corners)["role"] = ROLES
    plot = plots[0]
    plot.address, plot.stand_by_address, plot.signboard_address, plot.key = address, -1, -1, key
    plot.corner_count, plot.intensity, plot.block_random = len(_CORNERS), 0.5, 0.5
    return plots, corners
