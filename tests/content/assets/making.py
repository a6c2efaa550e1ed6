"""Small assets, and a library of them."""

import base64
import io
import json

import numpy as np
from PIL import Image

from content.design import library_of
from content.packs import PackStack

RED, GREEN, BLUE, YELLOW = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0)
SQUARE_OBJ = "v 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
SQUARE_FACE = "f 1/1 2/2 3/3 4/4\n"


def quarters(side=16):
    """Red and green above blue and yellow."""
    image = Image.fromarray(np.array([[RED, GREEN], [BLUE, YELLOW]], np.uint8))
    return image.resize((side, side), Image.Resampling.NEAREST)


def encoded(image, kind="PNG", **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def data_uri(data):
    return f"data:application/octet-stream;base64,{base64.b64encode(data).decode()}"


SQUARE_BIN = np.array(
    [0, 0, 0, 0, 1, 2, 0, 0, 1, 1, 0, 3, 0, 0, 0, 2, 3, 0, 1, 0], np.float32
).tobytes()


def square_gltf(**changes):
    """The same square as a strip, with its positions and texture coordinates interleaved."""
    floats = {"bufferView": 0, "componentType": 5126, "count": 4}
    primitive = {"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "mode": 5, "material": 0}
    document = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [primitive]}],
        "materials": [{}],
        "accessors": [floats | {"type": "VEC3"}, floats | {"type": "VEC2", "byteOffset": 12}],
        "bufferViews": [{"buffer": 0, "byteLength": 80, "byteStride": 20}],
        "buffers": [{"byteLength": 80, "uri": data_uri(SQUARE_BIN)}],
    }
    return json.dumps(document | changes)


def showing(uri):
    """Changes to `square_gltf`."""
    material = {"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}
    return {"materials": [material], "textures": [{"source": 0}], "images": [{"uri": uri}]}


def library(pack):
    return library_of(PackStack([pack]))


def area_vector(faces):
    """Its length is their area, if they all face one way."""
    rings = (np.array(face.points) for face in faces)
    return sum(np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0) / 2 for ring in rings).tolist()
