"""Streets as whole lines from junction to junction, for maps, names and routes."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.core.structs import table
from engine.world.layout import Outline, Quarter

_PIECE = ["key", "name_key", "is_canal", "start", "end"]


@dataclass(frozen=True)
class Street:
    key: int
    points: tuple[complex, ...]  # world centimetres
    is_main: bool
    # Minor streets that share this share a name. Main streets are named by `names.py`.
    name_key: int = 0
    district: int = 0
    is_canal: bool = False  # for minor streets only; main streets are canals all or none


def main_streets(outline: Outline) -> Iterator[Street]:
    """Yield the streets round a quarter, each in its own direction whichever side asks."""
    rows = table(outline.points)
    points = rows["point"].tolist()
    points.append(points[0])
    starts = rows["starts_street"].nonzero()[0].tolist()
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        first = outline.points[start]
        line = points[start : end + 1]
        yield Street(int(first.street), tuple(line if first.forwards else reversed(line)), True)


def minor_streets(quarter: Quarter) -> Iterator[Street]:
    points = (table(quarter.nodes)["point"] + quarter.origin).tolist()
    links = table(quarter.links)
    links = links[~(links["is_main"] | links["removed"])]
    lines: dict[tuple[int, int, bool], list[complex]] = {}
    # The pieces of a street are stored in order.
    for key, name_key, is_canal, start, end in links[_PIECE].tolist():
        lines.setdefault((key, name_key, is_canal), [points[start]]).append(points[end])
    for (key, name_key, is_canal), line in lines.items():
        yield Street(key, tuple(line), False, name_key, quarter.district, is_canal)
