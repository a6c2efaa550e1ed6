"""Writing binary glTF. The arrays can wait in a file, so a model may be larger than memory."""

import io
import json
import shutil
import struct
from collections import defaultdict
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

Json = dict[str, Any]

LARGEST_BYTES = (1 << 32) - 1  # the format's own limit
VERTICES, INDICES = 34962, 34963
_COMPONENTS = {"i1": 5120, "u1": 5121, "i2": 5122, "u2": 5123, "u4": 5125, "f4": 5126}
_TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}


class TooLargeError(ValueError):
    def __init__(self) -> None:
        super().__init__("the model is larger than the 4 GiB that a GLB file can hold")


class GlbWriter:
    """Collects a document's lists, and its arrays in `spool`: an empty file, or else memory."""

    def __init__(self, spool: IO[bytes] | None = None) -> None:
        self.lists: dict[str, list[Json]] = defaultdict(list, accessors=[], bufferViews=[])
        self._spool = io.BytesIO() if spool is None else spool

    def add(self, kind: str, item: Json) -> int:
        self.lists[kind].append(item)
        return len(self.lists[kind]) - 1

    def view(self, data: bytes, **more: int) -> int:
        place = {"buffer": 0, "byteOffset": self._spool.tell(), "byteLength": len(data)}
        self._spool.write(data + bytes(-len(data) % 4))
        if self._spool.tell() > LARGEST_BYTES:
            raise TooLargeError
        return self.add("bufferViews", place | more)

    def _dense(self, rows: NDArray[Any], use: int | None) -> Json:
        layout = {"target": use} if use else {}
        if use == VERTICES and (spare := -rows[0].nbytes % 4):
            layout["byteStride"] = rows[0].nbytes + spare
            rows = np.pad(rows, ((0, 0), (0, spare // rows.itemsize)))
        return {"bufferView": self.view(rows.tobytes(), **layout)}

    def _sparse(self, rows: NDArray[Any]) -> Json | None:
        """Store only the rows that are not zero, if that is smaller."""
        used = np.union1d(np.flatnonzero(rows.any(axis=1)), [0])  # there must be one
        if len(used) * (4 + rows[0].nbytes) >= rows.nbytes:
            return None
        places = self.view(used.astype("<u4").tobytes())
        indices = {"bufferView": places, "componentType": _COMPONENTS["u4"]}
        values = {"bufferView": self.view(rows[used].tobytes())}
        return {"sparse": {"count": len(used), "indices": indices, "values": values}}

    def accessor(
        self,
        rows: NDArray[Any],
        use: int | None = VERTICES,
        *,
        may_be_sparse: bool = False,
        has_bounds: bool = True,
    ) -> int:
        accessor: Json = {
            "componentType": _COMPONENTS[rows.dtype.str[1:]],
            "type": _TYPES[rows.shape[1]],
            "count": len(rows),
        }
        if has_bounds:
            accessor |= {"min": rows.min(axis=0).tolist(), "max": rows.max(axis=0).tolist()}
        storage = (may_be_sparse and self._sparse(rows)) or self._dense(rows, use)
        return self.add("accessors", accessor | storage)

    def one_scene(self, **asset: Any) -> Json:
        """Start a document whose only scene has every node."""
        nodes = list(range(len(self.lists["nodes"])))
        asset = {"version": "2.0", "generator": "Everstreet", **asset}
        return {"asset": asset, "scene": 0, "scenes": [{"nodes": nodes} if nodes else {}]}

    def write(self, document: Json, out: IO[bytes]) -> None:
        """Write the file, with the collected lists in place of the document's own."""
        size = self._spool.tell()
        whole = document | self.lists | {"buffers": [{"byteLength": size}] if size else []}
        whole = {key: value for key, value in whole.items() if value != []}  # glTF forbids them
        text = json.dumps(whole, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text
        chunks += struct.pack("<I4s", size, b"BIN") if size else b""
        if (total := 12 + len(chunks) + size) > LARGEST_BYTES:
            raise TooLargeError
        out.write(struct.pack("<4sII", b"glTF", 2, total) + chunks)
        self._spool.seek(0)
        shutil.copyfileobj(self._spool, out)

    def to_bytes(self, document: Json) -> bytes:
        self.write(document, out := io.BytesIO())
        return out.getvalue()
