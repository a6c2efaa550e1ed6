"""How the packs of a stack stand to each other, as their manifests say."""

from collections.abc import Sequence

from content.depends import dependencies_of
from content.finding import Pack

FLAT_FORMAT = 1


class Precedence:
    """A pack is known by its layer: its place in the stack, where the default pack has 0.

    A world keeps the default pack that it was made with. If that is of `FLAT_FORMAT`, the stack is
    flat, as all were then: every city is merged, and the last file of a path is the only one.
    """

    def __init__(self, packs: Sequence[Pack]) -> None:
        self.packs = packs
        self.is_flat = packs[0].format == FLAT_FORMAT
        self._foundations: list[set[int]] = []
        for layer, pack in enumerate(packs):
            below = {one for one in range(layer) if packs[one].folder == packs[0].folder}
            for one in dependencies_of(pack, packs[:layer]):
                below |= {one, *self._foundations[one]}
            self._foundations.append(below)
        cities = [layer for layer, pack in enumerate(packs) if layer and pack.is_whole_city]
        self.city = cities[-1] if cities and not self.is_flat else 0  # the one that is played
        self.superseded = {
            one for one in cities if one < self.city and one not in self._foundations[self.city]
        }

    def foundations(self, layer: int) -> list[int]:
        """Return the layers that a pack was made for: the default pack, and its dependencies."""
        return sorted(self._foundations[layer])

    def guide_order(self) -> list[int]:
        """Put the city's words first, so that a language or a guide wins wherever it is laid."""
        first = [*self.foundations(self.city), self.city]
        layers = dict.fromkeys([*first, *range(len(self.packs))])
        return [layer for layer in layers if layer not in self.superseded]
