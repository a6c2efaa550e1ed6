"""Finding the view from a pavement that is most worth a picture."""

import itertools
from typing import NamedTuple

from engine.city import City
from engine.core.memo import Memo
from engine.core.plane import CM_PER_M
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
_SIGHT_M, _IN_THE_WAY_M = 330.0, 9.0
_TURNS_DEG = (0, 180, 35, -35, 145, -145)  # from along the street
_GLANCES = list(itertools.product((-24, -12, 0, 12, 24), (0.03, 0.14, 0.3)))  # a turn, and a rise
_LANDMARK_WORTH, _TRUNK_COST = 2.5, 25.0
_TREE_LEVEL, _FAR_LEVEL = 0, 2


class Outlook(NamedTuple):
    worth: float
    stance: Stance


def _clutter(trunks: list[complex], stance: Stance) -> float:
    seen = (trunk / ahead_of(stance.heading_deg) for trunk in trunks)
    return _TRUNK_COST * any(2.0 * abs(one.imag) < one.real < _IN_THE_WAY_M for one in seen)


def _tiles_round(feet: Position, radius_m: float, level: int) -> list[TileKey]:
    around = Region.around(feet.world_cm, int(radius_m * CM_PER_M))
    return [TileKey(level, *cell) for cell in around.cells(TileKey(level, 0, 0).size_cm)]


class Scout:
    def __init__(self, city: City) -> None:
        self._city = city
        self._tile = Memo(city.mesher.tile, 64)
        self._is_landmark = Memo(self._holds_a_landmark, 4096)

    def best_view_from(self, point: complex) -> Outlook:
        feet, along_deg = nearest_pavement(self._city, point)
        pieces = [(self._tile(key), WHOLE) for key in _tiles_round(feet, _SIGHT_M, _FAR_LEVEL)]
        picker = Picker(pieces, self._city.design.dressing.palette)
        stances = (Stance(feet, (along_deg + turn_deg) % 360) for turn_deg in _TURNS_DEG)
        trunks = self._trunks_round(feet)
        views = (Outlook(self._worth(picker, one) - _clutter(trunks, one), one) for one in stances)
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
