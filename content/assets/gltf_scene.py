"""Where the parts of a glTF scene are."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from content.assets import gltf_schema as schema
from content.assets.faces import ModelError, check_count
from content.assets.gltf_file import GltfFile, item
from engine.core.space import cross3, dot3

Numbers = NDArray[np.float64]  # a transform is four rows: where the axes go, and the origin

_TRIANGLES, _STRIP, _FAN = 4, 5, 6
_IDENTITY = np.eye(4, 3)
_MOST_PIECES = 4_000  # nodes, and primitives in them
_MOST_JOINTS = 50_000


def turned(vectors: Numbers, transform: Numbers) -> Numbers:
    """Multiply term by term, since a matrix product sums in an order of the machine's own."""
    x, y, z = (vectors[..., axis, None] * transform[..., axis, :] for axis in range(3))
    return np.asarray(x + y + z)


def _within(inner: Numbers, outer: Numbers) -> Numbers:
    transform = turned(inner, outer)
    transform[3] += outer[3]
    return transform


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


def _placed_nodes(
    document: schema.Document, roots: tuple[int, ...]
) -> Iterator[tuple[int, Numbers]]:
    waiting = [(index, _IDENTITY) for index in reversed(roots[: _MOST_PIECES + 1])]
    seen, pieces = set(), len(roots)
    while waiting:
        index, outer = waiting.pop()
        if index in seen:
            raise ModelError(f"node {index} is in the scene twice")
        seen.add(index)
        node = item(document.nodes, index, "node")
        transform = _within(_transform(node), outer)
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


def _corner_count(document: schema.Document, primitive: schema.Primitive) -> int:
    if not has_triangles(primitive):
        return 0
    index = primitive.attributes["POSITION"] if primitive.indices is None else primitive.indices
    return item(document.accessors, index, "accessor").count


class Part(NamedTuple):
    node: int
    instance: int
    mesh: int
    primitive: schema.Primitive
    transform: Numbers  # on a skeleton, its first joint's: a skinned node's own does not count


class Scene:
    def __init__(self, file: GltfFile) -> None:
        self._file, document = file, file.document
        children = {child for node in document.nodes for child in node.children}
        roots = tuple(index for index in range(len(document.nodes)) if index not in children)
        if document.scenes:
            roots = item(document.scenes, document.scene, "scene").nodes
        self._places = dict(_placed_nodes(document, roots))
        self._skins: dict[int, Numbers] = {}
        self._joint_count = 0
        self.parts: list[Part] = []
        for index in self._places:
            if (mesh := document.nodes[index].mesh) is not None:
                for number, transform in enumerate(self._instances(index)):
                    own = document.meshes[mesh].primitives
                    self.parts += [Part(index, number, mesh, one, transform) for one in own]
                    check_count(len(self.parts), _MOST_PIECES, "nodes and primitives")

    def joint_transforms(self, index: int) -> Numbers:
        """Return where each joint of a skin takes its vertices."""
        if index not in self._skins:
            skin = item(self._file.document.skins, index, "skin")
            self._joint_count += len(skin.joints)
            check_count(self._joint_count, _MOST_JOINTS, "joints in its skins")
            binds = np.tile(_IDENTITY, (len(skin.joints), 1, 1))
            if skin.inverse_bind_matrices is not None:
                binds = self._file.array(skin.inverse_bind_matrices, 16).reshape(-1, 4, 4)[..., :3]
            if len(binds) < len(skin.joints):
                raise ModelError(f"skin {index} has fewer matrices than joints")
            self._skins[index] = np.array(
                [
                    _within(bind, self._places[joint]) if joint in self._places else _IDENTITY
                    for joint, bind in zip(skin.joints, binds, strict=False)
                ]
            )
        return self._skins[index]

    def _instances(self, index: int) -> list[Numbers]:
        node, place = self._file.document.nodes[index], self._places[index]
        if node.skin is not None:
            return [self.joint_transforms(node.skin)[0]]
        instancing = node.extensions.instancing if node.extensions else None
        given = instancing.attributes if instancing else {}
        columns = {
            name.lower(): self._file.array(given[name], width)[: _MOST_PIECES + 1].tolist()
            for name, width in (("TRANSLATION", 3), ("ROTATION", 4), ("SCALE", 3))
            if name in given
        }
        rows = zip(*columns.values(), strict=False)
        copies = (schema.Node(**dict(zip(columns, row, strict=True))) for row in rows)
        return [_within(_transform(one), place) for one in copies] if columns else [place]

    def check_triangles(self, most: int, what: str) -> None:
        """Go by what the file states, so that too many are refused before any is decoded."""
        total = 0
        for primitive in (part.primitive for part in self.parts):
            corners = _corner_count(self._file.document, primitive)
            total += corners // 3 if primitive.mode == _TRIANGLES else max(corners - 2, 0)
        check_count(total, most, what)
