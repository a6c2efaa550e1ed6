"""Writing binary glTF. The arrays wait in a file, so a model may be larger than memory."""

import json
import shutil
import struct
from collections import defaultdict
from collections.abc import Iterable
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from engine.core.colours import to_light
from engine.exporting.batches import NORMAL, POSITION, UV, Batch, Piece
from engine.exporting.materials import ExportMaterial

LARGEST_BYTES = (1 << 32) - 1  # the format's own limit
_COMPONENTS = {"<u2": 5123, "<u4": 5125, "<f4": 5126}
_VERTEX_BUFFER, _INDEX_BUFFER = 34962, 34963
_SMOOTH = {"magFilter": 9729, "minFilter": 9987}


class TooLargeError(ValueError):
    def __init__(self) -> None:
        super().__init__("the model is larger than the 4 GiB that a GLB file can hold")


class _Document:
    def __init__(self, arrays: IO[bytes]) -> None:
        self.lists: dict[str, list[Any]] = defaultdict(list)  # the format forbids empty ones
        self._arrays = arrays
        self._materials: dict[ExportMaterial, int] = {}
        self._textures: dict[bytes, int] = {}

    def _add(self, kind: str, item: dict[str, Any]) -> int:
        self.lists[kind].append(item)
        return len(self.lists[kind]) - 1

    def _view(self, data: bytes, **more: int) -> int:
        view = {"buffer": 0, "byteOffset": self._arrays.tell(), "byteLength": len(data)}
        self._arrays.write(data + bytes(-len(data) % 4))
        if self._arrays.tell() > LARGEST_BYTES:
            raise TooLargeError
        return self._add("bufferViews", view | more)

    def _accessor(self, rows: NDArray[Any], kind: str, **more: Any) -> int:
        is_indices = rows.ndim == 1
        target = _INDEX_BUFFER if is_indices else _VERTEX_BUFFER
        accessor = {
            "bufferView": self._view(rows.astype(kind).tobytes(), target=target),
            "componentType": _COMPONENTS[kind],
            "count": len(rows),
            "type": "SCALAR" if is_indices else f"VEC{rows.shape[1]}",
        }
        return self._add("accessors", accessor | more)

    def _texture(self, look: ExportMaterial) -> int:
        if look.png not in self._textures:
            image = {"name": look.name, "mimeType": "image/png", "bufferView": self._view(look.png)}
            self.lists["samplers"] = [_SMOOTH]
            texture = {"sampler": 0, "source": self._add("images", image)}
            self._textures[look.png] = self._add("textures", texture)
        return self._textures[look.png]

    def _material(self, look: ExportMaterial) -> int:
        if look not in self._materials:
            colour = [*to_light(look.colour).round(6).tolist(), 1.0]
            surface = {"baseColorFactor": colour, "metallicFactor": 0.0, "roughnessFactor": 0.9}
            if look.png:
                surface["baseColorTexture"] = {"index": self._texture(look)}
            material = {
                "name": look.name,
                "pbrMetallicRoughness": surface,
                "alphaMode": "MASK" if look.has_holes else "OPAQUE",
                "doubleSided": look.has_holes,
            }
            self._materials[look] = self._add("materials", material)
        return self._materials[look]

    def _primitive(self, batch: Batch) -> dict[str, Any]:
        look, vertices, triangles = batch
        points = vertices[:, POSITION]
        low, high = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        attributes = {
            "POSITION": self._accessor(points, "<f4", min=low, max=high),
            "NORMAL": self._accessor(vertices[:, NORMAL], "<f4"),
        }
        if look.png:  # glTF's v runs down
            attributes["TEXCOORD_0"] = self._accessor(vertices[:, UV] * (1, -1) + (0, 1), "<f4")
        kind = "<u2" if len(vertices) <= np.iinfo(np.uint16).max else "<u4"
        indices = self._accessor(triangles.ravel(), kind)
        return {"attributes": attributes, "indices": indices, "material": self._material(look)}

    def add_piece(self, piece: Piece, shift_m: complex) -> None:
        mesh = {"name": piece.name, "primitives": list(map(self._primitive, piece.batches))}
        place = {"translation": [shift_m.real, 0.0, 0.0 - shift_m.imag]} if shift_m else {}
        self._add("nodes", {"name": piece.name, "mesh": self._add("meshes", mesh), **place})


def write_glb(
    pieces: Iterable[Piece],
    out: IO[bytes],
    spare: IO[bytes],
    about: dict[str, Any],
    shift_m: complex = 0j,
) -> None:
    """`spare` is an empty file to work in; `about` becomes the extras. Raises `TooLargeError`.

    Every piece is moved `shift_m` east + i north.
    """
    document = _Document(spare)
    for piece in pieces:
        document.add_piece(piece, shift_m)
    lists, size = dict(document.lists), spare.tell()
    lists["scenes"] = [{"nodes": list(range(len(lists["nodes"])))} if size else {}]
    if size:
        lists["buffers"] = [{"byteLength": size}]
    asset = {"version": "2.0", "generator": "Everstreet", "extras": about}
    whole = {"asset": asset, "scene": 0, **lists}
    text = json.dumps(whole, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text
    chunks += struct.pack("<I4s", size, b"BIN") if size else b""
    if (total := 12 + len(chunks) + size) > LARGEST_BYTES:
        raise TooLargeError
    out.write(struct.pack("<4sII", b"glTF", 2, total) + chunks)
    spare.seek(0)
    shutil.copyfileobj(spare, out)
