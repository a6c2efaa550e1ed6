"""Reading the triangles of a glTF scene, each in its place, with its colour and its image."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from content.assets import gltf_schema as schema
from content.assets.faces import (
    MAX_COORDINATE,
    MAX_FACES,
    NO_MATERIAL,
    ModelError,
    Surroundings,
    check_face_count,
    convex_pieces,
)
from content.assets.gltf_file import MAX_ROWS, GltfFile, item, source_of
from engine.core.colours import to_shown
from engine.core.space import cross3, dot3
from engine.core.trig import direction
from engine.grammar.assets import ModelFace

Numbers = NDArray[np.float64]  # a transform is four rows: where the axes go, and the origin

_TRIANGLES, _STRIP, _FAN = 4, 5, 6
_IDENTITY = np.eye(4, 3)
_MOST_PIECES = 4_000  # nodes, and primitives in them
_MOST_ROWS_IN_ALL = 50 * MAX_ROWS  # primitives may share one long list of points


def _turned(vectors: Numbers, transform: Numbers) -> Numbers:
    """Spelt out, since a matrix product sums in an order of the machine's own."""
    x, y, z = (vectors[..., axis, None] * transform[axis] for axis in range(3))
    return np.asarray(x + y + z)


def _transform(node: schema.Node) -> Numbers:
    if node.matrix:
        return np.reshape(node.matrix, (4, 4))[:, :3]
    x, y, z, w = node.rotation
    axes = np.array(
        [
            [1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)],
            [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)],
            [2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y)],
        ]
    )
    return np.vstack([axes * np.array(node.scale)[:, None], node.translation])


def _primitives(document: schema.Document) -> Iterator[tuple[schema.Primitive, Numbers]]:
    children = {child for node in document.nodes for child in node.children}
    roots = tuple(index for index in range(len(document.nodes)) if index not in children)
    if document.scenes:
        roots = item(document.scenes, document.scene, "scene").nodes
    waiting = [(index, _IDENTITY) for index in reversed(roots[: _MOST_PIECES + 1])]
    seen, pieces = set(), len(roots)
    while waiting:
        index, outer = waiting.pop()
        if index in seen:
            raise ModelError(f"node {index} is in the scene twice")
        seen.add(index)
        node = item(document.nodes, index, "node")
        transform = _turned(_transform(node), outer)
        transform[3] += outer[3]
        own = [] if node.mesh is None else item(document.meshes, node.mesh, "mesh").primitives
        if (pieces := pieces + len(node.children) + len(own)) > _MOST_PIECES:
            raise ModelError(f"has more than the limit of {_MOST_PIECES:,} nodes and primitives")
        waiting += [(child, transform) for child in reversed(node.children)]
        for primitive in own:
            if primitive.mode in (_TRIANGLES, _STRIP, _FAN) and "POSITION" in primitive.attributes:
                yield primitive, transform


