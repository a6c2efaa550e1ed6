"""One building on a rectangular lot, apart from any city."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from engine.core.hashing import text_key
from engine.core.mesh import Mesh, MeshBuilder, Palette, clear_mesh, take_mesh
from engine.core.structs import workspace
from engine.grammar.compiler import RuleBook
from engine.grammar.machine import run_rules
from engine.grammar.program import FIRST_MADE_TEXT, FIRST_TEXT, Program
from engine.grammar.samples import rectangular_lot
from engine.grammar.state import CITY_BUDGET, MAX_LOG, STUDY_BUDGET, Fault, Machine
from engine.grammar.syntax import RuleError, SourceLocation, suggestion

Report = dict[str, float | list[str]]


@dataclass(frozen=True)
class Building:
    mesh: Mesh  # x east, y north and z up, from the middle of the lot; the street is to the south
    warnings: list[str]
    reports: dict[str, Report]
    printed: list[str]


def _start_address(book: RuleBook, file: str, start: str | None) -> int:
    """With no `start`, take the rule marked @StartRule, or else Lot, or else the first."""
    module = book.module(file)
    plain = [name for name, parameters in module.rules if parameters == 0]
    plain += [name for name in ["Lot"] if name in module.obstacles]
    marked = [name for name in [*module.start_rules, "Lot"] if name in plain]
    name = start or next(iter(marked + plain), "Lot")
    if (address := book.start_address(file, name)) is None:
        cause = f"there is no rule '{name}' without parameters{suggestion(name, plain)}"
        raise RuleError(SourceLocation(module.file, 1, 1), cause)
    return address


def _decoded(value: float, machine: Machine, program: Program) -> float | str:
    if value < FIRST_TEXT:
        return float(value)
    holder = machine if value >= FIRST_MADE_TEXT else program
    text = holder.texts[int(value - (FIRST_MADE_TEXT if holder is machine else FIRST_TEXT))]
    return "".join(map(chr, holder.characters[text.first : text.first + text.length]))


def _report(values: list[float | str]) -> Report:
    numbers = [value for value in values if isinstance(value, float)]
    report: Report = {"count": len(values)}
    if numbers:
        total = sum(numbers)
        report |= {"sum": total, "mean": total / len(numbers)}
        report |= {"min": min(numbers), "max": max(numbers)}
    if len(numbers) < len(values):
        report["texts"] = sorted({value for value in values if isinstance(value, str)})
    return report


def _read_log(machine: Machine, program: Program) -> tuple[dict[str, Report], list[str]]:
    reported, printed = defaultdict(list), []
    for key, number in machine.log[: min(machine.log_count, MAX_LOG)].tolist():
        value = _decoded(number, machine, program)
        if key:
            reported[str(_decoded(key, machine, program))].append(value)
        else:
            printed.append(value if isinstance(value, str) else f"{value:.12g}")
    return {key: _report(values) for key, values in sorted(reported.items())}, printed


def _excesses(machine: Machine) -> list[str]:
    found = []
    steps = STUDY_BUDGET.steps - machine.steps_left
    triangles = STUDY_BUDGET.triangles - machine.triangles_left
    if steps > CITY_BUDGET.steps or triangles > CITY_BUDGET.triangles:
        found.append(
            f"it takes {steps:,} steps and {triangles:,} triangles; in a city, a building"
            f" may take {CITY_BUDGET.steps:,} and {CITY_BUDGET.triangles:,}"
            + (", so there it is simplified" * (not machine.plot.has_own_levels))
        )
    if machine.log_count > MAX_LOG:
        found.append(f"only the first {MAX_LOG:,} reports and prints are kept")
    return found


def build(
    book: RuleBook,
    palette: Palette,
    file: str,
    lot_m: tuple[float, float],
    start: str | None = None,
    seed: str = "0",
    lod: int = 0,
    *,
    is_study: bool = True,
    tenants: Sequence[tuple[int, int, int, int]] = (),
) -> Building:
    """Raise `RuleError` if a rule fails. A study has a larger budget than a city's building."""
    plots, corners = rectangular_lot(lot_m, _start_address(book, file, start), text_key(seed))
    plot, machine, builder = plots[0], workspace(Machine), workspace(MeshBuilder)
    plot.is_study, plot.tenant_count = is_study, len(tenants)
    for number, tenant in enumerate(tenants):  # a kind, and the words of a name
        plot.tenants[number] = (*tenant, 0j, 0.0)
    clear_mesh(builder)
    run_rules(book.program, palette, plots, corners, lod, machine, builder)
    warnings = [*book.warnings, *(book.harmless_mistakes() if is_study else ())]
    if plot.fault == Fault.STAND_IN:
        warnings.append(book.explain(plot.fault, plot.fault_address))
    elif plot.fault:
        budget = STUDY_BUDGET if is_study else CITY_BUDGET
        raise RuleError(*book.mistake_at(plot.fault, plot.fault_address, budget))
    if is_study:
        warnings += [f"{book.module(file).file}: {excess}" for excess in _excesses(machine)]
    return Building(take_mesh(builder), warnings, *_read_log(machine, book.program))
