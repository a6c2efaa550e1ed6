"""What one guide has looked up and spoken of, and the facts that it fills its lines with."""

from dataclasses import dataclass

from engine.city import City
from engine.core.hashing import text_key
from engine.core.plane import length
from engine.dialogue.gazetteer import OPEN_USES, RADIUS_M, Gazetteer, Place
from engine.dialogue.graph import Dialogue, Enquiry
from engine.dialogue.script import ScriptError, fill
from engine.navigation.geometry import heading_of, turn_between
from engine.navigation.loops import LoopPoint
from engine.navigation.pavements import Pavements
from engine.navigation.routing import Goal, Route, find_route
from engine.sim.places import address_of
from engine.world.names import STEM_MARK

TOUR_KINDS = ("square", "tallest", "park")
FURTHEST_WALK_CM = 200_000  # in a straight line; the player may have flown off since asking
_THERE_M = 12.0
_AHEAD_DEG, _BEHIND_DEG = 35.0, 135.0
_REMEMBERED_SIGHTS = 64


@dataclass(frozen=True)
class Situation:
    """A situation is where the player is, in world centimetres, and which way they face."""

    at: complex
    heading_deg: float
    building: complex | None = None  # the anchor of one that they are looking straight at


class Knowledge:
    def __init__(self, city: City, dialogue: Dialogue, guide_name: str) -> None:
        self._city, self._dialogue, self._guide_name = city, dialogue, guide_name
        self._gazetteer = Gazetteer(city, dialogue.place_forms)
        self._pavements = Pavements(city)
        self._kind = ""  # the last that was asked for
        self._seen: list[int] = []  # the sights of earlier tours, so that the next is a new one
        self.place: Place | None = None  # the last that was spoken of
        self.route: Route | None = None  # the route to that place, from where it was asked for
        self.sights: list[Place] = []  # what is left of a tour

    def enquire(self, enquiry: Enquiry, kind: str | None, situation: Situation) -> str | None:
        """Settle on a place and a route. If that fails, return the event that says how."""
        at = situation.at
        if enquiry == "building":
            self._kind = "building"
            if situation.building is None:
                self.place = self._gazetteer.building_seen(at, situation.heading_deg)
            else:
                self.place = self._gazetteer.building_at(situation.building)
        elif enquiry == "place" and kind:
            self._kind = kind if kind in RADIUS_M else ""
            self.place = self._gazetteer.find(kind, at) if self._kind else None
        elif enquiry != "place":
            if enquiry == "tour":
                self.sights = self._plan_tour(at)
            self.place = self.sights.pop(0) if self.sights else None
            self._kind = self.place.kind if self.place else ""
        if self.place is None:
            return "nothing_meant" if enquiry == "place" and not self._kind else "none_known"
        self.route = self._route_to(self.place, at)
        if enquiry == "building":
            return None
        if self.route is None:
            return "no_route"
        is_there = self.route.length_m < _THERE_M
        return "already_there" if is_there and enquiry == "place" else None

    def recall(self, place: Place) -> None:
        self.place, self._kind, self.route = place, place.kind, None

    def think_of_postcard(self, point: complex) -> None:
        outline = self._pavements.nearest(point).loop.outline
        block = self._pavements.area(outline).block_at(point)
        self.recall(Place("postcard", 0, self._dialogue.words["postcard"], point, outline, block))

    def fact(self, name: str, situation: Situation) -> str:
        city, words, at = self._city, self._dialogue.words, situation.at
        match name:
            case "guide":
                fact = self._guide_name
            case "street":
                fact = address_of(city, at).street
            case "district":
                fact = city.names.of_place(at)
            case "district_kind":
                district = city.design.district_names[city.layout.zone_at(at).district]
                fact = self._dialogue.district_kinds.get(district, district.replace("_", " "))
            case "kind" if self._kind:
                fact = words[self._kind]
            case "radius" if self._kind in RADIUS_M:
                fact = self._distance(RADIUS_M[self._kind])
            case _:
                fact = self._fact_of_place(name, situation)
        return fact

    def _fact_of_place(self, name: str, situation: Situation) -> str:
        place, words = self.place, self._dialogue.words
        if place and name == "place":
            return self._name_of(place)
        if place and name == "place_street":
            return self._city.names.of_street(self._door_of(place).street)
        if place and name == "height":
            return _put(words["metres"], str(round(place.height_m)))
        if place and name == "direction":
            turn_deg = turn_between(situation.heading_deg, heading_of(place.point - situation.at))
            side = "right" if turn_deg > 0 else "left"
            is_aside = _AHEAD_DEG < abs(turn_deg) < _BEHIND_DEG
            return words[side if is_aside else "ahead" if abs(turn_deg) < 90 else "behind"]
        if place and self.route and name == "distance":
            return self._distance(self.route.length_m)
        raise ScriptError(f"{{{name}}} is not known here; the node needs an enquiry")

    def _distance(self, length_m: float) -> str:
        step_m = 5 if length_m < 50 else 10 if length_m < 300 else 50
        rounded_m = max(round(length_m / step_m), 1) * step_m
        if rounded_m <= 1000:
            return _put(self._dialogue.words["metres"], str(rounded_m))
        return _put(self._dialogue.words["kilometres"], f"{round(length_m / 1000 + 0.001, 1):g}")

    def _door_of(self, place: Place) -> LoopPoint:
        return self._pavements.area(place.outline).nearest(place.point, place.block)

    def _name_of(self, place: Place) -> str:
        if place.name:
            return place.name
        street = self._city.names.of_street(self._door_of(place).street)
        return _put(self._dialogue.words["shop_on"], street)

    def _route_to(self, place: Place, at: complex) -> Route | None:
        def phrase(manoeuvre: str, street: str) -> str:
            wordings = self._dialogue.turns[manoeuvre]
            return fill(wordings[text_key(street) % len(wordings)], lambda _: street)

        if length(place.point - at) > FURTHEST_WALK_CM:
            return None
        goal = Goal(self._name_of(place), self._door_of(place), place.kind in OPEN_USES)
        return find_route(self._city, self._pavements, self._pavements.nearest(at), goal, phrase)

    def _plan_tour(self, at: complex) -> list[Place]:
        """Choose one sight of each kind, each the nearest to the last."""
        find = self._gazetteer.find
        found = (find(kind, at, self._seen) or find(kind, at) for kind in TOUR_KINDS)
        left = [place for place in found if place]
        self._seen = [*self._seen, *(place.key for place in left)][-_REMEMBERED_SIGHTS:]
        sights: list[Place] = []
        while left:
            last = sights[-1].point if sights else at
            gaps_cm = [length(place.point - last) for place in left]
            sights.append(left.pop(gaps_cm.index(min(gaps_cm))))
        return sights


def _put(form: str, value: str) -> str:
    return form.replace(STEM_MARK, value)
