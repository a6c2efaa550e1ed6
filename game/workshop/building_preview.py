"""A picture of one building, on a slab with its lot, a pavement and half a street."""

import argparse
import contextlib
from collections.abc import Sequence

from PIL import Image

from engine.core.materials import Surface
from engine.core.mesh import (
    Mesh,
    MeshBuilder,
    Pass,
    add_vertex,
    clear_mesh,
    start_polygon,
    take_mesh,
)
from engine.core.mesh_measures import bounds_m
from engine.core.space import Vec, cross3, minus, unit3
from engine.core.structs import workspace
from engine.render.display import Display
from engine.render.exhibit import Exhibit

_LONGEST_OVERSAMPLED = 2048  # pixels
_LOT, _SURROUND, _PAVEMENT, _ROAD = range(4)
_GROUND = (
    Surface("lot", (0.74, 0.72, 0.64), piece_m=(1.0, 1.0), joint_m=0.02, joint_shade=0.15),
    Surface("surround", (0.47, 0.58, 0.36), piece_m=(0.2, 0.2), mottle=0.12, ragged=0.8),
    Surface("pavement", (0.68, 0.66, 0.62), piece_m=(0.9, 0.6), joint_m=0.02, joint_shade=0.3),
    Surface("road", (0.36, 0.37, 0.38)),
)
_MARGIN_SHARE = 0.12  # a share of the lot's longer side
_WIDEST_MARGIN_M = 3.0
_SINKING_SHARE = 0.002  # so that rules' own ground does not fight with it


def _add_block(out: MeshBuilder, material: int, low: Vec, high: Vec) -> None:
    (west, south, bottom), (east, north, top) = low, high
    ring = [(west, south), (east, south), (east, north), (west, north)]
    sides = [
        [(*start, bottom), (*end, bottom), (*end, top), (*start, top)]
        for start, end in zip(ring, ring[1:] + ring[:1], strict=True)
    ]
    part = out.parts[Pass.PLAIN]
    for face in [[(*corner, top) for corner in ring], *sides]:
        normal = unit3(cross3(minus(face[1], face[0]), minus(face[2], face[0])))
        start_polygon(part, len(face))
        for x, y, z in face:
            texture = (x - west, y - south, 0.0) if normal[2] else (0.1, 0.1, 0.0)
            add_vertex(part, (x, y, z), texture, normal, _GROUND[material].colour, material)


def _site(lot_m: tuple[float, float], lowest_m: float) -> Mesh:
    out, x, y = workspace(MeshBuilder), lot_m[0] / 2, lot_m[1] / 2
    margin_m = min(_MARGIN_SHARE * max(lot_m), _WIDEST_MARGIN_M)
    step_m = _SINKING_SHARE * max(lot_m)
    top, wide = min(lowest_m, 0.0) - step_m, x + margin_m
    bottom, kerb = top - step_m - 0.2 * margin_m, -y - margin_m
    clear_mesh(out)
    _add_block(out, _LOT, (-x, -y, top - step_m), (x, y, top))
    _add_block(out, _SURROUND, (-wide, -y, bottom), (wide, y + margin_m, top - step_m))
    _add_block(out, _PAVEMENT, (-wide, kerb, bottom), (wide, -y, top - step_m))
    road_top = top - step_m - 0.05 * margin_m
    _add_block(out, _ROAD, (-wide, kerb - 1.2 * margin_m, bottom), (wide, kerb, road_top))
    return take_mesh(out)


def draw_building(
    mesh: Mesh, surfaces: Sequence[Surface], options: argparse.Namespace
) -> Image.Image:
    scale = 2 if max(options.size) <= _LONGEST_OVERSAMPLED else 1
    with contextlib.closing(Display(for_window=False, verbose=options.debug)) as display:
        display.open((scale * options.size[0], scale * options.size[1]), 0)
        exhibit = Exhibit(display.output, options.time)
        exhibit.add(mesh, surfaces)
        exhibit.add(_site(options.lot, bounds_m(mesh)[0, 2]), _GROUND)
        exhibit.look(options.heading, options.pitch)
        return display.picture().reduce(scale)
