"""A room's floor, walls, ceiling, windows and doors: what is drawn, and what is solid."""

import itertools
from collections.abc import Sequence

from engine.core.hashing import mix
from engine.core.materials import Colour, Surface
from engine.core.plane import length
from engine.interiors import polygons
from engine.interiors.doorways import OUTSIDE, Door, Leaf, Wall
from engine.interiors.openings import Use
from engine.interiors.plans import FloorPlan, Gap
from engine.interiors.quads import Paint, Quads, paint_of
from engine.interiors.rooms import Role
from engine.interiors.shell import Shell
from engine.interiors.stairs import add_rail, add_stairs
from engine.world.room_kinds import Finish

MOST_LEAVES = 64  # in one room
_FIRST_LEAF = 2  # a building's own number is less
_BAR_M, _CASING_M, _LEAF_M = 0.025, 0.07, 0.02
_STEEL, _BRASS = (0.66, 0.68, 0.7), (0.8, 0.7, 0.4)


class RoomMesher:
    """`portals` get what must hide the building's outside, so that the room is seen through it."""

    def __init__(
        self, shell: Shell, plan: FloorPlan, number: int, surfaces: Sequence[Surface], solid: Quads
    ) -> None:
        self.drawn, self.portals, self._solid = Quads(), Quads(), solid
        self._shell, self._plan, self._number, self._surfaces = shell, plan, number, surfaces
        self._room = room = plan.rooms[number]
        is_common = room.role in (Role.CORRIDOR, Role.STAIRS, Role.LIFT)
        self._key = shell.key if is_common else mix(plan.key, number)
        self._floor, self._walls = self._paint(room.kind.floor, 0), self._paint(room.kind.walls, 1)
        self._ceiling, self._dado = (
            self._paint(room.kind.ceiling, 2),
            self._paint(room.kind.dado, 3),
        )
        self._floor_m, self._top_m = plan.storey.floor_m, room.ceiling_m

    def build(self) -> None:
        room, gaps = self._room, self._plan.gaps[self._number]
        if room.role == Role.STAIRS:
            self._add_stairs()
        else:
            self._add_level(room.polygon, self._floor_m, self._floor)
            self._add_level(room.polygon[::-1], self._top_m, self._ceiling)
        for wall in self._plan.walls[self._number]:
            self._add_wall(wall, [one for one in gaps if one.span.wall is wall])
        for slot, gap in enumerate(gaps):
            self._add_reveals(gap)
            if gap.door < 0:
                self._add_frame(gap)
            else:
                self._add_door(gap, self._plan.doors[gap.door], slot)

    def _paint(self, finish: Finish, draw: int) -> Paint:
        colour, own = (
            finish.colours[mix(self._key, draw) % len(finish.colours)],
            self._surfaces[finish.material].colour,
        )
        return paint_of(
            (colour[0] * own[0], colour[1] * own[1], colour[2] * own[2]), finish.material
        )

    def _add_level(self, polygon: polygons.Polygon, height_m: float, paint: Paint) -> None:
        self.drawn.level(polygon, height_m, paint)
        self._solid.level(polygon, height_m)

    def _add_stairs(self) -> None:
        storey, storeys, well = self._plan.storey, self._shell.storeys, self._room.polygon
        low, high = polygons.bounds(well)
        middle, right = complex((low + high).real / 2, low.imag), complex(high.real, low.imag)
        rail = paint_of(
            self._room.kind.door_colours[mix(self._key, 4) % len(self._room.kind.door_colours)],
            shade=0.6,
        )
        if storey.level + 1 < len(storeys):
            self._top_m = storeys[storey.level + 1].floor_m
            add_stairs(
                well,
                (self._floor_m, self._top_m),
                (self._floor, self._ceiling, rail),
                self.drawn,
                self._solid,
            )
        else:
            self._add_level(well[::-1], self._top_m, self._ceiling)
            add_rail(middle, right, (self._floor_m,) * 2, rail, self.drawn, self._solid)
        if storey.level == 0:
            self._add_level(well, self._floor_m, self._floor)
        if storey.is_on_roof:
            self.portals.level(well, self._floor_m - 0.01)

    def _add_wall(self, wall: Wall, gaps: Sequence[Gap]) -> None:
        """Cut it into upright strips at the sides of its gaps."""
        start, along, dado_m = wall.start, wall.along, self._floor_m + self._room.kind.dado_m
        sides = {
            0.0,
            wall.length_m,
            *(side for one in gaps for side in (one.span.start_m, one.span.end_m)),
        }
        for left, right in itertools.pairwise(sorted(sides)):
            holes = sorted(
                (one.low_m, one.high_m) for one in gaps if one.span.start_m <= left < one.span.end_m
            )
            a, b, low_m = start + along * left, start + along * right, self._floor_m
            for high_m, next_m in (*holes, (self._top_m, self._top_m)):
                if low_m < min(high_m, dado_m):
                    self.drawn.upright(a, b, low_m, min(high_m, dado_m), self._dado)
                if high_m > max(low_m, dado_m):
                    self.drawn.upright(a, b, max(low_m, dado_m), high_m, self._walls)
                low_m = max(low_m, next_m)
        left = 0.0
        for gap in sorted((one for one in gaps if one.door >= 0), key=lambda one: one.span.start_m):
            a, b = start + along * gap.span.start_m, start + along * gap.span.end_m
            self._solid.upright(start + along * left, a, self._floor_m, self._top_m)
            self._solid.upright(a, b, gap.high_m, self._top_m)
            left = gap.span.end_m
        self._solid.upright(
            start + along * left, start + along * wall.length_m, self._floor_m, self._top_m
        )

    def _add_reveals(self, gap: Gap) -> None:
        (wall, start_m, end_m, thickness_m), opening = gap.span, gap.opening
        is_portal = opening is not None and (opening.use != Use.WINDOW or self._is_shop)
        is_between_masses = (
            gap.door >= 0 and self._plan.doors[gap.door].thickness_m > 0.2 and not opening
        )
        if is_portal:
            thickness_m = max(thickness_m, 0.2) + (0.1 if gap.door >= 0 else 0.02)
        a, b, out = (
            wall.start + wall.along * start_m,
            wall.start + wall.along * end_m,
            wall.along * (-1j * thickness_m),
        )
        paint = paint_of(opening.colour) if opening and is_portal else (*self._ceiling[:3], 0)
        if gap.door >= 0 and self._plan.doors[gap.door].leaf != Leaf.NONE:
            paint = paint_of(self._colour_of(self._plan.doors[gap.door]), shade=0.8)
        for quads in (self.drawn, self._solid) if gap.door >= 0 else (self.drawn,):
            quads.upright(a, a + out, gap.low_m, gap.high_m, paint)
            quads.upright(b + out, b, gap.low_m, gap.high_m, paint)
            quads.level(
                (a + out, b + out, b, a), gap.low_m, self._floor if gap.door >= 0 else paint
            )
            quads.level((a, b, b + out, a + out), gap.high_m, paint)
        if is_portal:
            self.portals.upright(b + out, a + out, gap.low_m, gap.high_m)
        elif is_between_masses:
            self.portals.upright(a, b, gap.low_m, gap.high_m)

    @property
    def _is_shop(self) -> bool:
        return (
            self._room.tenant >= 0
            and self._room.role == Role.ENTRANCE
            and not self._shell.kind.is_hall
        )

    def _add_frame(self, gap: Gap) -> None:
        assert gap.opening
        (wall, start_m, end_m, thickness_m), low_m, high_m = gap.span, gap.low_m, gap.high_m
        paint, along = paint_of(gap.opening.colour), wall.along
        start, (across, up) = wall.start + along * (-0.7j * thickness_m), gap.opening.panes
        bars = []
        for k in range(across + 1):
            middle_m = start_m + (end_m - start_m) * k / across
            bars.append(
                (
                    middle_m - _BAR_M * (1 + (k == across)),
                    middle_m + _BAR_M * (1 + (k == 0)),
                    low_m,
                    high_m,
                )
            )
        for k in range(up + 1):
            middle_m = low_m + (high_m - low_m) * k / up
            bars.append(
                (
                    start_m,
                    end_m,
                    middle_m - _BAR_M * (1 + (k == up)),
                    middle_m + _BAR_M * (1 + (k == 0)),
                )
            )
        for left, right, bottom_m, top_m in bars:
            self.drawn.upright(start + along * left, start + along * right, bottom_m, top_m, paint)
            if self._is_shop:
                self.drawn.upright(
                    start + along * right, start + along * left, bottom_m, top_m, paint
                )

    def _colour_of(self, door: Door) -> Colour:
        if door.opening:
            return door.opening.colour
        colours = self._plan.rooms[door.rooms[1]].kind.door_colours
        return (
            _STEEL if door.leaf == Leaf.SLIDING else colours[mix(self._shell.key, 4) % len(colours)]
        )

    def _add_door(self, gap: Gap, door: Door, slot: int) -> None:
        if door.leaf == Leaf.NONE:
            return
        colour = self._colour_of(door)
        (wall, start_m, end_m, _), casing = gap.span, paint_of(colour, shade=0.85)
        a, b = (wall.start + wall.along * complex(one, 0.012) for one in (start_m, end_m))
        side = wall.along * _CASING_M
        self.drawn.upright(a - side, a, gap.low_m, gap.high_m, casing)
        self.drawn.upright(b, b + side, gap.low_m, gap.high_m, casing)
        self.drawn.upright(a - side, b + side, gap.high_m, gap.high_m + _CASING_M, casing)
        if slot < MOST_LEAVES:
            half = door.inwards * (-0.5j * door.width_m)
            is_double = door.width_m > 1.35 or door.leaf == Leaf.SLIDING
            code = _FIRST_LEAF + slot + 0.5 * (door.leaf == Leaf.SLIDING)
            self._add_leaf(door, door.at - half, door.at + half * (not is_double), colour, code)
            if is_double:
                self._add_leaf(door, door.at + half, door.at, colour, -code)

    def _add_leaf(
        self, door: Door, hinge: complex, edge: complex, colour: Colour, code: float
    ) -> None:
        first, floor_m, width_m = len(self.drawn), self._floor_m, length(edge - hinge)
        paint, panel, top = paint_of(colour), paint_of(colour, shade=0.88), door.height_m
        boards = [(0.0, 1.0, 0.0, top, 1.0, paint)]
        if door.rooms[0] == OUTSIDE and door.opening and door.opening.panes[0]:
            stile = 0.08 / width_m
            spans = (
                (0, stile, 0, top),
                (1 - stile, 1, 0, top),
                (0, 1, 0, 0.3),
                (0, 1, top - 0.1, top),
                (0, 1, 1.0, 1.06),
            )
            boards = [(a, b, low_m, high_m, 1.0, paint) for a, b, low_m, high_m in spans]
        elif door.leaf == Leaf.HINGED:
            boards += [(0.16, 0.84, *one, 1.25, panel) for one in ((0.2, 0.85), (1.15, top - 0.16))]
            boards.append(
                (1 - 0.2 / width_m, 1 - 0.06 / width_m, 0.99, 1.02, 2.5, paint_of(_BRASS))
            )
        else:
            boards.append((0.985, 1.0, 0.0, top, 1.25, paint_of(colour, shade=0.4)))
        left = (edge - hinge) * (1j * _LEAF_M / width_m)
        for start, end, low_m, high_m, proud, own in boards:
            a, b, side = hinge + (edge - hinge) * start, hinge + (edge - hinge) * end, left * proud
            self.drawn.upright(a + side, b + side, floor_m + low_m, floor_m + high_m, own)
            self.drawn.upright(b - side, a - side, floor_m + low_m, floor_m + high_m, own)
        self.drawn.upright(edge + left, edge - left, floor_m, floor_m + top, panel)
        self.drawn.hinge(first, hinge, code)
