"""A made-up town of 400 m square as OpenStreetMap XML, with one of each thing in it."""

from itertools import count
from xml.sax.saxutils import quoteattr

from game.workshop.maps.globe import Globe, Origin

ORIGIN = Origin(48.2, 16.4)
COLUMNS = {-200: "West Road", -70: "Mill Lane", 70: "Brühl's Gasse", 200: "East Road"}
ROWS = {-200: "Quay Street", -60: "High Street", 70: "Church Walk", 200: "North Road"}


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north), (west, south)]


class MapWriter:
    """Points are metres east and north of `ORIGIN`. Ways that share a point share its node."""

    def __init__(self):
        self._globe, self._ids = Globe(ORIGIN), count(1)
        self._shared, self._nodes, self._others = {}, [], []

    @staticmethod
    def _tags(tags):
        pairs = ((key.replace("__", ":"), str(value)) for key, value in tags.items())
        return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in pairs)

    def node(self, at, **tags):
        """In a tag's key, __ stands for a colon."""
        number, (longitude, latitude) = next(self._ids), self._globe.degrees(*at)
        opening = f'<node id="{number}" lat="{latitude}" lon="{longitude}">'
        self._nodes.append(f"{opening}{self._tags(tags)}</node>")
        return number

    def way(self, points, **tags):
        for at in points:
            self._shared[at] = self._shared.get(at) or self.node(at)
        number, nodes = next(self._ids), "".join(f'<nd ref="{self._shared[at]}"/>' for at in points)
        self._others.append(f'<way id="{number}">{nodes}{self._tags(tags)}</way>')
        return number

    def multipolygon(self, outer, inner, **tags):
        ways = (self.way(outer), "outer"), (self.way(inner), "inner")
        members = "".join(f'<member type="way" ref="{way}" role="{role}"/>' for way, role in ways)
        number, own = next(self._ids), self._tags({"type": "multipolygon", **tags})
        self._others.append(f'<relation id="{number}">{members}{own}</relation>')
        return number

    def text(self):
        lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
        return "\n".join([*lines, *self._nodes, *self._others, "</osm>"])


def small_town():
    town = MapWriter()
    for x, name in COLUMNS.items():
        one_way = {"oneway": "yes"} if name == "Mill Lane" else {}
        town.way([(x, y) for y in (-220, *ROWS, 220)], highway="residential", name=name, **one_way)
    for y, name in ROWS.items():
        kind = "primary" if name == "High Street" else "residential"
        town.way([(x, y) for x in (-220, *COLUMNS, 220)], highway=kind, name=name)
    town.way([(0, 70), (0, 130)], highway="residential", name="The Close")
    town.way([(-70, 70), (-130, 130), (-200, 200)], highway="footway")
    town.way([(70, -60), (200, 70)], highway="residential", tunnel="yes")
    town.multipolygon(
        box(-60, -50, -10, 0), box(-45, -35, -25, -15), building="yes", building__levels=5
    )
    ell = [(0, -50), (60, -50), (60, -10), (42, -10), (42, -32), (0, -32), (0, -50)]
    town.way(ell, building="apartments", height="18 m", building__colour="#c8a060")
    town.way(box(-20, 30, 20, 60), building="church", name="St Anne", roof__shape="gabled")
    for x in range(-190, -90, 24):
        town.way(box(x, -86, x + 24, -70), building="yes", building__levels="3;4")
        town.way(box(x + 270, -50, x + 294, -34), building="yes")
        town.way(box(x + 270, 84, x + 282, 94), building="house")
    town.node((20, -47), amenity="cafe", name="Café Zoë")
    town.node((-30, -47), amenity="pharmacy", name="Smith & {Sons}")
    town.way(box(-192, 78, -78, 192), leisure="park", name="Linden Park")
    town.way(box(80, -190, 190, -100), natural="water", name="Mill Pond")
    town.node((-100, 150), historic="memorial", memorial="statue")
    town.node((-160, 112), amenity="fountain")
    town.node((0, -66), historic="monument")
    for x in range(-180, -80, 20):
        town.node((x, 90), natural="tree")
    return town


def small_town_xml():
    return small_town().text()
