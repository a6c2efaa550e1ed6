"""Where guides stand: one in each square, and one to greet the player."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.city import City
from engine.core.hashing import mix, text_key
from engine.core.plane import CM_PER_M, length, snap, unit
from engine.core.structs import table
from engine.dialogue import survey
from engine.dialogue.sites import land_of, open_blocks, ring_of
from engine.navigation import geometry
from engine.navigation.geometry import encloses, heading_of
from engine.navigation.pavements import Pavements
from engine.places.listing import Listing
from engine.sim.places import Stance
from engine.sim.position import Position
from engine.world.quarters import Quarter
from engine.world.region import Region
from engine.world.rules import Use
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m

MAX_RADIUS_M = 2000
_INSIDE_CM = 150.0  # from the edge of a square, so that the way to the pavement is short and free
_ELBOW_ROOM_CM = 100.0
_GREETING_CM = 420.0
_GUIDE = text_key("guide")


@dataclass(frozen=True)
class Post:
    key: int
    name: str
    position: Position  # where the feet are
    heading_deg: float


def _name(names: Sequence[str], key: int) -> str:
    return names[mix(key, 0) % len(names)]


def greeter_key(city: City) -> int:
    return mix(int(city.layout.rules.seed), _GUIDE)


def greeter_name(city: City, names: Sequence[str]) -> str:
    return _name(names, greeter_key(city))


def _post(
    city: City, names: Sequence[str], key: int, point: complex, facing: complex, lift_m: float
) -> Post:
    height_m = float(ground_height_m(city.layout.rules, point)) + lift_m
    return Post(key, _name(names, key), Position.at(snap(point), height_m), heading_of(facing))


def _post_in(city: City, names: Sequence[str], quarter: Quarter, block: int) -> Post | None:
    """Place a post by the middle of the block's longest side with room, facing the street."""
    ring, key = ring_of(quarter, block), int(quarter.blocks[block].key)
    spans = geometry.following(ring) - ring
    lots = (table(quarter.lots)["block_key"] == key).nonzero()[0]
    obstacles = survey.obstacles(city, quarter, lots)
    for side in np.argsort(-geometry.sizes(spans), kind="stable"):
        outwards = unit(complex(spans[side])) * -1j
        point = snap(complex(ring[side] + spans[side] * 0.5) - outwards * _INSIDE_CM)
        if outwards and encloses(ring, point) and survey.is_clear(obstacles, point, _ELBOW_ROOM_CM):
            return _post(city, names, mix(key, _GUIDE), point, outwards, KERB_HEIGHT_M)
    return None


def _real_posts(city: City, names: Sequence[str], quarter: Quarter) -> Iterator[Post]:
    """A real square may be walled in or driven over, so its guide keeps to the pavement."""
    kinds = city.design.places.kinds
    for place in Listing(city, quarter) if quarter.mapped else ():
        if kinds[place.kind].land == Use.SQUARE:
            spot = Pavements(city).nearest(place.front)
            facing = complex(land_of(quarter, place).mean()) - spot.point
            lift_m = KERB_HEIGHT_M * spot.loop.has_kerb
            yield _post(city, names, mix(place.key, _GUIDE), spot.point, facing, lift_m)


def posts_near(city: City, point: complex, radius_m: float, names: Sequence[str]) -> list[Post]:
    """Return posts, nearest first. This builds squares, so keep it off the frame thread."""
    if not 0 <= radius_m <= MAX_RADIUS_M:
        raise ValueError(f"radius_m should be from 0 to {MAX_RADIUS_M}, not {radius_m}")
    radius_cm = radius_m * CM_PER_M
    posts: list[Post | None] = []
    for quarter in city.layout.quarters_in(Region.around(point, int(radius_cm))):
        posts += _real_posts(city, names, quarter)
        for block in open_blocks(quarter, Use.SQUARE):
            ring = ring_of(quarter, block)
            gap_cm = length(geometry.nearest_on_ring(ring, point) - point)
            if gap_cm <= radius_cm + _INSIDE_CM + 1.0:
                posts.append(_post_in(city, names, quarter, block))
    ranked = ((length(post.position.metres_from(point)), post) for post in posts if post)
    return [post for gap_m, post in sorted(ranked, key=lambda one: one[0]) if gap_m <= radius_m]


def first_post(city: City, stance: Stance, names: Sequence[str]) -> Post:
    """Place a post on the pavement ahead of a player's starting stance, facing them."""
    player = stance.position.world_cm
    ahead = player + geometry.ahead_of(stance.heading_deg) * _GREETING_CM
    spot = Pavements(city).nearest(ahead)
    key, lift_m = greeter_key(city), KERB_HEIGHT_M * spot.loop.has_kerb
    return _post(city, names, key, spot.point, player - spot.point, lift_m)
