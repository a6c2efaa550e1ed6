"""Heads as modders bring them, made from the game's own, and written by other code than its own."""

import base64
import functools
import io
import json

import numpy as np
from PIL import Image

from engine.face.dyes import Dye
from engine.face.examples import landmark_vertices, usual_face
from engine.face.muscles import MuscleControls, Muscles
from engine.face.pieces import quads_of, triangles_of
from engine.face.skull import MOUTH_LEVEL, on_face
from engine.morphing.landmarks import LANDMARKS, NEEDED

LANDMARK_VERTICES = dict(zip(LANDMARKS, landmark_vertices().tolist(), strict=True))
NEEDED_VERTICES = {name: LANDMARK_VERTICES[name] for name in NEEDED}


def y_up(points):
    x, y, z = np.asarray(points).T
    return np.stack([-x, z, y], axis=-1)


def obj_text(points, triangles):
    lines = [f"v {x:.6f} {y:.6f} {z:.6f}" for x, y, z in y_up(points)]
    return "\n".join(lines + [f"f {a} {b} {c}" for a, b, c in triangles + 1]) + "\n"


def vrml_text(points, triangles):
    listed = ",\n".join(f"{x:.6f} {y:.6f} {z:.6f}" for x, y, z in y_up(points))
    faces = ",\n".join(f"{a}, {b}, {c}, -1" for a, b, c in triangles)
    return (
        "#VRML V2.0 utf8\nShape { geometry IndexedFaceSet { # point [ a comment\n"
        "texCoord TextureCoordinate { point [ 0 0, 1 1 ] } texCoordIndex [ 0 1 0 -1 ]\n"
        f"coord DEF c Coordinate {{ point [\n{listed} ] }}\ncoordIndex [\n{faces} ] }} }}\n"
    )


@functools.cache
def mask():
    """One sheet with no eyes and no slit in its mouth, as a scanner gives; and its landmarks."""
    x, z = np.meshgrid(np.linspace(5.6, -5.6, 45), MOUTH_LEVEL + 0.25 * np.arange(-13, 48))
    points = on_face(x * np.interp(z, (-8.7, -5, -1), (0.35, 0.8, 1)) + 1j * z).reshape(-1, 3)
    triangles = triangles_of(quads_of(np.arange(x.size).reshape(x.shape), closed=False))
    places = usual_face().points[list(NEEDED_VERTICES.values())]
    nearest = np.linalg.norm(points - places[:, None], axis=2).argmin(axis=1)
    return points, triangles, dict(zip(NEEDED, nearest.tolist(), strict=True))


@functools.cache
def pulled(**pose):
    return Muscles(usual_face()).shifts(MuscleControls(**pose))


def two_colours():
    """Red above blue."""
    image = Image.new("RGB", (8, 8), "#2040f0")
    image.paste("#f02020", (0, 0, 8, 4))
    image.save(png := io.BytesIO(), "PNG")
    return png.getvalue()


class Avatar:
    """A .gltf of the game's face, in centimetres under a node that scales it and lifts it."""

    def __init__(self, targets, *, is_sparse=False, is_textured=False):
        self.blob, face = b"", usual_face()
        self.file = {"asset": {"version": "2.0"}, "accessors": [], "bufferViews": []}
        attributes = {"POSITION": self.accessor(y_up(face.points))}
        primitive = {
            "attributes": attributes,
            "indices": self.accessor(face.triangles.reshape(-1, 1), "<u2"),
            "targets": [
                {"POSITION": self.accessor(y_up(shifts), is_sparse=is_sparse)}
                for shifts in targets.values()
            ],
        }
        if not targets:
            del primitive["targets"]
        if is_textured:  # the forehead is in the image's upper half
            heights = np.clip(0.5 - (face.points[:, 2] - 3) / 30, 0.1, 0.9)
            attributes["TEXCOORD_0"] = self.accessor(np.column_stack([0 * heights + 0.5, heights]))
            primitive["material"] = 0
            self.file |= {
                "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
                "textures": [{"source": 0}],
                "images": [{"uri": "Skin%20Map.png"}],
            }
        self.file |= {
            "meshes": [{"primitives": [primitive], "extras": {"targetNames": list(targets)}}],
            "nodes": [{"mesh": 0, "scale": [0.01] * 3, "translation": [0.3, 1.6, -0.2]}],
            "scenes": [{"nodes": [0]}],
        }

    def _view(self, data):
        place = {"buffer": 0, "byteOffset": len(self.blob), "byteLength": len(data)}
        self.file["bufferViews"].append(place)
        self.blob += data + bytes(-len(data) % 4)
        return len(self.file["bufferViews"]) - 1

    def accessor(self, rows, kind="<f4", *, is_sparse=False):
        rows = np.asarray(rows, kind)
        accessor = {
            "componentType": {"<f4": 5126, "<u2": 5123}[kind],
            "type": {1: "SCALAR", 2: "VEC2", 3: "VEC3", 16: "MAT4"}[rows.shape[1]],
            "count": len(rows),
            "min": rows.min(axis=0).tolist(),
            "max": rows.max(axis=0).tolist(),
        }
        if is_sparse:
            used = rows.any(axis=1).nonzero()[0].astype("<u2")
            accessor["sparse"] = {
                "count": len(used),
                "indices": {"bufferView": self._view(used.tobytes()), "componentType": 5123},
                "values": {"bufferView": self._view(rows[used].tobytes())},
            }
        else:
            accessor["bufferView"] = self._view(rows.tobytes())
        self.file["accessors"].append(accessor)
        return len(self.file["accessors"]) - 1

    def text(self):
        uri = "data:application/octet-stream;base64," + base64.b64encode(self.blob).decode()
        return json.dumps(self.file | {"buffers": [{"byteLength": len(self.blob), "uri": uri}]})

    def save(self, folder):
        (folder / "skin map.PNG").write_bytes(two_colours())
        (path := folder / "avatar.gltf").write_text(self.text())
        return path


def vowels(*names):
    poses = (
        {"jaw": 0.9},
        {"stretch": 0.9},
        {"pucker": 1.1},
        {"jaw": 0.5},
        {"jaw": 0.7, "pucker": 0.7},
    )
    return {name: pulled(**pose) for name, pose in zip(names, poses, strict=False)}


def skin_only():
    """With its mouth's cavity, but no teeth."""
    face = usual_face()
    is_kept = (face.marks["is_bone"] == 0) & (face.marks["dye"] != Dye.BROW)
    return face.points, face.triangles[is_kept[face.triangles].all(axis=1)]
