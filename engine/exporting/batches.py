"""Meshes sorted by look, in the axes of other programs: x east, y up and z south."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.mesh import Mesh, Part
from engine.core.structs import table
from engine.exporting.materials import ExportMaterial, ExportMaterials
from engine.exporting.patterns import repeats_per_unit
from engine.exporting.roads import stretches

POSITION, NORMAL, UV = slice(0, 3), slice(3, 6), slice(6, 8)  # v runs up


class Batch(NamedTuple):
    look: ExportMaterial
    vertices: NDArray[np.float32]
    triangles: NDArray[np.int64]


class Piece(NamedTuple):
    """One object of a model. It has at least one batch."""

    name: str
    batches: list[Batch]


def _numbers(vertices: NDArray[Any]) -> NDArray[np.float64]:
    """A row of position, normal and three texture coordinates for each."""
    east, north, up = (vertices["normal"] - 128.0).T
    up[(east == 0.0) & (north == 0.0) & (up == 0.0)] = 1.0
    normals = np.column_stack([east, up, 0.0 - north])
    normals /= np.sqrt(np.square(normals).sum(axis=1, keepdims=True))
    position = vertices["x"], vertices["z"], 0.0 - vertices["y"]
    return np.column_stack([*position, normals, *(vertices[one] for one in "uvw")])


def _groups(keys: NDArray[Any]) -> Iterator[tuple[int, NDArray[np.intp]]]:
    """Each key, and the rows that have it."""
    order = np.argsort(keys, kind="stable")
    values, starts = np.unique(keys[order], return_index=True)
    return zip(values.tolist(), np.split(order, starts)[1:], strict=True)


def _batches(
    vertices: NDArray[Any], triangles: NDArray[np.int64], looks: ExportMaterials
) -> Iterator[Batch]:
    numbers, first = _numbers(vertices), vertices[triangles[:, 0]]
    colours = (first["colour"][:, :3] * np.array([1 << 16, 1 << 8, 1])).sum(axis=1)
    clearness = (255 - first["colour"][:, 3].astype(np.int64)) << 8
    for key, rows in _groups(first["material"] + clearness):
        material, opacity = key & 255, 255 - (key >> 8)
        surface = looks.surfaces[material]
        for colour, own in _groups(looks.kept(material, colours[rows])):
            corners = triangles[rows[own]]
            if surface.markings:
                for stretch, cut in stretches(numbers[corners], keeps_left=looks.keeps_left):
                    if len(cut):
                        loose = cut.reshape(-1, UV.stop).astype(np.float32)
                        order = np.arange(len(loose)).reshape(-1, 3)
                        yield Batch(looks.look(material, colour, stretch), loose, order)
            else:
                used, order = np.unique(corners, return_inverse=True)
                kept = numbers[used, : UV.stop].astype(np.float32)
                kept[:, UV] *= repeats_per_unit(surface)
                yield Batch(
                    looks.look(material, colour, opacity=opacity), kept, order.reshape(-1, 3)
                )


def _joined(parts: list[tuple[NDArray[Any], NDArray[Any]]]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Join parts, each of vertices and triangles, into one."""
    starts = np.cumsum([0, *(len(vertices) for vertices, _ in parts)])[:-1]
    triangles = [own + start for (_, own), start in zip(parts, starts, strict=True)]
    vertices = np.concatenate([own for own, _ in parts], dtype=parts[0][0].dtype)
    return vertices, np.concatenate(triangles)


def _arrays(part: Part) -> tuple[NDArray[Any], NDArray[Any]]:
    return table(part.vertices), table(part.indices).astype(np.int64).reshape(-1, 3)


def pieces_of(
    named: Iterable[tuple[str, Iterable[Mesh]]], looks: ExportMaterials
) -> Iterator[Piece]:
    """Each name's meshes become one piece, unless they are empty."""
    for name, meshes in named:
        by_look = defaultdict(list)
        for batch in _batches(*_joined([_arrays(part) for mesh in meshes for part in mesh]), looks):
            by_look[batch.look].append((batch.vertices, batch.triangles))
        if by_look:
            yield Piece(name, [Batch(look, *_joined(parts)) for look, parts in by_look.items()])
