"""A glTF file's morph targets, and the names that they go by."""

from collections.abc import Iterator

import msgspec

from content.assets import gltf_schema as schema
from content.assets.faces import ModelError, ModelReferences, check_count
from content.assets.gltf_file import GltfFile, item
from content.heads.limits import MAX_TARGETS, MAX_TRIANGLES
from engine.rigging.sculpt import Mix

STAND_INS = "standIns"  # in a mesh's extras: for each target that was merged away, its group's


class MorphFile(GltfFile):
    document_type = schema.MorphDocument
    most_decoded_bytes = 256 << 20
    document: schema.MorphDocument

    def __init__(self, data: bytes, surroundings: ModelReferences) -> None:
        super().__init__(data, surroundings, 3 * MAX_TRIANGLES)
        try:
            self._expressions = list(self._vrm_expressions())
        except msgspec.MsgspecError as error:
            raise ModelError(f"not glTF 2.0: {error}") from None
        self._has_several = sum(self._count(mesh) > 0 for mesh in self.document.meshes) > 1
        self.names = [self._names(index) for index in range(len(self.document.meshes))]
        check_count(len({name for some in self.names for name in some}), MAX_TARGETS, "targets")

    @staticmethod
    def _count(mesh: schema.MorphMesh) -> int:
        return max((len(one.targets) for one in mesh.primitives), default=0)

    def _names(self, index: int) -> list[str]:
        """Find a mesh's target names. glTF has no place for them, and programs use three."""
        mesh = self.document.meshes[index]
        check_count(count := self._count(mesh), MAX_TARGETS, "targets")
        if any(len(one.targets) not in (0, count) for one in mesh.primitives):
            raise ModelError(f"the primitives of mesh {index} differ in their number of targets")
        lists = [one.extra("targetNames") for one in (mesh, *mesh.primitives)]
        given, names = next((one for one in lists if isinstance(one, list)), []), list[str]()
        for place, target in enumerate(next((p.targets for p in mesh.primitives if p.targets), ())):
            name = given[place] if place < len(given) else None
            if not isinstance(name, str) and "POSITION" in target:
                name = item(self.document.accessors, target["POSITION"], "accessor").name
            if not name or not isinstance(name, str) or name in names:
                name = f"mesh_{index}_" * self._has_several + f"target_{place}"
            names.append(name)
        return names

    def _vrm_expressions(self) -> Iterator[tuple[str, schema.Expression]]:
        for group in self.document.extensions.vrm0.blend_shape_master.blend_shape_groups:
            yield group.name if group.preset_name in ("unknown", "") else group.preset_name, group
        for kind in ("custom", "preset"):
            for name, raw in self.document.extensions.vrm1.expressions.get(kind, {}).items():
                yield name, msgspec.convert(raw, schema.Expression)

    def mesh_of(self, node: int) -> int:
        mesh = self.document.nodes[node].mesh if 0 <= node < len(self.document.nodes) else None
        return -1 if mesh is None or mesh >= len(self.names) else mesh

    def mixes(self) -> dict[str, Mix]:
        mixes: dict[str, Mix] = {}
        for mesh, names in zip(self.document.meshes, self.names, strict=True):
            if isinstance(stand_ins := mesh.extra(STAND_INS), dict):
                mixes |= {name: {one: 1.0} for name, one in stand_ins.items() if one in names}
        for name, group in self._expressions:
            binds = [(one.mesh, one.index, one.weight / 100) for one in group.binds]
            binds += [(self.mesh_of(b.node), b.index, b.weight) for b in group.morph_target_binds]
            mix = {
                self.names[mesh][index]: weight
                for mesh, index, weight in binds
                if 0 <= mesh < len(self.names) and 0 <= index < len(self.names[mesh])
            }
            mixes |= {name: mix} if mix else {}
        return mixes
