"""An item as a row of a menu, with its look."""

import re
from dataclasses import dataclass

from engine.items import Item, Shape
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.widgets import ListEntry, State

_CELL, _ROOM = 4.0, 58.0
# Each row has eleven cells: # is the item's colour, and + a darker shade of it.
_PICTURES: dict[Shape, str] = {
    "parcel": "...++.++... ....+++.... #####+##### #####+##### +++++++++++ #####+##### "
    "#####+##### #####+#####",
    "coin": "...#####... ..#######.. .###+++###. .##+######. .##+######. .##+######. "
    ".###+++###. ..#######.. ...#####...",
    "letter": "+#########+ #+#######+# ##+#####+## ###+###+### ####+++#### #####+##### "
    "########### ###########",
    "key": ".###....... ##.##...... #...####### ##.##..#.#. .###...#.#.",
    "clothes": "..##+.+##.. .####+####. #####+##### ##.##+##.## ##.##+##.## ++.##+##.++ "
    "...##+##... ...##+##... ...+++++...",
    "vehicle": "...#####... ..#++#++#.. .##++#++##. ########### ########### .+++...+++. "
    ".+++...+++.",
}


@dataclass(eq=False, kw_only=True)
class ItemEntry(ListEntry):
    item: Item

    def draw(self, canvas: Canvas, box: Box, state: State) -> None:
        super().draw(canvas, box._replace(left=box.left + _ROOM, width=box.width - _ROOM), state)
        (red, green, blue), rows = self.item.colour, _PICTURES[self.item.shape].split()
        inks = {"#": (red, green, blue, 1.0), "+": (0.55 * red, 0.55 * green, 0.55 * blue, 1.0)}
        top = box.middle.imag - len(rows) * _CELL / 2
        for number, row in enumerate(rows):
            for run in re.finditer(r"#+|\++", row):
                left, width = box.left + 4 + run.start() * _CELL, len(run[0]) * _CELL
                canvas.fill(Box(left, top + number * _CELL, width, _CELL), inks[run[0][0]])
