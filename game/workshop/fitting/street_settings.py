"""A pack's street settings: those read off a real map, and those left to fit."""

import math
from typing import NamedTuple

import numpy as np

from game.workshop.fitting.similarity import Sample
from game.workshop.survey.statistics import Floats, chords

Table = dict[str, float | int | str | list[float]]

# Each pattern takes its buildings, materials and names from a district of the default pack.
DISTRICT_OF = {"grid": "midtown", "organic": "old_town", "suburban": "suburb"}
_START_BLOCKS = {"grid": (0.95, 1.25), "organic": (2, 3), "suburban": (0.8, 1.3)}  # in even blocks
_GRID_SQUARE_CORNERS = 0.4
_EVEN_SPREAD = 0.4  # a share of the mean length
_SUBURB_SEGMENTS_KM2 = 100
_SUBURB_DEAD_ENDS = 0.25
_CLUSTERED_SHARE = 0.58  # the mean length, over the side of an even grid's blocks
_THINNING = ("block_length_m", "block_width_m", "missing_share", "infill_m")
_ONE_GRID_ENTROPY, _PATCHWORK_ENTROPY = 2.2, 3.2


class Parameter(NamedTuple):
    """A parameter is a setting to fit, with a value for each of two starts. Scales go by logs."""

    low: float
    high: float
    starts: tuple[float, float]
    is_scale: bool = False

    @classmethod
    def share(cls, first: float, second: float) -> "Parameter":
        return cls(0, 1, (_within(first, 0.05, 0.9), _within(second, 0.05, 0.9)))

    @classmethod
    def scale(cls, first: float, second: float, room: float) -> "Parameter":
        return cls(min(first, second) / room, max(first, second) * room, (first, second), True)

    def value(self, position: float) -> float:
        if self.is_scale:
            return float(self.low * (self.high / self.low) ** position)
        return self.low + (self.high - self.low) * position

    def position(self, value: float) -> float:
        if self.is_scale:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


class Streets(NamedTuple):
    land: Table
    main_streets: Table
    district: Table


def _within(value: float, low: float, high: float) -> float:
    return float(min(max(value, low), high))


def pattern_of(real: Sample) -> str:
    figures = real.figures
    if figures.segments_km2 < _SUBURB_SEGMENTS_KM2 and figures.dead_end > _SUBURB_DEAD_ENDS:
        return "suburban"
    return "grid" if figures.square_corners > _GRID_SQUARE_CORNERS else "organic"


def _is_even(real: Sample) -> bool:
    return real.figures.straight_sd_m < _EVEN_SPREAD * real.figures.straight_mean_m


def _even_block_m(real: Sample) -> float:
    """Return the side of the blocks of a square grid that is as dense as the map."""
    return 1000 * math.sqrt(2 / real.figures.segments_km2)


def _sides_m(real: Sample) -> tuple[float, float]:
    """Return the usual length of a segment along the map's bearing, and across it."""
    turned = chords(real.network) * np.exp(1j * math.radians(real.figures.bearing_deg))
    is_across = np.abs(turned.real) > np.abs(turned.imag)
    along, across = (
        float(np.median(np.abs(turned[way]))) if way.any() else real.figures.straight_mean_m
        for way in (~is_across, is_across)
    )
    return max(along, 1), max(across, 1)


def _parameters(real: Sample, pattern: str, block_m: float, aspect: float) -> dict[str, Parameter]:
    """One start has a fine pattern with clearings; the other a coarse one with side streets."""
    figures = real.figures
    # Segments fall short of an even grid's where they crowd together and leave other ground open.
    openness = _within(1 - figures.straight_mean_m / _even_block_m(real), 0, 0.5)
    start_blocks = _START_BLOCKS["grid" if _is_even(real) else pattern]
    fine, coarse = (blocks * block_m for blocks in start_blocks)
    missing = {
        "grid": (1.2 * openness, 0.4 * openness),
        "organic": (0.1, 0),
        "suburban": (0.9, 0.5),
    }
    variety = 1.5 * figures.straight_sd_m / figures.straight_mean_m - 0.15
    cul_de_sacs, stretch = 2 * figures.dead_end - 0.3, math.sqrt(aspect)
    parameters = {
        "block_length_m": Parameter.scale(fine * stretch, coarse * stretch, 1.7),
        "block_width_m": Parameter.scale(fine / stretch, coarse / stretch, 1.5),
        "block_variety": Parameter.share(variety, variety),
        "width_variety_share": Parameter.share(0.2 + 4 * openness, 0.9),
        "missing_share": Parameter(0, min(missing[pattern][0] + 0.35, 1), missing[pattern]),
        "missing_clumping": Parameter.share(0.85, 0.6),
        "cul_de_sac_share": Parameter.share(cul_de_sacs, cul_de_sacs),
        "infill_m": Parameter.scale((3 if pattern == "grid" else 2) * block_m, 2.2 * block_m, 2.5),
        "infill_variety": Parameter.share(4 * openness, 0.9),
    }
    if figures.straight_mean_m < _CLUSTERED_SHARE * _even_block_m(real):
        # Clusters in open country need a fine pattern, and nothing at all in its clearings.
        fine = _within(0.8 * figures.straight_mean_m, 50, 300)
        parameters |= {
            "block_length_m": Parameter.scale(fine * stretch, coarse * stretch, 1.3),
            "block_width_m": Parameter.scale(fine / stretch, coarse / stretch, 1.3),
            "missing_share": Parameter(0.3, 1, (1 - 0.8 * (fine / block_m) ** 2, 0.5)),
            "missing_clumping": Parameter(0.5, 1, (1, 0.6)),
            "cul_de_sac_share": Parameter(0, 1, (0.05, _within(cul_de_sacs, 0.05, 0.9))),
            "infill_m": Parameter.scale(4 * block_m, 2.2 * block_m, 2),
        }
    return parameters


