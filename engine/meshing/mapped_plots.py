"""The plots of a real town's buildings: one for each, with its parts, its tenants and its doors."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

import engine.world.town_records as records
from engine.core.hashing import chance
from engine.core.plane import CM_PER_M
from engine.core.slopes import height_at
from engine.core.structs import dtype_of, table
from engine.grammar.program import Selector
from engine.grammar.state import (
    MAX_PLOT_PARTS,
    MAX_TENANTS,
    NO_WORD,
    Footing,
    Machine,
    Plot,
    PlotCorner,
    PlotPart,
)
from engine.meshing.canvas import GroundCanvas
from engine.meshing.doorways import doorways_near
from engine.meshing.plots import Plots
from engine.meshing.styles import Detail, Style
from engine.world.kinds import PlaceDesign
from engine.world.lots import MAX_LOT_CORNERS, MAX_LOTS
from engine.world.names import STEM_MARK
from engine.world.quarters import Mapped, Quarter
from engine.world.terrain import KERB_HEIGHT_M
from engine.world.towns.volumes import drawn_parts, looks_of
from engine.world.towns.walls import Outlook, walls_of

_LARGE_CM = 4500.0  # a building that reaches further from its anchor is drawn square by square
_OVERHANG_CM = 600.0  # how far from a part of one its rules may draw
_MOST_CORNERS = 512  # that the rules can fill; a part's smallest courtyards give way
_ROLES = np.array(  # by `Outlook`
    [Selector.STREET_BACK, Selector.STREET_SIDE, Selector.STREET_FRONT, Selector.STREET_FRONT]
)


def tenants_of(mapped: Mapped, design: PlaceDesign) -> dict[str, list[records.Place]]:
    """Return the places that have signs and entrances, by their buildings' ids."""
    tenants: dict[str, list[records.Place]] = {one.id: [] for one in mapped.buildings}
    for place in mapped.places:
        own = tenants.get(place.building)
        if own is not None and len(own) < MAX_TENANTS and place.kind in design.trade_numbers:
            own.append(place)
    return tenants


def _area_m2(ring: Sequence[int]) -> float:
    points = [*zip(ring[::2], ring[1::2], strict=True)]
    return sum(a * d - b * c for (a, b), (c, d) in pairwise([*points, points[0]])) / 2e4


