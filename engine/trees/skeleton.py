"""Growing a tree's branches: a trunk, limbs that reach for the crown's outline, and twigs."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.hashing import text_key
from engine.core.materials import Species
from engine.trees.splines import Floats

HEIGHT_M = 8.0  # every tree is grown this tall, and scaled
TRUNK = 0  # the group of the trunk; each limb with its twigs is another
_TRUNK_BALLS, _FIRST_FORK = 7, 2
_GOLDEN_ANGLE = math.pi * (3.0 - math.sqrt(5.0))
_THINNING = 0.6  # a branch's radius goes by this power of the share of the crown that it carries
_UP = np.array([0.0, 0.0, 1.0])


class Branch(NamedTuple):
    balls: list[int]  # its first is one of its parent's, so the two cannot part
    group: int
    is_twig: bool = False


@dataclass(frozen=True)
class Skeleton:
    """Each ball but the first hangs from an earlier one."""

    centres: Floats
    parents: list[int]
    groups: list[int]
    tufts: Floats  # how many tufts of leaves are at each ball or beyond it
    radii: Floats
    branches: list[Branch]
    tuft_m: float  # the radius of one, at the end of each branch


class _Growth:
    def __init__(self) -> None:
        self.centres, self.parents, self.groups = [np.zeros(3)], [-1], [TRUNK]
        self.branches: list[Branch] = []

    def add(self, fork: int, points: Floats, group: int, *, is_twig: bool = False) -> list[int]:
        balls = [fork, *range(len(self.centres), len(self.centres) + len(points))]
        self.centres += list(points)
        self.parents += balls[:-1]
        self.groups += [group] * len(points)
        self.branches.append(Branch(balls, group, is_twig))
        return balls

    def arch(self, fork: int, end: Floats, count: int) -> Floats:
        """Return points on a branch that goes outwards first, and then up."""
        share = np.linspace(0.0, 1.0, count + 1)[1:, None]
        way = end - self.centres[fork]
        sag = 0.5 * np.linalg.norm(way[:2]) * share * (1.0 - share)
        return np.asarray(self.centres[fork] + way * share - _UP * sag)


def _outline(species: Species, level: float) -> float:
    """Return the crown's radius as a share of its greatest, from bottom (0) to top (1)."""
    room = species.widest if level < species.widest else 1.0 - species.widest
    beyond = min(abs(level - species.widest) / max(room + 0.12, 1e-3), 1.0)
    return math.sqrt(1.0 - beyond * beyond) if species.widest > 0.25 else 1.0 - beyond


def grow(species: Species, name: str) -> Skeleton:
    random, growth = np.random.default_rng(abs(text_key(name))), _Growth()
    radius_m, crown_m = species.spread * HEIGHT_M / 2, (1.0 - species.bare) * HEIGHT_M
    tuft_m = min(1.02 * (radius_m**2 * crown_m / (3 * species.limbs + 1)) ** (1 / 3), crown_m / 2.5)
    lowest_m, highest_m = species.bare * HEIGHT_M + 0.7 * tuft_m, HEIGHT_M - 0.9 * tuft_m

    def in_crown(level: float, turn: float, share: float) -> Floats:
        out_m = max(radius_m * _outline(species, level) - 0.75 * tuft_m, 0.1) * share
        up_m = lowest_m + (highest_m - lowest_m) * min(max(level, 0.0), 1.0)
        return np.array([out_m * math.cos(turn), out_m * math.sin(turn), up_m])

    fork_m = 0.85 * species.bare * HEIGHT_M
    levels_m = np.interp(range(1, _TRUNK_BALLS), (0, _FIRST_FORK, 6), (0, fork_m, highest_m))
    sways = random.normal(0, 0.012, (len(levels_m), 2)) * levels_m[:, None]
    trunk = growth.add(0, np.column_stack([sways, levels_m]), TRUNK)
    for limb in range(species.limbs):
        level, turn = (limb + 0.3) / species.limbs * 0.85, limb * _GOLDEN_ANGLE
        fork = trunk[_FIRST_FORK + int(level * 3.3)]
        balls = growth.add(fork, growth.arch(fork, in_crown(level, turn, 1.0), 3), limb + 1)
        for side, twig_fork in ((-1, balls[1]), (1, balls[2])):
            aside = turn + side * random.uniform(0.55, 0.85)
            end = in_crown(level + side * random.uniform(0.05, 0.2), aside, random.uniform(0.75, 1))
            growth.add(twig_fork, growth.arch(twig_fork, end, 2), limb + 1, is_twig=True)
    tufts = np.zeros(len(growth.centres))
    tufts[[branch.balls[-1] for branch in growth.branches]] = 1.0
    for ball in range(len(tufts) - 1, 0, -1):
        tufts[growth.parents[ball]] += tufts[ball]
    radii = species.trunk * HEIGHT_M / 2 * (tufts / tufts[0]) ** _THINNING
    radii[:2] *= 1.35, 1.05  # it flares at the roots
    centres = np.array(growth.centres)
    return Skeleton(centres, growth.parents, growth.groups, tufts, radii, growth.branches, tuft_m)
