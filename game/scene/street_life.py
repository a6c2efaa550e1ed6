"""The traffic and the street signs round the eye. They are worked out off the frame thread."""

from concurrent.futures import Future, ThreadPoolExecutor

from panda3d.core import NodePath

from engine.city import City
from engine.core.memo import Memo
from engine.core.plane import CM_PER_M, snap
from engine.navigation.signposts import Signpost, signposts_of
from engine.render.movers import PEOPLE_SHARE, Movers
from engine.sim.position import Position
from engine.streaming.occlusion import Horizon
from engine.streaming.view import View
from engine.traffic.flow import Flow
from engine.traffic.lanes import Lane, lanes_of
from engine.world.layout import Outline
from engine.world.region import Region
from game.core.quality import Quality
from game.scene.street_signs import StreetSigns

_SQUARE_CM = 12_800
_SIGNS_CM = 2 * _SQUARE_CM
_FASTEST_M_S = 100.0  # faster than this, streets are gone before they could be filled
_EARSHOT_M = 70.0
_REMEMBERED_QUARTERS = 128  # more than are within reach at any quality


_Lanes = list[tuple[Region, complex, Lane]]  # each with its bounds and its quarter's origin


class StreetLife:
    def __init__(self, city: City, scene: NodePath, quality: Quality, *, shadows: bool) -> None:
        reach_m, traffic = quality.reaches_m[1], city.design.traffic
        self.flow, self._posts = Flow(city.layout.rules, 0j, []), list[Signpost]()
        self.movers = Movers(scene, quality.fine_m, reach_m, shadows=shadows)
        self.signs = StreetSigns(scene, traffic.sign_colour)
        self._city, self._reach_cm = city, int(reach_m * CM_PER_M) + _SQUARE_CM
        self._people_cm = int(PEOPLE_SHARE * reach_m * CM_PER_M) + _SQUARE_CM
        self._lanes = Memo(self._lanes_of, _REMEMBERED_QUARTERS)
        self._signposts = Memo(self._signposts_of, _REMEMBERED_QUARTERS)
        self._worker = ThreadPoolExecutor(1, "street life")
        self._middle: complex | None = None
        self._coming: Future[tuple[Flow, list[Signpost]]] | None = None

    @property
    def is_complete(self) -> bool:
        return not self._coming and self.signs.is_complete

    def load(self, eye: Position) -> None:
        self._middle, self._coming = _middle_of(eye), None
        self.flow, self._posts = self._gather(self._middle)
        self.movers.forget()
        self.signs.show(self._posts, eye, waits=True)

    def show(self, view: View, horizon: Horizon, clock_s: float) -> None:
        eye = view.eye
        if self._coming and self._coming.done():
            (self.flow, self._posts), self._coming = self._coming.result(), None
        middle = _middle_of(eye)
        if middle != self._middle and not self._coming:
            if abs(view.velocity) < _FASTEST_M_S:
                self._middle, self._coming = middle, self._worker.submit(self._gather, middle)
            elif self._middle is not None and abs(middle - self._middle) > 2 * self._reach_cm:
                self._middle, self._posts = None, []
                self.flow = Flow(self._city.layout.rules, 0j, [])
        self.movers.show(self.flow, self._city.design.traffic, clock_s, horizon, view)
        self.signs.show(self._posts, eye)

    def cars_in_earshot(self) -> int:
        return self.movers.cars_within(_EARSHOT_M)

    def close(self) -> None:
        self._worker.shutdown(wait=False, cancel_futures=True)
        self.movers.close()
        self.signs.close()

    def _lanes_of(self, outline: Outline) -> _Lanes:
        city, quarter = self._city, self._city.layout.quarter(outline)
        return [
            (Region.bounding(lane.ring * CM_PER_M + quarter.origin), quarter.origin, lane)
            for lane in lanes_of(city.layout.rules, city.design.traffic, quarter)
        ]

    def _signposts_of(self, outline: Outline) -> list[Signpost]:
        city = self._city
        return (
            signposts_of(city, city.layout.quarter(outline))
            if city.design.traffic.has_signs
            else []
        )

    def _gather(self, middle: complex) -> tuple[Flow, list[Signpost]]:
        reaches_cm = self._reach_cm, self._people_cm, _SIGNS_CM
        layout, (cars, people, signs) = (
            self._city.layout,
            (Region.around(middle, one) for one in reaches_cm),
        )
        lanes = [
            (origin, lane)
            for outline in layout.outlines_in(cars)
            for box, origin, lane in self._lanes(outline)
            if box.touches(cars if lane.is_road else people)
        ]
        posts = [post for outline in layout.outlines_in(signs) for post in self._signposts(outline)]
        return Flow(layout.rules, middle, lanes), posts


def _middle_of(eye: Position) -> complex:
    return snap(eye.world_cm / _SQUARE_CM) * _SQUARE_CM
