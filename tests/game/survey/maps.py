"""One small town, written in every format of map.

It is a lattice of 3 by 3 junctions, with blocks 100 m east by 50 m north, and one cul-de-sac that
runs 30 m south and then 40 m west from the middle of its south side. Its corners are mere bends.
"""

import json
import math
from itertools import pairwise

METRES_A_DEGREE = 6_371_009 * math.pi / 180
STREETS = [
    *([complex(100 * column, 50 * row) for column in range(3)] for row in range(3)),
    *([complex(100 * column, 50 * row) for row in range(3)] for column in range(3)),
    [100 + 0j, 100 - 30j, 60 - 30j],
]
FOOTWAY = [0j, 100 + 50j]
IDS = {point: number for number, point in enumerate(dict.fromkeys(sum(STREETS, [])), 1)}  # noqa: RUF017
WAYS = [*((street, "residential") for street in STREETS), (FOOTWAY, "footway")]
_DIAGONAL_M = math.hypot(100, 50)
FIGURES = {
    "junctions": 6,
    "segments": 9,
    "street_km": 0.97,
    "hull_km2": 0.013,  # two triangles on the middle street, 50 m and 80 m high
    "straight_mean_m": (4 * _DIAGONAL_M + 300 + 50) / 9,
    "circuity": 970 / (4 * _DIAGONAL_M + 300 + 50),
    "dead_end": 1 / 6,
    "three_way": 3 / 6,
    "four_way": 2 / 6,
}


def degrees(point, origin=10 + 50j):
    east_m = METRES_A_DEGREE * math.cos(math.radians(origin.imag))
    longitude = (origin.real + point.real / east_m + 180) % 360 - 180
    return [round(longitude, 7), round(origin.imag + point.imag / METRES_A_DEGREE, 7)]


def osm(extra="", place=degrees):
    nodes = [
        '<node id="{}" lon="{}" lat="{}"/>'.format(number, *place(point))
        for point, number in IDS.items()
    ]
    ways = [
        f'<way id="{number}">'
        + "".join(f'<nd ref="{IDS[point]}"/>' for point in points)
        + f'<tag k="highway" v="{kind}"/><tag k="name" v="Straße"/></way>'
        for number, (points, kind) in enumerate(WAYS, 1)
    ]
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *nodes, *ways]
    return "\n".join([*lines, f"{extra}</osm>"])


def overpass():
    """As `out geom` gives it."""
    ways = [
        {
            "type": "way",
            "nodes": [IDS[point] for point in points],
            "geometry": [dict(zip(("lon", "lat"), degrees(one), strict=True)) for one in points],
            "tags": {"highway": kind},
        }
        for points, kind in WAYS
    ]
    return json.dumps({"elements": ways})


def features(place=degrees):
    return [
        {
            "type": "Feature",
            "properties": {"highway": kind},
            "geometry": {"type": "LineString", "coordinates": list(map(place, points))},
        }
        for points, kind in WAYS
    ]


def geojson(place=degrees, crs=None):
    named = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", **named, "features": features(place)}, indent=1)


def graphml(place=degrees, crs="epsg:4326", simplified=True):
    """Each street in both directions. Simplified, it has bends only in its edges' geometry."""
    lines = [pair for street in STREETS for pair in pairwise(street)]
    if simplified:
        corners = [
            [complex(100, y), complex(x, y), complex(x, 50)] for x in (0, 200) for y in (0, 100)
        ]
        lines = [*corners, STREETS[-1], *(pair for pair in lines if 100 + 50j in pair)]
    names = {"x": "node", "y": "node", "geometry": "edge"}
    graph = {"crs": crs, "created_with": "OSMnx 2.1", "simplified": simplified}
    names |= dict.fromkeys(graph, "graph")
    text = ['<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    text += [
        f'<key id="d{name}" for="{owner}" attr.name="{name}"/>' for name, owner in names.items()
    ]
    text += ["<graph>", *(f'<data key="d{key}">{value}</data>' for key, value in graph.items())]
    for point in dict.fromkeys(end for line in lines for end in (line[0], line[-1])):
        x, y = place(point)
        text += [
            f'<node id="{IDS[point]}"><data key="dx">{x}</data><data key="dy">{y}</data></node>'
        ]
    for line in [*lines, *(line[::-1] for line in lines)]:
        shape = ", ".join("{} {}".format(*place(point)) for point in line)
        data = f'<data key="dgeometry">LINESTRING ({shape})</data>' if len(line) > 2 else ""
        text += [f'<edge source="{IDS[line[0]]}" target="{IDS[line[-1]]}">{data}</edge>']
    return "\n".join([*text, "</graph></graphml>"])
