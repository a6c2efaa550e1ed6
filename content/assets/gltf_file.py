"""A glTF or GLB file: its document, and the arrays in its buffers."""

import base64
import binascii
import functools
import struct
from collections.abc import Sequence
from typing import Any, TypeVar
from urllib.parse import unquote

import msgspec
import numpy as np
from numpy.typing import NDArray

from content.assets import gltf_compression as compression
from content.assets import gltf_schema as schema
from content.assets.faces import MAX_FACES, ModelError, ModelReferences, check_count

T = TypeVar("T")

MAX_ROWS = 10 * MAX_FACES
_MOST_OBJECTS = 200_000
_MOST_BUFFER_BYTES = 64 << 20
_HEADER, _CHUNK = struct.Struct("<4sII"), struct.Struct("<I4s")
_COMPONENTS = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
_UNDERSTOOD = (
    *compression.EXTENSIONS,
    "EXT_mesh_gpu_instancing",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
)
_ONLY_LOOKS = ("KHR_materials_", "KHR_lights_", "KHR_texture_basisu", "EXT_texture_", "VRM")


def item(items: Sequence[T], index: int, kind: str) -> T:
    if index >= len(items):
        raise ModelError(f"there is no {kind} {index}")
    return items[index]


def _source_of(uri: str) -> str | bytes:
    """The contents, if they are in the address itself, or else the path of a file."""
    if not uri.startswith("data:"):
        return unquote(uri)
    try:
        return base64.b64decode(uri.partition(",")[2])
    except (binascii.Error, ValueError):
        raise ModelError("a data address is not in base64") from None


def _chunks(data: bytes) -> tuple[bytes, bytes]:
    """Split a file into its JSON and its binary buffer."""
    if not data.startswith(b"glTF"):
        return data, b""
    if len(data) < _HEADER.size + _CHUNK.size:
        raise ModelError("the file is cut short")
    chunks, start = list[bytes](), _HEADER.size
    while len(chunks) < 2 and start + _CHUNK.size <= len(data):
        size, start = _CHUNK.unpack_from(data, start)[0], start + _CHUNK.size
        if start + size > len(data):
            raise ModelError("the file is cut short")
        chunks.append(data[start : start + size])
        start += size
    text, binary, *_ = *chunks, b"", b""
    return text.rstrip(b"\0"), binary


