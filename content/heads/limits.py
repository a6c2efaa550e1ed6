"""How large a head may be, and putting one together within that."""

from collections.abc import Mapping, Sequence

import numpy as np

from content.assets.faces import MAX_COORDINATE, ModelError, check_values
from engine.face.gltf import TO_GLTF
from engine.face.pieces import Floats, Indices
from engine.rigging.sculpt import Mix, Sculpt

MAX_BYTES = 64 << 20  # outside a pack, which has a limit of its own
MAX_TRIANGLES = 200_000
MAX_VERTICES = 3 * MAX_TRIANGLES
MAX_TARGETS = 256
MAX_SHIFTS = 12_000_000  # vertices times morph targets


def sculpt_of(
    listed: Floats,
    vertices: Floats,
    triangles: Indices,
    parts: Sequence[str],
    targets: Mapping[str, Floats] = {},
    mixes: Mapping[str, Mix] = {},
) -> Sculpt:
    """Make a sculpt from a file's y-up axes. `targets` have a row for each of the `vertices`."""
    if not len(triangles):
        raise ModelError("has no faces")
    check_values(listed, vertices["colour"], vertices["uv"], *targets.values())
    listed = listed @ TO_GLTF
    points = listed[vertices["number"]]
    if np.ptp(points, axis=0).max() < 1 / MAX_COORDINATE:
        raise ModelError("has all its vertices in one place")
    turned = {name: shifts @ TO_GLTF for name, shifts in targets.items()}
    names = [name.casefold() for name in parts]
    return Sculpt(points, triangles, vertices, listed, names, (), turned, mixes)
