"""Reading a head from glTF, with its morph targets."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from content.assets import gltf_schema as schema
from content.assets.faces import NO_MATERIAL, ModelError, check_count, check_values
from content.assets.gltf_file import item
from content.assets.gltf_paints import Paint, Paints
from content.assets.gltf_scene import Numbers, Part, Scene, has_triangles, is_mirrored, triangles_of
from content.heads.limits import MAX_TRIANGLES, MAX_VERTICES, sculpt_of
from content.heads.morph_file import MorphFile
from engine.core.colours import to_shown
from engine.face.gltf import TO_GLTF
from engine.face.pieces import Floats, Indices
from engine.rigging.sculpt import NO_PICTURE, Sculpt, plain_vertices

_WET = 0.2  # the roughness of an eye, at most
_MOST_ROWS_IN_ALL = 200_000_000  # primitives may share one long list of points


class GltfHead(Mapping[str, Floats]):
    """As a mapping it is the morph targets. They and the images are read only when asked for."""

    def __init__(self, file: MorphFile) -> None:
        self._file, self._paints = file, Paints(file)
        self._starts: dict[tuple[int, int, int], int] = {}
        self._listed: list[Floats] = []
        self._vertices: list[Floats] = []
        self._triangles: list[Indices] = []
        self._parts: list[str] = []
        self._images: dict[int, Paint] = {}  # by part
        # Each piece of a target has an accessor, the rows used, a transform and a first vertex.
        self._shifts: dict[str, list[tuple[int, Indices, Numbers, int]]] = {
            name: [] for names in file.names for name in names
        }
        self._row_count = self._vertex_count = self._triangle_count = 0

    def __iter__(self) -> Iterator[str]:
        return iter(self._shifts)

    def __len__(self) -> int:
        return len(self._shifts)

    def __getitem__(self, name: str) -> Floats:
        shifts = np.zeros((self._vertex_count, 3), np.float32)
        with np.errstate(all="ignore"):
            for accessor, used, transform, start in self._shifts[name]:
                own = self._rows(accessor, 3, used) @ (transform[:3] @ TO_GLTF)
                check_values(own)
                shifts[start : start + len(used)] = own
        return shifts

    def _rows(self, accessor: int, width: int, used: Indices | None = None) -> Floats:
        rows = self._file.array(accessor, width)
        self._row_count += len(rows)
        check_count(self._row_count, _MOST_ROWS_IN_ALL, "values")
        if used is not None and len(used) and not 0 <= used[0] <= used[-1] < len(rows):
            raise ModelError(f"an index is past the end of accessor {accessor}")
        return rows if used is None else rows[used]

    def _paint(self, primitive: schema.Primitive, used: Indices, vertices: Floats) -> None:
        paint, attributes = self._paints.of(primitive), primitive.attributes
        light = np.tile(paint.factor[:3], (len(used), 1))
        if "COLOR_0" in attributes:
            light *= self._rows(attributes["COLOR_0"], 3, used)
        vertices["colour"][:, :3] = to_shown(light)
        vertices["is_painted"] = (light != 1.0).any()
        roughness = paint.material.pbr_metallic_roughness.roughness_factor
        if isinstance(roughness, int | float) and roughness < _WET:
            vertices["colour"][:, 3] = 1.0
        if self._paints.has_image(paint, primitive):
            vertices["uv"][:, :2] = paint.placed(self._rows(attributes[paint.uv_set], 2, used))
            self._images[len(self._parts)] = paint

    def _add(self, part: Part) -> None:
        node, instance, mesh, primitive, transform = part
        assert isinstance(primitive, schema.MorphPrimitive)
        file, document = self._file, self._file.document
        points = self._rows(position := primitive.attributes["POSITION"], 3)
        if (key := (node, instance, position)) not in self._starts:
            self._starts[key] = sum(map(len, self._listed))
            check_count(self._starts[key] + len(points), MAX_VERTICES, "vertices")
            self._listed.append(points @ transform[:3] + transform[3])
        if self._paints.of(primitive).is_invisible:
            return
        order = np.arange(len(points))
        if primitive.indices is not None:
            order = self._rows(primitive.indices, 1)[:, 0].astype(np.int64)
        used, corners = np.unique(triangles_of(order, primitive.mode), return_inverse=True)
        self._rows(position, 3, used)
        vertices = plain_vertices(used + self._starts[key], len(self._parts))
        self._paint(primitive, used, vertices)
        corners = corners.reshape(-1, 3)[:, :: -1 if is_mirrored(transform) else 1]
        self._triangles.append(corners + (start := self._vertex_count))
        self._vertices.append(vertices)
        self._vertex_count += len(used)
        self._triangle_count += len(corners)
        check_count(self._triangle_count, MAX_TRIANGLES, "triangles")
        check_count(self._vertex_count, MAX_VERTICES, "vertices")
        material = "" if primitive.material is None else document.materials[primitive.material].name
        self._parts.append(f"{document.nodes[node].name} {document.meshes[mesh].name} {material}")
        for name, target in zip(file.names[mesh], primitive.targets, strict=False):
            if (accessor := target.get("POSITION")) is None:
                continue
            count = item(document.accessors, accessor, "accessor").count
            if count != len(points):
                cause = f"has {count:,} vertices, and its mesh has {len(points):,}"
                raise ModelError(f"morph target '{name[:60]}' does not match: it {cause}")
            self._shifts[name].append((accessor, used, transform, start))

    def sculpt(self) -> Sculpt:
        """Read the mesh, which has no images until `with_images` gives it them."""
        with np.errstate(all="ignore"):  # what overflows is refused afterwards
            scene = Scene(self._file)
            scene.check_triangles(MAX_TRIANGLES, "triangles")
            for part in scene.parts:
                if has_triangles(part.primitive):
                    self._add(part)
            if not self._triangles:
                raise ModelError("has no faces")
            mesh_parts = map(np.concatenate, (self._listed, self._vertices, self._triangles))
            listed, vertices, triangles = mesh_parts
            sculpt = sculpt_of(listed, vertices, triangles, self._parts)
        return replace(sculpt, targets=self, mixes=self._file.mixes())

    def with_images(self, sculpt: Sculpt) -> Sculpt:
        """Read the images of the parts that a sculpt still has."""
        vertices, numbers = sculpt.vertices.copy(), np.full(len(self._parts), NO_PICTURE)
        for part in np.unique(vertices["part"]).tolist():
            if part in self._images:
                numbers[part] = self._paints.image(self._images[part])
        vertices["uv"][:, 2] = numbers[vertices["part"]]
        vertices["is_painted"] |= vertices["uv"][:, 2] != NO_MATERIAL
        return replace(sculpt, vertices=vertices)
