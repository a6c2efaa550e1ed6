"""What a sheet of the map shows of a real town, and of rivers."""

from collections.abc import Iterator, Sequence

from engine.core.structs import table
from engine.dialogue.sites import lot_ring
from engine.world.covers import Cover
from engine.world.ground_outlines import OPEN_COVERS, rings_of
from engine.world.quarters import Mapped, Quarter
from engine.world.rules import Use
from engine.world.town_records import Street, points_in
from game.core import map_style
from game.core.map_labels import Name, Role
from game.core.street_runs import straight_runs
from game.features.map.pen import BUILT, WALLS, Pen

_PATHS_TO_CM, _DETAILS_TO_CM = 300.0, 100.0  # to a pixel
_NAME_EVERY = 2.0  # of the shortest named length, so that a long street has one in any view


def draw_ground(pen: Pen, quarter: Quarter) -> None:
    is_far = pen.pixel_cm > _PATHS_TO_CM
    for cover in OPEN_COVERS:
        for ring in rings_of(quarter, cover, is_far=is_far):
            pen.fill(ring, map_style.COVER_COLOURS[cover.name.lower()])
    for ring in rings_of(quarter, Cover.WATER, is_far=is_far):
        pen.fill(ring, map_style.WATER)
    for lot in (table(quarter.lots)["use"] == Use.PIER).nonzero()[0].tolist():
        pen.fill(lot_ring(quarter, lot), map_style.LOT_COLOURS["pier"])


def _streets(town: Sequence[Mapped]) -> list[Street]:
    """Two quarters may list one street. The ring road is drawn with the generated city."""
    return [*{one.key: one.mapped for own in town for one in own.streets if one.mapped}.values()]


def _draw_streets(pen: Pen, streets: Sequence[Street], *, are_bridges: bool) -> None:
    lines = [
        (map_style.kind_in_town(one.kind, is_main=one.is_main), points_in(one.points), one)
        for one in streets
        if one.is_bridge == are_bridges
    ]
    for kind, points, street in lines if pen.pixel_cm <= _PATHS_TO_CM else ():
        edge = map_style.BRIDGE_EDGE if are_bridges else map_style.STREET_COLOURS[kind][0]
        pen.stroke(points, edge, street.width_cm + 2 * pen.pixel_cm, has_caps=not are_bridges)
    for wanted, (_, middle) in map_style.STREET_COLOURS.items():
        for kind, points, street in lines:
            if kind == wanted:
                pen.stroke(points, middle, street.width_cm, has_caps=True)


def draw_town(pen: Pen, town: Sequence[Mapped]) -> None:
    is_detailed, streets = pen.pixel_cm <= _DETAILS_TO_CM, _streets(town)
    for path in (one for own in town for one in own.paths) if pen.pixel_cm <= _PATHS_TO_CM else ():
        pen.stroke(points_in(path.points), map_style.PATH, map_style.PATH_SHARE * path.width_cm)
    _draw_streets(pen, streets, are_bridges=False)
    # The largest are first, since a courtyard may hold another building.
    rings = [[*map(points_in, one.whole.rings)] for own in town for one in own.buildings]
    for outer, *courtyards in sorted(rings, key=lambda one: -_span_cm(one[0])):
        pen.fill(outer, BUILT, WALLS if is_detailed else None)
        for courtyard in courtyards:
            pen.fill(courtyard, map_style.PAPER, WALLS if is_detailed else None)
    _draw_streets(pen, streets, are_bridges=True)
    for street in (one for one in streets if is_detailed and one.traffic == "one_way"):
        if arrow := map_style.one_way_arrow(points_in(street.points)):
            pen.fill(arrow, map_style.ARROW)


def _span_cm(ring: Sequence[complex]) -> float:
    return max(one.real for one in ring) - min(one.real for one in ring)


def street_names(town: Sequence[Mapped], role: Role, shortest_cm: float) -> Iterator[Name]:
    """Only the names that the map gave are written."""
    own = (one for one in _streets(town) if one.is_main == (role == Role.MAIN_STREET))
    for name, start, end in straight_runs((one.name, points_in(one.points)) for one in own):
        if name and abs(way := end - start) > shortest_cm:
            count = max(int(abs(way) / (_NAME_EVERY * shortest_cm)), 1)
            yield from (
                Name(role, name, start + way * (k + 0.5) / count, way) for k in range(count)
            )
