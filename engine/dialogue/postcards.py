"""Choosing the places of a Postcard Hunt: views worth a picture, each a walk from the last."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from engine.city import City
from engine.core.hashing import chance, mix, mix_point, text_key
from engine.core.memo import Memo
from engine.core.plane import CM_PER_M, length, snap
from engine.core.structs import table
from engine.dialogue.sites import site_of
from engine.meshing.tiles import WHOLE, TileKey
from engine.navigation.geometry import ahead_of
from engine.sim.movement import EYE_HEIGHT_M
from engine.sim.picking import Picker
from engine.sim.places import Stance, nearest_pavement
from engine.sim.position import Position
from engine.world.region import Region
from engine.world.rules import Use

PITCH_DEG = 9.0
_HUNT = text_key("postcard hunt")
_START_SQUARE_CM = 25_600  # A hunt is the same from anywhere in one square.
_CANDIDATES = 9
_NEAREST_M, _FURTHEST_M, _APART_M, _FROM_KNOWN_M = 220.0, 380.0, 150.0, 60.0
_SIGHT_M, _IN_THE_WAY_M = 330.0, 9.0
_TURNS_DEG = (0, 180, 35, -35, 145, -145)  # from along the street
_GLANCES = list(itertools.product((-24, -12, 0, 12, 24), (0.03, 0.14, 0.3)))  # a turn, and a rise
_LANDMARK_WORTH, _TRUNK_COST = 2.5, 25.0
_TREE_LEVEL, _FAR_LEVEL = 0, 2


class _View(NamedTuple):
    worth: float
    stance: Stance


def _clutter(trunks: list[complex], stance: Stance) -> float:
    seen = (trunk / ahead_of(stance.heading_deg) for trunk in trunks)
    return _TRUNK_COST * any(2.0 * abs(one.imag) < one.real < _IN_THE_WAY_M for one in seen)


def _tiles_round(feet: Position, radius_m: float, level: int) -> list[TileKey]:
    around = Region.around(feet.world_cm, int(radius_m * CM_PER_M))
    return [TileKey(level, *cell) for cell in around.cells(TileKey(level, 0, 0).size_cm)]


class _Scout:
    def __init__(self, city: City) -> None:
        self._city = city
        self._tile = Memo(city.mesher.tile, 64)
        self._is_landmark = Memo(self._holds_a_landmark, 4096)

    def best_view_from(self, point: complex) -> _View:
        feet, along_deg = nearest_pavement(self._city, point)
        pieces = [(self._tile(key), WHOLE) for key in _tiles_round(feet, _SIGHT_M, _FAR_LEVEL)]
        picker = Picker(pieces, self._city.design.dressing.palette)
        stances = (Stance(feet, (along_deg + turn_deg) % 360) for turn_deg in _TURNS_DEG)
        trunks = self._trunks_round(feet)
        views = (_View(self._worth(picker, one) - _clutter(trunks, one), one) for one in stances)
        return max(views, key=lambda view: view.worth)

    def _trunks_round(self, feet: Position) -> list[complex]:
        """Return trunks in metres from `feet`. Only near tiles list trees; picking misses them."""
        return [
            complex(x, y) - feet.metres_from(key.origin)
            for key in _tiles_round(feet, _IN_THE_WAY_M, _TREE_LEVEL)
            for x, y, _ in table(self._tile(key).trees)["foot"].tolist()
        ]

    def _holds_a_landmark(self, anchor: complex) -> bool:
        site = site_of(self._city, anchor)
        return bool(site and site.quarter.lots[site.lot].use == Use.LANDMARK)

    def _worth(self, picker: Picker, stance: Stance) -> float:
        """Score a view: many buildings, a landmark among them and no wall close by are best."""
        eye, worth, seen = stance.position.moved(0j, EYE_HEIGHT_M), 0.0, set()
        for turn_deg, rise in _GLANCES:
            flat = ahead_of(stance.heading_deg + turn_deg) * (1.0 - rise * rise) ** 0.5
            hit = picker.pick(eye, (flat.real, flat.imag, rise), _SIGHT_M)
            if hit and hit.distance_m < _IN_THE_WAY_M:
                worth -= 1.0
            elif hit and hit.building is not None:
                seen.add(hit.building)
                worth += _LANDMARK_WORTH * self._is_landmark(hit.building)
        return worth + len(seen)


def postcards(
    city: City, start: complex, count: int, hunts_before: int = 0, known: Sequence[complex] = ()
) -> list[Stance]:
    """Choose views away from `known` places, as a pure function. It takes a second or two."""
    at = snap(start * (1.0 / _START_SQUARE_CM)) * _START_SQUARE_CM
    key, scout = mix_point(mix(int(city.layout.rules.seed), _HUNT), at), _Scout(city)
    chosen: list[Stance] = []
    been = [at]

    def appeal(view: _View) -> tuple[bool, bool, float]:
        def is_clear(points: Sequence[complex], gap_m: float) -> bool:
            feet = view.stance.position.world_cm
            return all(length(feet - point) > gap_m * CM_PER_M for point in points)

        return is_clear(known, _FROM_KNOWN_M), is_clear(been, _APART_M), view.worth

    for number in range(count):
        views = []
        for candidate in range(_CANDIDATES):
            draw = mix(mix(key, hunts_before * count + number), candidate)
            way = ahead_of(360.0 * (candidate + chance(draw, 0)) / _CANDIDATES)
            gap_m = _NEAREST_M + (_FURTHEST_M - _NEAREST_M) * chance(draw, 1)
            views.append(scout.best_view_from(been[-1] + snap(way * gap_m * CM_PER_M)))
        chosen.append(max(views, key=appeal).stance)
        been.append(chosen[-1].position.world_cm)
    return chosen
