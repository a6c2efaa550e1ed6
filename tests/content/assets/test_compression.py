"""glTF that is compressed with meshopt or Draco."""

import json

import DracoPy
import meshopt
import numpy as np
import pytest
import trimesh

from content.assets.gltf_compression import decode_draco
from tests.content.assets.making import data_uri, library

BALL = trimesh.creation.icosphere(1)
POINTS, INDICES = BALL.vertices.astype("f4"), BALL.faces.astype("u4").ravel()
DRACO = DracoPy.encode(POINTS, BALL.faces, preserve_order=True)


def ball(name, streams, views, primitive=(), in_view=lambda _: {}):
    accessors = [
        {"componentType": 5126, "type": "VEC3", "count": len(POINTS)} | in_view(0),
        {"componentType": 5125, "type": "SCALAR", "count": len(INDICES)} | in_view(1),
    ]
    return {
        "asset": {"version": "2.0"},
        "extensionsRequired": [name],
        "nodes": [{"mesh": 0}],
        "meshes": [
            {"primitives": [{"attributes": {"POSITION": 0}, "indices": 1, **dict(primitive)}]}
        ],
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [*({"uri": data_uri(one)} for one in streams), {}],
    }


def with_meshopt(name="EXT_meshopt_compression", **changes):
    filtered = meshopt.encode_filter_exp(POINTS, 16)
    streams = [
        meshopt.encode_gltf_buffer(filtered, "ATTRIBUTES", version=int(name.startswith("KHR"))),
        meshopt.encode_gltf_buffer(INDICES, "TRIANGLES"),
    ]
    packings = [
        {"count": len(POINTS), "byteStride": 12, "mode": "ATTRIBUTES", "filter": "EXPONENTIAL"}
        | changes,
        {"count": len(INDICES), "byteStride": 4, "mode": "TRIANGLES"},
    ]
    views = [
        {
            "buffer": 2,
            "byteLength": 1,
            "extensions": {name: {"buffer": k, "byteLength": len(streams[k])} | packing},
        }
        for k, packing in enumerate(packings)
    ]
    return ball(name, streams, views, in_view=lambda k: {"bufferView": k})


def with_draco(data=DRACO):
    name = "KHR_draco_mesh_compression"
    primitive = {"extensions": {name: {"bufferView": 0, "attributes": {"POSITION": 0}}}}
    return ball(name, [data], [{"buffer": 0, "byteLength": len(data)}], primitive)


@pytest.mark.parametrize(
    "document",
    [
        with_meshopt(),
        with_meshopt("KHR_meshopt_compression"),
        with_draco(),
        with_draco(DracoPy.encode(POINTS, BALL.faces, create_metadata=True)),
    ],
)
def test_a_compressed_model_has_its_shape(make_pack, document):
    faces = library(make_pack({"a.gltf": json.dumps(document)})).model("a.gltf")
    found = trimesh.Trimesh(**trimesh.triangles.to_kwargs(np.array([one.points for one in faces])))
    assert (len(faces), found.volume) == (80, pytest.approx(BALL.volume, rel=1e-3))


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (with_meshopt(count=2**31), "decompressed, it passes the limit of 64 MiB"),
        (with_meshopt(byteStride=7), "buffer view 0 is damaged: its stride may not be 7"),
        (with_meshopt(filter="QUATERNION"), "its stride may not be 12"),
        (with_meshopt(byteLength=40), "buffer view 0 is damaged"),
        (with_draco(DRACO[:11] + b"\xff\xff\xff\x7f" + DRACO[12:]), "limit of 200,000 values"),
        (with_draco(DRACO[:60]), "Draco data cannot be decoded"),
        (with_draco(b"something else"), "Draco data is damaged"),
    ],
)
def test_damaged_data_and_false_sizes_are_refused(make_pack, document, cause):
    with pytest.raises(ValueError, match=f"a.gltf: .*{cause}"):
        library(make_pack({"a.gltf": json.dumps(document)})).model("a.gltf")


def test_a_small_draco_mesh_may_not_swell_through_its_attributes():
    zeros = {k: np.zeros((len(POINTS), 100), np.uint8) for k in range(1, 5)}
    data = DracoPy.encode(POINTS, BALL.faces, generic_attributes=zeros)
    with pytest.raises(ValueError, match="decompressed, it passes the limit"):
        decode_draco([data], 1000, 10_000)
