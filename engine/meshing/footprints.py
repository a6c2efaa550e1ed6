"""Each building's outline and height, read off its far mesh, for maps."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.core.mesh import MeshBuilder, Pass
from engine.core.plane import CM_PER_M, cross
from engine.core.rings import Ring, append, snapped_inwards, straighten
from engine.core.structs import table, workspace
from engine.meshing.mesher import Mesher
from engine.meshing.styles import Detail
from engine.world.layout import Quarter

_ON_THE_GROUND_M = 0.01
_LEVEL_NORMAL = 250  # of a face that looks straight up, as stored
_STRAIGHT_CM = 1.0


class Footprint(NamedTuple):
    lot_key: int
    height_cm: int
    points: tuple[complex, ...]  # world centimetres: the convex hull of the walls at the ground


def convex_hull(points: list[complex]) -> list[complex]:
    """Andrew's monotone chain. A library's hull could differ from machine to machine."""
    ordered = sorted(set(points), key=lambda point: (point.real, point.imag))
    hull: list[complex] = []
    for sweep in (ordered, ordered[::-1]):
        half: list[complex] = []
        for point in sweep:
            while len(half) >= 2 and cross(half[-1] - half[-2], point - half[-1]) <= 0:
                half.pop()
            half.append(point)
        hull += half[:-1]
    return hull


def _whole_centimetres(hull: list[complex]) -> list[complex]:
    ring = workspace(Ring)
    ring.count = 0
    for point in hull:
        append(ring, point, 0)
    straighten(ring, _STRAIGHT_CM)
    return convex_hull([complex(snapped_inwards(ring, k)) for k in range(ring.count)])


def footprints(mesher: Mesher, quarter: Quarter) -> Iterator[Footprint]:
    plots, mesh = mesher.start(), workspace(MeshBuilder)
    mesher.add_plots(quarter, quarter.outline.bounds, quarter.origin, Detail.FAR)
    mesher.build(0, Detail.FAR)
    done = plots.items[: plots.count].copy()
    is_solid = table(mesher.dressing.palette.materials)["is_solid"]
    feet: list[list[complex]] = [[] for _ in done]
    for index in (Pass.FACADE, Pass.PLAIN):
        vertices = mesh.parts[index].vertices[: mesh.parts[index].vertex_count]
        owners = np.searchsorted(done["vertex_ends"][:, index], np.arange(len(vertices)), "right")
        is_foot = (
            (vertices["z"] < done["anchor"][owners, 2] + _ON_THE_GROUND_M)
            & (vertices["normal"][:, 2] < _LEVEL_NORMAL)
            & is_solid[vertices["material"]]
        )
        for owner, (x, y) in zip(
            owners[is_foot], vertices[is_foot][["x", "y"]].tolist(), strict=True
        ):
            feet[owner].append(complex(x * CM_PER_M, y * CM_PER_M))
    for index in plots.is_building[: plots.count].nonzero()[0]:
        hull = convex_hull(feet[index])
        if len(hull) >= 3 and len(hull := _whole_centimetres(hull)) >= 3:
            height_cm = round(float(done[index].height) * CM_PER_M)
            yield Footprint(
                int(done[index].key), height_cm, tuple(quarter.origin + p for p in hull)
            )