def _rings(part: records.Part) -> list[list[int]]:
    rings = [part.rings[0], *sorted(part.rings[1:], key=_area_m2)]
    totals = accumulate(len(one) // 2 for one in rings)
    return [one for one, total in zip(rings, totals, strict=True) if total <= _MOST_CORNERS]


def _boxes(points: NDArray[Any], firsts: NDArray[Any]) -> NDArray[np.float64]:
    pairs = np.column_stack([points.real, points.imag])
    return np.hstack([np.minimum.reduceat(pairs, firsts), np.maximum.reduceat(pairs, firsts)])


class MappedPlots:
    """All those of one quarter that has buildings, ready to be copied into a batch."""

    def __init__(self, quarter: Quarter, mapped: Mapped, design: PlaceDesign, style: Style) -> None:
        lots, volumes = table(quarter.lots), [drawn_parts(one) for one in mapped.buildings]
        ringed = ((part, _rings(part)) for own in volumes for part in own)
        walls = walls_of(ringed, quarter.origin, quarter.blocks, quarter.sides)
        self._anchors, counts = lots["anchor"], np.array([*map(len, volumes)])
        self._owners = np.repeat(np.arange(len(lots)), counts)
        self._parts = self._described(mapped, volumes, design)
        self._parts["corner_count"] = corner_counts = np.bincount(walls["volume"])
        self._corners = table(PlotCorner.rows(len(walls)))
        offsets = walls["start"] - self._anchors[self._owners[walls["volume"]]]
        self._corners["point"] = (offsets.view(float) / CM_PER_M).view(complex)
        self._corners["role"] = _ROLES[walls["outlook"]]
        self._corners["ends_ring"] = walls["ends_ring"]
        first_corners, first_parts = (
            corner_counts.cumsum() - corner_counts,
            counts.cumsum() - counts,
        )
        self._boxes, firsts = _boxes(walls["start"], first_corners), first_corners[first_parts]

        self._plots = plots = table(Plot.rows(len(lots)))
        plots["address"], plots["stand_by_address"] = style.footprint_rule, style.prism_rule
        plots["signboard_address"] = style.signboard_rule
        plots["key"], plots["intensity"] = lots["key"], lots["intensity"]
        plots["block_random"] = [chance(key, 1) for key in lots["block_key"].tolist()]
        plots["footing"], plots["kerb_m"] = Footing.STILTS, KERB_HEIGHT_M
        plots["is_clipped"] = abs(_boxes(offsets, firsts)).max(axis=1) > _LARGE_CM
        is_main = walls["outlook"] == Outlook.MAIN_STREET
        plots["on_main_street"] = np.logical_or.reduceat(is_main, firsts)
        tenants = tenants_of(mapped, design)
        for number, own in enumerate(np.split(walls, firsts[1:])):
            building = mapped.buildings[number]
            self._let(number, building, tenants[building.id], own, quarter.origin, design)

    @staticmethod
    def _described(
        mapped: Mapped, volumes: Sequence[Sequence[records.Part]], design: PlaceDesign
    ) -> NDArray[Any]:
        rows = []
        for building, own in zip(mapped.buildings, volumes, strict=True):
            whole = max(one.height_m for one in own), sum(map(_area_m2, building.whole.rings))
            for number, one in enumerate(own):
                sizes = one.height_m, one.base_m, one.levels, one.roof_m, *whole
                roof = one.roof if one.roof != "flat" or one.is_surely_flat else ""
                texts = roof, *looks_of(building, one), building.kind
                words = [design.word_numbers.get(text, NO_WORD) for text in texts]
                rows.append((number, 0, 0, sizes, words))
        return np.array(rows, dtype_of(PlotPart))

    def _let(
        self,
        number: int,
        building: records.Building,
        places: Sequence[records.Place],
        walls: NDArray[Any],
        origin: complex,
        design: PlaceDesign,
    ) -> None:
        """Give a plot its tenants and its doors. A place that is a whole building has its door."""
        plot, words, points = self._plots[number], design.word_numbers, []
        plot["tenant_count"], plot["doorways"]["part"] = len(places), -1
        for k, place in enumerate(places):
            trade = design.trade_numbers[place.kind]
            name = words.get(place.name, words[place.kind])
            plot["tenants"][k] = trade, words[STEM_MARK], name, name, 0j, math.inf
            points.append(complex(*place.at) - origin)
        front = sum(records.points_in(building.whole.rings[0][:4])) / 2 - origin
        is_whole = any(
            design.rules.kinds[design.trade_numbers[one.kind]].is_whole for one in places
        )
        has_own = not (places and (is_whole or building.whole.levels == 1))
        doorways = doorways_near([*points, *[front] * has_own], walls)
        for k, one in zip([*range(len(places)), MAX_TENANTS], doorways, strict=False):
            point = (one.point - complex(self._anchors[number])) * (1.0 / CM_PER_M)
            plot["doorways"][k] = point, one.heading, one.volume - walls["volume"][0]

    def add(
        self, canvas: GroundCanvas, machine: Machine, out: Plots, lots: NDArray[np.intp] | None
    ) -> None:
        """Add some lots' plots, in that order; or else those that `canvas.patch` draws."""
        patch = canvas.patch
        if lots is None:
            parts = self._parts_in(complex(patch.south_west), float(patch.size_cm))
        else:
            owned = (np.flatnonzero(self._owners == one) for one in lots)
            parts = np.concatenate([np.zeros(0, np.intp), *owned])
        counts = self._parts["corner_count"][parts]
        room = min(MAX_PLOT_PARTS - out.part_count, MAX_LOTS - out.count)
        parts = parts[counts.cumsum() <= MAX_LOT_CORNERS - out.corner_count][:room]
        if len(parts):
            self._copy(parts, canvas, machine, out)

    def _parts_in(self, south_west: complex, size_cm: float) -> NDArray[np.intp]:
        low = np.array([south_west.real, south_west.imag])
        within = np.column_stack([self._anchors.real, self._anchors.imag]) - low
        is_owned = ((within >= 0) & (within < size_cm)).all(axis=1)[self._owners]
        gaps_cm = np.maximum(self._boxes[:, :2] - low - size_cm, low - self._boxes[:, 2:])
        is_near = gaps_cm.max(axis=1) < _OVERHANG_CM
        return np.flatnonzero(np.where(self._plots["is_clipped"][self._owners], is_near, is_owned))

    def _copy(
        self, chosen: NDArray[np.intp], canvas: GroundCanvas, machine: Machine, out: Plots
    ) -> None:
        parts, owners, patch = self._parts[chosen], self._owners[chosen], canvas.patch
        counts, ends = parts["corner_count"], self._parts["corner_count"].cumsum()[chosen]
        corners = self._corners[np.repeat(ends - counts.cumsum(), counts) + np.arange(counts.sum())]
        parts["first_corner"] = out.corner_count + counts.cumsum() - counts
        firsts = np.flatnonzero(np.diff(owners, prepend=-1))
        plots, anchors = self._plots[owners[firsts]], self._anchors[owners[firsts]] - patch.origin
        plots["first_part"] = out.part_count + firsts
        plots["part_count"] = np.diff(firsts, append=len(parts))
        plots["anchor"][:, 0] = anchors.real / CM_PER_M
        plots["anchor"][:, 1] = anchors.imag / CM_PER_M
        first = complex(*plots["anchor"][0, :2])
        plots["anchor"][:, 2] = height_at(canvas.slopes, first) + KERB_HEIGHT_M  # a town is level
        if patch.detail != Detail.NEAR:
            plots["signboard_address"] = -1
        if patch.detail == Detail.FAR:
            plots["tenant_count"] = 0
        table(out.items)[out.count :][: len(plots)] = plots
        table(out.is_building)[out.count :][: len(plots)] = True
        table(out.corners)[out.corner_count :][: len(corners)] = corners
        table(machine.parts)[out.part_count :][: len(parts)] = parts
        out.count += len(plots)
        out.corner_count += len(corners)
        out.part_count += len(parts)
