"""The traffic and the street signs round the eye. They are worked out off the frame thread."""

from concurrent.futures import Future, ThreadPoolExecutor

from panda3d.core import NodePath

from engine.city import City
from engine.core.memo import Memo
from engine.core.plane import CM_PER_M, snap
from engine.navigation.signposts import Signpost, signposts_of
from engine.render.movers import PEOPLE_SHARE, Movers
from engine.schedules import Schedules
from engine.sim.position import Position
from engine.streaming.occlusion import Horizon
from engine.streaming.view import View
from engine.traffic.flow import Flow
from engine.world.quarters import Outline
from engine.world.region import Region
from game.core.quality import Quality
from game.scene.street_signs import StreetSigns

_SQUARE_CM = 12_800
_SIGNS_CM = 2 * _SQUARE_CM
_FIRST_REACH_CM = 3 * _SQUARE_CM
_FASTEST_M_S = 100.0  # faster than this, streets are gone before they could be filled
_EARSHOT_M = 70.0
_REMEMBERED_QUARTERS = 128  # more than are within reach at any quality


class StreetLife:
    def __init__(
        self, city: City, scene: NodePath, quality: Quality, first_minute: float, *, shadows: bool
    ) -> None:
        reach_m, traffic = quality.reaches_m[1], city.design.traffic
        self._schedules, self._first_minute = Schedules.of(city), first_minute
        self.flow, self._posts = self._deserted(), list[Signpost]()
        self.hidden: set[int] = set()  # the keys of movers that a feature draws itself
        self.movers = Movers(scene, city.design, quality.fine_m, reach_m, shadows=shadows)
        self.signs = StreetSigns(scene, traffic.sign_colour)
        self._city, self._reach_cm = city, int(reach_m * CM_PER_M) + _SQUARE_CM
        self._people_cm = int(PEOPLE_SHARE * reach_m * CM_PER_M) + _SQUARE_CM
        self._signposts = Memo(self._signposts_of, _REMEMBERED_QUARTERS)
        self._worker = ThreadPoolExecutor(1, "street life")
        self._middle: complex | None = None
        self._coming: Future[tuple[Flow, list[Signpost]]] | None = None

    @property
    def is_complete(self) -> bool:
        return not self._coming and self.signs.is_complete

    def set_first_minute(self, first_minute: float) -> None:
        """Follow a change to the world's time of day, which says how busy the streets are."""
        self._first_minute = self.flow.hours.first_minute = first_minute

    def load(self, eye: Position, *, is_whole: bool = True) -> None:
        """Wait for all that is within reach; or only for the nearest, and let the rest follow."""
        middle, most_cm = _middle_of(eye), self._reach_cm if is_whole else _FIRST_REACH_CM
        self._middle, self._coming = middle if most_cm >= self._reach_cm else None, None
        self.flow, self._posts = self._gather(middle, most_cm)
        self.movers.forget()
        self.signs.show(self._posts, eye, waits=True)

    def show(self, view: View, horizon: Horizon, clock_s: float) -> None:
        eye = view.eye
        if self._coming and self._coming.done():
            (self.flow, self._posts), self._coming = self._coming.result(), None
            self.set_first_minute(self._first_minute)
        middle = _middle_of(eye)
        if middle != self._middle and not self._coming:
            if abs(view.velocity) < _FASTEST_M_S:
                self._middle, self._coming = (
                    middle,
                    self._worker.submit(self._gather, middle, self._reach_cm),
                )
            elif self._middle is not None and abs(middle - self._middle) > 2 * self._reach_cm:
                self._middle, self._posts = None, []
                self.flow = self._deserted()
        self.movers.show(self.flow, clock_s, horizon, view, self.hidden)
        self.signs.show(self._posts, eye)

    def cars_in_earshot(self) -> int:
        return self.movers.cars_within(_EARSHOT_M)

    def close(self) -> None:
        self._worker.shutdown(wait=False, cancel_futures=True)
        self.movers.close()
        self.signs.close()

    def _signposts_of(self, outline: Outline) -> list[Signpost]:
        city = self._city
        return (
            signposts_of(city, city.layout.quarter(outline))
            if city.design.traffic.has_signs
            else []
        )

    def _gather(self, middle: complex, most_cm: int) -> tuple[Flow, list[Signpost]]:
        outlines = self._city.layout.outlines_in(Region.around(middle, _SIGNS_CM))
        posts = [post for outline in outlines for post in self._signposts(outline)]
        reaches_cm = min(self._reach_cm, most_cm), min(self._people_cm, most_cm)
        return self._schedules.flow(middle, *reaches_cm, self._first_minute), posts

    def _deserted(self) -> Flow:
        return self._schedules.empty(self._first_minute)


def _middle_of(eye: Position) -> complex:
    return snap(eye.world_cm / _SQUARE_CM) * _SQUARE_CM