def _triangles(order: NDArray[np.int64], mode: int) -> NDArray[np.int64]:
    if mode == _TRIANGLES:
        return order[: len(order) // 3 * 3].reshape(-1, 3)
    first = np.arange(len(order) - 2)
    if mode == _FAN:
        return order[np.column_stack([0 * first, first + 1, first + 2])]
    return order[np.column_stack([first, first + 1 + first % 2, first + 2 - first % 2])]


def _placed(uvs: Numbers, transform: schema.TextureTransform) -> Numbers:
    """With v up; glTF's runs down."""
    turn, (u, v) = direction(math.degrees(transform.rotation)), (uvs * transform.scale).T
    across, down = turn.real * u + turn.imag * v, turn.real * v - turn.imag * u
    return np.column_stack([across + transform.offset[0], 1.0 - down - transform.offset[1]])


class _Reader:
    def __init__(self, file: GltfFile, surroundings: Surroundings) -> None:
        self._file, self._document, self._surroundings = file, file.document, surroundings
        self._images: dict[tuple[int, bool], int] = {}
        self._triangle_count = self._row_count = 0

    def _array(self, accessor: int, width: int) -> Numbers:
        rows = self._file.array(accessor, width)
        self._row_count += len(rows)
        if self._row_count > _MOST_ROWS_IN_ALL:
            raise ModelError(f"has far more points than {MAX_FACES:,} faces need")
        return rows

    def _at_corners(self, accessor: int, width: int, corners: NDArray[np.int64]) -> Numbers:
        rows = self._array(accessor, width)
        if corners.size and not 0 <= corners.min() <= corners.max() < len(rows):
            raise ModelError(f"an index is past the end of accessor {accessor}")
        return rows[corners.ravel()]

    def _image(self, material: schema.Material) -> int:
        if (use := material.pbr_metallic_roughness.base_color_texture) is None:
            return NO_MATERIAL
        texture = item(self._document.textures, use.index, "texture")
        if (index := texture.extensions.get("EXT_texture_webp", texture).source) is None:
            return NO_MATERIAL
        key = index, material.alpha_mode == "OPAQUE"
        if key not in self._images:
            image = item(self._document.images, index, "image")
            source = (
                source_of(image.uri) if image.uri else bytes(self._file.view(image.buffer_view))
            )
            self._images[key] = self._surroundings.image(source, is_opaque=key[1])
        return self._images[key]

    def _corners(self, primitive: schema.Primitive, transform: Numbers) -> NDArray[np.int64]:
        if primitive.indices is None:
            order = np.arange(len(self._array(primitive.attributes["POSITION"], 3)))
        else:
            order = self._array(primitive.indices, 1)[:, 0].astype(np.int64)
        corners = _triangles(order, primitive.mode)
        self._triangle_count += len(corners)
        check_face_count(self._triangle_count)
        x, y, z, _ = transform.tolist()
        return corners[:, ::-1] if dot3(cross3(x, y), z) < 0.0 else corners

    def faces(self, primitive: schema.Primitive, transform: Numbers) -> Iterator[ModelFace]:
        attributes, corners = primitive.attributes, self._corners(primitive, transform)
        material = schema.Material()
        if primitive.material is not None:
            material = item(self._document.materials, primitive.material, "material")
        metal, count = material.pbr_metallic_roughness, len(corners)
        points = _turned(self._at_corners(attributes["POSITION"], 3, corners), transform)
        points += transform[3]
        use, uvs = metal.base_color_texture or schema.TextureUse(0), np.zeros((0, 2))
        if (accessor := attributes.get(f"TEXCOORD_{use.tex_coord}")) is not None:
            uvs = _placed(self._at_corners(accessor, 2, corners), use.extensions.transform)
        light = np.tile(metal.base_color_factor[:3], (count, 1))
        if (accessor := attributes.get("COLOR_0")) is not None:
            light *= self._at_corners(accessor, 3, corners).reshape(count, 3, 3).mean(axis=1)
        if not all((np.abs(one) <= MAX_COORDINATE).all() for one in (points, uvs, light)):
            raise ModelError(f"has a value that is no number, or is past {MAX_COORDINATE:g}")
        number, colours = self._image(material), to_shown(light).tolist()
        all_points = [(x, y, z) for x, y, z in points.tolist()]
        all_uvs = [(u, v) for u, v in uvs.tolist()]
        for k, (red, green, blue) in enumerate(colours):
            own = slice(3 * k, 3 * k + 3)
            colour = None if red == green == blue == 1.0 else (red, green, blue)
            yield from convex_pieces(ModelFace(all_points[own], all_uvs[own], colour, number))


def read_gltf(data: bytes, surroundings: Surroundings) -> list[ModelFace]:
    """Either form of the file. Raises `ModelError`."""
    file = GltfFile(data, surroundings)
    reader = _Reader(file, surroundings)
    with np.errstate(all="ignore"):  # what overflows is refused afterwards
        return [face for placed in _primitives(file.document) for face in reader.faces(*placed)]
