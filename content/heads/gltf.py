"""Reading a head from glTF, with its morph targets."""

import numpy as np

from content.assets import gltf_schema as schema
from content.assets.faces import NO_MATERIAL, ModelError, check_count
from content.assets.gltf_file import item
from content.assets.gltf_scene import (
    Numbers,
    Paints,
    has_triangles,
    is_mirrored,
    placed_nodes,
    placed_uvs,
    triangles_of,
)
from content.heads.limits import MAX_SHIFTS, MAX_TRIANGLES, MAX_VERTICES, sculpt_of
from content.heads.morph_file import MorphFile
from engine.core.colours import to_shown
from engine.face.pieces import Floats, Indices
from engine.rigging.sculpt import Sculpt, plain_vertices

_WET = 0.2  # the roughness of an eye, at most
_MOST_ROWS_IN_ALL = 8 * MAX_SHIFTS  # primitives may share one long list of points


class _Reader:
    def __init__(self, file: MorphFile) -> None:
        self._file, self._paints = file, Paints(file)
        self._places = dict(placed_nodes(file.document))
        self._starts: dict[tuple[int, int], int] = {}
        self._listed: list[Floats] = []
        self._vertices: list[Floats] = []
        self._triangles: list[Indices] = []
        self._parts: list[str] = []
        self._shifts: list[tuple[str, int, Floats]] = []  # from a vertex on
        self._names = dict.fromkeys(name for names in file.names for name in names)
        self._row_count = self._vertex_count = 0

    def _rows(self, accessor: int, width: int, used: Indices | None = None) -> Floats:
        rows = self._file.array(accessor, width)
        self._row_count += len(rows)
        check_count(self._row_count, _MOST_ROWS_IN_ALL, "values")
        if used is not None and len(used) and not 0 <= used[0] <= used[-1] < len(rows):
            raise ModelError(f"an index is past the end of accessor {accessor}")
        return rows if used is None else rows[used]

    def _transform(self, node: int) -> Numbers:
        """A mesh on a skeleton goes where its first joint takes it: it is taken to be unposed."""
        if (index := self._file.document.nodes[node].skin) is None:
            return self._places[node]
        skin, bind = item(self._file.document.skins, index, "skin"), np.eye(4)
        if skin.inverse_bind_matrices is not None:
            bind = self._rows(skin.inverse_bind_matrices, 16, np.array([0])).reshape(4, 4)
        joint = self._places.get(skin.joints[0])
        return np.eye(4, 3) if joint is None else bind @ joint

    def _paint(self, primitive: schema.Primitive, used: Indices, vertices: Floats) -> None:
        material, attributes = self._paints.material(primitive), primitive.attributes
        metal = material.pbr_metallic_roughness
        light = np.tile(metal.base_color_factor[:3], (len(used), 1))
        if "COLOR_0" in attributes:
            light *= self._rows(attributes["COLOR_0"], 3, used)
        vertices["colour"][:, :3] = to_shown(light)
        vertices["is_painted"] = (light != 1.0).any()
        if isinstance(metal.roughness_factor, int | float) and metal.roughness_factor < _WET:
            vertices["colour"][:, 3] = 1.0
        use, image = metal.base_color_texture, self._paints.image(material)
        if use and image != NO_MATERIAL and (name := f"TEXCOORD_{use.tex_coord}") in attributes:
            uvs = placed_uvs(self._rows(attributes[name], 2, used), use.extensions.transform)
            vertices["uv"][:, :2], vertices["uv"][:, 2], vertices["is_painted"] = uvs, image, True

    def _add(self, node: int, mesh: int, primitive: schema.MorphPrimitive) -> None:
        file, transform = self._file, self._transform(node)
        document = file.document
        points = self._rows(position := primitive.attributes["POSITION"], 3)
        order = np.arange(len(points))
        if primitive.indices is not None:
            order = self._rows(primitive.indices, 1)[:, 0].astype(np.int64)
        used, corners = np.unique(triangles_of(order, primitive.mode), return_inverse=True)
        self._rows(position, 3, used)
        if (node, position) not in self._starts:
            self._starts[node, position] = sum(map(len, self._listed))
            self._listed.append(points @ transform[:3] + transform[3])
        vertices = plain_vertices(used + self._starts[node, position], len(self._parts))
        self._paint(primitive, used, vertices)
        corners = corners.reshape(-1, 3)[:, :: -1 if is_mirrored(transform) else 1]
        self._triangles.append(corners + (start := self._vertex_count))
        self._vertices.append(vertices)
        self._vertex_count += len(used)
        check_count(sum(map(len, self._triangles)), MAX_TRIANGLES, "triangles")
        check_count(sum(map(len, self._listed)), MAX_VERTICES, "vertices")
        check_count(self._vertex_count * len(self._names), MAX_SHIFTS, "vertices times targets")
        material = "" if primitive.material is None else document.materials[primitive.material].name
        self._parts.append(f"{document.nodes[node].name} {document.meshes[mesh].name} {material}")
        for name, target in zip(file.names[mesh], primitive.targets, strict=False):
            if (accessor := target.get("POSITION")) is None:
                continue
            count = item(document.accessors, accessor, "accessor").count
            if count != len(points):
                cause = f"has {count:,} vertices, and its mesh has {len(points):,}"
                raise ModelError(f"morph target '{name[:60]}' does not match: it {cause}")
            shifts = self._rows(accessor, 3, used) @ transform[:3]
            self._shifts.append((name, start, shifts.astype(np.float32)))

    def sculpt(self) -> Sculpt:
        document = self._file.document
        for node in self._places:
            if (mesh := document.nodes[node].mesh) is not None:
                for primitive in filter(has_triangles, document.meshes[mesh].primitives):
                    self._add(node, mesh, primitive)
        if not self._triangles:
            raise ModelError("has no faces")
        targets = {name: np.zeros((self._vertex_count, 3), np.float32) for name in self._names}
        for name, start, shifts in self._shifts:
            targets[name][start : start + len(shifts)] = shifts
        mesh_parts = map(np.concatenate, (self._listed, self._vertices, self._triangles))
        listed, vertices, triangles = mesh_parts
        return sculpt_of(listed, vertices, triangles, self._parts, targets, self._file.mixes())


def read_gltf(file: MorphFile) -> Sculpt:
    with np.errstate(all="ignore"):  # what overflows is refused afterwards
        return _Reader(file).sculpt()
