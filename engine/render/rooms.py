"""Rooms in the scene. Shut doors hide most of a floor, so only a few are drawn at once.

The city's tiles have no holes. From within, a building's outside faces away and is not drawn. From
the street, a room is drawn first, and then a portal in each opening keeps the outside off it.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from panda3d.core import (
    BoundingBox,
    BoundingVolume,
    ColorWriteAttrib,
    GeomNode,
    NodePath,
    PTA_LVecBase4f,
    RenderState,
    SamplerState,
    ShaderAttrib,
    Texture,
    TransparencyAttrib,
)

from engine.core.mesh import Part
from engine.core.plane import CM_PER_M, dot
from engine.core.structs import table
from engine.interiors import polygons
from engine.interiors.doorways import OUTSIDE, Leaf
from engine.interiors.floors import Floor
from engine.interiors.openings import Use
from engine.interiors.room_meshes import MOST_LEAVES
from engine.interiors.rooms import Role
from engine.render.geoms import city_format, triangles, vertex_data
from engine.render.instances import BEFORE_THE_CITY
from engine.render.shader_programs import load_shader
from engine.sim.indoors import Whereabouts, in_frame, room_round
from engine.sim.position import Position
from engine.streaming.view import View

_OPENS_WITHIN_M, _LIFT_OPENS_WITHIN_M = 2.3, 1.7
_SWING_S, _FADE_S = 0.35, 0.3


def _add_part(node: GeomNode, part: Part, state: RenderState) -> None:
    if len(part.indices):
        node.add_geom(
            triangles(vertex_data(table(part.vertices), city_format()), table(part.indices)), state
        )


def _state(name: str, **switches: bool) -> RenderState:
    return RenderState.make(ShaderAttrib.make(load_shader(name, **switches)))


def _eased(shares: dict[int, float], wanted: set[int], step: float) -> dict[int, float]:
    """Move the wanted shares towards 1 and the others towards 0, where they are dropped."""
    step = min(step, 1.0)
    moved = (
        (one, shares.get(one, 0.0) + (step if one in wanted else -step))
        for one in {*wanted, *shares}
    )
    return {one: min(share, 1.0) for one, share in moved if share > 0}


class _RoomNode:
    def __init__(self, floor: Floor, number: int) -> None:
        room, mesh = floor.plan.rooms[number], floor.meshes[number]
        self.path, self.portals = NodePath(GeomNode("room")), NodePath(GeomNode("portals"))
        blended = TransparencyAttrib.make(TransparencyAttrib.M_premultiplied_alpha)
        _add_part(self.path.node(), mesh.plain, _state("room"))
        _add_part(
            self.path.node(), mesh.pictured, _state("room", pictured=True).add_attrib(blended)
        )
        if mesh.portals:
            unseen = ColorWriteAttrib.make(ColorWriteAttrib.C_off)
            _add_part(self.portals.node(), mesh.portals, _state("portal").add_attrib(unseen))
        light = Texture("light")
        light.setup_2d_texture(*mesh.light.shape[1::-1], Texture.T_unsigned_byte, Texture.F_rgba8)
        light.set_ram_image(mesh.light[..., [2, 1, 0, 3]].tobytes())  # Panda3D keeps blue first
        light.minfilter = light.magfilter = SamplerState.FT_linear
        light.wrap_u = light.wrap_v = SamplerState.WM_clamp
        self.numbers, self.leaves = (
            PTA_LVecBase4f.empty_array(3),
            PTA_LVecBase4f.empty_array(MOST_LEAVES // 4),
        )
        self.shares = np.frombuffer(memoryview(self.leaves), np.float32)
        self.shares[:] = 0.0
        low, high = polygons.bounds(room.polygon)
        self.numbers[0] = (low.real, low.imag, 1 / (high - low).real, 1 / (high - low).imag)
        self.numbers[1] = (*room.kind.light, 0.0)
        # Stairs go on through their ceiling and their floor.
        reach_m = 100.0 * (room.role == Role.STAIRS)
        self.levels_m = floor.plan.storey.floor_m - reach_m, room.ceiling_m + reach_m
        corners = (
            (low.real - 1, low.imag - 1, self.levels_m[0] - 1),
            (high.real + 1, high.imag + 1, self.levels_m[1] + 1),
        )
        for path in (self.path, self.portals):
            path.node().set_bounds(BoundingBox(*corners))
            path.node().set_bounds_type(BoundingVolume.BT_box)
            path.node().set_final(True)
        self.path.set_shader_inputs(room=self.numbers, leaves=self.leaves, light=light)
        self.portals.set_shader_input("room", self.numbers)
        self.triangle_count = (len(mesh.plain.indices) + len(mesh.pictured.indices)) // 3


class _FloorNode:
    def __init__(self, floor: Floor, parents: Sequence[NodePath], *, shadows: bool) -> None:
        self.floor, self.shown = floor, dict[int, float]()  # with how far their portals are open
        self.open_shares: dict[int, float] = {}  # of the doors that are not shut
        self._faded: dict[int, float] = {}  # the rooms that would be shown, if they were in view
        self._paths = [one.attach_new_node("floor") for one in parents]
        self._rooms: dict[int, _RoomNode] = {}
        self.outside = self._paths[2].attach_new_node(GeomNode("outside"))
        _add_part(self.outside.node(), floor.outside, _state("plain", near=True, shadows=shadows))
        heading_deg = math.degrees(math.atan2(floor.shell.axis.imag, floor.shell.axis.real))
        for path in self._paths[:2]:
            path.set_h(heading_deg)
        self._cell: complex | None = None
        gaps = (
            (number, gap)
            for number, own in enumerate(floor.plan.gaps)
            for gap in own
            if gap.opening
        )
        # A painted door stands in for the real one until it opens.
        self._fronts = [
            (number, gap.opening)
            for number, gap in gaps
            if gap.opening
            and floor.meshes[number].portals
            and (gap.opening.use != Use.DOOR or not gap.opening.is_drawn)
        ]

    @property
    def triangle_count(self) -> int:
        return sum(self._rooms[one].triangle_count for one in self.shown)

    def move_doors(
        self, bodies: Sequence[Position], elapsed_s: float, *, is_lift_shut: bool
    ) -> None:
        plan, wanted = self.floor.plan, set()
        for at, height_m in (in_frame(self.floor.shell, one) for one in bodies):
            if -1.2 < height_m - plan.storey.floor_m < 1.5:
                for number, door in enumerate(plan.doors):
                    is_lift = door.leaf == Leaf.SLIDING
                    reach_m = (
                        _LIFT_OPENS_WITHIN_M * (not is_lift_shut) if is_lift else _OPENS_WITHIN_M
                    )
                    offset = (at - door.at) * door.inwards.conjugate()
                    if (
                        abs(offset.real) < reach_m
                        and abs(offset.imag) < door.width_m / 2 + 0.3 * reach_m
                    ):
                        wanted.add(number)
        self.open_shares = _eased(self.open_shares, wanted, elapsed_s / _SWING_S)

    def seen_from(self, rooms: Sequence[int]) -> list[int]:
        """Add the rooms that open doors lead on to."""
        plan, found = self.floor.plan, list(rooms)
        for room in found:
            for number in plan.doors_of[room]:
                other = sum(plan.doors[number].rooms) - room
                is_open = number in self.open_shares or plan.doors[number].leaf == Leaf.NONE
                found += [other] * (is_open and other != OUTSIDE and other not in found)
        return found

    def seen_from_outside(self, view: View, reach_m: float, elapsed_s: float) -> dict[int, float]:
        """Rooms fade in by distance alone, so that none does so as the head turns."""
        (at, height_m), near, in_view = in_frame(self.floor.shell, view.eye), set(), set()
        sides = [complex(x, y) * self.floor.shell.axis.conjugate() for x, y, _ in view.planes[:2]]
        slack_m = 1.0 + 3.0 * abs(view.planes[0][2])  # for a tall window, and a tilted view
        is_level = abs(height_m - self.floor.plan.storey.floor_m) < reach_m
        for number, opening in self._fronts if is_level else ():
            start, end = opening.start - at, opening.end - at
            if dot(start, opening.outwards) < 0.3:
                if abs(start + end) / 2 < reach_m + (number in self._faded):
                    near.add(number)
                if all(max(dot(start, one), dot(end, one)) > -slack_m for one in sides):
                    in_view.add(number)
        self._faded = _eased(self._faded, near, elapsed_s / _FADE_S)
        shown = {number: share for number, share in self._faded.items() if number in in_view}
        doors = (self.floor.plan.doors[one] for one in self.open_shares)
        entered = [one.rooms[1] for one in doors if one.rooms[0] == OUTSIDE]
        return shown | dict.fromkeys(self.seen_from(entered), 1.0)

    def seen_from_within(self, rooms: Sequence[int]) -> dict[int, float]:
        self._faded = dict.fromkeys(rooms, 1.0)  # so that none fades in behind one who leaves
        return self._faded

    def show(self, shown: dict[int, float], cell: complex) -> None:
        if cell != self._cell:
            self._cell, offset = cell, (self.floor.shell.anchor_cm - cell) / CM_PER_M
            for path in self._paths:
                path.set_pos(offset.real, offset.imag, self.floor.shell.base_m)
        for number in self.shown.keys() - shown.keys():
            self._rooms[number].path.detach_node()
            self._rooms[number].portals.detach_node()
        for number, share in shown.items():
            node = self._rooms.get(number) or self._rooms.setdefault(
                number, _RoomNode(self.floor, number)
            )
            if number not in self.shown:
                node.path.reparent_to(self._paths[0])
                node.portals.reparent_to(self._paths[1])
            node.numbers[2] = (*node.levels_m, share, 0.0)
            doors = self.floor.plan.doors_of[number][:MOST_LEAVES]
            node.shares[: len(doors)] = [self.open_shares.get(one, 0.0) for one in doors]
        self.shown = shown

    def close(self) -> None:
        for path in self._paths:
            path.detach_node()


class Rooms:
    def __init__(self, root: NodePath, reach_m: float, *, shadows: bool) -> None:
        """Within `reach_m` a shop's window shows its real inside."""
        self.bodies: Sequence[Position] = ()  # the feet of those whom doors open for
        self.is_lift_shut = False
        self.eye_in: Whereabouts | None = None
        sorts = BEFORE_THE_CITY - 1, BEFORE_THE_CITY + 1, 0  # so that people in a room are seen too
        self._parents = [root.attach_new_node("interiors", one) for one in sorts]
        self._nodes: dict[Floor, _FloorNode] = {}
        self._reach_m, self._has_shadows = reach_m, shadows

    @property
    def triangle_count(self) -> int:
        return sum(one.triangle_count for one in self._nodes.values())

    def shown(self) -> Iterator[Whereabouts]:
        return (
            Whereabouts(floor, one) for floor, node in self._nodes.items() for one in node.shown
        )

    def enclosure(self, eye: Position) -> tuple[Whereabouts, frozenset[int]] | None:
        """Return the room that the eye is in, unless it is in a doorway, and the open doors."""
        here = self.eye_in
        if here and polygons.contains(here.room.polygon, in_frame(here.floor.shell, eye)[0]):
            return here, frozenset(self._nodes[here.floor].open_shares)
        return None

    def open_share(self, floor: Floor, door: int) -> float:
        return self._nodes[floor].open_shares.get(door, 0.0) if floor in self._nodes else 0.0

    def show(self, floors: Sequence[Floor], view: View, elapsed_s: float) -> None:
        eye = view.eye
        for floor in self._nodes.keys() - set(floors):
            self._nodes.pop(floor).close()
        self.eye_in = here = room_round(floors, eye)
        for floor in floors:
            if floor not in self._nodes:
                self._nodes[floor] = _FloorNode(floor, self._parents, shadows=self._has_shadows)
            self._nodes[floor].move_doors(self.bodies, elapsed_s, is_lift_shut=self.is_lift_shut)
        within = self._seen_within(here) if here else {}
        for floor, node in self._nodes.items():
            is_own = here is not None and floor.shell is here.floor.shell
            shown = (
                node.seen_from_within(within.get(floor, ()))
                if is_own
                else node.seen_from_outside(view, self._reach_m, elapsed_s)
            )
            node.show(shown, eye.cell)
            if floor.plan.storey.level:
                node.outside.hide() if is_own else node.outside.show()

    def close(self) -> None:
        for parent in self._parents:
            parent.detach_node()

    def _seen_within(self, here: Whereabouts) -> dict[Floor, list[int]]:
        seen = {here.floor: self._nodes[here.floor].seen_from([here.number])}
        if here.floor.plan.room_with(Role.STAIRS) in seen[here.floor]:
            for floor, node in self._nodes.items():
                is_next = abs(floor.plan.storey.level - here.floor.plan.storey.level) == 1
                if is_next and floor.shell is here.floor.shell:
                    seen[floor] = node.seen_from([0]) if here.room.role == Role.STAIRS else [0]
        return seen
