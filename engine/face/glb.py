"""The arrays of a binary glTF file, as it is put together."""

import json
import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

Json = dict[str, Any]

VERTICES, INDICES = 34962, 34963
_COMPONENTS = {"i1": 5120, "u1": 5121, "i2": 5122, "u2": 5123, "u4": 5125, "f4": 5126}
_TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}


class Glb:
    def __init__(self) -> None:
        self.accessors: list[Json] = []
        self._views: list[Json] = []
        self._blob = bytearray()

    def view(self, data: bytes, **more: int) -> int:
        place = {"buffer": 0, "byteOffset": len(self._blob), "byteLength": len(data)}
        self._views.append(place | more)
        self._blob += data + bytes(-len(data) % 4)
        return len(self._views) - 1

    def _dense(self, rows: NDArray[Any], use: int | None) -> int:
        layout = {"target": use} if use else {}
        if use == VERTICES and (spare := -rows[0].nbytes % 4):
            layout["byteStride"] = rows[0].nbytes + spare
            rows = np.pad(rows, ((0, 0), (0, spare // rows.itemsize)))
        return self.view(rows.tobytes(), **layout)

    def accessor(
        self, rows: NDArray[Any], use: int | None = VERTICES, *, may_be_sparse: bool = False
    ) -> int:
        accessor: Json = {
            "componentType": _COMPONENTS[rows.dtype.str[1:]],
            "type": _TYPES[rows.shape[1]],
            "count": len(rows),
            "min": rows.min(axis=0).tolist(),
            "max": rows.max(axis=0).tolist(),
        }
        used = np.union1d(np.flatnonzero(rows.any(axis=1)), [0])  # there must be one
        if may_be_sparse and len(used) * (4 + rows[0].nbytes) < rows.nbytes:
            places = self.view(used.astype("<u4").tobytes())
            accessor["sparse"] = {
                "count": len(used),
                "indices": {"bufferView": places, "componentType": _COMPONENTS["u4"]},
                "values": {"bufferView": self.view(rows[used].tobytes())},
            }
        else:
            accessor["bufferView"] = self._dense(rows, use)
        self.accessors.append(accessor)
        return len(self.accessors) - 1

    def finish(self, document: Json) -> bytes:
        buffers = [{"byteLength": len(self._blob)}]
        whole = document | {"accessors": self.accessors, "bufferViews": self._views}
        text = json.dumps(whole | {"buffers": buffers}, separators=(",", ":")).encode()
        chunks = b"".join(
            struct.pack("<I4s", len(data), kind) + data
            for kind, data in ((b"JSON", text + b" " * (-len(text) % 4)), (b"BIN\0", self._blob))
        )
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks
