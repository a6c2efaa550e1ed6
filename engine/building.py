"""One building on a rectangular lot, apart from any city."""

from dataclasses import dataclass

from engine.core.hashing import text_key
from engine.core.mesh import Mesh, MeshBuilder, Palette, clear_mesh, take_mesh
from engine.core.structs import table, workspace
from engine.grammar.compiler import RuleBook
from engine.grammar.machine import run_rules
from engine.grammar.program import Selector
from engine.grammar.state import Machine, Plot, PlotCorner
from engine.grammar.syntax import Place, RuleError

_CORNERS = (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j)
_ROLES = (Selector.STREET_FRONT, Selector.STREET_SIDE, Selector.STREET_BACK, Selector.STREET_SIDE)


@dataclass(frozen=True)
class Building:
    mesh: Mesh  # x east, y north and z up, from the middle of the lot; the street is to the south
    warnings: list[str]
    reports: dict[str, dict[str, float | list[str]]]
    printed: list[str]


def build(
    book: RuleBook,
    palette: Palette,
    file: str,
    lot_m: tuple[float, float],
    start: str | None = None,
    seed: str = "0",
    lod: int = 0,
) -> Building:
    """Raises `RuleError`."""
    address = book.start_address(file, start or "Lot")
    if address is None:
        raise RuleError(Place(file, 1, 1), f"there is no rule '{start or 'Lot'}'")
    corners, plots = PlotCorner.rows(len(_CORNERS)), Plot.rows(1)
    table(corners)["point"] = [complex(k.real * lot_m[0], k.imag * lot_m[1]) / 2 for k in _CORNERS]
    table(corners)["role"] = _ROLES
    plot, builder = plots[0], workspace(MeshBuilder)
    plot.address, plot.stand_by_address, plot.key = address, -1, text_key(seed)
    plot.corner_count, plot.intensity, plot.block_random = len(_CORNERS), 0.5, 0.5
    clear_mesh(builder)
    run_rules(book.program, palette, plots, corners, lod, workspace(Machine), builder)
    if plot.fault:
        place, _, cause = book.explain(plot.fault, plot.fault_address).partition(": ")
        raise RuleError(Place(*place.rsplit(":", 2)), cause)  # type: ignore[arg-type]
    return Building(take_mesh(builder), list(book.warnings), {}, [])
