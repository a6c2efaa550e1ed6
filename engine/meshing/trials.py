"""Trying each start rule on a few lots, before a whole city waits for it.

A rule with no levels of detail of its own is simplified until it is light enough. One that uses
up its budget on every lot even so is not run at all.
"""

from typing import NamedTuple

import numpy as np

from engine.core.mesh import MeshBuilder, Palette, clear_mesh
from engine.core.structs import table, workspace
from engine.grammar.machine import run_rules
from engine.grammar.program import Program
from engine.grammar.samples import rectangular_lot
from engine.grammar.simplifying import MOST_SIMPLIFICATION
from engine.grammar.state import CITY_BUDGET, Fault, Machine, Plot
from engine.meshing.styles import Detail, Styles

_TRIAL_LOTS_M = ((8.0, 12.0), (20.0, 25.0), (40.0, 50.0))
_USUAL_LOT = 1
_OVERRUNS = (Fault.STEPS, Fault.SHAPES, Fault.TRIANGLES)
_MOST_TRIANGLES = {Detail.NEAR: 12_000, Detail.MIDDLE: 1_500, Detail.FAR: 200}  # on the usual lot


class Verdict(NamedTuple):
    address: int
    detail: Detail
    simplification: int
    fault: int
    fault_address: int


def _run(
    program: Program, palette: Palette, address: int, detail: Detail, lot: int, simplification: int
) -> tuple[Plot, int]:
    """Return the plot, and its triangles."""
    (plots, corners), machine = (
        rectangular_lot(_TRIAL_LOTS_M[lot], address, lot),
        workspace(Machine),
    )
    plots[0].simplification = simplification
    clear_mesh(workspace(MeshBuilder))
    run_rules(program, palette, plots, corners, detail.value, machine, workspace(MeshBuilder))
    return plots[0], CITY_BUDGET.triangles - machine.triangles_left


def _try(program: Program, palette: Palette, address: int, detail: Detail) -> Verdict:
    plot, triangles = _run(program, palette, address, detail, _USUAL_LOT, 0)
    if plot.fault in _OVERRUNS:
        others = (_run(program, palette, address, detail, lot, 0)[0] for lot in (0, 2))
        if all(other.fault in _OVERRUNS for other in others):
            return Verdict(address, detail, 0, plot.fault, plot.fault_address)
    level = int(plot.simplification_used)
    while (
        not plot.has_own_levels
        and triangles > _MOST_TRIANGLES[detail]
        and level < MOST_SIMPLIFICATION
    ):
        level += 1
        plot, triangles = _run(program, palette, address, detail, _USUAL_LOT, level)
    return Verdict(address, detail, level, Fault.NONE, 0)


def try_start_rules(
    program: Program, palette: Palette, styles: Styles, districts: int
) -> list[Verdict]:
    """List those that need something done. This overwrites the calling thread's mesh."""
    addresses = np.unique(table(styles.districts)["lot_rule"][:districts])
    verdicts = (
        _try(program, palette, int(address), detail)
        for address in addresses[addresses >= 0]
        for detail in Detail
    )
    return [one for one in verdicts if one.fault or one.simplification]
