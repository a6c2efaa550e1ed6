"""The trees of the tiles that are drawn. tree.vert blows on them."""

from collections.abc import Iterable, Sequence

import numpy as np
from panda3d.core import NodePath

from engine.core.materials import Surface
from engine.core.plane import CM_PER_M
from engine.core.structs import table
from engine.meshing.planting import Tree
from engine.meshing.tiles import Tile
from engine.render.instances import NUMBERS, Instances
from engine.render.shader_programs import load_shader
from engine.streaming.occlusion import Horizon
from engine.trees.models import tree_shapes
from engine.trees.skeleton import HEIGHT_M

_GUST_M_S = 9.0  # eastwards
_WIND_PERIOD_S = 3600.0  # the period of the shaders' clock
_SWAY_M = 1.0


class TreeNodes:
    def __init__(
        self, root: NodePath, surfaces: Sequence[Surface], fine_m: float, *, shadows: bool
    ) -> None:
        species = {k: (one.tree, one.name) for k, one in enumerate(surfaces) if one.tree}
        self._materials = list(species)
        self._spreads = np.array([tree.spread for tree, _ in species.values()])
        shapes = (shape for one in species.values() for shape in tree_shapes(*one))
        self.instances = Instances(root, fine_m, shadows=shadows)
        self.instances.add(dict(enumerate(shapes)), load_shader("tree", shadows=shadows))
        self._pieces: list[tuple[Tile, int]] = []
        self._cell, self.count = 0j, 0

    def set_tiles(self, pieces: Iterable[tuple[Tile, int]], cell: complex) -> None:
        """Each piece is a tile with a mask of quadrants. `cell` is the moving origin."""
        wooded = [piece for piece in pieces if len(piece[0].trees)]
        if (wooded, cell) == (self._pieces, self._cell):
            return
        self._pieces, self._cell = wooded, cell
        counts = [len(tile.trees) for tile, _ in wooded]
        planted = b"".join(table(tile.trees).tobytes() for tile, _ in wooded)
        trees = np.frombuffer(planted, table(Tree.rows(0)).dtype)
        is_drawn = (
            np.repeat([mask for _, mask in wooded], counts).astype(int) >> trees["quadrant"] & 1
            == 1
        )
        shifts = np.repeat([tile.key.origin - cell for tile, _ in wooded], counts) / CM_PER_M
        rows = np.zeros((len(trees), NUMBERS))
        rows[:, :3] = trees["foot"] + np.column_stack([shifts.real, shifts.imag, 0 * shifts.real])
        rows[:, 3], rows[:, 8:11] = trees["height_m"] / HEIGHT_M, trees["colour"]
        rows[:, 4], rows[:, 5] = trees["facing"].real, trees["facing"].imag
        rows[:, 6] = (rows[:, 0] + cell.real / CM_PER_M) / _GUST_M_S % _WIND_PERIOD_S
        rows, heights_m = rows[is_drawn], trees["height_m"][is_drawn, None]
        kinds = np.searchsorted(self._materials, trees["material"][is_drawn])
        halves_m = (heights_m * self._spreads[kinds, None] * 0.6 + _SWAY_M) * (1, 1, 0)
        feet, self.count = rows[:, :3], len(rows)
        self.instances.set(rows, kinds, feet - halves_m, feet + halves_m + heights_m * (0, 0, 1.05))

    def show(self, horizon: Horizon, eye: complex) -> None:
        self.instances.show(horizon, eye)

    def close(self) -> None:
        self.instances.root.detach_node()
