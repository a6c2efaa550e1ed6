"""The guide rides with the player, and gives the turns to where she leads or to the waypoint."""

from concurrent.futures import Future, ThreadPoolExecutor

from engine.city import City
from engine.dialogue.navigator import Navigator
from engine.dialogue.script import Line
from engine.dialogue.situation import Destination
from engine.dialogue.walks import Walks
from engine.navigation.geometry import ahead_of
from engine.navigation.routing import Route
from engine.sim.collision import STEP_HEIGHT_M
from game.core.interval import Interval
from game.features.base import Context, Feature, Frame
from game.features.driving.feature import Driving
from game.features.driving.seen import Seen
from game.features.guide.cast import Guide
from game.features.guide.feature import Guides
from game.features.waypoint.feature import Waypoints
from netcode.protocol.poses import BodyId

_STANDING_BY_M, _WITH_THE_PLAYER_M = 15.0, 40.0
_BESIDE_M = 1.6
_EVERY_S = 0.25
_PLANS_APART_M = 30.0


class GuideAboard(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._driving, self._talk = context.get(Driving), context.get(Guides).talk
        self._waypoints, self._interval = context.get(Waypoints), Interval(_EVERY_S)
        self._worker = ThreadPoolExecutor(1, "turns")  # a long route would hold up the shared one
        self._aboard: Guide | None = None
        self._was_inside = False
        self._goal: complex | None = None
        self._navigator: Navigator | None = None
        self._planned_at = 0j
        self._planning: Future[Navigator | None] | None = None
        self._walk: tuple[Guide, Future[Route | None]] | None = None

    def advance(self, frame: Frame) -> None:
        driving, cast = self._driving, self._talk.cast
        if cast is None:
            return
        guide, inside = cast.companion, driving.inside
        driving.has_guide = bool(inside) and (guide is self._aboard or self._comes_along(guide))
        seat = driving.seats.get(BodyId(self.context.client.slot, is_guide=True))
        if self._aboard and not (seat and guide is self._aboard):
            self._get_out(self._aboard)
        elif seat and inside:
            self._aboard = guide
            guide.sit(seat.hips, seat.heading_deg, self.context.view().eye.cell)
            if not frame.is_paused and self._interval.tick(frame.elapsed_s):
                self._give_turns(guide, inside)
        self._was_inside = bool(inside)
        if self._walk and self._walk[1].done():
            (walker, coming), self._walk = self._walk, None
            if (route := coming.result()) and not (self._aboard or walker.escort.route):
                walker.escort.lead(route)

    def change_city(self, before: City) -> None:
        self._goal = self._navigator = self._planning = self._walk = None

    def close(self) -> None:
        self._worker.shutdown(wait=False, cancel_futures=True)

    def _comes_along(self, guide: Guide) -> bool:
        """She gets in as the player does, or when she is called over, but not as they pass by."""
        distance_m = abs(guide.offset_from(self.context.player.feet))
        if guide.escort.mode != "stand":
            return distance_m < _WITH_THE_PLAYER_M
        is_wanted = not self._was_inside or self._driving.has_guide or self._talk.is_busy
        return is_wanted and distance_m < _STANDING_BY_M

    def _give_turns(self, guide: Guide, inside: Seen) -> None:
        led, waypoint = guide.escort.route, self._waypoints.waypoint
        goal = led[-1] if led else waypoint.point if waypoint else None
        feet = inside.box.position
        if self._planning and self._planning.done():
            self._navigator, self._planning = self._planning.result(), None
        if is_new := goal != self._goal:
            self._goal, self._navigator, self._planning = goal, None, None
        if navigator := self._navigator:
            sentence = navigator.follow(feet.world_cm, abs(inside.box.velocity))
            if sentence and self._driving.driven:
                self._talk.performer.interrupt()  # a turn cannot wait
                self._talk.performer.say([Line(sentence)])
            if navigator.is_there and led:
                guide.escort.stop()
                self._talk.arrive()
        guide.road = navigator.way_ahead if navigator else ()
        has_moved = abs(feet.metres_from(self._planned_at)) > _PLANS_APART_M
        is_lost = navigator and navigator.is_lost and has_moved and not self._planning
        if goal is not None and (is_new or is_lost):
            self._planned_at, words = feet.world_cm, (self.context.city, self._talk.turns)
            way = feet.world_cm, inside.box.ahead, goal
            self._planning = self._worker.submit(Navigator.plan, *words, *way)

    def _get_out(self, guide: Guide) -> None:
        """If she was leading, she goes on from here on foot."""
        player, escort, city = self.context.player, guide.escort, self.context.city
        self._aboard = self._goal = self._navigator = self._planning = None
        is_with_player = abs(guide.offset_from(player.feet)) < _WITH_THE_PLAYER_M
        left = guide.escort.position
        ground = left.moved(0j, player.surroundings.ground_m(left) - left.height_m)
        along = ahead_of(escort.heading_deg) * _BESIDE_M  # the vehicle, and so not into it
        beside = player.surroundings.move(player.feet, along, 0.0, STEP_HEIGHT_M).position
        guide.stand_up(beside if is_with_player else ground)
        if led := escort.route:
            escort.stop()
            at, turns, goal = (
                escort.position.world_cm,
                self._talk.turns,
                Destination("", 0, "", led[-1]),
            )
            self._walk = guide, self._worker.submit(lambda: Walks(city, turns).route(at, goal, ""))
        elif escort.mode == "follow":
            self._talk.have_follow(guide)
