"""What there is to know of one building: its address, use, height, rule and places."""

from typing import NamedTuple

import numpy as np

from engine.city import City
from engine.dialogue import survey
from engine.dialogue.sites import site_of
from engine.grammar.syntax import SourceLocation
from engine.navigation.addresses import Addresses
from engine.places.finder import Finder
from engine.places.listing import Place
from engine.world.rules import Use


class Listing(NamedTuple):
    name: str  # only a landmark or a real building may have one
    address: str
    neighbourhood: str
    use: str
    height_m: float
    rule: SourceLocation  # where its start rule is written
    places: dict[Place, str]  # from the left, with their addresses


def look_up(city: City, anchor: complex) -> Listing | None:
    """This runs the building's rules, so keep it off the frame thread."""
    if (site := site_of(city, anchor)) is None:
        return None
    design, quarter, only = city.design, site.quarter, np.array([site.lot])
    lot, styles = quarter.lots[site.lot], design.dressing.styles
    name, use = "", design.district_uses[quarter.district]
    rule = styles.districts[quarter.district].lot_rule[Use.BUILDING]
    if lot.use == Use.LANDMARK:
        name, rule = city.names.of_landmark(lot), styles.landmark_rules[lot.landmark]
        use = design.landmark_names[lot.landmark].replace("_", " ").capitalize()
    if mapped := site.mapped:
        name, rule = mapped.name, styles.districts[quarter.district].footprint_rule
        use = use if mapped.kind in ("", "yes") else mapped.kind.replace("_", " ").capitalize()
    addresses = Addresses(city)
    return Listing(
        name,
        addresses.of_building(quarter, site.lot, site.block, site.door),
        city.names.of_place(anchor),
        use,
        survey.heights_m(city, quarter, only)[0],
        design.dressing.rule_book.place_at(int(rule)),
        {place: addresses.of(place) for place in Finder.of(city).in_building(anchor)},
    )
