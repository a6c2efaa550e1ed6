"""Compiling the operations on a shape's colour, texture and attributes."""

import re

from lark import Token

from engine.grammar.compiling.asset_lookup import names_a_file
from engine.grammar.compiling.names import COLOUR_CHANNELS
from engine.grammar.compiling.values import ValueCompiler, unmarked
from engine.grammar.program import Op, Query, Setting, System
from engine.grammar.syntax import AXES, Node, bare_word, literal_text, suggestion

_COLOUR = re.compile(r"#([0-9a-fA-F]{2}){3,4}")
_PLANE = re.compile(r"(scope|world)\.([xyz])(?!\2)([xyz])")
_SETTINGS = {
    "seedian": Setting.SEED,
    "material.opacity": Setting.OPACITY,
    "material.color.a": Setting.OPACITY,
    "trim.horizontal": Setting.TRIMS_HORIZONTAL,
    "trim.vertical": Setting.TRIMS_VERTICAL,
}
_WAYS = ("u", "v", "uv")
_FACES = ("collectiveAllFaces", "separatePerFace")
_SCOPE = {
    stem + axis: change
    for stem, change in (
        ("scope.s", (Query.SIZE, Op.SCALE)),
        ("scope.t", (Query.PLACE, Op.TRANSLATE)),
        ("scope.r", (Query.TURN, Op.ROTATE)),
    )
    for axis in AXES
}
_MAPS = "color|bump|dirt|specular|opacity|normal|emissive|occlusion|roughness|metallic"
_UNDRAWN_MAP = re.compile(
    rf"material\.(({_MAPS})map(\.(su|sv|tu|tv|rw|mode|cutoff))?|(ambient|specular|emissive)\.rgb)"
)


def compile_look(values: ValueCompiler, name: Token, arguments: list[Node]) -> bool:
    """Compile an operation on looks, or return False if the arguments do not fit."""
    match name.value, arguments:
        case "color", [_] | [_, _] | [_, _, _] | [_, _, _, _]:
            _colour(values, name, arguments)
        case "texture", [material]:
            _texture(values, name, material)
        case "resetMaterial", [] | [_]:
            values.out.push(0.0)
            values.emit(name, Op.SET, Setting.PLAIN_MATERIAL)
        case "tileUV", [uv_set, width, height]:
            (width_kind, width), (height_kind, height) = unmarked(width), unmarked(height)
            values.expressions(uv_set, width, height)
            values.emit(name, Op.TILE, width_kind, height_kind)
        case "setupProjection", _ if 4 <= len(arguments) <= 7:
            return _projection(values, name, arguments)
        case "projectUV", [uv_set]:
            values.expression(uv_set)
            values.emit(name, Op.PROJECT)
        case "translateUV" | "offsetUV", [uv_set, u, v]:
            _map_uvs(values, name, uv_set, 0.0, 1.0, 1.0, u, v)
        case "scaleUV", [uv_set, u, v]:
            _map_uvs(values, name, uv_set, 0.0, u, v, 0.0, 0.0)
        case "rotateUV", [uv_set, angle]:
            _map_uvs(values, name, uv_set, angle, 1.0, 1.0, 0.0, 0.0)
        case "normalizeUV", [uv_set, ways, faces] if (
            bare_word(ways) in _WAYS and bare_word(faces) in _FACES
        ):
            values.expression(uv_set)
            values.emit(
                name,
                Op.NORMALISE_UV,
                _WAYS.index(bare_word(ways)) + 1,
                _FACES.index(bare_word(faces)),
            )
        case "text", [words]:
            values.shown(words)
            values.emit(name, Op.LETTER)
            values.out.lettered_at = values.out.lettered_at or values.place(name)
        case "entrance" | "showGoods", [number]:
            values.expression(number)
            values.emit(name, Op.ENTRANCE if name == "entrance" else Op.GOODS)
        case "label", [label]:
            values.expression(label)
            values.emit(name, Op.LABEL)
        case "set", [target, value] if bare_word(target):
            _set(values, target.children[0], value)
        case ("report", [_, value]) | ("print", [value]):
            if name == "report":
                values.as_text(arguments[0])
            else:
                values.out.push(0.0)
            values.shown(value)
            values.emit(name, Op.LOG)
            values.out.emit(Op.POP)
        case _:
            return False
    return True