class GltfFile:
    document_type: type[schema.Document] = schema.Document
    most_decoded_bytes = _MOST_BUFFER_BYTES

    def __init__(
        self, data: bytes, surroundings: ModelReferences, most_rows: int = MAX_ROWS
    ) -> None:
        text, self._binary = _chunks(data)
        self.text, self._most_rows = text, most_rows
        check_count(text.count(b"{"), _MOST_OBJECTS, "JSON objects")
        try:
            self.document = msgspec.json.decode(text, type=self.document_type)
        except (msgspec.MsgspecError, RecursionError, UnicodeDecodeError) as error:
            raise ModelError(f"not glTF 2.0: {error}") from None
        for name in self.document.extensions_required:
            if not name.startswith(_UNDERSTOOD + _ONLY_LOOKS):
                raise ModelError(f"needs {name[:60]}; export it without that extension")
        self.surroundings = surroundings
        self._buffers: dict[int, bytes] = {}
        self._room_bytes = _MOST_BUFFER_BYTES
        self._decoded_views: dict[int, memoryview] = {}
        self._decoded_bytes = 0

    def _buffer(self, index: int) -> bytes:
        if index not in self._buffers:
            uri = item(self.document.buffers, index, "buffer").uri
            source = self._binary if uri is None else _source_of(uri)
            try:
                data = source if isinstance(source, bytes) else self.surroundings.read(source)
            except ValueError as error:
                raise ModelError(str(error)) from None
            self._buffers[index], self._room_bytes = data, self._room_bytes - len(data)
            if self._room_bytes < 0:
                raise ModelError(f"its buffers pass the limit of {_MOST_BUFFER_BYTES >> 20} MiB")
        return self._buffers[index]

    def _span(self, span: schema.Span, view: int) -> memoryview:
        data = memoryview(self._buffer(span.buffer))[span.byte_offset :]
        if len(data) < span.byte_length:
            raise ModelError(f"buffer view {view} runs past the end of its buffer")
        return data[: span.byte_length]

    def view(self, index: int) -> memoryview:
        view = item(self.document.buffer_views, index, "buffer view")
        if (packing := view.extensions.khr or view.extensions.ext) is None:
            return self._span(view, index)
        if index not in self._decoded_views:
            self._decoded_bytes += packing.count * packing.byte_stride
            if self._decoded_bytes > self.most_decoded_bytes:
                raise compression.too_large(self.most_decoded_bytes)
            data = self._span(packing, index)
            self._decoded_views[index] = compression.decode_meshopt(data, packing, index)
        return self._decoded_views[index]

    @functools.cached_property
    def _draco_rows(self) -> dict[int, NDArray[Any]]:
        """The rows of every accessor that is in a Draco mesh."""
        primitives = (one for mesh in self.document.meshes for one in mesh.primitives)
        packed = [(one, draco) for one in primitives if (draco := one.extensions.draco)]
        views = {draco.buffer_view: self.view(draco.buffer_view) for _, draco in packed}
        if not views:
            return {}
        if sum(map(len, views.values())) > self.most_decoded_bytes:  # views may overlap
            raise compression.too_large(self.most_decoded_bytes)
        streams = list(map(bytes, views.values()))
        decoded = compression.decode_draco(streams, self._most_rows, self.most_decoded_bytes)
        meshes, rows = dict(zip(views, decoded, strict=True)), {}
        for primitive, draco in packed:
            triangles, attributes = meshes[draco.buffer_view]
            if primitive.indices is not None:
                rows[primitive.indices] = triangles.reshape(-1, 1)
            for name in draco.attributes.keys() & primitive.attributes:
                if (own := attributes.get(draco.attributes[name])) is None:
                    raise ModelError(f"buffer view {draco.buffer_view} lacks its {name[:40]}")
                rows[primitive.attributes[name]] = own
        return rows

    def image_source(self, index: int) -> str | bytes:
        """An image's contents, or else the path of its file."""
        image = item(self.document.images, index, "image")
        return _source_of(image.uri) if image.uri else bytes(self.view(image.buffer_view))

    def _rows(self, view: int, offset: int, component: int, shape: tuple[int, int]) -> NDArray[Any]:
        data, kind = self.view(view), np.dtype(_COMPONENTS[component])
        row_bytes = shape[1] * kind.itemsize
        stride = self.document.buffer_views[view].byte_stride or row_bytes
        if offset + max(shape[0] - 1, 0) * stride + row_bytes > len(data):
            raise ModelError(f"an accessor runs past the end of buffer view {view}")
        return np.ndarray(shape, kind, data, offset, (stride, kind.itemsize))

    def stored(self, index: int) -> NDArray[Any]:
        """An accessor's rows, of the type that the file has them in."""
        accessor = item(self.document.accessors, index, "accessor")
        component, width = accessor.component_type, _WIDTHS.get(accessor.type, 0)
        if not width:
            raise ModelError(f"accessor {index} is of the wrong type, {accessor.type[:20]}")
        if accessor.count > (most := self._most_rows):
            raise ModelError(f"accessor {index} has more than the limit of {most:,} values")
        if accessor.buffer_view is None and (own := self._draco_rows.get(index)) is not None:
            if own.shape[1:] != (width,) or len(own) > most:
                raise ModelError(f"accessor {index} does not match its Draco data")
            return own.astype(_COMPONENTS[component])
        rows = np.zeros(shape := (accessor.count, width), _COMPONENTS[component])
        if accessor.buffer_view is not None:
            rows[:] = self._rows(accessor.buffer_view, accessor.byte_offset, component, shape)
        if sparse := accessor.sparse:
            at, new, count = sparse.indices, sparse.values, min(sparse.count, accessor.count)
            places = self._rows(at.buffer_view, at.byte_offset, at.component_type, (count, 1))
            if (places >= accessor.count).any():
                raise ModelError(f"accessor {index} has a sparse index past its end")
            rows[places[:, 0]] = self._rows(
                new.buffer_view, new.byte_offset, component, (count, width)
            )
        return rows

    def array(self, index: int, least_width: int) -> NDArray[np.float64]:
        """An accessor's rows as real numbers, cut to a width."""
        stored, accessor = self.stored(index), self.document.accessors[index]
        if stored.shape[1] < least_width:
            raise ModelError(f"accessor {index} is of the wrong type, {accessor.type[:20]}")
        rows = stored[:, :least_width].astype(np.float64)
        if accessor.normalized and stored.dtype.kind != "f":
            rows = np.maximum(rows / np.iinfo(stored.dtype).max, -1.0)
        return rows
