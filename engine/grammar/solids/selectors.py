"""Which faces and edges a selector takes."""

from engine.core.jit import helper
from engine.core.space import Vec, dot3
from engine.grammar.program import Selector
from engine.grammar.solids.frames import WORLD, into, load_frame
from engine.grammar.solids.shapes import Shape, X, Y, scope_vector

_LEVEL_SINE = 0.195  # CGA counts 11.25 degrees from level or plumb as exactly so
_TO_OBJECT = Selector.OBJECT_RIGHT - Selector.RIGHT
_TO_WORLD = Selector.WORLD_EAST - Selector.RIGHT


@helper
def nearest_side(normal: Vec) -> int:
    x, y, z = normal
    if abs(y) >= max(abs(x), abs(z)) - 1e-9:
        return Selector.TOP.value if y > 0.0 else Selector.BOTTOM.value
    if abs(z) >= abs(x):
        return Selector.FRONT.value if z > 0.0 else Selector.BACK.value
    return Selector.RIGHT.value if x > 0.0 else Selector.LEFT.value


@helper
def _slant(rise: float) -> int:
    if 1.0 - rise * rise < _LEVEL_SINE * _LEVEL_SINE:
        return Selector.HORIZONTAL.value
    if abs(rise) < _LEVEL_SINE:
        return Selector.VERTICAL.value
    return Selector.ASLANT.value if rise > 0.0 else Selector.NUTANT.value


@helper
def _faces(selector: int, shape: Shape, lot: Shape, normal: Vec) -> bool:
    if selector < Selector.RIGHT or selector == Selector.SIDE:
        slant = _slant(dot3(normal, scope_vector(shape, Y)))
        return slant != Selector.HORIZONTAL if selector == Selector.SIDE else slant == selector
    if selector < Selector.SIDE:
        return selector == nearest_side(into(load_frame(shape.scope), normal))
    is_world = selector >= Selector.WORLD_EAST
    side = nearest_side(into(WORLD if is_world else load_frame(lot.scope), normal))
    selector -= _TO_WORLD if is_world else _TO_OBJECT
    if selector == Selector.SIDE:
        return side != Selector.TOP and side != Selector.BOTTOM
    return selector == side


@helper
def is_selected(selector: int, shape: Shape, lot: Shape, normal: Vec, role: int) -> bool:
    """Whether a selector, other than an index, takes what has this outward normal."""
    if selector <= Selector.RIDGE:
        return selector == Selector.ALL or selector == role
    if selector <= Selector.STREET_LEFT:
        is_right = dot3(normal, scope_vector(lot, X)) > 0.0
        return role == Selector.STREET_SIDE and is_right == (selector == Selector.STREET_RIGHT)
    return selector <= Selector.WORLD_SIDE and _faces(selector, shape, lot, normal)
