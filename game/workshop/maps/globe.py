"""Laying the flat city on the Earth: the plane that touches the WGS 84 ellipsoid at an origin."""

import argparse
import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.core.errors import InputError

if TYPE_CHECKING:
    from engine.world.towns.town import Town

FURTHEST_LATITUDE = 85.0
_FURTHEST_FROM_TOWN_CM = 1e8  # beyond 1,000 km, its plane is nowhere near the Earth
_EQUATOR_M, _FLATTENING = 6_378_137.0, 1 / 298.257223563
_SQUASH = (1.0 - _FLATTENING) ** 2


class Origin(NamedTuple):
    latitude: float
    longitude: float


def origin(text: str) -> Origin:
    try:
        latitude, longitude = map(float, text.replace("\N{MINUS SIGN}", "-").split(","))
        if abs(latitude) <= FURTHEST_LATITUDE and abs(longitude) <= 180.0:
            return Origin(latitude, longitude)
    except ValueError:
        pass
    limits = f"a latitude within {FURTHEST_LATITUDE:g} and a longitude within 180 degrees"
    raise argparse.ArgumentTypeError(f"'{text}' is not LAT,LON such as 50.08,14.42, with {limits}")


class Globe:
    def __init__(self, origin: Origin) -> None:
        self._origin, angle = origin, math.radians(origin.latitude)
        self._cos, self._sin = math.cos(angle), math.sin(angle)
        normal_m = _EQUATOR_M / math.sqrt(self._cos**2 + _SQUASH * self._sin**2)
        self._from_axis_m = normal_m * self._cos
        self._from_equator_m = normal_m * _SQUASH * self._sin

    def transform(self, middle_m: complex = 0j) -> list[float]:
        """Return the 4 by 4 column-major matrix from east, north and up to the Earth's axes.

        Those are measured from `middle_m`, which is east + i north of the origin.
        """
        angle = math.radians(self._origin.longitude)
        cos, sin = math.cos(angle), math.sin(angle)
        outwards_m = self._from_axis_m - middle_m.imag * self._sin
        up_m = self._from_equator_m + middle_m.imag * self._cos
        around = complex(outwards_m, middle_m.real) * complex(cos, sin)
        return [
            *(-sin, cos, 0.0, 0.0),
            *(-self._sin * cos, -self._sin * sin, self._cos, 0.0),
            *(self._cos * cos, self._cos * sin, self._sin, 0.0),
            *(around.real, around.imag, up_m, 1.0),
        ]

    def metres(
        self, longitudes: NDArray[np.float64], latitudes: NDArray[np.float64]
    ) -> NDArray[np.complex128]:
        """Return east + i north. This is the inverse of `degrees`."""
        turns, angles = np.radians(longitudes - self._origin.longitude), np.radians(latitudes)
        normals_m = _EQUATOR_M / np.sqrt(np.cos(angles) ** 2 + _SQUASH * np.sin(angles) ** 2)
        from_axis_m = normals_m * np.cos(angles)
        outwards_m = from_axis_m * np.cos(turns) - self._from_axis_m
        up_m = normals_m * _SQUASH * np.sin(angles) - self._from_equator_m
        north_m = up_m * self._cos - outwards_m * self._sin
        return np.asarray(from_axis_m * np.sin(turns) + 1j * north_m)

    def degrees(self, east_m: float, north_m: float) -> tuple[float, float]:
        """Return longitude and latitude, to about a millimetre."""
        outwards_m = self._from_axis_m - north_m * self._sin
        up_m = self._from_equator_m + north_m * self._cos
        # The plane rises from the Earth, and the latitude's formula is for the surface.
        rise_m = (east_m**2 + north_m**2) / (2 * _EQUATOR_M)
        outwards_m, up_m = outwards_m - rise_m * self._cos, up_m - rise_m * self._sin
        longitude = self._origin.longitude + math.degrees(math.atan2(east_m, outwards_m))
        latitude = math.degrees(math.atan2(up_m, _SQUASH * math.hypot(east_m, outwards_m)))
        if abs(longitude) > 180.0:
            raise InputError("--origin: the map would cross longitude 180; move it further away")
        return round(longitude, 8), round(latitude, 8)


def town_globe(town: "Town | None", at_cm: complex) -> Globe | None:
    """Return the globe on which a real town lies where it really is, with 0,0 at its origin."""
    return Globe(Origin(*town.origin)) if town and abs(at_cm) < _FURTHEST_FROM_TOWN_CM else None