def _map_uvs(values: ValueCompiler, name: Token, *numbers: Node | float) -> None:
    values.expressions(*numbers)
    values.emit(name, Op.MAP_UV)


def _colour(values: ValueCompiler, name: Token, arguments: list[Node]) -> None:
    text, has_opacity = literal_text(arguments[0]), len(arguments) % 2 == 0
    if text is not None and not _COLOUR.fullmatch(text):
        values.report(arguments[0], f'"{text}" is not a colour such as "#c08060"')
    elif len(arguments) == 2 and arguments[0].data == "number":
        values.report(name, 'write color("#rrggbb") or color(red, green, blue)')
    values.expressions(*arguments)
    if has_opacity:
        values.emit(name, Op.SET, Setting.OPACITY)
    values.emit(name, Op.COLOUR, b=len(arguments) - has_opacity)


def _texture(values: ValueCompiler, name: Token, node: Node) -> None:
    text, materials = literal_text(node), values.out.materials
    if text is not None and text not in materials and not names_a_file(text):
        values.report(node, f'the pack has no material "{text}"{suggestion(text, materials)}')
    values.expression(node)
    values.emit(name, Op.TEXTURE, key=values.file_number)


def _projection(values: ValueCompiler, name: Token, arguments: list[Node]) -> bool:
    uv_set, plane, width, height, *shifts = arguments
    if not (found := _PLANE.fullmatch(bare_word(plane) or "")):
        return False
    axes = AXES.index(found[2]), AXES.index(found[3])
    (width_kind, width), (height_kind, height) = unmarked(width), unmarked(height)
    values.expressions(uv_set, width, height)
    if len(shifts) == 1:  # an early form, with no offsets
        values.expressions(0.0, 0.0, *shifts)
    else:
        for shift, axis in zip(shifts, axes, strict=False):
            values.length(shift, axis)
        values.expressions(*shifts[2:], *[0.0] * (3 - len(shifts)))
    system, kinds = System[found[1].upper()], width_kind + 3 * height_kind
    values.emit(name, Op.PROJECTION, system, axes[0] + 3 * axes[1], kinds)
    return True


def _set(values: ValueCompiler, name: Token, value: Node) -> None:
    attribute = values.module.find(name, 0, rules=False)
    if name.startswith("material."):  # the library keeps those that are not drawn
        kept = values.library().find(name.replace(".", "_"), 0, rules=False)
        attribute = attribute or (kept if kept and kept.kind == "attribute" else None)
    if name == "material.colormap":
        _texture(values, name, value)
    elif name == "material.color.rgb":
        _colour(values, name, [value])
    elif name in _SCOPE:
        query, op = _SCOPE[name]
        for axis, letter in enumerate(AXES):
            if name.endswith(letter):
                values.expression(value)
            else:
                values.emit(name, Op.QUERY, query + axis)
        values.emit(name, op, System.PIVOT, True)
    elif _UNDRAWN_MAP.fullmatch(name) or (not attribute and values.module.is_stood_in_for(name)):
        if value.data != "text":  # so that no unused image is reported
            values.check(value)
    else:
        values.expression(value)
        if attribute and attribute.kind == "attribute":
            values.emit(name, Op.SET, Setting.ATTRIBUTE, values.linker.slot_of(attribute))
        elif name in COLOUR_CHANNELS:
            values.emit(name, Op.SET, Setting.COLOUR, COLOUR_CHANNELS.index(name))
        elif name in _SETTINGS:
            values.emit(name, Op.SET, _SETTINGS[name])
        elif attribute:
            values.report(name, f"'{name}' is a {attribute.kind}; only an attr can be set")
        elif not values.is_excused(name):
            known = [*values.module.names(rules=False), *_SETTINGS, *COLOUR_CHANNELS, *_SCOPE]
            hint = suggestion(name, [*known, "material.colormap"])
            values.report(name, f"'{name}' is not an attribute that can be set{hint}")
