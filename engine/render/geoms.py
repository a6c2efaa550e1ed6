"""Copying arrays into Panda3D's vertex and index buffers."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray
from panda3d.core import (
    Geom,
    GeomTriangles,
    GeomVertexArrayFormat,
    GeomVertexData,
    GeomVertexFormat,
    OmniBoundingVolume,
)

from engine.core.mesh import Vertex
from engine.core.structs import dtype_of

_SHORT = 0xFFFF  # fewer vertices than this need only 16 bits for an index
_NO_ROWS = GeomTriangles(Geom.UH_static).modify_vertices()


@functools.cache
def city_format() -> GeomVertexFormat:
    """Describe `Vertex`. Bytes are declared as colours, so that they arrive normalised."""
    fields: Any = dtype_of(Vertex).fields
    layout = GeomVertexArrayFormat()
    layout.add_column("vertex", 3, Geom.NT_float32, Geom.C_point, fields["x"][1])
    layout.add_column("coordinates", 3, Geom.NT_float32, Geom.C_other, fields["u"][1])
    layout.add_column("rise", 1, Geom.NT_float32, Geom.C_other, fields["rise"][1])
    layout.add_column("facing", 4, Geom.NT_uint8, Geom.C_color, fields["normal"][1])
    layout.add_column("tint", 4, Geom.NT_uint8, Geom.C_color, fields["colour"][1])
    return GeomVertexFormat.register_format(layout)


@functools.cache
def figure_format(*, has_uvs: bool) -> GeomVertexFormat:
    """Describe a `Model`, with its shape apart from its colours since it may change every frame."""
    shape, colours, layout = GeomVertexArrayFormat(), GeomVertexArrayFormat(), GeomVertexFormat()
    shape.add_column("vertex", 3, Geom.NT_float32, Geom.C_point)
    shape.add_column("facing", 3, Geom.NT_float32, Geom.C_other)
    colours.add_column("tint", 4, Geom.NT_uint8, Geom.C_color)
    layout.add_array(shape)
    layout.add_array(colours)
    if has_uvs:
        layout.add_array(GeomVertexArrayFormat("coordinates", 3, Geom.NT_float32, Geom.C_other))
    return GeomVertexFormat.register_format(layout)


@functools.cache
def body_format() -> GeomVertexFormat:
    """Describe a `Skinned`: its model, and then its bones."""
    bones, layout = GeomVertexArrayFormat(), GeomVertexFormat(figure_format(has_uvs=False))
    for name in ("joints", "weights"):
        bones.add_column(name, 4, Geom.NT_uint8, Geom.C_color)
    layout.add_array(bones)
    return GeomVertexFormat.register_format(layout)


def _fill(buffer: Any, rows: NDArray[Any]) -> None:
    buffer.unclean_set_num_rows(len(rows))
    if len(rows):
        memoryview(buffer).cast("B")[:] = rows.reshape(-1).view(np.uint8).data


def _fill_indices(primitive: GeomTriangles, indices: NDArray[np.uint32], vertices: int) -> None:
    _fill(primitive.modify_vertices(), indices.astype(np.uint16) if vertices < _SHORT else indices)
    # Or Panda3D would read every index, slowly, to find the least and the greatest.
    primitive.set_minmax(0, max(vertices - 1, 0), _NO_ROWS, _NO_ROWS)


def vertex_data(vertices: NDArray[Any], layout: GeomVertexFormat) -> GeomVertexData:
    data = GeomVertexData("", layout, Geom.UH_static)
    _fill(data.modify_array(0), vertices)
    return data


def set_vertices(data: GeomVertexData, array: int, rows: NDArray[Any]) -> None:
    _fill(data.modify_array(array), rows)


def triangles(data: GeomVertexData, indices: NDArray[np.uint32]) -> Geom:
    """Make a geom with no bounds to work out, since the caller decides what is in view."""
    primitive = GeomTriangles(Geom.UH_static)
    primitive.set_index_type(Geom.NT_uint16 if data.get_num_rows() < _SHORT else Geom.NT_uint32)
    _fill_indices(primitive, indices, data.get_num_rows())
    geom = Geom(data)
    geom.add_primitive(primitive)
    geom.set_bounds(OmniBoundingVolume())
    return geom


def set_indices(geom: Geom, indices: NDArray[np.uint32]) -> None:
    _fill_indices(geom.modify_primitive(0), indices, geom.get_vertex_data().get_num_rows())
