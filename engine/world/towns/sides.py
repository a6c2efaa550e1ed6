"""The blocks of a town's quarter, with the sides that traffic and routes read."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any, cast

import numpy as np

import engine.world.town_records as records
from engine.core.hashing import mix
from engine.core.plane import length, unit
from engine.core.structs import Array, dtype_of, table
from engine.world.blocks import Access, Block, Side
from engine.world.graph import Junction
from engine.world.rules import Use
from engine.world.town_records import points_in

_ACCESS = {  # along a street, and against it
    "both": (Access.BOTH_WAYS, Access.BOTH_WAYS),
    "one_way": (Access.ONE_WAY, Access.NO_ENTRY),
    "none": (Access.ON_FOOT, Access.ON_FOOT),
}
_LEAST_PAVEMENT_CM, _MOST_PAVEMENT_CM = 100.0, 800.0


def _sides_along(street: records.Street, *, is_against: bool) -> Iterator[dict[str, Any]]:
    step = -1 if is_against else 1
    points, (behind_cm, ahead_cm) = points_in(street.points)[::step], street.reach_cm[::step]
    lifts_cm = street.lifts_cm[::step] or [0] * len(points)
    along_cm = [0.0, *accumulate(length(b - a) for a, b in pairwise(points))]
    for k, (start, end) in enumerate(pairwise(points)):
        yield {
            "centre": start,
            "heading": unit(end - start),
            "is_main": street.is_main,
            "half_width_cm": street.width_cm / 2.0,
            "since_cm": along_cm[k] - behind_cm,
            "until_cm": along_cm[-1] - along_cm[k] - ahead_cm,
            "access": _ACCESS[street.traffic][is_against],
            "lift_m": lifts_cm[k] / 100.0,
        }


def blocks_of(
    key: int, origin: complex, blocks: Sequence[records.Block], streets: Sequence[records.Street]
) -> tuple[Array[Block], Array[Side]]:
    """A dead end has a side of no length, which takes the pavement round it."""
    rows, sides = table(Block.rows(len(blocks))), list[dict[str, Any]]()
    for index, block in enumerate(blocks):
        own: list[dict[str, Any]] = []
        for before, number in pairwise([block.streets[-1], *block.streets]):
            along = [*_sides_along(streets[max(number, ~number)], is_against=number < 0)]
            if number == ~before:
                rounding = {"heading": along[0]["heading"] * 1j}
                own.append(along[0] | rounding | {"since_cm": -np.inf, "until_cm": -np.inf})
            own += along
        for side, kerb, front in zip(
            own, *map(points_in, (block.kerbs, block.fronts)), strict=True
        ):
            pavement_cm = min(max(length(front - kerb), _LEAST_PAVEMENT_CM), _MOST_PAVEMENT_CM)
            side.update(kerb=kerb, front=front, pavement_cm=pavement_cm)
        row = rows[index]
        row["key"], row["use"] = mix(key, index), Use.BUILDING
        row["first_side"], row["side_count"] = len(sides), len(own)
        row["has_kerb"] = row["has_front"] = block.has_kerb
        sides += own
    found = np.zeros(len(sides), dtype_of(Side))
    for name in sides[0] if sides else ():
        found[name] = [one[name] for one in sides]
    found["behind"] = found["ahead"] = Junction.DRY
    for name in ("centre", "kerb", "front"):
        found[name] -= origin
    return cast("Array[Block]", rows), cast("Array[Side]", found)


def side_count(block: records.Block, streets: Sequence[records.Street]) -> int:
    turns = sum(b == ~a for a, b in pairwise([block.streets[-1], *block.streets]))
    return turns + sum(len(streets[max(one, ~one)].points) // 2 - 1 for one in block.streets)
