"""What there is to know of one building: its address, its use, its height and its rule."""

from typing import NamedTuple

import numpy as np

from engine.city import City
from engine.core.plane import cross
from engine.dialogue import survey
from engine.dialogue.gazetteer import Site, site_of
from engine.grammar.syntax import SourceLocation
from engine.navigation.pavements import Pavements
from engine.world.rules import Use
from engine.world.streets import Street

_CM_PER_NUMBER = 300
_NUMBERS = 250  # on one side of a street, before they start again


class Listing(NamedTuple):
    name: str  # only a landmark has one
    address: str
    neighbourhood: str
    use: str
    has_shops: bool
    height_m: float
    rule: SourceLocation  # where its start rule is written


def house_number(street: Street, door: complex) -> int:
    """Numbers rise eastwards or northwards, are odd on the left, and depend on no other house."""
    points = np.array(street.points)
    way = points[-1] - points[0]
    axis = 1.0 if abs(way.real) >= abs(way.imag) else 1j
    if (way / axis).real < 0:
        points = points[::-1]
    stretch = int(np.abs(points[:-1] + points[1:] - 2 * door).argmin())
    is_left = cross(points[stretch + 1] - points[stretch], door - points[stretch]) > 0
    return 2 * (int((door / axis).real // _CM_PER_NUMBER) % _NUMBERS) + (1 if is_left else 2)


def _address(city: City, site: Site) -> str:
    street = Pavements(city).area(site.quarter.outline).nearest(site.door, site.block).street
    return f"{house_number(street, site.door)} {city.names.of_street(street)}"


def look_up(city: City, anchor: complex) -> Listing | None:
    """This runs the building's rules, so keep it off the frame thread."""
    if (site := site_of(city, anchor)) is None:
        return None
    design, quarter, only = city.design, site.quarter, np.array([site.lot])
    lot, styles = quarter.lots[site.lot], design.dressing.styles
    name, use = "", design.district_uses[quarter.district]
    address = styles.districts[quarter.district].lot_rule[Use.BUILDING]
    if lot.use == Use.LANDMARK:
        name, address = city.names.of_landmark(lot), styles.landmark_rules[lot.landmark]
        use = design.landmark_names[lot.landmark].replace("_", " ").capitalize()
    return Listing(
        name,
        _address(city, site),
        city.names.of_place(anchor),
        use,
        bool(survey.shopfronts(city, quarter, only)),
        survey.heights_m(city, quarter, only)[0],
        design.dressing.rule_book.place_at(int(address)),
    )
