"""A furnished floor, ready to be drawn and walked on. Making one is for a worker."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.hashing import chance, mix
from engine.core.mesh import BUILDING_PASS_COUNT, MeshBuilder, Part, Pass, clear_mesh
from engine.core.structs import Array, table, workspace
from engine.grammar.machine import run_rules
from engine.grammar.samples import ROLES
from engine.grammar.state import Machine, Plot, PlotCorner
from engine.interiors import polygons
from engine.interiors.furnishing import MAX_CORNERS, Furnishing
from engine.interiors.lighting import light_room
from engine.interiors.liveries import keys_in_livery
from engine.interiors.outside import add_outside
from engine.interiors.plans import FloorPlan, Placed, furnish_room
from engine.interiors.quads import Quads
from engine.interiors.room_meshes import RoomMesher
from engine.interiors.shell import Shell
from engine.world.room_kinds import Placement

_TEXEL_M, _MOST_TEXELS = 0.2, 64  # along a side
_HANGING_M = 2.0  # rules leave out undersides below their lot, so a lamp's is under the ceiling
_PLAIN, _PICTURED = (Pass.FACADE, Pass.PLAIN, Pass.WATER), (Pass.PICTURE, Pass.GLASS)


class RoomMesh(NamedTuple):
    """These are in the building's frame."""

    plain: Part
    pictured: Part
    portals: Part | None
    light: NDArray[np.uint8]  # rows of texels, over the room's bounds


@dataclass(frozen=True, eq=False)
class Floor:
    shell: Shell
    plan: FloorPlan
    furniture: Sequence[Sequence[Placed]]  # this and the next are by room
    meshes: Sequence[RoomMesh]
    # These are in metres east and north of the anchor, and above the base.
    solid: Part
    outside: Part
    outside_solid: Part
    warnings: tuple[str, ...]


def _light(polygon: polygons.Polygon, work: Furnishing) -> NDArray[np.uint8]:
    low, high = polygons.bounds(polygon)
    size = high - low
    columns, rows = (min(math.ceil(one / _TEXEL_M), _MOST_TEXELS) for one in (size.real, size.imag))
    texels, walls = np.empty((rows, columns, 4), np.uint8), np.empty(MAX_CORNERS, complex)
    texel = complex(size.real / columns, size.imag / rows)
    light_room(work, low, texel, columns, cast("Any", walls), cast("Any", texels.reshape(-1)))
    return texels


def _run_rules(
    city: City, shell: Shell, plan: FloorPlan, furniture: Sequence[Sequence[Placed]]
) -> NDArray[Any]:
    """Each piece's rules get its rectangle as a lot, and its room's place as their only one."""
    pieces = [(number, one) for number, own in enumerate(furniture) for one in own]
    plots, corners = table(Plot.rows(len(pieces))), table(PlotCorner.rows(4 * len(pieces)))
    corners["point"] = [corner - one.at for _, one in pieces for corner in one.polygon]
    corners["role"] = ROLES * len(pieces)
    plots["first_corner"], plots["corner_count"] = 4 * np.arange(len(pieces)), 4
    plots["stand_by_address"] = plots["signboard_address"] = -1
    plots["address"], plots["intensity"] = (
        [one.kind.address for _, one in pieces],
        chance(shell.key, 5),
    )
    plots["key"] = np.arange(len(pieces)) + (plan.key >> 1)
    first = 0
    for number, (room, own) in enumerate(zip(plan.rooms, furniture, strict=True)):
        rows, first = plots[first : first + len(own)], first + len(own)
        heights_m = {Placement.CEILING: room.ceiling_m - _HANGING_M}
        anchors = [
            (one.at.real, one.at.imag, heights_m.get(one.kind.placement, plan.storey.floor_m))
            for one in own
        ]
        rows["anchor"], rows["block_random"] = (
            np.reshape(anchors, (-1, 3)),
            chance(mix(plan.key, number), 6),
        )
        if room.tenant >= 0 and (words := shell.tenants[room.tenant].words):
            rows["tenant_count"], rows["tenants"][:, 0] = 1, (*words, 0j, 0.0)
            colours = city.design.dressing.rule_book.program.signage.trades[words[0]].colour_count
            rows["key"] = keys_in_livery(
                rows["key"].tolist(), shell.lot_key, room.tenant, int(colours)
            )
    dressing, mesh = city.design.dressing, workspace(MeshBuilder)
    clear_mesh(mesh)
    lots = cast("Array[Plot]", plots), cast("Array[PlotCorner]", corners)
    run_rules(dressing.rule_book.program, dressing.palette, *lots, 0, workspace(Machine), mesh)
    return plots


