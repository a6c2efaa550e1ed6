"""Projecting a map's own coordinates to metres on a plane."""

import logging
import re

import numpy as np

from game.workshop.survey.network import Points
from game.workshop.survey.source import SMALLER, Source

DEGREES = "EPSG:4326"
METRES = "metres"
EARTH_RADIUS_M = 6_371_009.0  # the mean, as OSMnx has it
MAX_RADIUS_M = 1_000_000
_MERCATOR_RADIUS_M = 6_378_137.0
_DEGREE_CODES = (4326, 4979, 4269, 4258)
_MERCATOR_CODES = (3857, 3785, 900913, 102100)
# These are UTM on WGS 84 (north and south), NAD83 and ETRS89, true to a thousandth.
_UTM_CODES = (range(32601, 32661), range(32701, 32761), range(26901, 26924), range(25828, 25839))
_log = logging.getLogger(__name__)


def _in_degrees(points: Points) -> bool:
    return bool((np.abs(points.real) <= 360).all() and (np.abs(points.imag) <= 90).all())


def _from_degrees(source: Source, points: Points) -> Points:
    """Project stereographically about the points' middle, which keeps angles anywhere on Earth."""
    if not _in_degrees(points):
        stray = next(one for one in points if not _in_degrees(np.array([one])))
        advice = "is latitude first?" if _in_degrees(np.array([stray.conjugate() * 1j])) else ""
        raise source.error(
            f"{stray.real:.10g}, {stray.imag:.10g} is not a longitude and a latitude; "
            f"{advice or 'if the map is projected, name its system with --crs'}"
        )
    longitudes, latitudes = np.radians(points.real), np.radians(points.imag)
    equatorial, polar = np.cos(latitudes) * np.exp(1j * longitudes), np.sin(latitudes)
    equatorial *= np.exp(-1j * np.angle(equatorial.mean()))
    meridian = equatorial.real + 1j * polar
    meridian *= np.exp(-1j * np.angle(meridian.mean()))
    scale = 2 * EARTH_RADIUS_M / np.maximum(1 + meridian.real, 1e-9)
    return np.asarray((equatorial.imag + 1j * meridian.imag) * scale)


def _mercator_degrees(points: Points) -> Points:
    northings = np.clip(points.imag / _MERCATOR_RADIUS_M, -20, 20)
    latitudes = np.degrees(np.arctan(np.sinh(northings)))
    return np.degrees(points.real / _MERCATOR_RADIUS_M) + 1j * latitudes


def _by_pyproj(source: Source, points: Points, crs: str) -> Points:
    try:
        import pyproj
    except ImportError:
        cause = f"its coordinate system, {crs:.80}, needs pyproj: pip install 'everstreet[maps]'"
        raise source.error(cause) from None
    try:
        transformer = pyproj.Transformer.from_crs(crs, DEGREES, always_xy=True)
        longitudes, latitudes = transformer.transform(points.real, points.imag, errcheck=True)
    except pyproj.exceptions.CRSError:
        raise source.error(f"'{crs:.80}' is no coordinate system; name one with --crs") from None
    except pyproj.exceptions.ProjError:
        raise source.error(f"its coordinates are not in {crs:.80}; use --crs") from None
    return np.asarray(longitudes + 1j * latitudes)


def _projected(source: Source, points: Points, crs: str) -> Points:
    name = crs.strip().lower()
    found = re.fullmatch(r"(?:.{0,60}epsg\W+(?:[\d.]+\W+)?)?(\d{4,6})\W*", name)
    code = int(found[1]) if found else 0
    if code in _DEGREE_CODES or name.endswith("crs84") or "+proj=longlat" in name:
        return _from_degrees(source, points)
    is_utm = "+proj=utm" in name and not re.search(r"\+units=(?!m\b)|\+to_meter", name)
    if name in (METRES, "meters") or is_utm or any(code in codes for codes in _UTM_CODES):
        return points - complex(points.mean())
    if code in _MERCATOR_CODES:
        return _from_degrees(source, _mercator_degrees(points))
    return _from_degrees(source, _by_pyproj(source, points, f"EPSG:{code}" if code else crs))


def to_metres(source: Source, points: Points, crs: str | None) -> Points:
    """`crs` is as a file or a user names it. With none, the size of the numbers decides."""
    if not (np.abs(points) < 1e15).all():
        raise source.error("has a coordinate that is far too large")
    if crs is None:
        crs = DEGREES if np.abs([points.real, points.imag]).max() <= 360 else METRES
        if crs == METRES:
            _log.warning(
                "%s names no coordinate system and is not in degrees, so it is read as metres; "
                "for feet or Web Mercator, give --crs",
                source.path,
            )
    metres = _projected(source, points, crs)
    if np.abs(metres).max() > MAX_RADIUS_M:
        cause = f"reaches more than {MAX_RADIUS_M // 1000:,} km from its middle"
        raise source.error(f"{cause}; if that is so, {SMALLER}; if not, give --crs")
    return metres
