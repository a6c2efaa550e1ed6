"""How large a head may be, and putting one together within that."""

from collections.abc import Sequence

import numpy as np

from content.assets.faces import MAX_COORDINATE, ModelError, check_values
from engine.face.gltf import TO_GLTF
from engine.face.pieces import Floats, Indices
from engine.rigging.sculpt import Sculpt

MAX_BYTES = 64 << 20  # outside a pack, which has a limit of its own
MAX_TRIANGLES = 2_000_000  # in a file; what is kept of them is simplified
MAX_VERTICES = 3_000_000
MAX_TARGETS = 1_024


def sculpt_of(
    listed: Floats,
    vertices: Floats,
    triangles: Indices,
    parts: Sequence[str],
) -> Sculpt:
    """Make a sculpt from a file's y-up axes."""
    if not len(triangles):
        raise ModelError("has no faces")
    check_values(listed, vertices["colour"], vertices["uv"])
    listed = listed @ TO_GLTF
    points = listed[vertices["number"]]
    if np.ptp(points, axis=0).max() < 1 / MAX_COORDINATE:
        raise ModelError("has all its vertices in one place")
    names = [name.casefold() for name in parts]
    return Sculpt(points, triangles, vertices, listed, names)