def _joined(parts: Sequence[Part]) -> Part:
    firsts = np.cumsum([0, *(len(one.vertices) for one in parts)], dtype=np.uint32)
    vertices = np.concatenate([table(one.vertices).view(np.uint8) for one in parts])
    indices = np.concatenate(
        [table(one.indices) + first for one, first in zip(parts, firsts, strict=False)]
    )
    return Part(cast("Any", vertices.view(table(parts[0].vertices).dtype)), cast("Any", indices))


def _by_room(plots: NDArray[Any], counts: Sequence[int]) -> list[list[Part]]:
    """Cut this thread's mesh into a part for each room and pass."""
    ends = np.concatenate([np.zeros((1, BUILDING_PASS_COUNT), int), plots["vertex_ends"]])[
        np.cumsum([0, *counts])
    ]
    found: list[list[Part]] = [[] for _ in counts]
    for draw_pass in range(BUILDING_PASS_COUNT):
        part, cuts = workspace(MeshBuilder).parts[draw_pass], ends[:, draw_pass].tolist()
        vertices, indices = table(part.vertices), table(part.indices)[: part.index_count]
        starts = (3 * np.maximum.accumulate(indices[::3]).searchsorted(cuts)).tolist()
        for k, own in enumerate(found):
            rows = indices[starts[k] : starts[k + 1]] - np.uint32(cuts[k])
            own.append(Part(cast("Any", vertices[cuts[k] : cuts[k + 1]]), cast("Any", rows)))
    return found


def make_floor(city: City, shell: Shell, plan: FloorPlan) -> Floor:
    furniture, lights, meshers, solid = [], [], [], Quads()
    for number, room in enumerate(plan.rooms):
        pieces, work = furnish_room(plan, number)
        furniture.append(pieces)
        lights.append(_light(room.polygon, work))
        meshers.append(RoomMesher(shell, plan, number, city.design.surfaces, solid))
        if not plan.storey.is_court:
            meshers[-1].build()
    plots, floor_m = _run_rules(city, shell, plan, furniture), plan.storey.floor_m
    pieces = [one for own in furniture for one in own]
    for piece, height_m in zip(pieces, plots["height"].tolist(), strict=True):
        if piece.blocks and height_m > 0:
            solid.box(piece.polygon, floor_m, floor_m + height_m)
    meshes = [
        RoomMesh(
            _joined([mesher.drawn.part(), *(parts[one] for one in _PLAIN)]),
            _joined([parts[one] for one in _PICTURED]),
            mesher.portals.part() if len(mesher.portals) else None,
            light,
        )
        for mesher, parts, light in zip(
            meshers, _by_room(plots, [*map(len, furniture)]), lights, strict=True
        )
    ]
    outside, outside_solid = Quads(), Quads()
    add_outside(city, shell, plan, outside, outside_solid)
    faults = sorted(set(plots[plots["fault"] != 0][["fault", "fault_address"]].tolist()))
    warnings = tuple(city.design.dressing.rule_book.explain(*one) for one in faults)
    in_world = (one.part(shell.axis) for one in (solid, outside, outside_solid))
    return Floor(shell, plan, furniture, meshes, *in_world, warnings)  # type: ignore[call-arg, arg-type]
