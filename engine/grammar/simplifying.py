"""Levels of detail for rules that have none of their own.

The first time that a rule gets a small shape, it is run in full. If what it makes stays close to
the shape, the shape is drawn instead, painted like that. Every like shape after it is
drawn so without running the rule, which saves the time as well as the triangles.
"""

import math

from engine.core.hashing import mix
from engine.core.jit import helper
from engine.core.mesh import BUILDING_PASS_COUNT, MeshBuilder, Palette
from engine.core.space import load, moved, store
from engine.grammar.likenesses import is_flat, learn
from engine.grammar.looks import use_plain_material
from engine.grammar.program import MAX_ARGUMENTS, Size
from engine.grammar.solids.frames import load_frame
from engine.grammar.solids.geometry import normal_of
from engine.grammar.solids.shapes import NO_UVS, ORIGIN, Shape, face_span
from engine.grammar.solids.texturing import tile
from engine.grammar.solids.transforms import carry_geometry
from engine.grammar.solids.trimming import trim
from engine.grammar.state import CURRENT, MAX_LIKENESSES, Likeness, Machine
from engine.grammar.surfaces import emit

_WIDTHS_M = (0.0, 0.8, 2.4, 6.0, math.inf)  # how wide a shape may be, at each simplification
MOST_SIMPLIFICATION = len(_WIDTHS_M) - 1
_WIDEST_VOLUME_M = 2.4  # anything wider may be a whole storey, with a roof of another colour
_WINDOW_TILE_M = (3.0, 3.5)


@helper
def _is_small(shape: Shape, simplification: int) -> bool:
    x, y, z = abs(shape.sizes[0]), abs(shape.sizes[1]), abs(shape.sizes[2])
    width = x + y + z - max(x, y, z) - min(x, y, z)
    return width <= _WIDTHS_M[simplification] and (is_flat(shape) or width <= _WIDEST_VOLUME_M)


@helper
def _mixed(key: int, number: float, steps: float) -> int:
    return mix(key, math.floor(max(-1e17, min(number * steps, 1e17))))


@helper
def _key_of(shape: Shape) -> int:
    """Shapes are alike if they have one rule, and much the same arguments, size and look."""
    key = mix(mix(shape.address, shape.material), shape.face_count)
    for k in range(MAX_ARGUMENTS):
        key = _mixed(key, shape.parameters[k], 1.0)
    for axis in range(3):
        key = _mixed(_mixed(key, shape.sizes[axis], 1.03), shape.colour[axis], 16.0)
    return key


@helper
def _draw(machine: Machine, palette: Palette, likeness: Likeness, out: MeshBuilder) -> None:
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    if likeness.is_blank:
        return
    if likeness.lift_m > 0.0:  # or a ledge would flicker in the wall behind it
        before, normal = load_frame(shape.scope), normal_of(geometry, face_span(geometry, shape, 0))
        store(shape.scope, ORIGIN, moved(before[ORIGIN], normal, likeness.lift_m))
        carry_geometry(geometry, shape, before, load(shape.sizes, 0))
    trim(geometry, shape)  # a ledge is made too long, for its mitre to be cut
    use_plain_material(shape)
    store(shape.colour, 0, load(likeness.colour, 0))
    shape.has_colour, shape.has_material, shape.uvs = True, True, NO_UVS
    shape.material = likeness.material
    if likeness.material != 0:
        tile(geometry, shape, _WINDOW_TILE_M, (Size.FLOATING.value, Size.FLOATING.value))
    emit(machine, palette, out)


@helper
def draw_likeness(machine: Machine, palette: Palette, out: MeshBuilder) -> bool:
    """Draw the current shape in place of running its rule, if that is known to do."""
    shape = machine.shapes[CURRENT]
    if machine.plot.is_mass_only and shape.face_count > 0 and is_flat(shape):
        return abs(normal_of(machine.geometry, face_span(machine.geometry, shape, 0))[2]) < 0.1
    if shape.face_count == 0 or not _is_small(shape, machine.simplification):
        return False
    key = _key_of(shape)
    likeness = machine.likenesses[key % MAX_LIKENESSES]
    if likeness.building == machine.building and likeness.key == key:
        if likeness.is_usable:
            _draw(machine, palette, likeness, out)
        return likeness.is_usable
    sample = machine.samples[machine.sample_count]
    machine.sample_count += 1
    sample.sign_count = machine.sign_count
    sample.start, sample.key = machine.waiting[machine.waiting_count], key
    sample.place, sample.triangles_left = machine.waiting_count, machine.triangles_left
    for k in range(BUILDING_PASS_COUNT):
        sample.vertex_marks[k], sample.index_marks[k] = (
            out.parts[k].vertex_count,
            out.parts[k].index_count,
        )
    return False


@helper
def finish_samples(machine: Machine, palette: Palette, out: MeshBuilder) -> None:
    """Find the likeness of each shape whose last descendant has just been run."""
    while (
        machine.sample_count > 0
        and machine.samples[machine.sample_count - 1].place >= machine.waiting_count
    ):
        machine.sample_count -= 1
        sample, geometry = machine.samples[machine.sample_count], machine.geometry
        machine.shapes[CURRENT] = sample.start.form
        geometry.point_count, geometry.face_count = (
            sample.start.point_count,
            sample.start.face_count,
        )
        likeness = machine.likenesses[sample.key % MAX_LIKENESSES]
        likeness.key, likeness.building = sample.key, machine.building
        learn(machine, palette, sample, out, likeness)
        likeness.is_usable &= machine.sign_count == sample.sign_count
        if likeness.is_usable:
            machine.triangles_left = sample.triangles_left
            for k in range(BUILDING_PASS_COUNT):
                out.parts[k].vertex_count, out.parts[k].index_count = (
                    sample.vertex_marks[k],
                    sample.index_marks[k],
                )
            _draw(machine, palette, likeness, out)
