"""The names of streets and districts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from engine.core.hashing import mix, mix_point, text_key
from engine.core.memo import Memo
from engine.core.plane import dot, length, snap, unit
from engine.core.trig import cos_deg
from engine.world.layout import Layout
from engine.world.lots import Lot
from engine.world.outlines import Role
from engine.world.quarters import Street
from engine.world.region import Cell, Region
from engine.world.streets import main_streets
from engine.world.towns.town import Town

STEM_MARK = "{}"
_REMEMBERED_CELLS = 16
_ZONES_PER_ROW = 7


@dataclass(frozen=True)
class Vocabulary:
    """A name is a stem put into a form, such as "{} Street". Forms are listed by district."""

    street_stems: Sequence[str]
    place_stems: Sequence[str]
    main_street_forms: Sequence[str]
    street_forms: Sequence[Sequence[str]]
    place_forms: Sequence[Sequence[str]]
    canal_forms: Sequence[str]
    landmark_forms: Sequence[Sequence[str]]  # by kind
    embankment_forms: Sequence[str] = ("{} Embankment",)
    bridge_forms: Sequence[str] = ("{} Bridge",)
    river_forms: Sequence[str] = ("River {}",)
    lake_forms: Sequence[str] = ("Lake {}",)
    fixed_streets: Mapping[int, str] = field(default_factory=dict)  # whole names, by key


class Neighbourhood(NamedTuple):
    key: int
    centre: complex
    name: str


def _compose(key: int, stems: Sequence[str], forms: Sequence[str]) -> str:
    return forms[mix(key, 1) % len(forms)].replace(STEM_MARK, stems[mix(key, 0) % len(stems)])


def join_straightest(streets: Sequence[Street], min_cosine: float) -> dict[int, int]:
    """Map each street to the lowest key of the run that it makes with its continuations."""
    arms: dict[complex, list[tuple[int, complex]]] = defaultdict(list)
    for street in streets:
        for end, inner in (street.points[:2], street.points[:-3:-1]):
            arms[end].append((street.key, unit(inner - end)))
    runs = {street.key: [street.key] for street in streets}
    for meeting in arms.values():
        pairs = sorted((dot(a[1], b[1]), a[0], b[0]) for a, b in combinations(meeting, 2))
        taken: set[int] = set()
        for cosine, first, second in pairs:
            if -cosine >= min_cosine and taken.isdisjoint((first, second)):
                taken.update((first, second))
                run = list({*runs[first], *runs[second]})
                runs.update(dict.fromkeys(run, run))
    return {key: min(run) for key, run in runs.items()}


def _neighbourhoods_of(town: Town) -> list[Neighbourhood]:
    named = [(name, complex(*at)) for name, at in town.border.neighbourhoods]
    return [
        Neighbourhood(mix_point(text_key(name), at), at, name)
        for name, at in named or [(town.name, 0j)]
    ]


class Names:
    def __init__(self, layout: Layout, vocabulary: Vocabulary, town: Town | None = None) -> None:
        self._layout, self._town = layout, town
        self.real_neighbourhoods = _neighbourhoods_of(town) if town else []
        self._vocabulary = vocabulary
        self._cell_cm = int(layout.rules.land.naming_cell_cm)
        self._runs = Memo(self._find_runs, _REMEMBERED_CELLS)
        seed = int(layout.rules.seed)
        self._place_stems = sorted(vocabulary.place_stems, key=lambda one: mix(seed, text_key(one)))

    def of_street(self, street: Street) -> str:
        words = self._vocabulary
        if street.mapped and street.mapped.name:
            return street.mapped.name
        if street.role == Role.FIXED:
            return words.fixed_streets[street.name_key]
        if street.role in (Role.EMBANKMENT, Role.BRIDGE):
            forms = words.bridge_forms if street.role == Role.BRIDGE else words.embankment_forms
            return _compose(street.name_key, words.place_stems, forms)
        if street.mapped or not street.is_main:
            forms = words.canal_forms if street.is_canal else words.street_forms[street.district]
            return _compose(street.name_key, words.street_stems, forms)
        run = self._runs(self._cell_of(street)).get(street.key, street.key)
        return _compose(run, words.street_stems, words.main_street_forms)

    def of_water(self, point: complex) -> str | None:
        """Name the river or the great lake at a point, if it is between the embankments."""
        rules, words = self._layout.rules, self._vocabulary
        found = self._layout.rivers and self._layout.rivers.water_at(point)
        if not found:
            return None
        river, lake = found
        key = mix(int(rules.seed), river)
        if lake is not None:
            return _compose(mix(key, lake), words.place_stems, words.lake_forms)
        # Forms are dealt out in turn, so that no two neighbours are namesakes.
        form = words.river_forms[(mix(int(rules.seed), 0) + river) % len(words.river_forms)]
        return _compose(key, words.place_stems, [form])

    def of_landmark(self, lot: Lot) -> str:
        words = self._vocabulary
        return _compose(int(lot.key), words.place_stems, words.landmark_forms[lot.landmark])

    def of_place(self, point: complex) -> str:
        return self.neighbourhood_at(point).name

    def neighbourhood_at(self, point: complex) -> Neighbourhood:
        if self._town and self._town.covers(point):
            return min(self.real_neighbourhoods, key=lambda one: length(one.centre - point))
        zone, words = self._layout.zone_at(point), self._vocabulary
        # Stems are dealt out in turn, so that no two neighbours are namesakes.
        cell = snap(zone.centre * (1.0 / self._layout.rules.land.zone_cm))
        turn = int(cell.real) + _ZONES_PER_ROW * int(cell.imag)
        stem = self._place_stems[turn % len(self._place_stems)]
        name = _compose(int(zone.key), [stem], words.place_forms[zone.district])
        return Neighbourhood(int(zone.key), complex(zone.centre), name)

    def _cell_of(self, street: Street) -> Cell:
        start = street.points[0]
        return int(start.real) // self._cell_cm, int(start.imag) // self._cell_cm

    def _find_runs(self, cell: Cell) -> dict[int, int]:
        """A name stops at the border of its cell; else it could depend on streets without end."""
        outlines = self._layout.outlines_in(Region.of_cell(cell, self._cell_cm))
        streets = {
            street.key: street
            for outline in outlines
            for street in main_streets(outline)
            if self._cell_of(street) == cell and street.role == Role.STREET
        }
        min_cosine = cos_deg(self._layout.rules.land.name_bend_deg)
        return join_straightest(list(streets.values()), min_cosine)
