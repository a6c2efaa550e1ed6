"""Where street signs stand: on one corner of each junction, naming the two streets there."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.city import City
from engine.core.plane import cross, snap
from engine.core.structs import table
from engine.navigation.geometry import nearest_on_edges
from engine.sim.position import Position
from engine.world.quarters import Quarter
from engine.world.streets import main_streets, minor_streets
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m

_LEAST_TURN = 0.6  # its sine
_FROM_THE_KERB = 0.22  # a share of the pavement's width
_ALONG_CM = 600.0
_FIELDS = ["centre", "kerb", "front", "lift_m", "heading"]


class Signpost(NamedTuple):
    foot: Position
    names: tuple[str, ...]
    headings: tuple[complex, complex]  # the directions of the two streets


def signposts_of(city: City, quarter: Quarter) -> list[Signpost]:
    streets = [*main_streets(quarter.outline), *minor_streets(quarter)]
    owners = [street for street in streets for _ in street.points[1:]]
    starts = np.array([start for street in streets for start in street.points[:-1]])
    ends = np.array([end for street in streets for end in street.points[1:]])
    posts: dict[complex, Signpost] = {}
    blocks, all_sides = table(quarter.blocks), table(quarter.sides)
    for first, count in blocks[blocks["has_front"]][["first_side", "side_count"]].tolist():
        sides = all_sides[first : first + count][_FIELDS].tolist()
        for (*_, behind), (centre, kerb, front, lift_m, ahead) in pairwise([sides[-1], *sides]):
            if centre in posts or cross(behind, ahead) < _LEAST_TURN:
                continue
            places = (quarter.origin + centre + way * _ALONG_CM for way in (-behind, ahead))
            met = (owners[nearest_on_edges(starts, ends, place)[0]] for place in places)
            names = tuple(map(city.names.of_street, met))
            if names[0] != names[1]:
                at = quarter.origin + snap(kerb + (front - kerb) * _FROM_THE_KERB)
                level_m = ground_height_m(city.layout.rules, at) + KERB_HEIGHT_M + lift_m
                posts[centre] = Signpost(Position.at(at, level_m), names, (behind, ahead))
    return list(posts.values())
