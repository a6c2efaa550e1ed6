"""How high the buildings reach. Each is built once, with little detail, to find out."""

import numpy as np

from engine.city import City
from engine.core.memo import Memo
from engine.dialogue import survey
from engine.interiors.interior import lots_near
from engine.world.terrain import ground_height_m

CELL_CM = 1600
_ROUND_A_CELL_M = 12.0
_REMEMBERED = 20_000


class Rooftops:
    def __init__(self, city: City) -> None:
        self._city = city
        self._lots_m: dict[int, float] = {}
        self._cells: Memo[complex, float] = Memo(self._round_a_cell_m, _REMEMBERED)

    def highest_m(self, at_cm: complex, radius_m: float) -> float:
        """Return the height of the highest roof on a lot within a radius, or else the land's."""
        city, rules = self._city, self._city.layout.rules
        if len(self._lots_m) > _REMEMBERED:
            self._lots_m.clear()
        highest_m = float(ground_height_m(rules, at_cm))
        for quarter, number in lots_near(city, at_cm, radius_m):
            lot = quarter.lots[number]
            if (key := int(lot.key)) not in self._lots_m:
                land_m = float(ground_height_m(rules, quarter.origin + complex(lot.anchor)))
                own_m = survey.heights_m(city, quarter, np.array([number]))
                self._lots_m[key] = land_m + max(own_m, default=0.0)
            highest_m = max(highest_m, self._lots_m[key])
        return highest_m

    def of_cell_m(self, at_cm: complex) -> float:
        """It is rougher and quicker, since it holds for a whole cell of a grid."""
        return self._cells(complex(at_cm.real // CELL_CM + 0.5, at_cm.imag // CELL_CM + 0.5))

    def _round_a_cell_m(self, middle: complex) -> float:
        return self.highest_m(middle * CELL_CM, _ROUND_A_CELL_M)
