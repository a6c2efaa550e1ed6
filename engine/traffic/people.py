"""Passers-by: the players' body at less detail, with its walk baked into its vertices.

Each vertex goes round a closed path once a stride, and keeps the first terms of that path's Fourier
series. So a street full of walkers needs no skeletons. mover.vert adds the terms up.
"""

import functools

import numpy as np

from engine.body.animator import Animator
from engine.body.clothed_mesh import build_body
from engine.body.footwork import stride_m
from engine.body.outfits import Outfit
from engine.body.skinning import FAR, MIDDLING, Skinned, posed
from engine.body.wardrobe import Cut
from engine.core.shapes import Floats, InstancedMesh, shape, units
from engine.traffic.models import Finish

_WALK_M_S = 1.3
STRIDE_M = stride_m(_WALK_M_S)
HARMONICS = 3
_SAMPLES, _STRIDES_TO_SETTLE = 12, 3
_KINDS: tuple[tuple[Cut, str], ...] = (("jacket", "short"), ("coat", "bob"))
_TINTS = {
    "skin": (1, 1, 1, Finish.SKIN),
    "hair": (1, 1, 1, Finish.HAIR),
    "top": (1, 1, 1, Finish.PAINT),
    "trousers": (1, 1, 1, Finish.TROUSERS),
    "trim": (0.6, 0.6, 0.6, Finish.PAINT),
    "shoes": (0.2, 0.16, 0.14, Finish.PLAIN),
    "pale": (0.6, 0.6, 0.6, Finish.PAINT),
    "dark": (0.12, 0.09, 0.1, Finish.PLAIN),
    "lips": (0.72, 0.5, 0.52, Finish.SKIN),
}


@functools.cache
def _stride() -> list[Floats]:
    """Return a walker's skin at even times through one stride."""
    animator, skins, step_m = Animator(), [], STRIDE_M / _SAMPLES
    for sample in range(_SAMPLES * (_STRIDES_TO_SETTLE + 1)):
        animator.advance(step_m / _WALK_M_S, 100j * step_m * sample, 0.0, 0.0)
        skins.append(animator.skin.astype(float))
    return skins[-_SAMPLES:]


def _walking(mesh: Skinned) -> InstancedMesh:
    points, normals = np.stack([posed(mesh, skin) for skin in _stride()], axis=1)
    terms = np.fft.rfft(points, axis=0) / _SAMPLES
    waves = {
        f"{name}{number}": part
        for number, term in enumerate(2 * terms[1 : HARMONICS + 1], start=1)
        for name, part in (("cosine", term.real), ("sine", -term.imag))
    }
    colours = mesh.model.colours
    tints = np.array([_TINTS[name] for name in Outfit._fields], float)[colours[:, 0]]
    tints[:, :3] *= colours[:, 1:2] / 255
    triangles = mesh.model.triangles.astype(np.int64)
    return shape(terms[0].real, units(normals.mean(axis=0)), triangles, tint=tints, **waves)


@functools.cache
def person_shapes() -> list[tuple[InstancedMesh, InstancedMesh]]:
    return [
        (_walking(build_body(cut, MIDDLING, hair)), _walking(build_body(cut, FAR, hair)))
        for cut, hair in _KINDS
    ]
