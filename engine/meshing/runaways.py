"""Finding start rules that use up their budget on any lot, before a whole city waits for them."""

from typing import NamedTuple

import numpy as np

from engine.core.mesh import MeshBuilder, Palette, clear_mesh
from engine.core.structs import table, workspace
from engine.grammar.machine import run_rules
from engine.grammar.program import Program
from engine.grammar.samples import rectangular_lot
from engine.grammar.state import Fault, Machine
from engine.meshing.styles import Detail, Styles

_TRIAL_LOTS_M = ((8.0, 12.0), (20.0, 25.0), (40.0, 50.0))
_OVERRUNS = (Fault.STEPS, Fault.SHAPES, Fault.TRIANGLES)


class Runaway(NamedTuple):
    address: int
    detail: Detail
    fault: int
    fault_address: int


def _try(program: Program, palette: Palette, address: int, detail: Detail) -> Runaway | None:
    for key, lot_m in enumerate(_TRIAL_LOTS_M):
        plots, corners = rectangular_lot(lot_m, address, key)
        clear_mesh(workspace(MeshBuilder))
        run_rules(
            program,
            palette,
            plots,
            corners,
            detail.value,
            workspace(Machine),
            workspace(MeshBuilder),
        )
        if plots[0].fault not in _OVERRUNS:
            return None
    return Runaway(address, detail, plots[0].fault, plots[0].fault_address)


def find_runaways(
    program: Program, palette: Palette, styles: Styles, districts: int
) -> list[Runaway]:
    """This overwrites the calling thread's mesh."""
    addresses = np.unique(table(styles.districts)["lot_rule"][:districts])
    trials = (
        _try(program, palette, int(address), detail)
        for address in addresses[addresses >= 0]
        for detail in Detail
    )
    return [runaway for runaway in trials if runaway]
