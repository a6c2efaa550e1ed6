"""Where the parts of a glTF scene are, and how they are painted."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from content.assets import gltf_schema as schema
from content.assets.faces import NO_MATERIAL, ModelError, check_count
from content.assets.gltf_file import GltfFile, item
from engine.core.space import cross3, dot3
from engine.core.trig import direction

Numbers = NDArray[np.float64]  # a transform is four rows: where the axes go, and the origin

_TRIANGLES, _STRIP, _FAN = 4, 5, 6
_IDENTITY = np.eye(4, 3)
_MOST_PIECES = 4_000  # nodes, and primitives in them


def turned(vectors: Numbers, transform: Numbers) -> Numbers:
    """Multiply term by term, since a matrix product sums in an order of the machine's own."""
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


def placed_nodes(document: schema.Document) -> Iterator[tuple[int, Numbers]]:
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
        transform = turned(_transform(node), outer)
        transform[3] += outer[3]
        own = [] if node.mesh is None else item(document.meshes, node.mesh, "mesh").primitives
        pieces += len(node.children) + len(own)
        check_count(pieces, _MOST_PIECES, "nodes and primitives")
        waiting += [(child, transform) for child in reversed(node.children)]
        yield index, transform


def has_triangles(primitive: schema.Primitive) -> bool:
    return primitive.mode in (_TRIANGLES, _STRIP, _FAN) and "POSITION" in primitive.attributes


def is_mirrored(transform: Numbers) -> bool:
    x, y, z, _ = transform.tolist()
    return dot3(cross3(x, y), z) < 0.0


def triangles_of(order: NDArray[np.int64], mode: int) -> NDArray[np.int64]:
    if mode == _TRIANGLES:
        return order[: len(order) // 3 * 3].reshape(-1, 3)
    first = np.arange(len(order) - 2)
    if mode == _FAN:
        return order[np.column_stack([0 * first, first + 1, first + 2])]
    return order[np.column_stack([first, first + 1 + first % 2, first + 2 - first % 2])]


def placed_uvs(uvs: Numbers, transform: schema.TextureTransform) -> Numbers:
    """Transform texture coordinates, and turn v upwards: glTF's runs down."""
    turn, (u, v) = direction(math.degrees(transform.rotation)), (uvs * transform.scale).T
    across, down = turn.real * u + turn.imag * v, turn.real * v - turn.imag * u
    return np.column_stack([across + transform.offset[0], 1.0 - down - transform.offset[1]])


class Paints:
    def __init__(self, file: GltfFile) -> None:
        self._file, self._document = file, file.document
        self._images: dict[tuple[int, bool], int] = {}

    def material(self, primitive: schema.Primitive) -> schema.Material:
        if primitive.material is None:
            return schema.Material()
        return item(self._document.materials, primitive.material, "material")

    def image(self, material: schema.Material) -> int:
        if (use := material.pbr_metallic_roughness.base_color_texture) is None:
            return NO_MATERIAL
        texture = item(self._document.textures, use.index, "texture")
        if (index := texture.extensions.get("EXT_texture_webp", texture).source) is None:
            return NO_MATERIAL
        key = index, material.alpha_mode == "OPAQUE"
        if key not in self._images:
            source = self._file.image_source(index)
            self._images[key] = self._file.surroundings.image(source, is_opaque=key[1])
        return self._images[key]
