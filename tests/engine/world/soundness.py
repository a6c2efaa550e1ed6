"""What makes a plan a sound city, measured with Shapely and none of the generator's geometry."""

from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np
import shapely

SHAPE_KEYS = {"streets": "points", "lots": "polygon", "buildings": "footprint"}
SLIVER_M2 = 0.5  # rounding to centimetres leaves thin overlaps
ROUNDING_M = 0.05


def shapes(plan, kind):
    """In metres from the plan's centre, where floats are fine-grained."""
    lines = [feature[SHAPE_KEYS[kind]] for feature in plan[kind]]
    if not lines:
        return np.array([], object)
    points = (np.array([point for line in lines for point in line]) - plan["centre_cm"]) / 100
    owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    if kind == "streets":
        return shapely.linestrings(points, indices=owners)
    return shapely.polygons(shapely.linearrings(points, indices=owners))


def square(plan):
    radius = plan["radius_cm"] / 100
    return shapely.box(-radius, -radius, radius, radius)


def neighbours(plan):
    found = defaultdict(set)
    for street in plan["streets"]:
        for a, b in pairwise(map(tuple, street["points"])):
            found[a].add(b)
            found[b].add(a)
    return found


def is_inside(plan, point):
    x, y = plan["centre_cm"]
    return max(abs(point[0] - x), abs(point[1] - y)) < plan["radius_cm"]


def junction_degrees(plan):
    degrees = (len(ends) for point, ends in neighbours(plan).items() if is_inside(plan, point))
    return Counter(degree for degree in degrees if degree != 2)


def dead_end_share(plan):
    degrees = junction_degrees(plan)
    return degrees[1] / degrees.total()


def lot_cover(plan):
    area = square(plan)
    return shapely.area(shapely.intersection(shapes(plan, "lots"), area)).sum() / area.area


def _places(geometries):
    return shapely.get_coordinates(shapely.centroid(geometries)).round().tolist()


def _overlaps(first, second):
    i, j = shapely.STRtree(second).query(first, "intersects")
    if first is second:
        i, j = i[i < j], j[i < j]
    common = shapely.intersection(first[i], second[j])
    return _places(common[shapely.area(common) > SLIVER_M2])


def _unlisted_meetings(plan):
    """Two pieces of street may share an end and nothing else."""
    ends = [pair for street in plan["streets"] for pair in pairwise(street["points"])]
    pieces = shapely.linestrings((np.array(ends) - plan["centre_cm"]) / 100)
    i, j = shapely.STRtree(pieces).query(pieces, "intersects")
    i, j = i[i < j], j[i < j]
    return _places(pieces[i][~shapely.relate_pattern(pieces[i], pieces[j], "FF*F0****")])


def _islands(plan):
    """Parts of the network that never leave the square."""
    network, found = neighbours(plan), []
    unseen = set(network)
    while unseen:
        part = [unseen.pop()]
        for point in part:
            part += network[point] & unseen
            unseen -= network[point]
        if all(is_inside(plan, point) for point in part):
            found.append(part[0])
    return found


def _off_their_lots(plan, lots, buildings):
    lot_of = {lot["id"]: shape for lot, shape in zip(plan["lots"], lots, strict=True)}
    homes = [lot_of.get(building["lot"], shapely.Polygon()) for building in plan["buildings"]]
    outside = shapely.difference(buildings, np.array(homes, object))
    return _places(outside[shapely.area(outside) > SLIVER_M2])


def faults(plan):
    """{kind of fault: where}, with nothing in it for a sound plan."""
    streets, lots, buildings = (shapes(plan, kind) for kind in SHAPE_KEYS)
    polygons = np.concatenate([lots, buildings])
    is_proper = shapely.is_valid(polygons) & shapely.is_ccw(shapely.get_exterior_ring(polygons))
    if not is_proper.all():
        return {"improper polygons": _places(polygons[~is_proper])}
    half_widths = np.array([street["width_cm"] / 200 for street in plan["streets"]])
    carriageways = shapely.buffer(streets, half_widths - ROUNDING_M)
    is_deck = np.array([lot.get("use") == "bridge" for lot in plan["lots"]], bool)
    is_bridge = np.array([street.get("is_bridge", False) for street in plan["streets"]], bool)
    ids = Counter(feature["id"] for kind in SHAPE_KEYS for feature in plan[kind])
    found = {
        "repeated ids": [key for key, count in ids.items() if count > 1],
        "streets meeting at no shared point": _unlisted_meetings(plan),
        "street islands": _islands(plan),
        "lots overlapping": _overlaps(lots, lots),
        "lots on a carriageway": _overlaps(lots[~is_deck], carriageways),
        "decks on a street that is no bridge": _overlaps(lots[is_deck], carriageways[~is_bridge]),
        "buildings off their lots": _off_their_lots(plan, lots, buildings),
    }
    return {kind: places for kind, places in found.items() if places}
