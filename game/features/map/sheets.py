"""Square sheets of the map, drawn from the layout alone. No building's rules are run."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image

from engine.city import City
from engine.core.structs import table
from engine.core.threads import SPARE_CORES
from engine.dialogue.sites import ring_of
from engine.plan import lakes_of, landmarks_of
from engine.world.quarters import Mapped, Quarter, Street
from engine.world.region import Region
from engine.world.rules import Use
from engine.world.streets import main_streets, minor_streets
from game.core.map_labels import Name, Role
from game.core.map_places import MapPlace, places_shown
from game.core.map_style import LOT_COLOURS, STREET_COLOURS, WATER
from game.features.map import town_layers
from game.features.map.pen import BUILT, PIXELS, WALLS, Pen

_SIZES_CM = (38_400, 115_200, 345_600)
LEVELS = len(_SIZES_CM)
_FINEST_SHRUNK = 2.1  # a sheet is shown down to this fraction of its size
_SHOWN_FROM_CM = (0.0, *(_FINEST_SHRUNK * size / PIXELS for size in _SIZES_CM[:-1]))  # to a unit
_LANDMARK = "#b5654a"
_NAMED_LENGTH = 0.2  # of a sheet's side: a shorter street has no room for its name


class SheetKey(NamedTuple):
    level: int
    i: int
    j: int

    @property
    def size_cm(self) -> int:
        return _SIZES_CM[self.level]

    @property
    def origin(self) -> complex:
        return complex(self.i, self.j) * self.size_cm


class Sheet(NamedTuple):
    picture: Image.Image
    names: list[Name] | None  # if they were asked for
    places: Sequence[MapPlace] = ()  # likewise


def level_for(cm_per_unit: float) -> int:
    return sum(cm_per_unit > least for least in _SHOWN_FROM_CM[1:])


def _draw_blocks(pen: Pen, quarter: Quarter, square: Region, *, has_lots: bool) -> None:
    for block in table(quarter.blocks)["has_front"].nonzero()[0].tolist():
        use = Use(quarter.blocks[block].use)
        built = LOT_COLOURS["yard"] if has_lots else BUILT
        pen.fill(
            ring_of(quarter, block), built if use == Use.BUILDING else LOT_COLOURS[use.name.lower()]
        )
    lots, corners = table(quarter.lots), table(quarter.lot_corners)["point"] + quarter.origin
    is_drawn = np.isin(lots["use"], (Use.BUILDING, Use.PARKING)) & has_lots
    middle = complex(square.west + square.east, square.south + square.north) / 2
    is_drawn &= np.abs(lots["anchor"] + quarter.origin - middle) < square.east - square.west
    for use, first, count in lots[is_drawn][["use", "first_corner", "corner_count"]].tolist():
        colours = (BUILT, WALLS) if use == Use.BUILDING else (LOT_COLOURS["parking"], None)
        pen.fill(corners[first : first + count], *colours)
    for lake in lakes_of(quarter, square):
        pen.fill((complex(*point) for point in lake["polygon"]), WATER)


def _street_names(city: City, key: SheetKey, streets: Iterable[Street]) -> Iterator[Name]:
    for street in streets:
        points = street.points
        way = points[-1] - points[0]
        if abs(way) > _NAMED_LENGTH * key.size_cm * (0.5 if street.is_main else 1.0):
            middle = (points[len(points) // 2] + points[(len(points) - 1) // 2]) / 2
            role = Role.MAIN_STREET if street.is_main else Role.STREET
            yield Name(role, city.names.of_street(street), middle, way)


def _town_names(city: City, key: SheetKey, mapped: Sequence[Mapped]) -> Iterator[Name]:
    for _, centre, name in city.names.real_neighbourhoods:
        yield Name(Role.NEIGHBOURHOOD, name, centre)
    for role in (Role.MAIN_STREET, Role.STREET) if key.level < LEVELS - 1 else ():
        yield from town_layers.street_names(mapped, role, _NAMED_LENGTH * key.size_cm)


def draw_sheet(city: City, key: SheetKey, *, with_names: bool = True) -> Sheet:
    square = Region.of_cell(key[1:], key.size_cm)
    pen, rules, town = Pen(square), city.layout.rules, city.design.town
    names, mains, minors = list[Name](), dict[object, Street](), list[Street]()
    places: list[MapPlace] = []
    mapped: list[Mapped] = []
    for quarter in city.layout.quarters_in(square):
        SPARE_CORES.give_way()
        places += places_shown(city, quarter, _SHOWN_FROM_CM[key.level]) if with_names else ()
        if quarter.mapped:  # the rest of it waits for the ground of its neighbours
            town_layers.draw_ground(pen, quarter)
            mapped.append(quarter.mapped)
            continue
        _draw_blocks(pen, quarter, square, has_lots=key.level == 0)
        town_layers.draw_ground(pen, quarter)
        width_cm = rules.districts[quarter.district].street_width_cm
        for street in minor_streets(quarter):
            colour = STREET_COLOURS["canal" if street.is_canal else "minor"][1]
            pen.stroke(street.points, colour, width_cm)
            minors.append(street)
        for landmark in landmarks_of(city, quarter, square):
            pen.fill((complex(*point) for point in landmark["polygon"]), _LANDMARK)
        mains.update((street.key, street) for street in main_streets(quarter.outline))
        _, centre, name = city.names.neighbourhood_at(quarter.origin)
        if not (town and town.covers(centre)):
            names.append(Name(Role.NEIGHBOURHOOD, name, centre))
    town_layers.draw_town(pen, mapped)
    colours = STREET_COLOURS["canal" if rules.main.canals else "main"]
    for colour, share in zip(colours, (1.25, 1.0), strict=True):
        for street in mains.values():
            pen.stroke(street.points, colour, share * rules.main.width_cm)
    picture = pen.finish()
    if not with_names:  # naming a main street means laying it out for kilometres
        return Sheet(picture, None)
    names += _street_names(city, key, minors if key.level == 0 else ())
    names += _street_names(city, key, mains.values() if key.level < LEVELS - 1 else ())
    names += _town_names(city, key, mapped) if mapped else ()
    own = [one for one in places if square.distance_to(one.at_cm) == 0]
    return Sheet(picture, list(dict.fromkeys(names)), own)
