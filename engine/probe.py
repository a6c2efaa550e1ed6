"""The digest that tells one city from another. Worlds store it, and it names notebooks.

It reads only what no release may change: streets, lots, names and the land. It makes no mesh and
runs no building rule. Each field is listed here by name, so a new one elsewhere does not alter it.
A new layout key must be added so that its default leaves the digest as it is.
"""

import hashlib
import json
from collections.abc import Iterator
from typing import Any
from weakref import WeakKeyDictionary

from engine.city import City
from engine.core.hashing import key_id
from engine.core.structs import table
from engine.world.quarters import Quarter
from engine.world.region import Region
from engine.world.streets import main_streets, minor_streets

_SAMPLED = Region.around(0j, 10_000)
_LAND = """
    ground_level_cm relief_cm hill_cm zone_cm intensity_scale_cm origin_intensity avenue_spacing_cm
    flow_scale_cm flow_warp bearing_deg bearing_range_deg zone_turn_deg crosswise_share
    naming_cell_cm name_bend_deg lot_radius_cm"""
_MAIN_STREETS = """
    cell_cm width_cm pavement_cm edge_margin_cm clearance_cm min_angle_deg interface_gap_cm
    crossing_angle_deg junction_spacing_cm segment_cm mouth_spacing_cm bend_cost off_axis_cost
    off_avenue_cost join_cost canals"""
_DISTRICT = """
    min_intensity max_intensity weight pattern block_length_cm block_width_cm block_variety
    width_variety_share blocks_along blocks_across main_km_per_km2 tortuosity street_width_cm
    pavement_cm clearance_cm warp warp_blocks missing_share missing_clumping cul_de_sac_share
    infill_cm infill_variety lot_width_cm lot_depth_cm lot_variety min_lot_cm park_quarter_share
    park_share square_share parking_share canal_share lake_share"""
_LANDMARK = "key width_cm depth_cm spacing_cm min_intensity max_intensity has_spot spot"
_WATER = """
    river_spacing_cm river_width_cm meander_cm bearing_deg bridge_spacing_cm lake_spacing_cm
    lake_length_cm lake_width_cm hillside_cm hillside_width_cm"""
_samples: WeakKeyDictionary[City, bytes] = WeakKeyDictionary()  # a start asks several times


def probe_of(city: City) -> bytes:
    """The settings show a difference anywhere in the city, and the sample one in the generator."""
    return _digest([_layout_settings(city), sample_digest(city).hex()])


def sample_digest(city: City) -> bytes:
    """Digest the seed, and the streets, lots and names that it gives within 100 m of the origin."""
    if city not in _samples:
        quarters = city.layout.quarters_in(_SAMPLED)
        streets = sorted({street for one in quarters for street in _streets(city, one)})
        lots = sorted(lot for one in quarters for lot in _lots(one))
        _samples[city] = _digest([city.seed, city.names.of_place(0j), streets, lots])
    return _samples[city]


def _digest(value: object) -> bytes:
    return hashlib.sha256(json.dumps(value).encode()).digest()


def _numbers(record: Any, fields: str) -> list[object]:
    values = (record[name].item() for name in fields.split())
    return [_whole_cm([one]) if isinstance(one, complex) else one for one in values]


def _whole_cm(points: Any) -> tuple[tuple[int, int], ...]:
    return tuple((int(point.real), int(point.imag)) for point in points)


def _layout_settings(city: City) -> list[object]:
    rules, words = city.layout.rules, city.design.vocabulary
    districts = [
        [_numbers(rules.districts[k], _DISTRICT), words.street_forms[k], words.place_forms[k]]
        for k in range(rules.district_count)
        if rules.districts[k].weight  # or else the district is nowhere
    ]
    landmarks = [
        [_numbers(rules.landmarks[k], _LANDMARK), words.landmark_forms[k]]
        + ([repr(complex(rules.landmarks[k].axis))] if rules.landmarks[k].axis else [])
        for k in range(rules.landmark_count)
        if rules.landmarks[k].spacing_cm or rules.landmarks[k].has_spot
    ]
    names = words.street_stems, words.place_stems, words.main_street_forms, words.canal_forms
    land, main = _numbers(rules.land, _LAND), _numbers(rules.main, _MAIN_STREETS)
    settings: list[object] = [land, main, districts, landmarks, names]
    if rules.water.river_spacing_cm:
        forms = words.embankment_forms, words.bridge_forms, words.river_forms, words.lake_forms
        settings.append([_numbers(rules.water, _WATER), *forms])
    for key, *ends in city.design.fixed_streets:
        settings.append([key, _whole_cm(ends), words.fixed_streets[key]])
    return [*settings, city.design.town.digest] if city.design.town else settings


def _streets(city: City, quarter: Quarter) -> Iterator[tuple[Any, ...]]:
    for street in (*main_streets(quarter.outline), *minor_streets(quarter)):
        if Region.bounding(street.points).touches(_SAMPLED):
            kind = street.is_main, street.is_canal
            yield key_id(street.key), city.names.of_street(street), kind, _whole_cm(street.points)


def _lots(quarter: Quarter) -> Iterator[tuple[Any, ...]]:
    corners = (table(quarter.lot_corners)["point"] + quarter.origin).tolist()
    lots = table(quarter.lots)[["key", "use", "anchor", "first_corner", "corner_count"]]
    for key, use, anchor, first, count in lots.tolist():
        if Region.around(anchor + quarter.origin, 0).touches(_SAMPLED):
            yield key_id(key), use, _whole_cm(corners[first : first + count])
