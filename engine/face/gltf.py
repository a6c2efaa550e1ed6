"""Writing a head as binary glTF, with its morph targets named as common avatars name theirs."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.core.colours import to_light
from engine.core.glb import INDICES, GlbWriter, Json
from engine.core.materials import Picture
from engine.face.figure import Figure
from engine.face.head import Model, Shape
from engine.face.key_shapes import SPEAKING_SUFFIX

# glTF has y up, and a character there looks along z. The same turn leads back.
TO_GLTF = np.array([[-1, 0, 0], [0, 0, 1], [0, 1, 0]], np.float32)
BUST = "Bust"
_GLOSSY = 230  # from which a vertex is an eye's
_EYE, _SKIN = -2, -1  # beside the numbers of pictures


def _material(name: str, roughness: float, **surface: Json) -> Json:
    finish = {"metallicFactor": 0.0, "roughnessFactor": roughness, **surface}
    return {"name": name, "pbrMetallicRoughness": finish, "doubleSided": True}


class HeadWriter:
    def __init__(self, pictures: Sequence[Picture] = (), *, may_be_sparse: bool = False) -> None:
        self._glb, self._may_be_sparse = GlbWriter(), may_be_sparse
        self._glb.lists["materials"] = [_material("eye", 0.1), _material("skin", 0.7)]
        for number, picture in enumerate(pictures):
            picture.image.save(png := io.BytesIO(), "PNG")
            view = self._glb.view(png.getvalue())
            self._glb.add("images", {"bufferView": view, "mimeType": "image/png"})
            self._glb.add("textures", {"source": number})
            material = _material(f"image {number}", 0.7, baseColorTexture={"index": number})
            material["alphaMode"] = "MASK" if picture.has_holes else "OPAQUE"
            self._glb.add("materials", material)

    def _shape(self, shape: Shape, *, may_be_sparse: bool = False) -> dict[str, int]:
        return {
            name: self._glb.accessor(part @ TO_GLTF, may_be_sparse=may_be_sparse)
            for name, part in (("POSITION", shape[:, :3]), ("NORMAL", shape[:, 3:]))
        }

    def add(
        self, name: str, model: Model, targets: Mapping[str, Shape], at: NDArray[Any] | None = None
    ) -> None:
        """Add a mesh whose primitives, one for each material, share their vertices."""
        glb, colours = self._glb, to_light(model.colours[:, :3] / 255).astype(np.float32)
        shared: Json = {"attributes": self._shape(model.shape) | {"COLOR_0": glb.accessor(colours)}}
        paints = np.where(model.colours[:, 3] >= _GLOSSY, _EYE, _SKIN)
        if model.uvs is not None and (model.uvs[:, 2] >= 0).any():
            u, v, pictures = model.uvs.T
            shared["attributes"]["TEXCOORD_0"] = glb.accessor(np.column_stack([u, 1 - v]))
            paints = np.where(pictures >= 0, pictures.astype(int), paints)
        mesh: Json = {"name": name, "primitives": []}
        if targets:
            is_sparse = self._may_be_sparse
            shared["targets"] = [self._shape(t, may_be_sparse=is_sparse) for t in targets.values()]
            mesh |= {"weights": [0.0] * len(targets), "extras": {"targetNames": list(targets)}}
        paints = paints[model.triangles].max(axis=1)
        for paint in np.unique(paints).tolist():
            indices = glb.accessor(model.triangles[paints == paint].reshape(-1, 1), INDICES)
            mesh["primitives"].append(shared | {"indices": indices, "material": paint - _EYE})
        place = {} if at is None else {"translation": (at @ TO_GLTF).tolist()}
        glb.add("nodes", {"name": name, "mesh": glb.add("meshes", mesh), **place})

    def finish(self) -> bytes:
        return self._glb.to_bytes(self._glb.one_scene())


def head_as_glb(figure: Figure) -> bytes:
    writer, head = HeadWriter(), figure.head
    targets = {name: one for name, one in head.targets.items() if SPEAKING_SUFFIX not in name}
    writer.add("Face", head.face, targets)
    writer.add("Hair", head.hair, {})
    writer.add(BUST, figure.bust, {})
    for name, (ball, centre) in zip(("RightEye", "LeftEye"), head.eyes, strict=True):
        writer.add(name, ball, {}, centre)
    return writer.finish()
