"""What rules know of their building's places and its map, and how they show the places."""

import math

from engine.core.hashing import mix
from engine.core.jit import helper
from engine.core.plane import dot, length, unit
from engine.core.space import dot3, minus
from engine.grammar.program import PartFact, PlaceFact, Program, Sprite
from engine.grammar.solids.geometry import EPSILON_M, position
from engine.grammar.solids.shapes import LAID_UVS, ORIGIN, X, Y, Z, scope_centre, scope_vector
from engine.grammar.solids.texturing import own_points
from engine.grammar.stack import pop_number
from engine.grammar.state import CURRENT, INITIAL, MAX_TENANTS, NO_WORD, Machine
from engine.grammar.texts import append_letter, finish_text

_OPEN, _CLOSE = map(ord, "{}")
_GREY = tuple(map(ord, "#555555"))  # the colour of no place
_REACH_M = 5.0  # how far a shop may go on round a corner, past its own width
_MAPPED_WIDTH_M = 6.0
_IN_THE_WALL_M, _PARALLEL_COSINE = 0.05, 0.99
_UNMAPPED_SIZES = (14.2, 0.0, 4.0, 0.0, 14.2, 500.0)  # so that `mod build` can try `Footprint`


@helper
def front_of(machine: Machine, number: int) -> complex:
    """Return the middle of a place's share of the lot's front edge, or its real door."""
    if machine.plot.part_count > 0:
        return machine.plot.doorways[number].point
    share = (number + 0.5) / machine.plot.tenant_count
    return machine.front[0] + (machine.front[1] - machine.front[0]) * share


@helper
def _middle(machine: Machine) -> complex:
    x, y, _ = scope_centre(machine.shapes[INITIAL if machine.in_attribute else CURRENT])
    return complex(x, y)


@helper
def heading_at(machine: Machine, number: int) -> complex:
    """Return the way that the wall runs at a place's front."""
    if machine.plot.part_count > 0:
        return machine.plot.doorways[number].heading
    return unit(machine.front[1] - machine.front[0])


@helper
def _along(machine: Machine, number: int) -> float:
    """Return how far along the scope's x a door is, or -1 if it is not in that stretch of wall."""
    plot, shape = machine.plot, machine.shapes[INITIAL if machine.in_attribute else CURRENT]
    if plot.part_count > 0 and plot.doorways[number].part != machine.part.number:
        return -1.0
    is_own = number == MAX_TENANTS and plot.part_count == 0
    door = (machine.front[0] + machine.front[1]) * 0.5 if is_own else front_of(machine, number)
    origin, x = scope_vector(shape, ORIGIN), scope_vector(shape, X)
    heading, offset = complex(x[0], x[1]), door - complex(origin[0], origin[1])
    is_in_line = dot(heading, heading_at(machine, number)) > _PARALLEL_COSINE
    is_in_wall = is_in_line and abs(dot(offset, heading * 1j)) < _IN_THE_WALL_M
    along_m = dot(offset, heading)
    return along_m if is_in_wall and 0.0 <= along_m <= shape.sizes[X] else -1.0


@helper
def _nearest(machine: Machine, width_m: float) -> int:
    """For a wall that looks at the street, it is no matter how far back that stands."""
    best, least, lot = -1, width_m / 2.0 + _REACH_M, machine.shapes[INITIAL]
    is_front = dot3(scope_vector(machine.shapes[CURRENT], Z), scope_vector(lot, Z)) > 0.7
    is_front &= machine.plot.part_count == 0
    for number in range(machine.plot.tenant_count):
        gap = front_of(machine, number) - _middle(machine)
        gap_m = (
            abs(dot(gap, unit(machine.front[1] - machine.front[0]))) if is_front else length(gap)
        )
        best, least = (number, gap_m) if gap_m < least else (best, least)
    return best


@helper
def _append_word(machine: Machine, program: Program, number: int) -> None:
    word = program.signage.words[number]
    for index in range(word.first, word.first + word.length):
        append_letter(machine, program.signage.characters[index])


