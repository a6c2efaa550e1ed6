"""Measuring what a rule has drawn for a shape, to paint the shape like it."""

import math

from engine.core.jit import helper
from engine.core.mesh import (
    BUILDING_PASS_COUNT,
    MAX_MATERIALS,
    MeshBuilder,
    Palette,
    PartBuilder,
    Pass,
)
from engine.core.space import UP, Vec, cross3, dot3, length3, load, minus, moved, scaled, store
from engine.grammar.solids.frames import into, load_frame
from engine.grammar.solids.geometry import JOINT_M, ZERO, area_of, normal_of
from engine.grammar.solids.shapes import (
    ORIGIN,
    Shape,
    face_span,
    faces_of,
    run_extent,
    scope_vector,
)
from engine.grammar.state import CURRENT, Likeness, Machine, Sample

_RELIEFS_M = (0.0, 0.4, 0.8, 2.0, 3.0)  # how far details may stand out, at each simplification
_HIGHEST_RELIEF_M = 1.0  # on what faces up, so that roofs keep their shape
_LEAST_COVER = 0.4  # what covers less of its shape, such as a railing, is left out
_MOST_LIFT_M = 0.25
_LEAST_GLAZING, _LEAST_STOREY_M, _LEAST_BAY_M = 0.06, 2.4, 0.6
_LUMINANCE = (0.3, 0.6, 0.1)


@helper
def is_flat(shape: Shape) -> bool:
    return min(abs(shape.sizes[0]), abs(shape.sizes[1]), abs(shape.sizes[2])) < JOINT_M


@helper
def _corner(machine: Machine, part: PartBuilder, index: int) -> Vec:
    vertex, anchor = part.vertices[part.indices[index]], machine.plot.anchor
    return vertex.x - anchor[0], vertex.y - anchor[1], float(vertex.rise)


@helper
def _seen_area(machine: Machine, part: PartBuilder, index: int, normal: Vec) -> float:
    """Return a triangle's area as seen along a normal; or with a zero normal, all of it."""
    start = _corner(machine, part, index)
    sides = (
        minus(_corner(machine, part, index + 1), start),
        minus(_corner(machine, part, index + 2), start),
    )
    across = cross3(sides[0], sides[1])
    return (length3(across) if normal == ZERO else max(dot3(across, normal), 0.0)) / 2.0


@helper
def _relief(machine: Machine, sample: Sample, out: MeshBuilder, normal: Vec) -> tuple[float, float]:
    """Return how far the triangles reach out of the scope, and the volume in front of it."""
    shape, furthest, volume = machine.shapes[CURRENT], 0.0, 0.0
    for k in range(BUILDING_PASS_COUNT):
        for index in range(sample.index_marks[k], out.parts[k].index_count):
            offset = minus(_corner(machine, out.parts[k], index), scope_vector(shape, ORIGIN))
            local = into(load_frame(shape.scope), offset)
            for axis in range(3):
                half = shape.sizes[axis] / 2.0
                furthest = max(furthest, abs(local[axis] - half) - abs(half))
            if index % 3 == 0:
                volume += _seen_area(machine, out.parts[k], index, normal) * dot3(offset, normal)
    return furthest, volume


@helper
def _is_glazed(colour: Vec, mean: float) -> bool:
    """Rules do not say what is a window. It is what is much darker, or darker and not warm."""
    return dot3(colour, _LUMINANCE) < mean * (0.95 if colour[2] > 0.85 * colour[0] else 0.6)


@helper
def _paint(
    machine: Machine, palette: Palette, sample: Sample, out: MeshBuilder, view: tuple[Vec, float]
) -> tuple[Vec, float, float]:
    """Return the mean colour and the area of the walls, and the area of the windows.

    `view` is a normal, and the mean brightness; with 0 for that, no triangle is a window.
    """
    total, walls, windows = ZERO, 0.0, 0.0
    for k in range(BUILDING_PASS_COUNT):
        part = out.parts[k]
        for index in range(sample.index_marks[k], part.index_count, 3):
            vertex, area = (
                part.vertices[part.indices[index]],
                _seen_area(machine, part, index, view[0]),
            )
            material = palette.materials[vertex.material]
            kept = scaled(minus((1.0, 1.0, 1.0), load(material.darkening, 0)), 1.0 / 255.0)
            colour = (
                vertex.colour[0] * kept[0],
                vertex.colour[1] * kept[1],
                vertex.colour[2] * kept[2],
            )
            is_window = view[1] > 0.0 and (k == Pass.GLASS or _is_glazed(colour, view[1]))
            glazed = area * (1.0 if is_window else material.glazing)
            total, walls, windows = (
                moved(total, colour, area - glazed),
                walls + area - glazed,
                windows + glazed,
            )
    return scaled(total, 1.0 / max(walls, 1e-9)), walls, windows


@helper
def _material_with(palette: Palette, glazing: float) -> int:
    """Pick the material whose windows take most nearly this share of it, or else 0."""
    best, least = 0, math.inf
    for index in range(MAX_MATERIALS if glazing > _LEAST_GLAZING else 0):
        own = palette.materials[index].glazing
        if own > 0.0 and abs(own - glazing) < least:
            best, least = index, abs(own - glazing)
    return best


@helper
def learn(
    machine: Machine, palette: Palette, sample: Sample, out: MeshBuilder, likeness: Likeness
) -> None:
    geometry, shape, area, own_triangles = machine.geometry, machine.shapes[CURRENT], 0.0, 0
    for k in range(shape.face_count):
        span = face_span(geometry, shape, k)
        area, own_triangles = area + area_of(geometry, span), own_triangles + span[1] - 2
    normal = normal_of(geometry, face_span(geometry, shape, 0)) if is_flat(shape) else ZERO
    relief, volume = _relief(machine, sample, out, normal)
    most_relief = min(
        _RELIEFS_M[machine.simplification], _HIGHEST_RELIEF_M if normal[2] > 0.3 else math.inf
    )
    is_lighter = sample.triangles_left - machine.triangles_left > own_triangles
    likeness.is_usable, likeness.material = relief <= most_relief and is_lighter, 0
    colour, walls, windows = _paint(machine, palette, sample, out, (normal, 0.0))
    cover = max(walls + windows, 1e-9)
    likeness.is_blank, depth = cover <= _LEAST_COVER * area, volume / cover
    likeness.lift_m = depth * _MOST_LIFT_M / (depth + _MOST_LIFT_M) if depth > 0.01 else 0.0
    foot, top = run_extent(geometry, faces_of(shape), UP)
    is_wall = normal != ZERO and abs(normal[2]) < 0.3
    if is_wall and top - foot > _LEAST_STOREY_M and area > _LEAST_BAY_M * (top - foot):
        wall, walls, windows = _paint(
            machine, palette, sample, out, (normal, dot3(colour, _LUMINANCE) + 1e-9)
        )
        likeness.material = _material_with(palette, windows / cover if walls > 0.0 else 0.0)
        colour = wall if likeness.material != 0 else colour
    base = load(palette.materials[likeness.material].colour, 0)
    store(
        likeness.colour,
        0,
        (
            colour[0] / max(base[0], 0.01),
            colour[1] / max(base[1], 0.01),
            colour[2] / max(base[2], 0.01),
        ),
    )
