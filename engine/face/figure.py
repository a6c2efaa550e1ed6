"""A whole person: a head on a body."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.space import Vec
from engine.face.body import build_arm, build_bust, build_coat, build_leg
from engine.face.head import M_PER_CM, Head, Model, build_head
from engine.face.looks import Looks

_DISTANT_CELL_M = 0.016


class Swinging(NamedTuple):
    model: Model
    joint: Vec
    swing: float  # its share of a stride; opposite limbs have opposite signs
    is_arm: bool


@dataclass(frozen=True, eq=False)
class Figure:
    """In the head's coordinates."""

    head: Head
    distant_head: tuple[Model, ...]  # for its face and hair, when they are a few pixels wide
    bust: Model
    coat: Model
    limbs: tuple[Swinging, ...]


@functools.lru_cache(maxsize=8)
def build_figure(looks: Looks) -> Figure:
    limbs = []
    for (piece, joint), swing, is_arm in (
        (build_arm(looks), -0.7, True),
        (build_leg(), 1.0, False),
    ):
        x, y, z = np.multiply(joint, M_PER_CM).tolist()
        limbs.append(Swinging(Model.of(piece), (x, y, z), swing, is_arm))
        limbs.append(Swinging(Model.of(piece.mirrored()), (-x, y, z), -swing, is_arm))
    bust, coat = Model.of(build_bust(looks)), Model.of(build_coat(looks))
    head = build_head(looks)
    distant = head.face.coarsened(_DISTANT_CELL_M), head.hair.coarsened(1.5 * _DISTANT_CELL_M)
    return Figure(head, distant, bust, coat, tuple(limbs))
