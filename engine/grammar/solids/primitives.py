"""The built-in shapes, made in their own coordinates: y up, one unit across, on y = 0."""

from engine.core.jit import helper
from engine.core.trig import direction
from engine.grammar.program import Primitive
from engine.grammar.solids.geometry import NO_ROLE, Geometry, add_face, add_point, since

MOST_SIDES = 64
_ROUND_SIDES = 12  # a cylinder or a cone with fewer is meant to have corners
_SOFTNESS = 0.15  # a little more than the angle between so many sides needs
_SQUARE = (-0.5 - 0.5j, 0.5 - 0.5j, 0.5 + 0.5j, -0.5 + 0.5j)


@helper
def _add_corner(geometry: Geometry, spoke: complex, height: float, uv: complex) -> None:
    point = add_point(geometry, (spoke.real, height, -spoke.imag), 0)
    point.u, point.v, point.role = uv.real, uv.imag, NO_ROLE


@helper
def _add_lid(geometry: Geometry, sides: int, height: float, faces_up: bool) -> None:
    first = geometry.point_count
    for k in range(sides):
        spoke = geometry.crossings[k if faces_up else sides - 1 - k]
        _add_corner(geometry, spoke, height, spoke + (0.5 + 0.5j))
    add_face(geometry, since(geometry, first), NO_ROLE)


@helper
def _add_band(
    geometry: Geometry, kind: int, sides: int, rings: tuple[complex, complex], v: complex
) -> None:
    """A ring is its radius and its height, and `v` has theirs. A band to a point is triangles."""
    for k in range(sides):
        first = geometry.point_count
        for corner in range(4):
            ring, step = rings[corner // 2], 1 if corner == 1 or corner == 2 else 0
            if ring.real > 0.0 or corner % 2 == 0:
                u = float(step) if kind == Primitive.CUBE else (k + step) / sides
                uv = complex(u, v.real if corner < 2 else v.imag)
                spoke = geometry.crossings[(k + step) % sides]
                _add_corner(geometry, spoke * ring.real, ring.imag, uv)
        face = add_face(geometry, since(geometry, first), NO_ROLE)
        face.is_round = kind == Primitive.SPHERE
        face.softness = _SOFTNESS if sides >= _ROUND_SIDES and not face.is_round else 0.0


@helper
def add_primitive(geometry: Geometry, kind: int, sides: int, divisions: int) -> None:
    is_square = kind == Primitive.QUAD or kind == Primitive.CUBE
    sides = 4 if is_square else sides
    for k in range(sides):  # anticlockwise from above
        geometry.crossings[k] = _SQUARE[k] if is_square else direction(360.0 * k / sides) * 0.5
    if kind == Primitive.SPHERE:
        low = 0j
        for k in range(divisions):
            latitude = direction(180.0 * (k + 1) / divisions - 90.0)
            high = complex(latitude.real, 0.5 + latitude.imag / 2.0)
            _add_band(geometry, kind, sides, (low, high), complex(k, k + 1) * (1.0 / divisions))
            low = high
        return
    _add_lid(geometry, sides, 0.0, kind <= Primitive.DISK)
    if kind == Primitive.CUBE or kind == Primitive.CYLINDER:
        _add_lid(geometry, sides, 1.0, True)
    if kind > Primitive.DISK:
        _add_band(geometry, kind, sides, (1 + 0j, 1j if kind == Primitive.CONE else 1 + 1j), 1j)
