"""What an extract says about a town's land, sorted into layers that can be asked by place."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto

from game.workshop.towns import tags as read
from game.workshop.towns.blocks import usual_pavement_cm
from game.workshop.towns.elements import Tags
from game.workshop.towns.extract import Extract, Line
from game.workshop.towns.shapes import Index, Shape, dot_at, line
from game.workshop.towns.streets import Street, on_the_ground
from game.workshop.towns.water import waters_of
from game.workshop.towns.ways import is_path, way_of

_TRACK_CM, _TRAM_CM, _PIER_CM = 230, 150, 150  # half their widths
_FORECOURT_CM, _HOUSE_CM2 = 1600, 220e4  # a building larger than a house has paving round it
_CLEAR_CM = 250.0
_GREENS = {
    *("grass", "forest", "meadow", "village_green", "recreation_ground", "cemetery", "allotments"),
    *("orchard", "farmland", "flowerbed", "park", "garden", "pitch", "golf_course", "wood"),
    *("scrub", "heath", "grassland", "wetland"),
}


class Layer(Enum):
    ROAD = auto()
    DECK = auto()  # the whole width of a bridge
    BANK = auto()  # what keeps water out
    WATER = auto()
    WALK = auto()
    PAVEMENT = auto()
    SQUARE = auto()
    PARKING = auto()
    BALLAST = auto()
    SAND = auto()
    GREEN = auto()
    YARD = auto()
    TRAM_RAILS = auto()  # this and the next two are lines
    TRAIN_RAILS = auto()
    HEDGE = auto()


Layered = Iterator[tuple[Layer, Shape]]


def uses_of(tags: Tags) -> set[str | None]:
    return {tags.get(key) for key in ("landuse", "leisure", "natural", "amenity", "place")}


def _layer_of_area(tags: Tags) -> Layer | None:
    uses, is_walked = uses_of(tags), tags.get("highway") in ("pedestrian", "footway")
    choices = {
        Layer.BANK: tags.get("man_made") in ("pier", "breakwater", "quay"),
        Layer.PAVEMENT: "platform" in (tags.get("railway"), tags.get("highway")),
        Layer.SQUARE: is_walked or uses & {"square", "marketplace"},
        Layer.PARKING: "parking" in uses and tags.get("parking") != "underground",
        Layer.BALLAST: "railway" in uses,
        Layer.SAND: uses & {"beach", "sand", "playground"},
        Layer.GREEN: uses & _GREENS,
        Layer.YARD: uses & {"commercial", "retail", "industrial", "construction"},
    }
    return next((layer for layer, is_it in choices.items() if is_it), None)


def _wide(shape: Shape, half_cm: float) -> Shape:
    return shape.buffer(half_cm, quad_segs=2)


def _of_street(street: Street) -> Layered:
    if (shape := on_the_ground(street.points, street.lifts_cm)).is_empty:
        return
    if street.way.traffic != "none":
        yield Layer.ROAD, _wide(shape, street.width_cm / 2)
    paved = _wide(shape, street.width_cm / 2 + usual_pavement_cm(street))
    yield Layer.PAVEMENT, paved
    yield Layer.DECK if street.way.is_bridge else Layer.BANK, paved


def _of_line(way: Line) -> Layered:
    shape, tags = line(way.points), way.tags
    if tags.get("barrier") == "hedge":
        yield Layer.HEDGE, shape
    if is_path(tags):
        layer, half_cm = Layer.WALK, way_of(way).width_cm / 2
    elif tags.get("railway") == "tram":
        layer, half_cm = Layer.ROAD, _TRAM_CM
        yield Layer.TRAM_RAILS, shape
    elif tags.get("railway") in ("rail", "light_rail", "narrow_gauge", "subway"):
        layer, half_cm = Layer.BALLAST, _TRACK_CM
        yield Layer.TRAIN_RAILS, shape
    elif tags.get("man_made") in ("pier", "breakwater"):
        layer, half_cm = Layer.BANK, _PIER_CM
    else:
        return
    yield layer, _wide(shape, half_cm)
    if read.is_set(tags, "bridge"):
        yield Layer.DECK, _wide(shape, half_cm)


def _layered(extract: Extract, streets: Sequence[Street], buildings: Index) -> Layered:
    for street in streets:
        yield from _of_street(street)
    for way in (one for one in extract.lines if not read.is_underground(one.tags)):
        yield from _of_line(way)
    for area in (one for one in extract.areas if not read.is_underground(one.tags)):
        if layer := _layer_of_area(area.tags):
            yield layer, area.shape
    for building in buildings.shapes:
        yield Layer.BANK, building
        if building.area > _HOUSE_CM2:
            yield Layer.YARD, building.convex_hull.buffer(_FORECOURT_CM, quad_segs=1)


class Land:
    def __init__(
        self, extract: Extract, streets: Sequence[Street], buildings: Index, town: Shape
    ) -> None:
        self.buildings, self.town = buildings, town
        self.kept_clear = Index(())  # of trees and furniture: ramps, bridges and drives
        found: defaultdict[Layer, list[Shape]] = defaultdict(list)
        for layer, shape in _layered(extract, streets, buildings):
            found[layer].append(shape)
        found[Layer.WATER] = waters_of(extract, town)
        self.layers = {layer: Index(found[layer]) for layer in Layer}

    def is_free(self, at: complex, from_walls_cm: float = 40.0) -> bool:
        """Return whether something may stand at a point."""
        point = dot_at(at)
        is_taken = any(self.layers[one].meeting(point) for one in (Layer.ROAD, Layer.WATER))
        is_taken = is_taken or bool(self.buildings.near(point, from_walls_cm))
        is_taken = is_taken or bool(self.kept_clear.near(point, _CLEAR_CM))
        return bool(self.town.covers(point)) and not is_taken
