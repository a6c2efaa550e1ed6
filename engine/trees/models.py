"""A tree's mesh, with how far each vertex goes in a strong wind.

Bends are small, so they are close to linear in the wind. A shader adds them up, with a wind of its
own for the trunk and for each limb; tree.vert has it.
"""

import functools
import itertools
import math

import numpy as np

from engine.core.materials import Species
from engine.core.shapes import Floats, InstancedMesh, joined, shape, tube_triangles, units
from engine.trees.bending import bent
from engine.trees.skeleton import HEIGHT_M, TRUNK, Branch, Skeleton, grow
from engine.trees.splines import sampler

STRONG_WIND_PA = 60.0  # about 10 m/s
SWAYS = ("trunk_east", "trunk_north", "limb_east", "limb_north")
_LEAVES = 26  # round each tuft
_PHI = (1.0 + math.sqrt(5.0)) / 2.0
_UP = np.array([0.0, 0.0, 1.0])


@functools.cache
def _icosahedron() -> tuple[Floats, np.ndarray]:
    signs = itertools.product((-1, 1), (-_PHI, _PHI))
    points = units(np.array([np.roll((0, *pair), turn) for pair in signs for turn in range(3)]))
    faces = [
        list(trio)
        for trio in itertools.permutations(range(12), 3)
        if trio[0] == min(trio)
        and (points[list(trio)] @ points[list(trio)].T > 0.4).all()
        and np.linalg.det(points[list(trio)]) > 0
    ]
    return points, np.array(faces)


def sways_of(skeleton: Skeleton, species: Species) -> dict[str, Floats]:
    """Return how far each ball goes when only the trunk is blown, or only the limbs."""
    is_trunk = (np.array(skeleton.groups) == TRUNK)[:, None]
    winds = np.array([part * way for part in (is_trunk, ~is_trunk) for way in np.eye(3)[:2]])
    pressures_pa = STRONG_WIND_PA * np.stack([winds, -winds])
    there, back = bent(skeleton, pressures_pa, species.stiffness_mpa * 1e6)
    return dict(zip(SWAYS, (there - back) / 2.0, strict=True))


class _Builder:
    def __init__(self, species: Species, name: str) -> None:
        self.skeleton, self._species = grow(species, name), species
        self._sways = sways_of(self.skeleton, species)
        self._random = np.random.default_rng(0)
        self._squash = (1.0, 1.0, max(0.85, 0.42 / species.spread))  # a slim tree has tall tufts
        self._middle = _UP * HEIGHT_M * (0.35 + 0.6 * species.bare)

    def _sway(self, balls: list[int], weights: Floats) -> dict[str, Floats]:
        return {name: weights @ moves[balls] for name, moves in self._sways.items()}

    def wood(self, branch: Branch, steps: int, sides: int) -> InstancedMesh:
        skeleton, along = self.skeleton, sampler(len(branch.balls), steps)
        centres, radii = along @ skeleton.centres[branch.balls], skeleton.radii[branch.balls]
        if branch.group != TRUNK:
            radii[0] = 1.2 * radii[1]  # the fork's own is the parent's
        ahead = units(np.gradient(centres, axis=0))
        first = units(np.cross(ahead, np.cross(ahead.mean(axis=0), (0.3, 0.9, 0.1))))
        angles = np.linspace(0, 2 * math.pi, sides, endpoint=False)[None, :, None]
        normals = first[:, None] * np.cos(angles) + np.cross(ahead, first)[:, None] * np.sin(angles)
        points = centres[:, None] + normals * (along @ radii)[:, None, None]
        return shape(
            points.reshape(-1, 3),
            normals.reshape(-1, 3),
            tube_triangles(len(centres), sides),
            tint=(*self._species.bark, 0.0),
            limb=branch.group,
            **self._sway(branch.balls, np.repeat(along, sides, axis=0)),
        )

    def _foliage(
        self, tips: list[int], offsets: Floats, faces: np.ndarray, shades: Floats
    ) -> InstancedMesh:
        """Foliage is lit partly as its tuft and partly as the whole crown, and is dark within."""
        points = self.skeleton.centres[tips].mean(axis=0) + offsets
        outwards = units(points - self._middle)
        normals = units(units(offsets) + 0.8 * outwards)
        light = shades * (
            0.8 + 0.17 * (units(offsets) * outwards).sum(axis=1) + 0.2 * normals[:, 2]
        )
        return shape(
            points,
            normals,
            faces,
            tint=np.column_stack([light, light, light * 0.94, np.ones(len(light))]),
            limb=self.skeleton.groups[tips[0]],
            **self._sway(tips, np.full((1, len(tips)), 1.0 / len(tips))),
        )

    def tuft(self, tips: list[int], size: float) -> InstancedMesh:
        """A tuft that stands for several tips is stretched to hold them."""
        ball, faces = _icosahedron()
        turn = np.linalg.qr(self._random.normal(size=(3, 3)))[0]
        ball = ball @ (turn * np.linalg.det(turn))
        apart = self.skeleton.centres[tips] - self.skeleton.centres[tips].mean(axis=0)
        lumps = self._random.uniform(0.9, 1.15, (len(ball), 1)) * size * self.skeleton.tuft_m
        offsets = ball * lumps * self._squash + apart[(ball @ apart.T).argmax(axis=1)]
        return self._foliage(
            tips, offsets, faces, np.full(len(ball), self._random.uniform(0.9, 1.1))
        )

    def leaves(self, tip: int) -> InstancedMesh:
        """Make two-sided sprays that stand out of a tuft, to break its outline."""
        random, tuft_m = self._random, self.skeleton.tuft_m
        out = units(random.normal(size=(_LEAVES, 3)))
        aside = units(np.cross(out, random.normal(size=(_LEAVES, 3))))
        rim = 0.86 * out + np.cross(out, aside) * 0.3 - _UP * 0.06
        corners = np.stack([rim - 0.17 * aside, rim + 0.17 * aside, 0.72 * out], axis=1)
        faces = np.arange(3 * _LEAVES).reshape(-1, 3)
        shades = np.repeat(random.uniform(0.88, 1.22, _LEAVES), 3)
        offsets = corners.reshape(-1, 3) * tuft_m * self._squash
        return self._foliage([tip], offsets, np.concatenate([faces, faces[:, ::-1]]), shades)


@functools.lru_cache(maxsize=64)
def tree_shapes(species: Species, name: str) -> tuple[InstancedMesh, InstancedMesh]:
    """Return a fine and a coarse mesh. In `tint`, the fourth number is 1 for foliage."""
    build = _Builder(species, name)
    trunk, *others = branches = build.skeleton.branches
    tips = [branch.balls[-1] for branch in branches]
    fine = [
        build.wood(trunk, 2, 7),
        *(build.wood(one, 1, 3) if one.is_twig else build.wood(one, 2, 4) for one in others),
        *(build.tuft([tip], 0.84) for tip in tips),
        *map(build.leaves, tips),
    ]
    groups = itertools.groupby(tips, build.skeleton.groups.__getitem__)
    coarse = [
        build.wood(trunk._replace(balls=trunk.balls[::2]), 1, 4),
        *(build.wood(one._replace(balls=one.balls[::3]), 1, 3) for one in others[:12:3]),
        *(build.tuft(list(group), 1.1) for _, group in groups),
    ]
    return joined(fine), joined(coarse)
