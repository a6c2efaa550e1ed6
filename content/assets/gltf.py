"""Reading the triangles of a glTF scene, each in its place, with its colour and its image."""

import contextlib

import numpy as np
from numpy.typing import NDArray

from content.assets import gltf_schema as schema
from content.assets.faces import (
    MAX_FACES,
    NO_MATERIAL,
    ModelError,
    ModelReferences,
    NamedFaces,
    check_count,
    check_values,
    convex_pieces,
    trace_of,
    warn_of_losses,
)
from content.assets.gltf_file import MAX_ROWS, GltfFile, item
from content.assets.gltf_paints import Paint, Paints
from content.assets.gltf_scene import (
    Numbers,
    Part,
    Scene,
    has_triangles,
    is_mirrored,
    triangles_of,
    turned,
)
from content.assets.two_sides import exposed_among, with_backs
from engine.core.colours import to_shown
from engine.core.space import Vec
from engine.grammar.assets import ModelFace

Corners = NDArray[np.int64]

_MOST_ROWS_IN_ALL = 50 * MAX_ROWS  # primitives may share one long list of points

_LEAST_BEND = 0.01  # of a triangle's normals, beyond rounding
_MOST_ANCESTORS = 8


class _Reader:
    def __init__(self, file: GltfFile) -> None:
        self._file, self._paints, self._scene = file, Paints(file), Scene(file)
        self._triangle_count = self._row_count = 0
        self._faces: list[ModelFace] = []
        self._two_sided: list[int] = []
        self._hidden: list[Vec] = []
        self._losses: list[str] = []
        self._runs: list[tuple[Part, int, int]] = []  # with the bounds of their faces

    def _array(self, accessor: int, width: int) -> Numbers:
        rows = self._file.array(accessor, width)
        self._row_count += len(rows)
        if self._row_count > _MOST_ROWS_IN_ALL:
            raise ModelError(f"has far more points than {MAX_FACES:,} faces need")
        return rows

    def _at_corners(self, accessor: int, width: int, corners: Corners) -> Numbers:
        rows = self._array(accessor, width)
        if corners.size and not 0 <= corners.min() <= corners.max() < len(rows):
            raise ModelError(f"an index is past the end of accessor {accessor}")
        return rows[corners.ravel()]

    def _corners(self, primitive: schema.Primitive, transform: Numbers) -> Corners:
        if primitive.indices is None:
            order = np.arange(len(self._array(primitive.attributes["POSITION"], 3)))
        else:
            order = self._array(primitive.indices, 1)[:, 0].astype(np.int64)
        corners = triangles_of(order, primitive.mode)
        self._triangle_count += len(corners)
        check_count(self._triangle_count, MAX_FACES, "faces")
        return corners[:, ::-1] if is_mirrored(transform) else corners

    def _skinned(self, skin: int, attributes: dict[str, int], corners: Corners) -> Numbers:
        """Return each corner's transform: the mix of its joints', as the file has posed them."""
        moves = self._scene.joint_transforms(skin)
        mixed, total = np.zeros((corners.size, 4, 3)), np.zeros(corners.size)
        for names in ((f"JOINTS_{k}", f"WEIGHTS_{k}") for k in range(2)):
            if all(name in attributes for name in names):
                joints, weights = (self._at_corners(attributes[one], 4, corners) for one in names)
                joints = np.where(weights != 0.0, joints, 0.0)
                if not ((joints >= 0) & (joints < len(moves))).all():
                    raise ModelError(f"a vertex has a joint that skin {skin} lacks")
                for joint, weight in zip(joints.T.astype(int), weights.T, strict=True):
                    mixed += moves[joint] * weight[:, None, None]
                    total += weight
        return np.where(total[:, None, None] > 0.0, mixed / total[:, None, None], moves[0])

    def _light(self, paint: Paint, colours: int | None, corners: Corners) -> Numbers:
        """Return each triangle's red, green, blue and opacity."""
        light = np.tile(paint.factor, (len(corners), 1))
        if colours is not None:
            width = (
                4 if item(self._file.document.accessors, colours, "accessor").type == "VEC4" else 3
            )
            own = self._at_corners(colours, width, corners)
            light[:, :width] *= own.reshape(-1, 3, width).mean(axis=1)
        return light

    def _are_smooth(self, normals: int | None, corners: Corners) -> list[bool]:
        """A triangle is smooth if its corners' normals differ."""
        with contextlib.suppress(ModelError):  # a model can do without its normals
            if normals is not None:
                own = self._at_corners(normals, 3, corners).reshape(-1, 3, 3)
                return [bool(one) for one in np.ptp(own, axis=1).max(axis=1) > _LEAST_BEND]
        return [False] * len(corners)

    def _add(self, node: schema.Node, primitive: schema.Primitive, transform: Numbers) -> None:
        attributes, corners = primitive.attributes, self._corners(primitive, transform)
        paint, uvs, number = self._paints.of(primitive), np.zeros((0, 2)), NO_MATERIAL
        if node.skin is not None:
            transform = self._skinned(node.skin, attributes, corners)
        points = turned(self._at_corners(attributes["POSITION"], 3, corners), transform)
        points += transform[..., 3, :]
        if (accessor := attributes.get(paint.uv_set)) is not None:
            uvs = paint.placed(self._at_corners(accessor, 2, corners))
        light = self._light(paint, attributes.get("COLOR_0"), corners)
        check_values(points, uvs, light)
        self._losses += paint.losses()
        if not paint.is_invisible:
            self._paints.has_image(paint, primitive)  # rules may yet place it, so it is kept
            number = self._paints.image(paint)
        if (np.abs(uvs - 0.5) > 0.51).any() and not self._paints.is_repeated(paint):
            self._losses.append("clamping or mirroring of images")
        # An image with holes is drawn from both sides anyway.
        needs_back = paint.material.double_sided and not self._file.surroundings.has_holes(number)
        all_points = [(x, y, z) for x, y, z in points.tolist()]
        are_smooth = self._are_smooth(attributes.get("NORMAL"), corners)
        all_uvs = [(u, v) for u, v in uvs.tolist()]
        for k, (red, green, blue) in enumerate(to_shown(light[:, :3]).tolist()):
            own = slice(3 * k, 3 * k + 3)
            colour = None if red == green == blue == 1.0 else (red, green, blue)
            if paint.hides(light[k, 3]):
                self._hidden += all_points[own]
                continue
            opacity = min(float(light[k, 3]), 1.0) if paint.is_blended else 1.0
            whole = ModelFace(all_points[own], all_uvs[own], colour, number, are_smooth[k], opacity)
            for face in convex_pieces(whole):
                self._two_sided += [len(self._faces)] * bool(needs_back)
                self._faces.append(face)

    def _add_all(self) -> None:
        document, around = self._file.document, self._file.surroundings
        self._scene.check_triangles(MAX_FACES, "faces")
        for part in self._scene.parts:
            node = document.nodes[part.node]
            if not has_triangles(part.primitive):
                self._losses.append("lines and points")
                continue
            first = len(self._faces)
            self._add(node, part.primitive, part.transform)
            self._runs.append((part, first, len(self._faces)))
            weights = node.weights or document.meshes[part.mesh].weights
            if isinstance(weights, list) and any(weights):
                self._losses.append("morph weights")
        warn_of_losses(around, self._losses + ["animations"] * bool(document.animations))

    def faces(self) -> list[ModelFace]:
        self._add_all()
        around = self._file.surroundings
        return with_backs(self._faces, self._two_sided, around) or trace_of(self._hidden)

    def parts(self) -> list[NamedFaces]:
        self._add_all()
        document, parts = self._file.document, []
        parents = {child: k for k, node in enumerate(document.nodes) for child in node.children}
        backs = exposed_among(self._faces, self._two_sided)
        for part, first, end in self._runs:
            names = [self._paints.of(part.primitive).material.name, document.meshes[part.mesh].name]
            line = [part.node]
            while line[-1] in parents and len(line) < _MOST_ANCESTORS:
                line.append(parents[line[-1]])
            names += [document.nodes[k].name for k in line]
            faces = self._faces[first:end]
            faces += [self._faces[k].back() for k in range(first, end) if k in backs]
            parts.append(NamedFaces(tuple(str(name)[:200] for name in names), faces))
        return parts


def read_gltf(data: bytes, surroundings: ModelReferences) -> list[ModelFace]:
    """Read the faces of a glTF or GLB file, or raise `ModelError`."""
    with np.errstate(all="ignore"):  # what overflows is refused afterwards
        return _Reader(GltfFile(data, surroundings)).faces()


def read_gltf_parts(data: bytes, surroundings: ModelReferences) -> list[NamedFaces]:
    with np.errstate(all="ignore"):
        return _Reader(GltfFile(data, surroundings)).parts()
