"""A bot that walks through buildings with the game's own movement."""

import functools
import random

from engine.interiors.doorways import OUTSIDE
from engine.interiors.interior import interior_of, lots_near
from engine.interiors.routes import from_street
from engine.interiors.viewpoints import largest_room
from engine.meshing.tiles import WHOLE, TileKey
from engine.navigation.geometry import heading_of
from engine.sim.indoors import in_frame, in_world, room_round
from engine.sim.movement import Controls, Player, step
from engine.sim.surroundings import Surroundings

_ARRIVED_M, _PATIENCE_TICKS = 0.22, 240


def random_interiors(city, count, seed=0, spread_cm=300_000):
    chance, found = random.Random(seed), 0
    while found < count:
        at = complex(*(chance.randint(-spread_cm, spread_cm) for _ in "xy"))
        for quarter, lot in lots_near(city, at, 60)[:1]:
            if interior := interior_of(city, quarter, lot):
                found += 1
                yield interior


class Walker:
    def __init__(self, interior, start):
        self.shell, self._floor = interior.shell, functools.lru_cache(4)(interior.floor)
        tile = functools.cache(interior.city.mesher.tile)
        offsets = [complex(x, y) * 6400 for x in (-1, 0, 1) for y in (-1, 0, 1)]

        def pieces(place):
            return [(tile(TileKey.at(0, place.world_cm + one)), WHOLE) for one in offsets]

        self.surroundings = Surroundings(interior.city.mesher, pieces)
        self.player, self._level = (
            Player(in_world(self.shell, start.at, start.height_m + 0.3)),
            None,
        )

    @property
    def whereabouts(self):
        return room_round(self.surroundings.floors, self.player.position)

    def tick(self, controls):
        storeys, height_m = self.shell.storeys, self.player.position.height_m - self.shell.base_m
        level = sum(one.floor_m < height_m + 0.5 for one in storeys[1:])
        if level != self._level:
            levels = range(max(level - 1, 0), min(level + 2, len(storeys)))
            self._level, self.surroundings.floors = level, tuple(map(self._floor, levels))
        self.player = step(self.player, controls, self.surroundings)

    def follow(self, route):
        """Return the waypoint that could not be reached, if any."""
        for waypoint in route:
            at = in_frame(self.shell, self.player.position)[0]
            for _ in range(_PATIENCE_TICKS + int(30 * abs(waypoint.at - at))):
                at, height_m = in_frame(self.shell, self.player.position)
                if abs(waypoint.at - at) < _ARRIVED_M:
                    break
                self.tick(Controls(heading_of((waypoint.at - at) * self.shell.axis), forward=1))
            if abs(waypoint.at - at) >= _ARRIVED_M or abs(waypoint.height_m - height_m) > 0.7:
                return waypoint
        return None


def climb(interior):
    """Go from the pavement to the top, which may be the roof, and back. Return what went wrong."""
    shell = interior.shell
    top = len(shell.storeys) - 1
    room = OUTSIDE if shell.is_roof(top) else largest_room(interior.floor(top))
    route = from_street(interior, top, room)
    walker = Walker(interior, route[0])
    for name, way in (("up", route), ("down", route[::-1])):
        if missed := walker.follow(way):
            at, height_m = in_frame(shell, walker.player.position)
            where = f"{at:.2f}, {height_m:.2f} m up, short of {missed}"
            return f"going {name} in the building at {shell.anchor_cm / 100:.0f}: stuck at {where}"
        is_outside = name == "down" or room == OUTSIDE
        if (walker.whereabouts is None) != is_outside:
            return f"in the building at {shell.anchor_cm / 100:.0f}: wrongly indoors or out, {name}"
    return None
