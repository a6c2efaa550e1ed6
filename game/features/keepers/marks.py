"""The mark over a keeper who has an errand."""

from collections.abc import Iterable

from panda3d.core import NodePath

from game.features.keepers.staff import Keeper
from game.scene.signs import add_sign, sign_layer
from game.ui.menu.style import INK
from game.ui.shapes import ACCENT

_OVER_THE_FEET_M = 1.74


class Marks:
    def __init__(self, scene: NodePath) -> None:
        self._scene = scene
        self._layer: NodePath | None = None
        self.signs: dict[int, NodePath] = {}

    def show(self, keepers: Iterable[Keeper]) -> None:
        before, self.signs = self.signs, {}
        for keeper in keepers:
            self._layer = self._layer or sign_layer(self._scene)
            sign = before.pop(keeper.key, None) or add_sign(
                self._layer, [(" ! ", INK)], 30, ACCENT, 0
            )
            x, y, z = keeper.actor.node.path.get_pos()
            sign.set_pos(x, y, z + _OVER_THE_FEET_M)
            self.signs[keeper.key] = sign
        for sign in before.values():
            sign.remove_node()
