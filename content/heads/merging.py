"""Writing a glTF file again with some morph targets merged, and all else as it was."""

import io
import json
from collections.abc import Sequence

import numpy as np
from PIL import Image

from content.assets.faces import ModelError, ModelReferences
from content.assets.gltf_compression import EXTENSIONS as COMPRESSIONS
from content.heads.morph_file import STAND_INS, MorphFile
from engine.core.glb import INDICES, VERTICES, GlbWriter, Json
from engine.face.pieces import Floats
from engine.rigging.sculpt import Mix


class _Merger:
    def __init__(self, file: MorphFile, groups: Sequence[Mix]) -> None:
        self._file, self._glb = file, GlbWriter()
        self.document: Json = json.loads(file.text)
        self._group_of = {name: group for group in groups for name in group}
        self._done: dict[object, int] = {}
        # Of each mesh, the new names; a group goes by its first member's.
        self._names = [list(dict.fromkeys(map(self._leader, names))) for names in file.names]

    def _leader(self, name: str) -> str:
        return next(iter(self._group_of.get(name, [name])))

    def _rows(self, accessor: int, *, as_stored: bool = False) -> Floats:
        rows = self._file.stored(accessor)
        if not len(rows) or not np.isfinite(rows).all():
            raise ModelError(f"accessor {accessor} is empty, or has a value that is no number")
        return rows if as_stored else self._file.array(accessor, rows.shape[1])

    def _copy(self, accessor: int, use: int | None = VERTICES) -> int:
        if (accessor, use) not in self._done:
            rows, old = self._rows(accessor, as_stored=True), self.document["accessors"][accessor]
            is_sparse = old.get("bufferView") is None and use != INDICES
            self._done[accessor, use] = self._glb.accessor(rows, use, may_be_sparse=is_sparse)
            kept = ("name", "normalized", "extras")
            self._glb.lists["accessors"][-1] |= {key: old[key] for key in kept if old.get(key)}
        return self._done[accessor, use]

    def _mean(self, shares: tuple[tuple[int, float], ...]) -> int:
        if len(shares) == 1 and shares[0][1] == 1.0:
            return self._copy(shares[0][0])
        if shares not in self._done:
            terms = [share * self._rows(accessor) for accessor, share in shares]
            if len({one.shape for one in terms}) > 1:
                raise ModelError(f"the morph targets with accessor {shares[0][0]} do not match")
            accessors = self._file.document.accessors
            is_sparse = any(accessors[one].sparse for one, _ in shares)
            rows = np.sum(terms, axis=0).astype(np.float32)
            self._done[shares] = self._glb.accessor(rows, may_be_sparse=is_sparse)
        return self._done[shares]

    def _target(self, name: str, olds: dict[str, dict[str, int]]) -> dict[str, int]:
        members = self._group_of.get(name, {name: 1.0}).items()
        own = [(olds[member], share) for member, share in members if member in olds]
        return {
            kind: self._mean(tuple((old[kind], share) for old, share in own if kind in old))
            for kind in dict.fromkeys(kind for old, _ in own for kind in old)
        }

    def _regrouped(self, weights: Floats, mesh: int) -> Floats:
        """A group is shown as much as its members were, together."""
        leaders = [self._leader(name) for name in self._file.names[mesh]]
        if not leaders or weights.size % len(leaders):
            raise ModelError(f"weights for mesh {mesh} are not one for each morph target")
        belongs = np.array([[one == name for name in self._names[mesh]] for one in leaders])
        return np.asarray(weights.reshape(-1, len(leaders)) @ belongs)

    def _meshes(self) -> None:
        for index, mesh in enumerate(self.document.get("meshes", ())):
            old_names, names = self._file.names[index], self._names[index]
            for primitive in mesh["primitives"]:
                primitive["attributes"] = self._copies(primitive["attributes"], VERTICES)
                if primitive.get("indices") is not None:
                    primitive["indices"] = self._copy(primitive["indices"], INDICES)
                if olds := dict(zip(old_names, primitive.get("targets", ()), strict=False)):
                    primitive["targets"] = [self._target(name, olds) for name in names]
                if isinstance(extras := primitive.get("extras"), dict) and "targetNames" in extras:
                    extras["targetNames"] = names
                primitive.get("extensions", {}).pop(COMPRESSIONS[0], None)
            if names:
                extras = mesh["extras"] if isinstance(mesh.get("extras"), dict) else {}
                earlier = extras[STAND_INS] if isinstance(extras.get(STAND_INS), dict) else {}
                stand_ins = {name: self._leader(str(one)) for name, one in earlier.items()}
                stand_ins |= {one: self._leader(one) for one in old_names if one not in names}
                mesh["extras"] = extras | {"targetNames": names, STAND_INS: stand_ins}
                self._weights(mesh, index)

    def _copies(self, accessors: dict[str, int], use: int | None) -> dict[str, int]:
        return {name: self._copy(accessor, use) for name, accessor in accessors.items()}

    def _weights(self, owner: Json, mesh: int) -> None:
        if owner.get("weights") and mesh >= 0:
            owner["weights"] = self._regrouped(np.array(owner["weights"]), mesh)[0].tolist()

    def _nodes(self) -> None:
        for index, node in enumerate(self.document.get("nodes", ())):
            self._weights(node, self._file.mesh_of(index))
            if instancing := (node.get("extensions") or {}).get("EXT_mesh_gpu_instancing"):
                instancing["attributes"] = self._copies(instancing.get("attributes", {}), None)
        for skin in self.document.get("skins", ()):
            if skin.get("inverseBindMatrices") is not None:
                skin["inverseBindMatrices"] = self._copy(skin["inverseBindMatrices"], None)

    def _animations(self) -> None:
        for animation, raw in zip(
            self._file.document.animations, self.document.get("animations", ()), strict=True
        ):
            meshes = {
                channel.sampler: self._file.mesh_of(channel.target.node)
                for channel in animation.channels
                if channel.target.path == "weights" and channel.target.node is not None
            }
            for index, sampler in enumerate(raw["samplers"]):
                sampler["input"] = self._copy(sampler["input"], None)
                if (mesh := meshes.get(index, -1)) < 0:
                    sampler["output"] = self._copy(sampler["output"], None)
                else:
                    weights = self._regrouped(self._rows(sampler["output"]), mesh)
                    sampler["output"] = self._glb.accessor(
                        weights.reshape(-1, 1).astype("f4"), None
                    )

    def _vrm_binds(self) -> None:
        extensions = self.document.get("extensions", {})
        master = extensions.get("VRM", {}).get("blendShapeMaster", {})
        expressions = list(master.get("blendShapeGroups", ()))
        vrm1 = extensions.get("VRMC_vrm", {}).get("expressions", {})
        for kind in ("preset", "custom"):
            expressions += vrm1.get(kind, {}).values()
        for one in expressions:
            for bind in (*one.get("binds", ()), *one.get("morphTargetBinds", ())):
                mesh = bind.get("mesh", self._file.mesh_of(bind.get("node", -1)))
                names = self._file.names[mesh] if 0 <= mesh < len(self._names) else []
                if 0 <= bind["index"] < len(names):
                    bind["index"] = self._names[mesh].index(self._leader(names[bind["index"]]))

    def _images(self, surroundings: ModelReferences) -> None:
        """Move the images into the file, since it may be written to another folder."""
        for index, raw in enumerate(self.document.get("images", ())):
            source = self._file.image_source(index)
            try:
                data = source if isinstance(source, bytes) else surroundings.read(source)
                if not raw.get("mimeType"):
                    raw["mimeType"] = Image.open(io.BytesIO(data)).get_format_mimetype()
            except (ValueError, OSError, Image.DecompressionBombError) as error:
                raise ModelError(f"image {index} cannot be taken along: {error}") from None
            raw.pop("uri", None)
            raw["bufferView"] = self._glb.view(data)

    def write(self, surroundings: ModelReferences) -> bytes:
        for step in (self._meshes, self._nodes, self._animations, self._vrm_binds):
            step()
        self._images(surroundings)
        for key in ("extensionsUsed", "extensionsRequired"):
            if kept := [one for one in self.document.pop(key, ()) if one not in COMPRESSIONS]:
                self.document[key] = kept
        return self._glb.to_bytes(self.document)


def with_merged_targets(file: MorphFile, groups: Sequence[Mix], around: ModelReferences) -> bytes:
    """Write the file as binary glTF. A group gives each member's share of its mean."""
    return _Merger(file, groups).write(around)
