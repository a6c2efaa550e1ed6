"""The instructions that give a shape its colour, material and texture coordinates."""

from engine.core.jit import helper
from engine.core.space import store
from engine.core.trig import direction
from engine.grammar.program import EMPTY_TEXT, WHITE, Instruction, Op, Program
from engine.grammar.solids.frames import frame_of
from engine.grammar.solids.shapes import Shape
from engine.grammar.solids.texturing import (
    lay_metres,
    map_uvs,
    normalise_uvs,
    project,
    set_projection,
    tile,
    tile_size,
)
from engine.grammar.stack import pop, pop_number, pop_pair, pop_vector
from engine.grammar.state import CURRENT, INITIAL, Machine
from engine.grammar.surfaces import channels
from engine.grammar.text_functions import meaning_in
from engine.grammar.texts import colour_in, text_of

_COLOUR_SET = 0.0  # the other sets of texture coordinates are for maps that are not drawn


@helper
def use_plain_material(shape: Shape) -> None:
    store(shape.colour, 0, (1.0, 1.0, 1.0))
    shape.has_colour = shape.has_material = shape.shows_image = False
    shape.material, shape.tint, shape.texture_name, shape.clearness = 0, WHITE, EMPTY_TEXT, 0.0


@helper
def note_stand_in(machine: Machine) -> None:
    if machine.stand_in_address < 0:
        machine.stand_in_address = machine.address


@helper
def paint(machine: Machine, program: Program, arguments: int) -> None:
    shape = machine.shapes[CURRENT]
    if arguments == 1:
        packed, opacity = colour_in(machine, program, text_of(machine, program, pop(machine)))
        colour, shape.clearness = (
            channels(packed),
            shape.clearness if opacity < 0.0 else 1.0 - opacity,
        )
    else:
        colour = pop_vector(machine)
    store(shape.colour, 0, colour)
    shape.has_colour = True


@helper
def use_material(machine: Machine, program: Program, rule_file: int) -> None:
    shape = machine.shapes[CURRENT]
    shape.texture_name = pop(machine)
    meaning = meaning_in(program, text_of(machine, program, shape.texture_name), rule_file)
    if meaning.material < 0:
        note_stand_in(machine)
    shape.material, shape.has_material = max(meaning.material, 0), True
    shape.shows_image, shape.tint = meaning.is_image, meaning.tint


@helper
def set_up_projection(machine: Machine, instruction: Instruction) -> None:
    shape, shift = machine.shapes[CURRENT], pop_vector(machine)
    sizes, axes = pop_pair(machine), (instruction.b % 3, instruction.b // 3)
    if pop_number(machine) == _COLOUR_SET:
        kinds = instruction.key % 3, instruction.key // 3
        width = tile_size(sizes.real, kinds[0], abs(shape.sizes[axes[0]]))
        height = tile_size(sizes.imag, kinds[1], abs(shape.sizes[axes[1]]))
        system = frame_of(instruction.a, shape, machine.shapes[INITIAL])
        set_projection(shape, system, axes, complex(width, height), shift)


@helper
def lay_uvs(machine: Machine, instruction: Instruction) -> None:
    geometry, shape, op = machine.geometry, machine.shapes[CURRENT], instruction.op
    shift = pop_pair(machine) if op == Op.MAP_UV else 0j
    sizes = pop_pair(machine) if op == Op.TILE or op == Op.MAP_UV else 0j
    angle = pop_number(machine) if op == Op.MAP_UV else 0.0
    if pop_number(machine) != _COLOUR_SET:
        return
    if op == Op.PROJECT:
        project(geometry, shape)
    elif op == Op.TILE:
        tile(geometry, shape, (sizes.real, sizes.imag), (instruction.a, instruction.b))
    else:
        lay_metres(geometry, shape)
        if op == Op.MAP_UV:
            map_uvs(geometry, shape, direction(angle), sizes, shift)
        else:
            normalise_uvs(geometry, shape, instruction.a, instruction.b != 0)
