"""Streets as whole lines from junction to junction, for maps, names and routes."""

from collections.abc import Iterator
from itertools import pairwise

from engine.core.structs import table
from engine.world.outlines import Role
from engine.world.quarters import Outline, Quarter, Street
from engine.world.rules import Rules

_PIECE = ["key", "name_key", "is_canal", "start", "end"]


def main_streets(outline: Outline) -> Iterator[Street]:
    """Yield the streets round a quarter, each in its own direction whichever side asks."""
    rows = table(outline.points)
    points = rows["point"].tolist()
    points += points[:1]
    starts = rows["starts_street"].nonzero()[0].tolist()
    for start, end in pairwise([*starts, len(rows)]):
        first = outline.points[start]
        line = points[start : end + 1]
        own = tuple(line if first.forwards else reversed(line))
        yield Street(int(first.street), own, True, int(first.name_key), role=Role(first.role))


def minor_streets(quarter: Quarter) -> Iterator[Street]:
    """Yield the streets within a quarter. In a real town, some of them are main streets."""
    if quarter.mapped:
        yield from quarter.mapped.streets
    points = (table(quarter.nodes)["point"] + quarter.origin).tolist()
    links = table(quarter.links)
    links = links[~(links["is_main"] | links["removed"])]
    lines: dict[tuple[int, int, bool], list[complex]] = {}
    # The pieces of a street are stored in order.
    for key, name_key, is_canal, start, end in links[_PIECE].tolist():
        lines.setdefault((key, name_key, is_canal), [points[start]]).append(points[end])
    for (key, name_key, is_canal), line in lines.items():
        yield Street(key, tuple(line), False, name_key, quarter.district, is_canal)


def width_cm(rules: Rules, street: Street) -> float:
    if street.mapped:
        return float(street.mapped.width_cm)
    own = rules.districts[street.district].street_width_cm
    return float(rules.main.width_cm if street.is_main else own)
