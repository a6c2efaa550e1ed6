"""Writing pieces of the city as binary glTF."""

from collections.abc import Iterable
from typing import IO

import numpy as np

from engine.core.colours import to_light
from engine.core.glb import INDICES, GlbWriter, Json
from engine.exporting.batches import NORMAL, POSITION, UV, Batch, Piece
from engine.exporting.materials import ExportMaterial

_SMOOTH = {"magFilter": 9729, "minFilter": 9987}


class _CityWriter(GlbWriter):
    def __init__(self, spool: IO[bytes]) -> None:
        super().__init__(spool)
        self._materials: dict[ExportMaterial, int] = {}
        self._textures: dict[bytes, int] = {}

    def _texture(self, look: ExportMaterial) -> int:
        if look.png not in self._textures:
            image = {"name": look.name, "mimeType": "image/png", "bufferView": self.view(look.png)}
            self.lists["samplers"] = [_SMOOTH]
            texture = {"sampler": 0, "source": self.add("images", image)}
            self._textures[look.png] = self.add("textures", texture)
        return self._textures[look.png]

    def _material(self, look: ExportMaterial) -> int:
        if look not in self._materials:
            colour = [*to_light(look.colour).round(6).tolist(), round(look.opacity, 4)]
            surface = {"baseColorFactor": colour, "metallicFactor": 0.0, "roughnessFactor": 0.9}
            if look.png:
                surface["baseColorTexture"] = {"index": self._texture(look)}
            material = {
                "name": look.name,
                "pbrMetallicRoughness": surface,
                "alphaMode": "BLEND"
                if look.opacity < 1.0
                else "MASK"
                if look.has_holes
                else "OPAQUE",
                "doubleSided": look.has_holes or look.opacity < 1.0,
            }
            self._materials[look] = self.add("materials", material)
        return self._materials[look]

    def _primitive(self, batch: Batch) -> Json:
        look, vertices, triangles = batch
        attributes = {
            "POSITION": self.accessor(vertices[:, POSITION].astype("<f4")),
            "NORMAL": self.accessor(vertices[:, NORMAL].astype("<f4"), has_bounds=False),
        }
        if look.png:
            uvs = vertices[:, UV] * (1, -1) + (0, 1)  # glTF's v runs down
            attributes["TEXCOORD_0"] = self.accessor(uvs.astype("<f4"), has_bounds=False)
        kind = "<u2" if len(vertices) <= np.iinfo(np.uint16).max else "<u4"
        indices = self.accessor(triangles.reshape(-1, 1).astype(kind), INDICES, has_bounds=False)
        return {"attributes": attributes, "indices": indices, "material": self._material(look)}

    def add_piece(self, piece: Piece, shift_m: complex) -> None:
        mesh = {"name": piece.name, "primitives": list(map(self._primitive, piece.batches))}
        place = {"translation": [shift_m.real, 0.0, 0.0 - shift_m.imag]} if shift_m else {}
        self.add("nodes", {"name": piece.name, "mesh": self.add("meshes", mesh), **place})


def write_glb(
    pieces: Iterable[Piece],
    out: IO[bytes],
    spare: IO[bytes],
    about: Json,
    shift_m: complex = 0j,
    credit: str = "",
) -> None:
    """`spare` is an empty file to work in; `about` becomes the extras. Raises `TooLargeError`.

    Every piece is moved `shift_m` east + i north.
    """
    writer = _CityWriter(spare)
    for piece in pieces:
        writer.add_piece(piece, shift_m)
    rights = {"copyright": credit} if credit else {}
    writer.write(writer.one_scene(extras=about, **rights), out)
