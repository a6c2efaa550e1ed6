"""Giving backs to the faces of a model that are to be seen from both sides."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from content.assets.faces import MAX_FACES, ModelReferences
from engine.core.space import cross3, dot3
from engine.grammar.assets import ModelFace


def _are_exposed(triangles: Sequence[ModelFace]) -> list[bool]:
    """Tell whose backs can be seen: those of a piece that is open, or is inside out."""
    from scipy.sparse import coo_array  # which takes half a second
    from scipy.sparse.csgraph import connected_components

    points = np.array([face.points for face in triangles]).reshape(-1, 3) + 0.0
    starts = np.unique(points, axis=0, return_inverse=True)[1].ravel()
    ends = np.roll(starts.reshape(-1, 3), 1, axis=1).ravel()
    graph = coo_array((np.ones(len(starts)), (starts, ends)), shape=(len(starts),) * 2)
    pieces = connected_components(graph, directed=False)[1]
    edges = Counter(zip(starts.tolist(), ends.tolist(), strict=True))
    volumes = [dot3(cross3(a, b), c) for a, b, c in (face.points for face in triangles)]
    is_exposed = np.bincount(own := pieces[starts[::3]], volumes) < 0.0
    is_exposed[pieces[[a for (a, b), count in edges.items() if edges[b, a] != count]]] = True
    return list(is_exposed[own])


def exposed_among(faces: Sequence[ModelFace], two_sided: Sequence[int]) -> set[int]:
    flags = _are_exposed([faces[index] for index in two_sided]) if two_sided else []
    return {index for index, flag in zip(two_sided, flags, strict=True) if flag}


def with_backs(
    faces: list[ModelFace], two_sided: Sequence[int], surroundings: ModelReferences
) -> list[ModelFace]:
    """Follow each of the triangles `two_sided` by its back, unless that is inside a solid.

    Blender marks every material as two-sided, and backs count towards a building's limit.
    """
    exposed = exposed_among(faces, two_sided)
    if len(faces) + len(exposed) > MAX_FACES:
        surroundings.warn(f"is drawn from one side only: with two it has over {MAX_FACES:,} faces")
        return faces
    return [
        side
        for index, face in enumerate(faces)
        for side in ((face, face.back()) if index in exposed else (face,))
    ]
