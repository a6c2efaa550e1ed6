"""Decoding meshopt's buffer views and Draco's meshes. Sizes are checked before any decoding."""

import io
import os
import pickle
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import meshopt
from numpy.typing import NDArray

from content.assets import gltf_schema as schema
from content.assets.faces import ModelError, check_count
from engine.core.children import NO_CONSOLE

DracoMesh = tuple[NDArray[Any], dict[int, NDArray[Any]]]  # triangles, and attributes by their ids

EXTENSIONS = ("KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression")
_FILTER_STRIDES = {"OCTAHEDRAL": (4, 8), "QUATERNION": (8,), "COLOR": (4, 8)}
_DRACO_MESH = b"DRACO\x02\x02\x01"  # of the one version that glTF allows
_EDGEBREAKER, _HAS_METADATA = 1, 0x80
_LONGEST_DECODING_S = 30


def too_large(most_bytes: int) -> ModelError:
    return ModelError(f"decompressed, it passes the limit of {most_bytes >> 20} MiB")


def decode_meshopt(data: memoryview, packing: schema.Meshopt, view: int) -> memoryview:
    """The library takes a stride that the format forbids for a bug, and may end the process."""
    count, stride, mode = packing.count, packing.byte_stride, packing.mode
    strides = _FILTER_STRIDES.get(packing.filter, range(4, 257, 4))
    try:
        if stride not in (strides if mode == "ATTRIBUTES" else (2, 4)):
            raise ValueError(f"its stride may not be {stride}")
        if mode == "TRIANGLES" and count % 3:
            raise ValueError("it has part of a triangle")
        kind = None if packing.filter == "NONE" else packing.filter
        rows = meshopt.decode_gltf_buffer(bytes(data), count, stride, mode, kind)
    except (ValueError, RuntimeError) as error:
        raise ModelError(f"the meshopt data of buffer view {view} is damaged: {error}") from None
    return memoryview(rows.tobytes())


def _varint(stream: io.BytesIO) -> int:
    number = 0
    for shift in range(0, 35, 7):
        byte = stream.read(1)[0]
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number


def _skip_metadata(stream: io.BytesIO) -> None:
    for _ in range(_varint(stream)):
        stream.read(stream.read(1)[0])
        stream.read(_varint(stream))
    for _ in range(_varint(stream)):
        stream.read(stream.read(1)[0])
        _skip_metadata(stream)


def _draco_sizes(data: bytes) -> tuple[int, int]:
    """Return the numbers of triangles and of vertices that a mesh's own header states."""
    stream = io.BytesIO(data)
    if stream.read(len(_DRACO_MESH)) != _DRACO_MESH:
        raise ModelError("its Draco data is damaged, or is no mesh of Draco's format 2.2")
    try:
        method, _, flags = stream.read(3)
        if flags & _HAS_METADATA:
            for _ in range(_varint(stream)):
                _varint(stream)
                _skip_metadata(stream)
            _skip_metadata(stream)
        stream.read(method == _EDGEBREAKER)
        first, second = _varint(stream), _varint(stream)
    except (IndexError, ValueError, RecursionError):
        raise ModelError("its Draco data is damaged") from None
    return (second, first) if method == _EDGEBREAKER else (first, second)


def decode_draco(streams: Sequence[bytes], most_rows: int, most_bytes: int) -> list[DracoMesh]:
    sizes = [_draco_sizes(data) for data in streams]
    for triangles, vertices in sizes:
        check_count(max(3 * triangles, vertices), most_rows, "values in a Draco mesh")
    if 12 * sum(map(sum, sizes)) > most_bytes:
        raise too_large(most_bytes)
    try:
        output = subprocess.run(
            [sys.executable, "-P", Path(__file__).with_name("draco_process.py")],
            input=pickle.dumps((streams, most_bytes)),
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread reserves memory
            capture_output=True,
            timeout=_LONGEST_DECODING_S,
            check=True,
            creationflags=NO_CONSOLE,
        ).stdout
    except subprocess.TimeoutExpired:
        raise ModelError(f"its Draco data takes over {_LONGEST_DECODING_S} s to decode") from None
    except subprocess.CalledProcessError as error:
        cause = error.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise ModelError(f"its Draco data cannot be decoded: {cause[:200] or 'damaged'}") from None
    meshes: list[DracoMesh] | None = pickle.loads(output)
    if meshes is None:
        raise too_large(most_bytes)
    return meshes
