"""Trying a design's rules on sample lots, for faults that show only when they run."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from content import schema
from content.files import PackError
from content.furniture_trial import try_furniture
from content.mistakes import Mistakes
from content.start_rules import BENCH, GARAGE, KERBSIDE, LOT, START_RULES, for_district
from engine.building import build
from engine.city import Design
from engine.core.mesh_measures import size_m
from engine.grammar.syntax import RuleError
from engine.meshing.styles import Detail
from engine.world.fixtures import GARAGE_DEPTH_CM, GARAGE_WIDTH_CM

_FIXTURE_LOTS_M = {
    KERBSIDE: (1.0, 1.0),
    BENCH: (1.0, 1.0),
    GARAGE: (GARAGE_WIDTH_CM / 100, GARAGE_DEPTH_CM / 100),
}
_LOWEST_BUILDING_M = 0.1


Lots = tuple[tuple[float, float], ...]  # the width and depth of each


class _Subject(NamedTuple):
    file: str
    rule: str
    role: str  # the rule's usual name, which one that is marked @StartRule need not have
    lots_m: Lots


def _subjects(design: Design, settings: schema.Settings) -> Iterator[_Subject]:
    book, broken = design.dressing.rule_book, set()
    for name, district in settings.districts.items():
        width_m, depth_m, least_m = district.lot_width_m, district.lot_depth_m, district.min_lot_m
        widest_m = width_m * (1 + district.lot_variety / 2)
        lots_m = ((width_m, depth_m), (widest_m, depth_m), (least_m, depth_m))
        for role in (*START_RULES.values(), *_FIXTURE_LOTS_M) if district.weight else ():
            for one in for_district(settings, name, role):
                try:
                    if one.file not in broken and (rule := one.rule_in(book)):
                        book.start_address(one.file, rule)
                        sizes_m = (_FIXTURE_LOTS_M[role],) if role in _FIXTURE_LOTS_M else lots_m
                        yield _Subject(one.file, rule, role, sizes_m)
                        break
                except (FileNotFoundError, RuleError, PackError):
                    broken.add(one.file)  # It was reported when it was compiled.


def _tenants(design: Design, sample: int) -> list[tuple[int, int, int, int]]:
    """Two sample lots in three have places, of kinds from all over the list."""
    rules = design.places.rules
    kinds = [
        (7 * sample + k) % rules.kind_count for k in range(sample % 3 if rules.kind_count else 0)
    ]
    return [
        (k, rules.kinds[k].forms.first, rules.kinds[k].stems.first, rules.kinds[k].stems.first)
        for k in kinds
    ]


def try_rules(
    design: Design, settings: schema.Settings, mistakes: Mistakes, samples: int
) -> list[str]:
    """Run each start rule on `samples` lots, and return all warnings. This needs the kernels."""
    book, palette = design.dressing.rule_book, design.dressing.palette
    faults: dict[str, str] = {}  # with the circumstances in which each was first met
    warnings = dict.fromkeys(book.warnings)
    for file, rule, role, lots_m in dict.fromkeys(_subjects(design, settings)):
        details = [int(one) for one in Detail if role not in _FIXTURE_LOTS_M or one != Detail.FAR]
        is_flat = role == LOT
        for sample, lod in itertools.product(range(samples), details):
            lot_m = lots_m[sample % len(lots_m)]
            try:
                built = build(
                    book,
                    palette,
                    file,
                    lot_m,
                    rule,
                    str(sample),
                    lod,
                    is_study=False,
                    tenants=_tenants(design, sample) if role == LOT and lod != Detail.FAR else (),
                )
            except RuleError as error:
                size = f"{lot_m[0]:.3g} x {lot_m[1]:.3g} m"
                faults.setdefault(str(error), f"in {rule}, on a lot of {size}")
                break
            warnings |= dict.fromkeys(built.warnings)
            is_flat = is_flat and size_m(built.mesh)[2] < _LOWEST_BUILDING_M
        else:
            if is_flat and samples > 1 and (start := book.module(file).find(rule, 0, rules=True)):
                cause = f"builds nothing with any height on {samples} sample lots"
                warnings[f"{start.place}: '{rule}' {cause}, so its district has no buildings"] = (
                    None
                )
    warnings |= dict.fromkeys(try_furniture(design, samples))
    for fault, circumstances in faults.items():
        mistakes.add(f"{fault} ({circumstances})")
    return list(warnings)
