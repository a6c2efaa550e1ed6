"""Reading the triangles of a glTF scene, each in its place, with its colour and its image."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from content.assets import gltf_schema as schema
from content.assets.faces import (
    MAX_FACES,
    ModelError,
    ModelReferences,
    check_count,
    check_values,
    convex_pieces,
)
from content.assets.gltf_file import MAX_ROWS, GltfFile
from content.assets.gltf_scene import (
    Numbers,
    Paints,
    has_triangles,
    is_mirrored,
    placed_nodes,
    placed_uvs,
    triangles_of,
    turned,
)
from engine.core.colours import to_shown
from engine.grammar.assets import ModelFace

_MOST_ROWS_IN_ALL = 50 * MAX_ROWS  # primitives may share one long list of points


class _Reader:
    def __init__(self, file: GltfFile) -> None:
        self._file, self._paints = file, Paints(file)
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

    def _corners(self, primitive: schema.Primitive, transform: Numbers) -> NDArray[np.int64]:
        if primitive.indices is None:
            order = np.arange(len(self._array(primitive.attributes["POSITION"], 3)))
        else:
            order = self._array(primitive.indices, 1)[:, 0].astype(np.int64)
        corners = triangles_of(order, primitive.mode)
        self._triangle_count += len(corners)
        check_count(self._triangle_count, MAX_FACES, "faces")
        return corners[:, ::-1] if is_mirrored(transform) else corners

    def faces(self, primitive: schema.Primitive, transform: Numbers) -> Iterator[ModelFace]:
        attributes, corners = primitive.attributes, self._corners(primitive, transform)
        material = self._paints.material(primitive)
        metal, count = material.pbr_metallic_roughness, len(corners)
        points = turned(self._at_corners(attributes["POSITION"], 3, corners), transform)
        points += transform[3]
        use, uvs = metal.base_color_texture or schema.TextureUse(0), np.zeros((0, 2))
        if (accessor := attributes.get(f"TEXCOORD_{use.tex_coord}")) is not None:
            uvs = placed_uvs(self._at_corners(accessor, 2, corners), use.extensions.transform)
        light = np.tile(metal.base_color_factor[:3], (count, 1))
        if (accessor := attributes.get("COLOR_0")) is not None:
            light *= self._at_corners(accessor, 3, corners).reshape(count, 3, 3).mean(axis=1)
        check_values(points, uvs, light)
        number, colours = self._paints.image(material), to_shown(light).tolist()
        all_points = [(x, y, z) for x, y, z in points.tolist()]
        all_uvs = [(u, v) for u, v in uvs.tolist()]
        for k, (red, green, blue) in enumerate(colours):
            own = slice(3 * k, 3 * k + 3)
            colour = None if red == green == blue == 1.0 else (red, green, blue)
            yield from convex_pieces(ModelFace(all_points[own], all_uvs[own], colour, number))


def read_gltf(data: bytes, surroundings: ModelReferences) -> list[ModelFace]:
    """Read the faces of a glTF or GLB file, or raise `ModelError`."""
    file = GltfFile(data, surroundings)
    reader, document, faces = _Reader(file), file.document, list[ModelFace]()
    with np.errstate(all="ignore"):  # what overflows is refused afterwards
        for node, transform in placed_nodes(document):
            if (mesh := document.nodes[node].mesh) is not None:
                for primitive in filter(has_triangles, document.meshes[mesh].primitives):
                    faces += reader.faces(primitive, transform)
    return faces
