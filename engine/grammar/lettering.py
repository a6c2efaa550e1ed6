"""text: a line of letters in a shape's scope, each a face that shows its part of an image."""

from engine.core.jit import helper
from engine.grammar.places import uv_in
from engine.grammar.program import EMPTY_TEXT, MAX_GLYPHS, WHITE, Glyph, Program
from engine.grammar.solids.geometry import NO_ROLE, add_face, add_point, since
from engine.grammar.solids.shapes import LAID_UVS, X, Y, adopt_faces, scope_point
from engine.grammar.stack import pop
from engine.grammar.state import CURRENT, Machine, spend
from engine.grammar.texts import joined, letter_at, text_of

_BELOW, _LINE = 0.27, 1.36  # the room for descenders, and for a whole line, in capitals
_NARROWEST = 0.72  # that letters are squeezed to, before they are made lower too
_STEPS_PER_LETTER = 4


@helper
def slot_of(program: Program, code: int) -> int:
    """Return where a letter's glyph is, or else the free place where it belongs."""
    glyphs, slot = program.signage.glyphs, code % (2 * MAX_GLYPHS)
    while glyphs[slot].code != 0 and glyphs[slot].code != code:
        slot = (slot + 1) % (2 * MAX_GLYPHS)
    return slot


@helper
def _add_letter(machine: Machine, glyph: Glyph, start: complex, scale: complex) -> None:
    geometry, first = machine.geometry, machine.geometry.point_count
    for corner in range(4 if glyph.sprite.material != 0 else 0):
        across, up = int(1 <= corner <= 2), corner // 2
        x, y = glyph.box[2 * across] * scale.real, glyph.box[1 + 2 * up] * scale.imag
        point = add_point(
            geometry, scope_point(machine.shapes[CURRENT], (start.real + x, start.imag + y, 0.0)), 0
        )
        point.u, point.v = uv_in(glyph.sprite, float(across), float(up))
        point.role = NO_ROLE
    add_face(geometry, since(geometry, first), NO_ROLE).material = glyph.sprite.material


@helper
def write_text(machine: Machine, program: Program) -> None:
    """The line is as large as fits, in the middle of the scope's x and y."""
    shape, glyphs, first_face = (
        machine.shapes[CURRENT],
        program.signage.glyphs,
        machine.geometry.face_count,
    )
    text, width = (
        text_of(machine, program, joined(machine, program, (pop(machine), EMPTY_TEXT), 0)),
        1e-9,
    )
    count = text.length if spend(machine, _STEPS_PER_LETTER * text.length) else 0
    for k in range(count):
        width += glyphs[slot_of(program, letter_at(machine, program, text, k))].advance
    room = complex(abs(shape.sizes[X]), abs(shape.sizes[Y]))
    height = min(room.imag / _LINE, room.real / (width * _NARROWEST))
    scale = complex(min(height, room.real / width), height)
    start = (
        complex(
            shape.sizes[X] - width * scale.real, shape.sizes[Y] + (2.0 * _BELOW - _LINE) * height
        )
        * 0.5
    )
    for k in range(count):
        glyph = glyphs[slot_of(program, letter_at(machine, program, text, k))]
        _add_letter(machine, glyph, start, scale)
        start += glyph.advance * scale.real
    adopt_faces(machine.geometry, shape, first_face)
    shape.is_closed = shape.is_inserted = shape.has_material = False
    shape.tint, shape.uvs, machine.sign_count = WHITE, LAID_UVS, machine.sign_count + 1
