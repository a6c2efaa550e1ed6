"""OpenStreetMap's nodes, ways and relations with all their tags, as a reader collects them."""

from typing import NamedTuple

from game.workshop.maps.globe import Origin
from game.workshop.survey.readers.osm import FIRST_NAMELESS_ID, check_place
from game.workshop.survey.source import Source
from game.workshop.towns.limits import MOST_NODES, Box, Crop, too_large

Tags = dict[str, str]
NO_NODE = 2**62  # in a way, a point that Overpass has left out
_CROP_MARGIN_M = 1500  # so that what crosses a crop's edge keeps its next node


class Way(NamedTuple):
    nodes: list[int]
    tags: Tags


class Relation(NamedTuple):
    members: list[tuple[int, str]]  # its ways, each with its role
    tags: Tags


class Elements:
    """Overpass may give an element twice, once without its tags."""

    def __init__(self, source: Source, crop: Crop | None) -> None:
        self.source, self.crop = source, crop
        self.places: dict[int, complex] = {}  # longitude + i latitude
        self.node_tags: dict[int, Tags] = {}
        self.ways: dict[int, Way] = {}
        self.relations: dict[int, Relation] = {}
        self.centres: dict[str, tuple[complex, Tags]] = {}  # of outlines, from `out center`
        self.bounds: Box | None = None  # what the file says that it covers
        self._nameless: dict[complex, int] = {}
        self._kept = crop and Box.around(crop.around, crop.radius_m + _CROP_MARGIN_M)

    def add_bounds(self, west: float, south: float, east: float, north: float) -> None:
        """A small file is judged by what it holds, since its bounds may take in miles of sea."""
        box = Box(west, south, east + 360.0 * (east < west), north)
        # Some programs write the whole world, or nothing, when they do not know.
        if not (0 < box.east - box.west < 350 and -90 <= south < north <= 90):
            return
        self.bounds = self.bounds.joined(box) if self.bounds else box
        if not (self.crop or self.source.is_small) and (cause := self.bounds.excess()):
            raise self.source.error(too_large(cause, self.bounds.middle))

    def add_node(self, node: int | None, longitude: float, latitude: float, tags: Tags) -> int:
        """Overpass may give a way's points with no ids. Those are told apart by place."""
        check_place(longitude, latitude)
        place = complex(longitude, latitude)
        if self._kept and not self._kept.holds(longitude, latitude):
            return NO_NODE if node is None else node
        if node is None:
            node = self._nameless.setdefault(place, FIRST_NAMELESS_ID + len(self._nameless))
        self.places[node] = place
        if len(self.places) > MOST_NODES:
            cause = f"has more than the limit of {MOST_NODES:,} nodes"
            middle = self.bounds.middle if self.bounds else Origin(latitude, longitude)
            raise self.source.error(too_large(cause, self.crop.around if self.crop else middle))
        if tags:
            self.node_tags[node] = tags
        return node

    def add_way(self, way: int, nodes: list[int], tags: Tags) -> None:
        """A repeat is taken if it has more of its points."""
        if old := self.ways.get(way):
            tags = tags or old.tags
            nodes = max(old.nodes, nodes, key=lambda own: sum(one in self.places for one in own))
        self.ways[way] = Way(nodes, tags)

    def add_relation(self, relation: int, members: list[tuple[int, str]], tags: Tags) -> None:
        if tags.get("type") == "multipolygon" or ("type" not in tags and tags):
            self.relations[relation] = Relation(members, tags)

    def add_centre(self, name: str, longitude: float, latitude: float, tags: Tags) -> None:
        check_place(longitude, latitude)
        self.centres[name] = complex(longitude, latitude), tags
