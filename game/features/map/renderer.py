"""Sheets on demand: drawn on a thread of their own, one at a time, and remembered."""

from collections import OrderedDict
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from panda3d.core import Texture

from engine.city import City
from engine.core.threads import SPARE_CORES
from game.core.map_labels import Name
from game.core.map_places import MapPlace
from game.features.map.sheets import Sheet, SheetKey, draw_sheet
from game.ui.shapes import texture_of

_SPARE = 10  # sheets that are kept beside those that are wanted, at 2 MB each


class RenderedSheet(NamedTuple):
    texture: Texture
    names: list[Name] | None
    places: Sequence[MapPlace]


def _sheet_in_turn(city: City, key: SheetKey, *, with_names: bool) -> Sheet:
    with SPARE_CORES.hold():
        return draw_sheet(city, key, with_names=with_names)


class MapRenderer:
    def __init__(self, city: City) -> None:
        # A wide map would push the quarters round the player out of the game's own memory.
        self.city, self._twin = city, City(city.seed, city.design)
        self._worker = ThreadPoolExecutor(1, "maps")
        self._prints: OrderedDict[SheetKey, RenderedSheet] = OrderedDict()
        self._coming: tuple[SheetKey, Future[Sheet]] | None = None

    def ready(
        self, wanted: Sequence[SheetKey], *, with_names: bool
    ) -> dict[SheetKey, RenderedSheet]:
        """Return the wanted sheets that are ready, and begin the first that is not."""
        if self._coming and self._coming[1].done():
            (key, drawing), self._coming = self._coming, None
            picture, names, places = drawing.result()
            self._prints[key] = RenderedSheet(texture_of(picture), names, places)
        for key in wanted:
            if sheet := self._prints.get(key):
                self._prints.move_to_end(key)
            if self._coming is None and (not sheet or (with_names and sheet.names is None)):
                city = self._twin if key.level and with_names else self.city
                drawing = self._worker.submit(_sheet_in_turn, city, key, with_names=with_names)
                self._coming = key, drawing
        while len(self._prints) > len(wanted) + _SPARE:
            self._prints.popitem(last=False)
        return {key: self._prints[key] for key in wanted if key in self._prints}

    def close(self) -> None:
        self._worker.shutdown(wait=False, cancel_futures=True)
