"""Compiling the operations that make or change faces."""

from lark import Token

from engine.grammar.compiling.asset_lookup import MODEL_SUFFIXES
from engine.grammar.compiling.values import ValueCompiler
from engine.grammar.program import Fit, Maths, Op, Primitive, Roof, Selector, System
from engine.grammar.solids.primitives import MOST_SIDES
from engine.grammar.syntax import Node, bare_word, literal_text

# For each roof, which of (slope, overhang, gable overhang, edge index) each argument gives.
# "even" is accepted and has no effect: a ridge over parallel eaves is level already.
_ROOFS = {
    "roofGable": (Roof.GABLE, (0, 1, 2, None, 3)),
    "roofHip": (Roof.HIP, (0, 1, None)),
    "roofShed": (Roof.SHED, (0, 3)),
    "roofPyramid": (Roof.PYRAMID, (0,)),
    "roofRidge": (Roof.RIDGE, (0,)),
}
_PLAIN = {
    "reverseNormals": Op.REVERSE,
    "convexify": Op.CONVEXIFY,
    "trim": Op.TRIM,
    "deleteHoles": Op.DELETE_HOLES,
    "innerRect": Op.INNER_RECT,
}
_FITS = {
    "alignSizeAndPosition": Fit.FILL,
    "keepSizeAlignPosition": Fit.KEEP_SIZE,
    "keepSizeAndPosition": Fit.KEEP_SIZE_AND_PLACE,
}
_WAYS = {
    **dict.fromkeys(("face.normal", "vertex.normal", "normal"), (-1, System.SCOPE)),
    **dict.fromkeys(("world.up", "world.up.flatTop", "world.y", "y"), (1, System.WORLD)),
    **{"x": (0, System.SCOPE), "z": (2, System.SCOPE)},
    **{"world.x": (0, System.WORLD), "world.z": (2, System.WORLD)},
}
_NORMALS = {
    "hard": 0.0,
    "auto": 30.0,
    "soft": 180.0,
}  # as angles to soften up to
_USUAL_SIDES = 16.0
_PLUMB = (0.0, 90.0)  # a base and an angle that leave a side of an envelope upright


def compile_solid(values: ValueCompiler, name: Token, arguments: list[Node]) -> bool:
    """Compile an operation on geometry, or return False if the arguments do not fit."""
    words = [bare_word(argument) for argument in arguments]
    match name.value, words:
        case "extrude", [*way, _] if not way or way in [[it] for it in _WAYS]:
            values.expression(arguments[-1])
            values.emit(name, Op.EXTRUDE, *_WAYS[str(way[0]) if way else "normal"])
        case "setNormals", ["conform" | "conforming"]:
            pass  # they always do
        case "setNormals", [str(kind)] if kind in _NORMALS:
            values.out.push(_NORMALS[kind])
            values.emit(name, Op.SOFTEN)
        case "softenNormals", [_]:
            values.expressions(*arguments)
            values.emit(name, Op.SOFTEN)
        case "taper", [_]:
            values.expressions(*arguments)
            values.emit(name, Op.TAPER)
        case "envelope", ["normal" | "world.up", *numbers] if len(numbers) in (3, 5, 7, 9):
            sides = arguments[-2:] if len(numbers) == 7 else _PLUMB * ((9 - len(numbers)) // 2)
            values.expressions(*arguments[1:], *sides)
            values.emit(name, Op.ENVELOPE, words[0] == "world.up")
        case "offset", [_] | [_, "all" | "inside" | "border"]:
            values.expression(arguments[0])
            values.emit(name, Op.OFFSET, Selector[str([*words, "all"][1]).upper()])
        case "i", [_, *_] if len(words) <= 4 and set(words[2:3]) <= set(_FITS):
            return _insert(values, name, arguments)
        case "convexify", [_]:
            values.check(arguments[0])
            values.emit(name, Op.CONVEXIFY)
        case word, [] if word in _PLAIN:
            values.emit(name, _PLAIN[word])
        case word, _ if word in _ROOFS:
            return _roof(values, name, arguments)
        case word, _:
            return word.startswith("primitive") and _primitive(values, name, arguments)
    return True


def _insert(values: ValueCompiler, name: Token, arguments: list[Node]) -> bool:
    node, words = arguments[0], [bare_word(argument) for argument in arguments[1:]]
    text, fit = literal_text(node), _FITS[str(words[1])] if words[1:] else Fit.FILL

    def insert(z_is_up: bool) -> None:
        values.emit(name, Op.INSERT, z_is_up, fit, values.file_number)

    if text is not None and not (text.lower().endswith(MODEL_SUFFIXES) or "builtin:" in text):
        cause = f'"{text}" is not a model, so a stand-in is used; those end in .obj, .glb or .gltf'
        values.out.warn(values.place(node), cause)
        values.out.meaning(text).first_face = 0
    values.expression(node)
    if words[:1] in ([], ["yUp"], ["zUp"]):
        insert(words[:1] == ["zUp"])
    elif values.is_computed(arguments[1]):
        values.either(arguments[1], "zUp", insert)
    else:
        return False
    return True


def _primitive(values: ValueCompiler, name: Token, arguments: list[Node]) -> bool:
    kind = Primitive[name.removeprefix("primitive").upper()]
    count_arguments = {Primitive.QUAD: 0, Primitive.CUBE: 0, Primitive.SPHERE: 2}.get(kind, 1)
    counts, given = arguments[:count_arguments], arguments[count_arguments:]
    sizes: list[Node | float]
    match kind, given:
        case _, []:
            sizes = [1.0, 1.0, 1.0]
        case Primitive.QUAD, [width, length]:
            sizes = [width, 1.0, length]
        case Primitive.CUBE, [_, _, _]:
            sizes = [*given]
        case Primitive.DISK | Primitive.SPHERE, [radius]:
            sizes = [radius, radius, radius]
        case Primitive.CYLINDER | Primitive.CONE, [radius, height]:
            sizes = [radius, height, radius]
        case _:
            return False
    for least, node in zip((3, 2), counts, strict=False):
        if node.data == "number" and not least <= float(node.children[0]) <= MOST_SIDES:
            values.report(node, f"sides must be from 3 to {MOST_SIDES}, and divisions from 2")
    values.expressions(*counts, *[_USUAL_SIDES] * (2 - len(counts)))
    for size in sizes:
        if counts and given and size is given[0]:
            values.maths(Maths.MULTIPLY, name, size, 2.0)
        else:
            values.expressions(size)
    values.emit(name, Op.PRIMITIVE, kind, Fit.KEEP_SIZE if given else Fit.FILL)
    return True


def _roof(values: ValueCompiler, name: Token, arguments: list[Node]) -> bool:
    kind, meanings = _ROOFS[name]
    mode = bare_word(arguments[0]) if arguments else None
    if mode in ("byHeight", "byAngle"):
        arguments = arguments[1:]
    if not 1 <= len(arguments) <= len(meanings):
        return False
    given = dict(zip(meanings, arguments, strict=False))
    if None in given:
        values.check(given[None])
    for slot, default in enumerate((0.0, 0.0, 0.0, 0.0 if kind == Roof.SHED else -1.0)):
        values.expressions(given.get(slot, default))
    values.emit(name, Op.ROOF, kind, mode == "byHeight")
    return True
