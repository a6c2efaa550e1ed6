"""What one guide has looked up and spoken of."""

from collections.abc import Callable, Collection
from dataclasses import replace

from engine.core.plane import length
from engine.dialogue.gazetteer import Gazetteer
from engine.dialogue.graph import LACKING, Dialogue
from engine.dialogue.situation import (
    BUILDING,
    COUNTER,
    OUT,
    PIN_KINDS,
    POSTCARD,
    STREET,
    TALLEST,
    Destination,
    Situation,
)
from engine.dialogue.stages import Stages
from engine.dialogue.walks import Walks
from engine.dialogue.wording import put
from engine.listening.intents import OTHER_PLACE, Understanding
from engine.listening.reading import NAME_SLOT
from engine.listening.templates import PLACE_SLOT
from engine.navigation.routing import Route

ANYWHERE = "anywhere"  # the dialogue's kind for a player who does not mind, or has no better
TOUR_KINDS = ("square", TALLEST, "park")
_BEFORE_IT_CM = 2000
_REMEMBERED_PLACES, _REMEMBERED_NAMES = 64, 16

Diversion = str | None  # the event that says why a node cannot be said, if it cannot


class Knowledge:
    def __init__(self, gazetteer: Gazetteer, walks: Walks, dialogue: Dialogue) -> None:
        self._gazetteer, self._walks, self._dialogue = gazetteer, walks, dialogue
        self.stages = Stages(walks, gazetteer.insides)
        self.reached: Destination | None = None  # where she last led to
        self.kind = ""  # the last that was asked for
        self.place: Destination | None = None  # the last that was spoken of
        self.route: Route | None = None  # the route to that place, from where it was asked for
        self.goal: Destination | None = None  # where she is leading
        self.sights: list[Destination] = []  # what is left of a tour
        self.told: dict[str, Destination] = {}  # what she has spoken of lately, by name
        self._offered: list[int] = []  # the keys of what "another one" must not be
        self._seen: list[int] = []  # those of earlier sights, so that the next are new
        self._refused: set[str] = set()  # the kinds that she will not suggest again

    def enquire(self, enquiry: str, asked: Understanding | None, now: Situation) -> Diversion:
        """Settle on a place, and on a route if the enquiry is about going there."""
        if button := self._dialogue.button_enquiries.get(enquiry):
            return None if button in now.buttons else LACKING + enquiry
        enquiries: dict[str, Callable[[], Diversion]] = {
            "place": lambda: self._choose(asked, now) or self._walk(now),
            "another": lambda: self._choose_another(asked, now) or self._walk(now),
            "instead": lambda: self._choose_stand_in(now) or self._walk(now),
            "subject": lambda: self._choose_subject(asked, now),
            "hours": lambda: self._choose_subject(asked, now) or self._check_hours(now),
            "building": lambda: self._choose_building(now),
            "tour": lambda: self._plan_tour(now) or self._next_sight(now),
            "next_sight": lambda: self._next_sight(now),
            "refusal": lambda: self._refuse(asked),
            "way_in": lambda: self._choose_way_in(now) or self._walk(now),
            "way_out": lambda: self._choose_way_out(now) or self._walk(now),
            "whereabouts": lambda: self._check_whereabouts(now),
        }
        return enquiries[enquiry]()

    def recall(self, place: Destination | None) -> None:
        self.place, self.route, self.kind = place, None, place.kind if place else ""

    def think_of_postcard(self, point: complex) -> None:
        self.recall(Destination(POSTCARD, 0, self._dialogue.words[POSTCARD], point))

    def label_of(self, kind: str) -> str:
        own = self._dialogue.kinds[kind].label if kind in self._dialogue.kinds else ""
        return own or self._gazetteer.label_of(kind)

    def name_of(self, place: Destination) -> str:
        if place.name:
            return place.name
        form = self._dialogue.words["shop_on" if place.block else "marker_on"]
        return put(form, self._walks.street_of(place))

    def _wanted_kind(self, asked: Understanding | None) -> str:
        """In "a shop that sells bread", the narrower kind is the one that is meant."""
        if asked is None:
            return ""
        wanted = asked.slots.get(PLACE_SLOT, asked.topic)
        kinds = self._gazetteer.kinds_for(wanted)
        for other in asked.other_kinds:
            narrower = self._gazetteer.kinds_for(other)
            if narrower and len(narrower) < len(kinds) and (narrower < kinds or wanted == "shop"):
                return other
        return wanted

    def _settle(self, place: Destination | None, kind: str) -> Diversion:
        self.place, self.route, self.kind = place, None, kind
        if place is None:
            return "none_known"
        self._offered = [*self._offered, place.key][-_REMEMBERED_PLACES:]
        if place.kind not in (*PIN_KINDS, STREET):  # which are looked for afresh
            self.told = dict([*self.told.items(), (place.name, place)][-_REMEMBERED_NAMES:])
        return None

    def _choose(self, asked: Understanding | None, now: Situation) -> Diversion:
        gazetteer, wanted = self._gazetteer, self._wanted_kind(asked)
        if asked and (NAME_SLOT in asked.slots or wanted == OTHER_PLACE):
            return self._choose_by_name(asked, now)
        if wanted == ANYWHERE:
            return self._settle(self._suggest(gazetteer.kinds_for(wanted), now), wanted)
        if wanted:
            self._offered = []
            self._refused -= {wanted}
            return self._settle(gazetteer.find(wanted, now), wanted)
        if self.place is None:
            return "none_known" if self.kind else "nothing_meant"
        self.place = gazetteer.followed(self.place, now)
        return None

    def _choose_by_name(self, asked: Understanding, now: Situation) -> Diversion:
        self._offered = []
        if name := asked.slots.get(NAME_SLOT):
            place = self.told.get(name) or self._gazetteer.called(name, now)
        else:
            place = self._gazetteer.called_like(asked.place_words, now.at)
        if self._settle(place, place.kind if place else ""):
            return "no_such_place"
        return None if name else "name_guessed"

    def _choose_another(self, asked: Understanding | None, now: Situation) -> Diversion:
        wanted = (asked.slots.get(PLACE_SLOT) if asked else "") or self.kind
        if not wanted or wanted == BUILDING:
            return "nothing_meant"
        skip = [*self._offered, *([self.place.key] if self.place else [])]
        if (place := self._gazetteer.find(wanted, now, skip)) is None and self.place:
            self.kind = wanted
            return "no_other"
        return self._settle(place, wanted)

    def _choose_stand_in(self, now: Situation) -> Diversion:
        gazetteer = self._gazetteer
        place = gazetteer.nearest(gazetteer.stand_ins_for(self.kind) - self._refused, now)
        return self._settle(place or self._suggest(gazetteer.kinds_for(ANYWHERE), now), self.kind)

    def _choose_subject(self, asked: Understanding | None, now: Situation) -> Diversion:
        """After talk of a bakery, "the bakery" is that one, and not the nearest."""
        is_named = asked and NAME_SLOT in asked.slots
        kinds = self._gazetteer.kinds_for(self._wanted_kind(asked))
        is_the_same = self.place and self.place.kind in kinds and not is_named
        return None if is_the_same else self._choose(asked, now)

    def _choose_building(self, now: Situation) -> Diversion:
        place = self._gazetteer.building(now)
        if self._settle(place, place.kind if place else BUILDING):
            return "none_known"
        self._walk(now)  # for the sake of {distance}; any building in sight will do
        return None

    def _choose_way_in(self, now: Situation) -> Diversion:
        """They mean what they are in, or else what was spoken of, unless they have left it."""
        gazetteer, place = self._gazetteer, self.place
        is_left = place and self.reached and place.key == self.reached.key
        is_left = is_left and place and length(place.point - now.at) > _BEFORE_IT_CM
        if here := gazetteer.insides.round(now.feet):
            place = gazetteer.around(here)
        elif place is None or is_left or not gazetteer.insides.can_enter(place):
            place = gazetteer.building(now)
        if place is None or not gazetteer.insides.can_enter(place):
            return "no_way_in"
        self.recall(replace(place, part=COUNTER))
        return None

    def _choose_way_out(self, now: Situation) -> Diversion:
        if (here := self._gazetteer.insides.round(now.feet)) is None:
            return "outdoors"
        street = Destination(STREET, 0, "", self._gazetteer.insides.street_outside(here).world_cm)
        self.recall(replace(street, name=self._walks.street_of(street), part=OUT))
        return None

    def _check_whereabouts(self, now: Situation) -> Diversion:
        here = self._gazetteer.insides.round(now.feet)
        return None if here is None else "on_roof" if here.is_on_roof else "indoors"

    def _check_hours(self, now: Situation) -> Diversion:
        kind = self.place and self._gazetteer.kind_of(self.place)
        if not kind or kind.hours.is_always:
            return "always_open"
        return None if kind.hours.is_open(now.hour) else "closed"

    def _refuse(self, asked: Understanding | None) -> Diversion:
        wanted = self._wanted_kind(asked)
        kinds = self._gazetteer.kinds_for(wanted)
        self._refused |= kinds
        self.sights = [sight for sight in self.sights if sight.kind not in kinds]
        if self.goal and (not kinds or self.goal.kind in kinds):
            self.recall(None)
            return "goal_refused"
        self.recall(self.goal)
        return None

    def _walk(self, now: Situation) -> Diversion:
        if (place := self.place) is None:
            return "nothing_meant"
        self.route = self.stages.next(now, place, self.name_of(place))
        if self.route is None:
            return "no_route"
        return "already_there" if self.stages.has_arrived(now, place, self.route) else None

    def _suggest(self, kinds: Collection[str], now: Situation) -> Destination | None:
        """Choose something that she has not suggested lately, if there is any such."""
        kinds = set(kinds) - self._refused
        nearest = self._gazetteer.nearest
        if place := nearest(kinds, now, self._seen) or nearest(kinds, now):
            self._seen = [*self._seen, place.key][-_REMEMBERED_PLACES:]
        return place

    def _plan_tour(self, now: Situation) -> Diversion:
        """Choose one sight of each kind, each the nearest to the last."""
        found = (self._suggest(self._gazetteer.kinds_for(kind), now) for kind in TOUR_KINDS)
        left, self.sights = [place for place in found if place], []
        while left:
            last = self.sights[-1].point if self.sights else now.at
            gaps_cm = [length(place.point - last) for place in left]
            self.sights.append(left.pop(gaps_cm.index(min(gaps_cm))))
        return None if self.sights else self._settle(None, "")

    def _next_sight(self, now: Situation) -> Diversion:
        place = self.sights.pop(0) if self.sights else None
        diversion = self._settle(place, place.kind if place else "") or self._walk(now)
        return None if diversion == "already_there" else diversion
