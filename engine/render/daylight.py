"""The sun's place and the colours of the sky at a time of day."""

import math
from typing import NamedTuple

import numpy as np

from engine.core.materials import Colour
from engine.core.space import Vec

_LATITUDE = math.radians(45.0)
_DECLINATION = math.radians(12.0)  # late spring


class Daylight(NamedTuple):
    to_sun: Vec
    night: float  # from 0 to 1: how many lamps are on
    sunlight: Colour
    skylight: Colour
    bounce: Colour
    zenith: Colour
    horizon: Colour
    glow: Colour
    cloud: Colour


# Sunlight, skylight, bounce, zenith, horizon and glow go by the sine of the sun's height.
_PALETTES = {
    -0.20: [(0, 0, 0), (0.19, 0.22, 0.32), (0.22, 0.18, 0.15),
            (0.02, 0.03, 0.09), (0.10, 0.11, 0.19), (0, 0, 0)],
    -0.03: [(0, 0, 0), (0.42, 0.43, 0.56), (0.38, 0.32, 0.32),
            (0.15, 0.22, 0.43), (0.58, 0.50, 0.56), (0.42, 0.14, -0.08)],
    0.12: [(0.66, 0.40, 0.16), (0.62, 0.62, 0.72), (0.62, 0.53, 0.47),
           (0.28, 0.44, 0.72), (0.84, 0.77, 0.73), (0.28, 0.10, -0.12)],
    0.45: [(0.46, 0.40, 0.29), (0.72, 0.76, 0.85), (0.76, 0.70, 0.63),
           (0.27, 0.50, 0.86), (0.79, 0.86, 0.93), (0.16, 0.11, 0.03)],
}  # fmt: skip
_CLOUD_MIX = np.array([0.85, 0.9, 0.0, 0.0, 0.0, 0.2])  # the clouds' share of each colour


def daylight_at(hours: float) -> Daylight:
    turn = math.radians(15.0 * (hours - 12.0))
    overhead, axial = math.cos(_DECLINATION) * math.cos(turn), math.sin(_DECLINATION)
    up = overhead * math.cos(_LATITUDE) + axial * math.sin(_LATITUDE)
    north = axial * math.cos(_LATITUDE) - overhead * math.sin(_LATITUDE)
    east = -math.cos(_DECLINATION) * math.sin(turn)
    channels = np.array(list(_PALETTES.values())).reshape(len(_PALETTES), -1).T
    mixed = np.reshape([np.interp(up, list(_PALETTES), channel) for channel in channels], (-1, 3))
    mixed = np.vstack([mixed, _CLOUD_MIX @ mixed])
    night = float(np.interp(up, (-0.08, 0.14), (1.0, 0.0)))
    return Daylight((east, north, up), night, *map(tuple, mixed.tolist()))
