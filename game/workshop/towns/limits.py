"""How large a town may be, and the circle that crops a larger extract."""

import math
from typing import NamedTuple

from game.workshop.maps.globe import Origin

MOST_KM2, MOST_WIDTH_KM = 40, 20  # at these, a pack has about 800 of its 1,000 files
MOST_NODES, MOST_BUILDINGS = 1_500_000, 60_000
LEAST_RADIUS_M, USUAL_RADIUS_M, MOST_RADIUS_M = 100, 1000, 3000
DEGREE_M = 111_200.0


class Crop(NamedTuple):
    around: Origin
    radius_m: float = USUAL_RADIUS_M


def wrapped(longitude: float) -> float:
    return (longitude + 180.0) % 360.0 - 180.0


def east_degree_m(latitude: float) -> float:
    return DEGREE_M * max(math.cos(math.radians(latitude)), 1e-3)


class Box(NamedTuple):
    """It is in degrees. Across longitude 180, east is more than 180 or west less than -180."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, middle: Origin, radius_m: float) -> "Box":
        return cls(*middle[::-1], *middle[::-1]).grown(radius_m)

    def holds(self, longitude: float, latitude: float) -> bool:
        is_between = (longitude - self.west) % 360.0 <= self.east - self.west
        return is_between and self.south <= latitude <= self.north

    @property
    def middle(self) -> Origin:
        longitude = wrapped((self.west + self.east) / 2)
        return Origin(round((self.south + self.north) / 2, 7), round(longitude, 7))

    def near(self, longitude: float) -> "Box":
        """Return the same box, with its longitudes counted from the side that is nearer."""
        turn = 360.0 * round((longitude - (self.west + self.east) / 2) / 360.0)
        return self._replace(west=self.west + turn, east=self.east + turn)

    def joined(self, other: "Box") -> "Box":
        other = other.near(self.west)
        return Box(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))

    def within(self, other: "Box") -> "Box":
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def grown(self, margin_m: float) -> "Box":
        east, north = margin_m / east_degree_m(self.middle.latitude), margin_m / DEGREE_M
        return Box(self.west - east, self.south - north, self.east + east, self.north + north)

    def excess(self) -> str:
        """Return why it is too large for a town, or an empty text."""
        wide_km = (self.east - self.west) * east_degree_m(self.middle.latitude) / 1000
        high_km = (self.north - self.south) * DEGREE_M / 1000
        if max(wide_km, high_km) <= MOST_WIDTH_KM and wide_km * high_km <= MOST_KM2:
            return ""
        limits = f"{MOST_KM2} km2, and {MOST_WIDTH_KM} km a side"
        return f"covers {wide_km:,.1f} by {high_km:,.1f} km, and the limit is {limits}"


def too_large(cause: str, middle: Origin) -> str:
    place = f"{middle.latitude:.4f},{middle.longitude:.4f}"
    return f"{cause}; crop it, for example with --around={place} --radius {USUAL_RADIUS_M}"