class StreetSettings:
    """This turns a position, from 0 to 1 on each parameter, into settings."""

    def __init__(self, real: Sample) -> None:
        self.pattern = pattern_of(real)
        self._figures = real.figures
        block_m, side_m = _within(_even_block_m(real), 50, 300), 2 * real.radius_m
        # With a whole number of clearings across the map's area, such areas are all about as dense.
        self._avenue_m = round(_within(side_m / max(round(side_m / (4.2 * block_m)), 1), 400, 1200))
        # No segment is shorter than the clearance, and the clearance limits a street's width.
        short_m = float(np.percentile(real.lengths_m, 10))
        self._clearance_m = round(_within(short_m, 17, 30))
        # An even town's streets must not be cut into short pieces.
        self._least_gap_m = round(min(short_m, 0.7 * block_m, 120)) if _is_even(real) else 0
        along_m, across_m = _sides_m(real)
        self._is_crosswise = across_m > along_m
        aspect = _within(max(along_m / across_m, across_m / along_m), 1.5, 4)
        self._parameters = _parameters(
            real, self.pattern, block_m, aspect if self.pattern == "grid" else 1.5
        )

    @property
    def starts(self) -> Floats:
        return np.array([[*map(one.position, one.starts)] for one in self._parameters.values()]).T

    def extreme(self, position: Floats, *, densest: bool) -> Floats:
        """Return a position with each parameter that thins the streets out at one end."""
        thins = [name in _THINNING for name in self._parameters]
        return np.where(thins, float(not densest), position)

    def streets(self, position: Floats) -> Streets:
        parameters = zip(self._parameters.items(), position.tolist(), strict=True)
        fitted = {name: parameter.value(place) for (name, parameter), place in parameters}
        avenue_m = self._avenue_m
        district = self._district(fitted, avenue_m)
        return Streets(self._land(avenue_m), self._main_streets(avenue_m), district)

    def _land(self, avenue_m: float) -> Table:
        """Bearings that are all alike mean one grid; the more they vary, the more patches."""
        span = _PATCHWORK_ENTROPY - _ONE_GRID_ENTROPY
        disorder = _within((self._figures.entropy - _ONE_GRID_ENTROPY) / span, 0, 1)
        return {
            "zone_m": round(20_000 * (1500 / 20_000) ** disorder, -2),
            "bearing_deg": round(self._figures.bearing_deg + 90 * self._is_crosswise, 1),
            "bearing_range_deg": 0,
            "zone_turn_deg": round(25 * disorder),
            "crosswise_share": round(disorder / 2, 2),
            "avenue_spacing_m": avenue_m,
            "flow_scale_m": 5 * avenue_m,
            "flow_warp": round(0.45 * disorder, 2),
        }

    def _main_streets(self, avenue_m: float) -> Table:
        cell_m = round(_within(1.6 * avenue_m, 700, 1200))
        return {
            "cell_m": cell_m,
            "width_m": round(_within(self._clearance_m * 0.3 + 4, 9, 13)),
            "pavement_m": round(self._clearance_m * 0.1 + 0.7, 1),
            "edge_margin_m": round(_within(avenue_m / 20, 30, 60)),
            "clearance_m": round(_within(avenue_m / 10, 50, 120)),
            "min_angle_deg": 45,
            "interface_gap_m": round(avenue_m / 5),
            "crossing_angle_deg": 24,
            "junction_spacing_m": round(avenue_m / 6),
            "segment_m": round(avenue_m / 4),
            "mouth_spacing_m": max(math.ceil(cell_m / 25), self._least_gap_m),
            "bend_cost": 9,
            "off_axis_cost": 1.5,
            "off_avenue_cost": 2.5,
            "join_cost": 5,
        }

    def _district(self, fitted: dict[str, float], avenue_m: float) -> Table:
        length_m = round(_within(fitted["block_length_m"], 45, 400), 1)
        width_m = round(_within(fitted["block_width_m"], 45, 400), 1)
        # A street with its pavements may be half the clearance.
        pavement_m = math.floor(self._clearance_m * 0.92) / 10
        winds = self.pattern != "grid"
        excess = self._figures.circuity_per_segment - 1
        return {
            "intensity": [0, 1],
            "weight": 1,
            "pattern": self.pattern,
            "block_length_m": length_m,
            "block_width_m": width_m,
            "block_variety": round(fitted["block_variety"], 3),
            "width_variety_share": round(fitted["width_variety_share"], 3),
            "blocks_along": round(_within(1.25 * avenue_m / length_m, 2, 20)),
            "blocks_across": round(_within(1.25 * avenue_m / width_m, 2, 20)),
            "main_km_per_km2": 0,
            "tortuosity": round(1 + _within(excess / (3 if winds else 10), 0, 0.04), 3),
            "street_width_m": round(self._clearance_m / 2 - 2 * pavement_m - 0.1, 1),
            "pavement_m": pavement_m,
            "clearance_m": max(
                self._clearance_m, min(self._least_gap_m, int(0.6 * min(length_m, width_m)))
            ),
            "warp": round(_within(5 * excess, 0.1, 0.6), 2) if winds else 0,
            "warp_blocks": 1.5,
            "missing_share": round(fitted["missing_share"], 3),
            "missing_clumping": round(fitted["missing_clumping"], 3),
            "cul_de_sac_share": round(fitted["cul_de_sac_share"], 3),
            "infill_m": round(_within(fitted["infill_m"], 0, 2000), 1),
            "infill_variety": round(fitted["infill_variety"], 3),
            "park_quarter_share": 0,
        }