@helper
def _append_name(machine: Machine, program: Program, number: int) -> None:
    tenant, characters = machine.plot.tenants[number], program.signage.characters
    form, stem = program.signage.words[tenant.form], tenant.stem
    index, end = form.first, form.first + form.length
    while index < end:
        if index + 1 < end and characters[index] == _OPEN and characters[index + 1] == _CLOSE:
            _append_word(machine, program, stem)
            index, stem = index + 2, tenant.second_stem
        else:
            append_letter(machine, characters[index])
            index += 1


@helper
def _pop_number_of_place(machine: Machine) -> int:
    number = math.floor(pop_number(machine))
    return number if 0 <= number < machine.plot.tenant_count else -1


@helper
def place_fact(machine: Machine, program: Program, fact: int) -> float:
    plot, trades = machine.plot, program.signage.trades
    if fact < PlaceFact.NAME:
        width_m = length(machine.front[1] - machine.front[0]) / max(plot.tenant_count, 1)
        width_m = _MAPPED_WIDTH_M if plot.part_count > 0 else width_m
        has_window = plot.tenant_count > 0 and trades[plot.tenants[0].trade].window.material != 0
        nearest = _nearest(machine, width_m) if fact == PlaceFact.NEAREST else 0
        return (float(plot.tenant_count), width_m, 1.0 if has_window else 0.0, float(nearest))[fact]
    number, first = _pop_number_of_place(machine), machine.character_count
    if fact == PlaceFact.ALONG:
        return _along(machine, number) if number >= 0 else -1.0
    if number < 0:
        for k in range(len(_GREY) if fact == PlaceFact.COLOUR else 0):
            append_letter(machine, _GREY[k])
        return finish_text(machine, program, first)
    trade = trades[plot.tenants[number].trade]
    if fact == PlaceFact.NAME:
        _append_name(machine, program, number)
    else:
        colour = trade.first_colour + mix(plot.key, number) % trade.colour_count
        _append_word(machine, program, trade.kind if fact == PlaceFact.KIND else colour)
    return finish_text(machine, program, first)


@helper
def part_fact(machine: Machine, program: Program, fact: int) -> float:
    is_mapped, first = machine.plot.part_count > 0, machine.character_count
    if fact == PartFact.DOOR:
        return _along(machine, MAX_TENANTS)
    if fact < PartFact.ROOF:
        return machine.part.sizes[fact] if is_mapped else _UNMAPPED_SIZES[fact]
    word = machine.part.words[fact - PartFact.ROOF.value]
    if is_mapped and word != NO_WORD:
        _append_word(machine, program, word)
    return finish_text(machine, program, first)


@helper
def mark_entrance(machine: Machine) -> None:
    """Of several, a place's door is the nearest to its share of the lot's front."""
    number = _pop_number_of_place(machine)
    if number >= 0:
        tenant, gap_m = (
            machine.plot.tenants[number],
            length(front_of(machine, number) - _middle(machine)),
        )
        if gap_m < tenant.door_gap_m:
            tenant.door, tenant.door_gap_m = _middle(machine), gap_m


@helper
def uv_in(sprite: Sprite, across: float, up: float) -> tuple[float, float]:
    uvs = sprite.uvs
    return uvs[0] + (uvs[2] - uvs[0]) * across, uvs[1] + (uvs[3] - uvs[1]) * up


@helper
def show_goods(machine: Machine, program: Program) -> None:
    """Stretch the picture of a place's window over the scope's x and y."""
    geometry, shape, number = (
        machine.geometry,
        machine.shapes[CURRENT],
        _pop_number_of_place(machine),
    )
    sprite = program.signage.trades[machine.plot.tenants[max(number, 0)].trade].window
    if number < 0 or sprite.material == 0:
        return
    width, height = shape.sizes[X] or EPSILON_M, shape.sizes[Y] or EPSILON_M
    for index in range(own_points(geometry, shape), geometry.point_count):
        point, offset = (
            geometry.points[index],
            minus(position(geometry, index), scope_vector(shape, ORIGIN)),
        )
        across, up = (
            dot3(offset, scope_vector(shape, X)) / width,
            dot3(offset, scope_vector(shape, Y)) / height,
        )
        point.u, point.v = uv_in(sprite, max(0.0, min(across, 1.0)), max(0.0, min(up, 1.0)))
    shape.material, shape.has_material, shape.shows_image = sprite.material, True, True
    shape.has_colour, shape.uvs, machine.sign_count = False, LAID_UVS, machine.sign_count + 1
