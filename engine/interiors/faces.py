"""A building's triangles in its own frame: x along its front, and y away from the street."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.mesh import BUILDING_PASS_COUNT, MeshBuilder, Palette, Pass
from engine.core.shapes import Floats
from engine.core.structs import table

UPRIGHT = 0.3  # the most that the upward part of a wall's normal may be
_LEVEL = 0.999


class WallCut(NamedTuple):
    """A wall where it crosses a height. The building is to its left."""

    start: complex
    end: complex
    outwards: complex
    face: int


class Faces:
    """Each array has a row for each solid triangle; `x`, `y`, `z`, `u` and `v` have 3 columns."""

    def __init__(self, mesh: MeshBuilder, palette: Palette, anchor: Floats, axis: complex) -> None:
        parts = [mesh.parts[k] for k in range(BUILDING_PASS_COUNT)]
        rows = [table(one.vertices)[table(one.indices)[: one.index_count]] for one in parts]
        passes = np.repeat(np.arange(len(rows)), [len(one) // 3 for one in rows])
        corners = np.concatenate([one.view(np.uint8) for one in rows]).view(rows[0].dtype)
        corners = corners.reshape(-1, 3)
        is_solid = table(palette.materials)["is_solid"][corners["material"][:, 0]]
        corners, self.passes = corners[is_solid], passes[is_solid]
        east, north, self.z = (
            corners[name] - np.float64(anchor[k]) for k, name in enumerate("xyz")
        )
        self.x, self.y = east * axis.real + north * axis.imag, north * axis.real - east * axis.imag
        self.u, self.v = corners["u"].astype(float), corners["v"].astype(float)
        self.materials, self.tints = corners["material"][:, 0], corners["colour"][:, 0, :3]
        (ax, bx), (ay, by), (az, bz) = (
            (one[:, 1:] - one[:, :1]).T for one in (self.x, self.y, self.z)
        )
        nx, ny, nz = ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx
        flat = np.maximum(np.sqrt(nx * nx + ny * ny), 1e-12)
        self.rises = nz / np.sqrt(flat * flat + nz * nz)
        self.out_x, self.out_y = nx / flat, ny / flat
        self.lows, self.highs = self.z.min(axis=1), self.z.max(axis=1)
        self.is_wall: NDArray[Any] = (np.abs(self.rises) < UPRIGHT) & (flat > 1e-4)
        is_roof = (self.rises >= UPRIGHT) & (nz > 1e-4)
        self._roofs = self.x[is_roof], self.y[is_roof], self.z[is_roof], nz[is_roof]
        self._is_level = self.rises[is_roof] > _LEVEL

    def cut(self, height_m: float) -> list[WallCut]:
        chosen = (self.is_wall & (self.lows < height_m) & (self.highs > height_m)).nonzero()[0]
        columns = self.x, self.y, self.z, self.out_x, self.out_y
        cuts = []
        for face, xs, ys, zs, out_x, out_y in zip(
            chosen.tolist(), *(one[chosen].tolist() for one in columns), strict=True
        ):
            ends = [0j, 0j]
            for k in range(3):
                before, after = zs[k - 1] - height_m, zs[k] - height_m
                if (before > 0) != (after > 0):
                    here, there = complex(xs[k - 1], ys[k - 1]), complex(xs[k], ys[k])
                    ends[after > 0] = here + (there - here) * (before / (before - after))
            cuts.append(WallCut(ends[0], ends[1], complex(out_x, out_y), face))
        return cuts

    def roofs_over(self, points: Iterable[complex]) -> list[list[tuple[float, bool]]]:
        """List the upward faces at each point, lowest first: their heights, and if level."""
        xs, ys, zs, sizes = self._roofs
        at = np.array(list(points))[:, None, None]
        x, y = xs - at.real, ys - at.imag
        weights = x[..., [1, 2, 0]] * y[..., [2, 0, 1]] - y[..., [1, 2, 0]] * x[..., [2, 0, 1]]
        parts = weights * zs
        heights = (parts[..., 0] + parts[..., 1] + parts[..., 2]) / sizes
        return [
            sorted(zip(own[is_over].tolist(), self._is_level[is_over].tolist(), strict=True))
            for own, is_over in zip(heights, (weights >= -1e-9).all(axis=2), strict=True)
        ]

    def tile_line_above(self, face: int, height_m: float) -> float:
        """Return where the next row of a wall's windows begins, or infinity if it has none."""
        (low, v_low), _, (high, v_high) = sorted(
            zip(self.z[face].tolist(), self.v[face].tolist(), strict=True)
        )
        if self.passes[face] != Pass.FACADE or v_high - v_low < 1e-3:
            return math.inf
        tile_m = float((high - low) / (v_high - v_low))
        return float(low + (math.ceil(v_low + (height_m - low) / tile_m) - v_low) * tile_m)
