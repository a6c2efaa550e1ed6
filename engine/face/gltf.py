"""Writing a head as binary glTF, with its morph targets named as common avatars name theirs."""

from typing import Any

import numpy as np
import pygltflib as gltf
from numpy.typing import NDArray

from engine.core.colours import to_light
from engine.face.figure import Figure
from engine.face.head import Model
from engine.face.key_shapes import SPEAKING_SUFFIX

# glTF has y up, and a character there looks along z.
_TO_GLTF = np.array([[-1, 0, 0], [0, 0, 1], [0, 1, 0]], np.float32)
_ROUGHNESS = {"skin": 0.7, "eye": 0.1}


class _Writer:
    def __init__(self) -> None:
        self.file = gltf.GLTF2(scene=0, scenes=[gltf.Scene(nodes=[])])
        self.file.asset.generator = "Everstreet"
        self._blob = bytearray()
        for name, roughness in _ROUGHNESS.items():
            surface = gltf.PbrMetallicRoughness(metallicFactor=0.0, roughnessFactor=roughness)
            self.file.materials.append(
                gltf.Material(name=name, pbrMetallicRoughness=surface, alphaCutoff=None)
            )

    def _accessor(self, rows: NDArray[Any]) -> int:
        is_indices, index = rows.ndim == 1, len(self.file.accessors)
        target = gltf.ELEMENT_ARRAY_BUFFER if is_indices else gltf.ARRAY_BUFFER
        self.file.bufferViews.append(
            gltf.BufferView(
                buffer=0, byteOffset=len(self._blob), byteLength=rows.nbytes, target=target
            )
        )
        self._blob += rows.tobytes()
        self.file.accessors.append(
            gltf.Accessor(
                bufferView=index,
                componentType=gltf.UNSIGNED_INT if is_indices else gltf.FLOAT,
                type=gltf.SCALAR if is_indices else gltf.VEC3,
                count=len(rows),
                min=np.atleast_1d(rows.min(axis=0)).tolist(),
                max=np.atleast_1d(rows.max(axis=0)).tolist(),
            )
        )
        return index

    def _shape(self, shape: NDArray[np.float32]) -> dict[str, int]:
        return {
            "POSITION": self._accessor(shape[:, :3] @ _TO_GLTF),
            "NORMAL": self._accessor(shape[:, 3:] @ _TO_GLTF),
        }

    def add_mesh(self, model: Model, material: str, targets: dict[str, NDArray[np.float32]]) -> int:
        colours = to_light(model.colours[:, :3] / 255).astype(np.float32)
        attributes = self._shape(model.shape) | {"COLOR_0": self._accessor(colours)}
        primitive = gltf.Primitive(
            attributes=gltf.Attributes(**attributes),
            indices=self._accessor(model.triangles.ravel()),
            material=list(_ROUGHNESS).index(material),
            targets=[self._shape(target) for target in targets.values()],
        )
        extras = {"targetNames": list(targets)} if targets else {}
        mesh = gltf.Mesh(primitives=[primitive], weights=[0.0] * len(targets), extras=extras)
        self.file.meshes.append(mesh)
        return len(self.file.meshes) - 1

    def add_node(self, name: str, mesh: int, at: NDArray[Any] | None = None) -> None:
        place = None if at is None else (at @ _TO_GLTF).tolist()
        self.file.scenes[0].nodes.append(len(self.file.nodes))
        self.file.nodes.append(gltf.Node(name=name, mesh=mesh, translation=place))

    def finish(self) -> bytes:
        self.file.buffers.append(gltf.Buffer(byteLength=len(self._blob)))
        self.file.set_binary_blob(bytes(self._blob))
        return b"".join(self.file.save_to_bytes())


def head_as_glb(figure: Figure) -> bytes:
    writer, head = _Writer(), figure.head
    targets = {name: one for name, one in head.targets.items() if SPEAKING_SUFFIX not in name}
    writer.add_node("Face", writer.add_mesh(head.face, "skin", targets))
    writer.add_node("Hair", writer.add_mesh(head.hair, "skin", {}))
    writer.add_node("Bust", writer.add_mesh(figure.bust, "skin", {}))
    eyeball = writer.add_mesh(head.eyeball, "eye", {})
    for name, centre in zip(("RightEye", "LeftEye"), head.eye_centres, strict=True):
        writer.add_node(name, eyeball, centre)
    return writer.finish()
