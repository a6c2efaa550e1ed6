"""The facts that fill a guide's lines, such as {street} and {distance}."""

from collections.abc import Callable

from engine.city import City
from engine.core.plane import CM_PER_M, length
from engine.dialogue.gazetteer import Gazetteer
from engine.dialogue.graph import KEY_FACT, Dialogue
from engine.dialogue.history import city_name, history_of, neighbourhood_history
from engine.dialogue.knowledge import Knowledge
from engine.dialogue.script import ScriptError
from engine.dialogue.situation import Destination, Situation
from engine.dialogue.walks import Walks
from engine.dialogue.wording import direction_in, distance_in, put, time_in
from engine.navigation.geometry import heading_of
from engine.sim.places import address_of
from engine.world.kinds import Hours

Table = dict[str, Callable[[], str]]  # Each fact is worked out only if it is said.


class Facts:
    def __init__(self, city: City, dialogue: Dialogue, gazetteer: Gazetteer, walks: Walks) -> None:
        self._city, self._dialogue, self._gazetteer, self._walks = city, dialogue, gazetteer, walks

    def tell(self, name: str, knowledge: Knowledge, now: Situation) -> str:
        if name.startswith(KEY_FACT):
            action = name.removeprefix(KEY_FACT)
            return now.keys.get(action, action)
        facts = self._of_here(now) | self._of_indoors(knowledge, now)
        if knowledge.kind:
            facts |= self._of_kind(knowledge)
        if knowledge.place:
            facts |= self._of_place(knowledge.place, knowledge, now)
        if name not in facts:
            raise ScriptError(f"{{{name}}} is not known here; the node needs an enquiry")
        return facts[name]()

    def _of_here(self, now: Situation) -> Table:
        city, dialogue = self._city, self._dialogue

        def district_kind() -> str:
            town, number = city.design.town, city.layout.zone_at(now.at).district
            number = town.district if town and town.covers(now.at) else number
            district = city.design.district_names[number]
            return dialogue.district_kinds.get(district, district.replace("_", " "))

        return {
            "city": lambda: city_name(city, dialogue),
            "street": lambda: address_of(city, now.at).street,
            "district": lambda: city.names.of_place(now.at),
            "district_kind": district_kind,
            "district_history": lambda: neighbourhood_history(city, dialogue, now.at),
            "time": lambda: time_in(dialogue.clock, now.hour),
        }

    def _of_indoors(self, knowledge: Knowledge, now: Situation) -> Table:
        """Out of doors, {building} is the street's name, and {floor} is the ground floor."""
        gazetteer, words = self._gazetteer, self._dialogue.words

        def building() -> str:
            here = gazetteer.insides.round(now.feet)
            place = gazetteer.around(here) if here else None
            return knowledge.name_of(place) if place else address_of(self._city, now.at).street

        def floor(level: int | None) -> str:
            here = gazetteer.insides.round(now.feet) or gazetteer.insides.round(now.guide)
            level = (here.spot.level if level is None else level) if here else 0
            if here and here.passages.shell.is_roof(level):
                return words["roof"]
            return put(words["floor"], level) if level else words["ground_floor"]

        passage = knowledge.route.passage if knowledge.route else None
        return {
            "building": building,
            "floor": lambda: floor(None),
            "floor_wanted": lambda: floor(passage.lift_to if passage else None),
        }

    def _of_kind(self, knowledge: Knowledge) -> Table:
        words, kind = self._dialogue.words, knowledge.kind
        return {
            "kind": lambda: knowledge.label_of(kind),
            "radius": lambda: distance_in(words, self._gazetteer.radius_m(kind)),
        }

    def _of_place(self, place: Destination, knowledge: Knowledge, now: Situation) -> Table:
        dialogue, words, way = self._dialogue, self._dialogue.words, place.point - now.at
        length_m = knowledge.route.length_m if knowledge.route else length(way) / CM_PER_M
        hours = kind.hours if (kind := self._gazetteer.kind_of(place)) else Hours()
        return {
            "place": lambda: knowledge.name_of(place),
            "place_kind": lambda: knowledge.label_of(place.kind),
            "place_street": lambda: self._walks.street_of(place),
            "address": lambda: self._walks.address_of(place),
            "distance": lambda: distance_in(words, length_m),
            "direction": lambda: direction_in(words, now.heading_deg, heading_of(way)),
            "height": lambda: put(words["metres"], round(self._gazetteer.height_m(place))),
            "opens": lambda: time_in(dialogue.clock, hours.opens),
            "closes": lambda: time_in(dialogue.clock, hours.closes),
            "history": lambda: history_of(self._city, dialogue, place, knowledge.name_of(place)),
        }
