"""Where in a building a guide leads to: a counter, or the open part of its roof."""

from collections.abc import Iterator
from itertools import takewhile

import numpy as np

from engine.core.mesh import MeshBuilder
from engine.core.structs import workspace
from engine.core.trig import direction
from engine.interiors.doorways import OUTSIDE
from engine.interiors.faces import Faces
from engine.interiors.plans import Placed, furnish_room
from engine.interiors.rooms import Role
from engine.meshing.styles import Detail
from engine.navigation.passages import Passages, Spot
from engine.world.quarters import Quarter

_FROM_THE_COUNTER_M = 0.5
_ASIDE_M = (1.3, -1.3, 0.8, -0.8, 0.0)  # from the keeper, whom she should not hide
_STEP_M, _FURTHEST_M, _FROM_THE_EDGE_M = 0.25, 16.0, 1.25
_TURNS_DEG = (0.0, 30.0, -30.0, 60.0, -60.0, 85.0, -85.0)
_BODY_M = 0.45


def _before(piece: Placed) -> Iterator[complex]:
    """Give places at the front of a piece that has a keeper, the best first."""
    ahead_m = piece.kind.depth_m / 2 + _FROM_THE_COUNTER_M
    for spot in (one for one in piece.kind.spots if one.role == "keeper"):
        for aside_m in _ASIDE_M:
            yield piece.at + piece.facing * complex(ahead_m, spot.at_m.real + aside_m)


def counter_of(passages: Passages, tenant: int | None) -> tuple[Spot, bool]:
    """Return the front of a keeper's piece and True, or else the entrance's hub and False."""
    plan = passages.plan(0)
    rooms, entered = plan.rooms, [one.rooms[1] for one in plan.outer_doors]
    own = [k for k, one in enumerate(rooms) if one.tenant == tenant]
    own = own or [k for k in entered if rooms[k].role != Role.STAIRS]
    for room in own:
        obstacles, hub = passages.obstacles(0, room), plan.hub_of(room)
        for piece in furnish_room(plan, room)[0]:
            for at in _before(piece):
                if obstacles.is_free(at) and obstacles.way(hub, at):
                    return passages.spot_in(0, room, at), True
    room = (own or entered)[0]
    return passages.spot_in(0, room, plan.hub_of(room)), False


def lookout_of(passages: Passages, quarter: Quarter, lot: int) -> Spot | None:
    """Go straight on from the roof's door to near its edge, clear of whatever stands there."""
    city, shell, level = passages.interior.city, passages.shell, len(passages.shell.storeys) - 1
    doors = passages.plan(level).outer_doors if shell.is_roof(level) else []
    if not doors:
        return None
    (plot,) = city.mesher.build_lots(quarter, np.array([lot]), Detail.NEAR)
    origin, palette = np.array(plot["anchor"]), city.design.dressing.palette
    faces = Faces(workspace(MeshBuilder), palette, origin, shell.axis)
    start, floor_m = doors[0].step_into(OUTSIDE, 0.5), shell.storeys[level].floor_m

    def open_m(way: complex) -> float:
        steps = [start + way * _STEP_M * k for k in range(1, round(_FURTHEST_M / _STEP_M))]
        sides = (faces.roofs_over(one + way * k * _BODY_M for one in steps) for k in (1j, 0, -1j))
        is_open = (
            all(roofs and abs(roofs[-1][0] - floor_m) < 0.3 for roofs in across)
            for across in zip(*sides, strict=True)
        )
        return _STEP_M * sum(takewhile(bool, is_open))

    ways = [shell.roof_exit * direction(one) for one in _TURNS_DEG]
    reach_m, way = max(((open_m(one), one) for one in ways), key=lambda one: one[0])
    return passages.spot_in(level, OUTSIDE, start + way * max(reach_m - _FROM_THE_EDGE_M, 0.0))
