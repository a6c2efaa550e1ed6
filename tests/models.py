"""Reading exports with other people's programs: Khronos's validator, and trimesh."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import trimesh

from engine.core.colours import to_shown
from tests.support import need_tool

_VALIDATOR = Path(sys.prefix, "node_modules", "gltf-validator")  # .ci/run has the command
_VALIDATE = """
const [validator, file] = process.argv.slice(1);
require(validator).validateBytes(new Uint8Array(require("fs").readFileSync(file)))
    .then(report => console.log(JSON.stringify(report)));
"""


def validator_complaints(path):
    """Errors and warnings."""
    need_tool("node", _VALIDATOR)
    done = subprocess.run(
        ["node", "-e", _VALIDATE, _VALIDATOR, Path(path).resolve()], capture_output=True, check=True
    )
    return [one for one in json.loads(done.stdout)["issues"]["messages"] if one["severity"] < 2]


def load_model(path):
    """A mesh for each material."""
    return trimesh.load_scene(path, process=False).dump()


def bounds_of(meshes):
    points = np.concatenate([mesh.vertices for mesh in meshes])
    return np.array([points.min(axis=0), points.max(axis=0)])


def _colours(material, uvs):
    if isinstance(material, trimesh.visual.material.PBRMaterial):
        image, factor = material.baseColorTexture, to_shown(material.baseColorFactor[:3] / 255)
    else:
        image, factor = material.image, material.diffuse[:3] / 255
    if image is None:
        return factor
    x, y = (np.floor(uvs * image.size).astype(int) % image.size).T
    return np.asarray(image.convert("RGB"))[::-1][y, x] / 255 * factor


def colours_at(meshes, points):
    """Of the surfaces at some points, or NaN where there is none."""
    points = np.asarray(points, float)
    found = np.full((len(points), 3), np.nan)
    for mesh in meshes:
        for face in mesh.faces[mesh.area_faces > 1e-9]:
            a, b, c = mesh.vertices[face]
            normal = np.cross(b - a, c - a)
            axes = np.array([b - a, c - a, normal / np.linalg.norm(normal)])
            u, v, height = ((points - a) @ np.linalg.inv(axes)).T
            weights = np.column_stack([1 - u - v, u, v])
            is_on = (weights > -1e-6).all(axis=1) & (np.abs(height) < 1e-3)
            uvs = np.zeros((3, 2)) if mesh.visual.uv is None else mesh.visual.uv[face]
            found[is_on] = _colours(mesh.visual.material, weights[is_on] @ uvs)
    return found
