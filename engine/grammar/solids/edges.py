"""The edges of a whole shape: which are shared, and what each is to a roof."""

from engine.core.jit import helper
from engine.core.space import cross3, dot3, load, moved, store, unit3
from engine.grammar.program import Selector
from engine.grammar.solids.geometry import (
    JOINT_M,
    MAX_SHAPE_EDGES,
    Geometry,
    ShapeEdge,
    count_work,
    gap,
    meet,
    position,
)
from engine.grammar.solids.outlines import role_of, trace
from engine.grammar.solids.shapes import Shape, Y, faces_of, polygon_at, scope_vector


@helper
def _share(geometry: Geometry, start: int, end: int) -> bool:
    """If an edge of the outline is listed already, note that it has a second face."""
    normal = load(geometry.outline.normal, 0)
    for k in range(geometry.edge_count if count_work(geometry, geometry.edge_count) else 0):
        edge = geometry.edges[k]
        if meet(geometry, edge.start, end) and meet(geometry, edge.end, start):
            first_normal = load(edge.normal, 0)
            is_hollow = dot3(cross3(first_normal, normal), gap(geometry, end, start)) < -1e-6
            edge.is_shared = True
            edge.kind = Selector.VALLEY.value if is_hollow else Selector.RIDGE.value
            mean = unit3(moved(first_normal, normal, 1.0))
            store(edge.normal, 0, mean if dot3(mean, mean) > 0.0 else normal)
            return True
    return False


@helper
def list_edges(geometry: Geometry, shape: Shape, shared_once: bool) -> None:
    """List edges in `geometry.edges`. A shared edge's normal is the mean of its faces'."""
    faces, outline, geometry.edge_count = faces_of(shape), geometry.outline, 0
    for index in range(faces[0], faces[1]):
        for k in range(outline.count if trace(geometry, polygon_at(geometry, faces, index)) else 0):
            start, end = outline.edges[k].start, outline.edges[k].end
            if meet(geometry, start, end) or (shared_once and _share(geometry, start, end)):
                continue
            if geometry.edge_count == MAX_SHAPE_EDGES:
                geometry.overflowed = True
                return
            edge = geometry.edges[geometry.edge_count]
            edge.start, edge.end, edge.role = start, end, role_of(geometry, k)
            edge.is_shared, edge.kind = False, Selector.BORDER.value
            store(edge.normal, 0, load(outline.normal, 0))
            geometry.edge_count += 1


@helper
def _touches_an_eave(geometry: Geometry, edge: ShapeEdge) -> bool:
    for k in range(geometry.edge_count if count_work(geometry, geometry.edge_count) else 0):
        eave = geometry.edges[k]
        if eave.kind == Selector.EAVE and (
            meet(geometry, eave.start, edge.start) or meet(geometry, eave.end, edge.start)
        ):
            return True
    return False


@helper
def name_roof_edges(geometry: Geometry, shape: Shape) -> None:
    """Tell eaves from other borders and hips from ridges, and make shared edges run upwards."""
    up, floor = scope_vector(shape, Y), 0.0
    for k in range(geometry.edge_count):
        level = dot3(position(geometry, geometry.edges[k].start), up)
        floor = level if k == 0 else min(floor, level)
    for k in range(geometry.edge_count):
        edge = geometry.edges[k]
        start = dot3(position(geometry, edge.start), up)
        end = dot3(position(geometry, edge.end), up)
        if edge.is_shared and end < start - JOINT_M:
            edge.start, edge.end = edge.end, edge.start
        elif not edge.is_shared and max(start, end) < floor + JOINT_M:
            edge.kind = Selector.EAVE.value
    for k in range(geometry.edge_count):
        edge = geometry.edges[k]
        if edge.kind == Selector.RIDGE and _touches_an_eave(geometry, edge):
            edge.kind = Selector.HIP.value


@helper
def list_vertices(geometry: Geometry, shape: Shape) -> None:
    """List vertices as the edges that start at them, each with the sum of the normals there."""
    list_edges(geometry, shape, False)
    count = 0
    for index in range(geometry.edge_count):
        edge, k = geometry.edges[index], 0
        while k < count and not meet(geometry, geometry.edges[k].start, edge.start):
            k += 1
        if not count_work(geometry, k):
            break
        if k == count:
            geometry.edges[count], count = edge, count + 1
        else:
            known = geometry.edges[k].normal
            store(known, 0, moved(load(known, 0), load(edge.normal, 0), 1.0))
    geometry.edge_count = count
