"""Turning checked packs into the arrays that the engine reads."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from content import schema
from content.assets.library import AssetLibrary, Files
from content.blame import laid_to_mods
from content.clothes import wardrobe_of
from content.documents import Key, locate
from content.files import PackError
from content.fixed import facing, fixed_in, fixed_streets_of, point_cm
from content.interiors import interiors_of
from content.items import items_of
from content.mistakes import Mistakes
from content.packs import PackStack
from content.places import places_of
from content.start_rules import (
    BENCH,
    GARAGE,
    KERBSIDE,
    LOT,
    MONUMENT_RULES,
    SIGNBOARD,
    STAND_BY,
    START_RULES,
    TOWN_RULES,
    WATERFRONT_RULES,
    Candidate,
    for_district,
    for_landmark,
)
from content.towns import district_of, town_of
from content.traffic import traffic_of
from engine.city import Design
from engine.core.day import Day
from engine.core.hashing import text_key
from engine.core.materials import Markings, Species, Surface, Windows
from engine.grammar.keys import path_in
from engine.grammar.syntax import RuleError, suggestion
from engine.meshing.mesher import Dressing
from engine.meshing.planting import Planter
from engine.meshing.styles import Styles
from engine.world.covers import Cover
from engine.world.names import Vocabulary
from engine.world.rules import Landmark, Pattern, Rules, Use

_NO_START = f"has no rule '{LOT}', and none that is marked @StartRule"


def _copy_numbers(table: schema.Table, record: Any) -> None:
    """Copy a table's numbers into a record, turning metres into whole centimetres."""
    for name, value in table:
        if name.endswith("_m") and f"{name[:-1]}cm" in record.dtype.names:
            record[f"{name[:-1]}cm"] = round(value * 100)
        elif name in record.dtype.names and isinstance(value, int | float):
            record[name] = value


def _check_intensities(stack: PackStack) -> None:
    spans = [
        district.intensity for district in stack.settings.districts.values() if district.weight
    ]
    covered = 0.0
    for low, high in [*sorted(spans), (1.0, 1.0)]:
        if low > covered:
            raise stack.error(("districts",), f"none covers intensities from {covered} to {low}")
        covered = max(covered, high)


def _check_widths(stack: PackStack, mistakes: Mistakes) -> None:
    """Refuse a street wider than a main street, which it would reach across at its end."""
    widest_m = stack.settings.main_streets.width_m
    for name, district in stack.settings.districts.items():
        if district.weight and district.street_width_m > widest_m:
            key: Key = ("districts", name, "street_width_m")
            main_key = ("main_streets", "width_m")
            cause = f"should be at most {widest_m:g}, as set in {locate(stack.documents, main_key)}"
            if stack.last_set(key, main_key) == main_key:
                key, cause = main_key, f"should be at least {district.street_width_m:g}"
                cause += f", the street_width_m of the district '{name}'"
            mistakes.add(stack.error(key, cause))


def _check_main_canals(stack: PackStack, mistakes: Mistakes) -> None:
    if stack.settings.main_streets.canals and stack.settings.land.relief_m:
        key, relief = ("main_streets", "canals"), ("land", "relief_m")
        if stack.last_set(key, relief) == relief:
            mistakes.add(stack.error(relief, "should be 0, since the main streets are canals"))
        else:
            cause = f"needs relief_m = 0, which is set in {locate(stack.documents, relief)}"
            mistakes.add(stack.error(key, cause))


def _copy_landmark(name: str, landmark: schema.Landmark, record: Landmark) -> None:
    _copy_numbers(landmark, record)
    record.key, record.has_spot = text_key(name), landmark.at_m is not None
    record.width_cm, record.depth_cm = (round(side_m * 100) for side_m in landmark.size_m)
    record.min_intensity, record.max_intensity = landmark.intensity
    record.spot = point_cm(landmark.at_m or (0, 0))
    if landmark.heading_deg is not None:
        record.axis = facing(landmark.heading_deg) * 1j


def rules_of(stack: PackStack, mistakes: Mistakes) -> Rules:
    """Return only the layout's numbers, which need no rule file compiled."""
    with mistakes.noting():
        _check_intensities(stack)
    _check_widths(stack, mistakes)
    _check_main_canals(stack, mistakes)
    settings = stack.settings
    rules = Rules.new(
        district_count=len(settings.districts), landmark_count=len(settings.landmarks)
    )
    for index, (name, landmark) in enumerate(settings.landmarks.items()):
        _copy_landmark(name, landmark, rules.landmarks[index])
    _copy_numbers(settings.land, rules.land)
    _copy_numbers(settings.main_streets, rules.main)
    if settings.town is None:  # which has its own water
        _copy_numbers(settings.water, rules.water)
    # A border is a road, so the main streets that join it must be too.
    rules.main.canals &= not (settings.town or rules.water.river_spacing_cm)
    for index, district in enumerate(settings.districts.values()):
        record = rules.districts[index]
        _copy_numbers(district, record)
        record.min_intensity, record.max_intensity = district.intensity
        record.pattern = Pattern[district.pattern.upper()]
    return rules


def _surface(name: str, material: schema.Material) -> Surface:
    fields: dict[str, Any] = dict(material)
    fields["windows"] = material.windows and Windows(**dict(material.windows))
    fields["markings"] = material.markings and Markings(**dict(material.markings))
    fields["tree"] = material.tree and Species(**dict(material.tree))
    del fields["image"]
    return Surface(name, **fields)


def library_of(stack: PackStack, files: Files | None = None) -> AssetLibrary:
    """Return the stack's materials, with the rules and assets of `files` or else its own."""
    materials = stack.settings.materials
    named = (Surface(""), *(_surface(*one) for one in materials.items()))
    library = AssetLibrary(files or stack, named, stack.settings.water.quay_m)
    for number, (name, material) in enumerate(materials.items(), start=1):
        try:
            if material.image:
                library.set_image(number, material.image)
        except ValueError as error:
            cause = f"{error}; the material is drawn without it"
            library.warn(str(stack.error(("materials", name, "image"), cause)))
    return library


class _StyleResolver:
    def __init__(self, stack: PackStack, library: AssetLibrary, mistakes: Mistakes) -> None:
        self._stack, self._mistakes = stack, mistakes
        self._broken: set[str] = set()
        self._materials, self.rule_book = library.named, library.rule_book

    def styles(self) -> Styles:
        settings, styles = self._stack.settings, Styles.new()
        _copy_numbers(settings.main_streets, styles)
        styles.fixtures.spacing_cm = styles.furniture_spacing_cm
        styles.fixtures.main_has_traffic = settings.traffic.main_cars_per_km > 0
        styles.main_road = self._material(settings.main_streets, ("main_streets", "road"))
        styles.kerb = self._material(settings.main_streets, ("main_streets", "kerb"))
        styles.water, styles.quay, styles.bridge, styles.terrace = (
            self._material(settings.land, ("land", name))
            for name in ("water", "quay", "bridge", "terrace")
        )
        self._set_covers(styles)
        for index, (name, landmark) in enumerate(settings.landmarks.items()):
            styles.landmark_rules[index] = self._landmark_start(name, landmark)
            styles.landmark_is_draped[index] = landmark.follows_ground
        for index, (name, district) in enumerate(settings.districts.items()):
            style, key = styles.districts[index], ("districts", name)
            style.road = self._material(district, (*key, "road"))
            style.pavement = self._material(district, (*key, "pavement"))
            style.ground[:] = self._material(district, (*key, "ground"))
            style.ground[Use.PARK] = self._material(district, (*key, "park_ground"))
            style.ground[Use.SQUARE] = self._material(district, (*key, "square_ground"))
            style.lot_rule[:] = -1
            for use, rule in START_RULES.items():
                style.lot_rule[use] = self._start(name, rule)
            for use, rule in WATERFRONT_RULES.items() if settings.water.river_spacing_m else ():
                style.lot_rule[use] = self._start(name, rule)
            if settings.town and index == district_of(settings):
                rules = (self._start(name, one) for one in (*TOWN_RULES, *MONUMENT_RULES))
                style.footprint_rule, style.prism_rule, *style.mapped_rules[:] = rules
            style.furniture_rule = self._start(name, KERBSIDE)
            style.stand_by_rule = self._start(name, STAND_BY)
            style.signboard_rule = self._start(name, SIGNBOARD)
            style.garage_rule = self._start(name, GARAGE)
            style.bench_rule = self._start(name, BENCH)
            styles.fixtures.has_benches[index] = style.bench_rule >= 0
            styles.fixtures.has_traffic[index] = district.cars_per_km > 0
            if style.lot_rule[Use.BUILDING] < 0 and district.rules not in self._broken:
                cause = f"{path_in(district.rules)} {_NO_START}"
                self._mistakes.add(self._stack.error((*key, "rules"), cause))
        return styles

    def _set_covers(self, styles: Styles) -> None:
        settings = self._stack.settings
        styles.quay_m, styles.covers[:] = settings.water.quay_m, styles.bridge
        styles.covers[Cover.WATER], styles.covers[Cover.QUAY] = styles.water, styles.quay
        styles.covers[Cover.KERB] = styles.kerb
        if settings.town:
            for cover in Cover:
                if (name := cover.name.lower()) in schema.Town.model_fields:
                    styles.covers[cover] = self._material(settings.town, ("town", name))

    def _material(self, table: schema.Table, key: Key) -> int:
        name = getattr(table, str(key[-1]))
        if name not in self._materials:
            cause = f"no material '{name}'{suggestion(name, self._materials)}"
            self._mistakes.add(self._stack.error(key, cause))
        return self._materials.get(name, 0)

    def _start(self, district: str, rule: str) -> int:
        return self._first_of(for_district(self._stack.settings, district, rule))

    def _landmark_start(self, name: str, landmark: schema.Landmark) -> int:
        address = self._first_of(for_landmark(self._stack.settings, name))
        if address < 0 and landmark.rules not in self._broken:
            cause = _NO_START
            if landmark.start:
                known = self.rule_book.module(landmark.rules).names(rules=True)
                cause = f"has no rule '{landmark.start}' without parameters"
                cause += suggestion(landmark.start, known)
            key = ("landmarks", name, "start")
            self._mistakes.add(self._stack.error(key, f"{path_in(landmark.rules)} {cause}"))
        return address

    def _first_of(self, candidates: Sequence[Candidate]) -> int:
        for one in candidates:
            try:
                rule = None if one.file in self._broken else one.rule_in(self.rule_book)
                if rule and (address := self.rule_book.start_address(one.file, rule)) is not None:
                    return address
            except FileNotFoundError:
                self._mistakes.add(self._stack.error(one.setting, self._stack.lack_of(one.file)))
                self._broken.add(one.file)
            except (RuleError, PackError) as error:
                self._mistakes.add(error)
                self._broken.add(one.file)
        return -1


def load_design(packs: Sequence[str | Path] = ()) -> Design:
    """Read packs, by name or folder, over the default one. Raises `PackError`."""
    mistakes = Mistakes()
    return design_of(PackStack(packs, mistakes), mistakes)


def design_of(stack: PackStack, mistakes: Mistakes | None = None) -> Design:
    """Raise `PackError` for any mistake, including the `mistakes` already found in the stack."""
    mistakes = Mistakes() if mistakes is None else mistakes
    design = draft_design(stack, mistakes)
    mistakes.raise_any()
    return design


def draft_design(stack: PackStack, mistakes: Mistakes) -> Design:
    """If there are `mistakes`, the design returned is good only for finding more."""
    settings = stack.settings
    library = library_of(stack)
    for warning in stack.warnings:
        library.warn(warning)
    town = town_of(stack, mistakes)
    places = places_of(stack, library, mistakes, town)
    styles = _StyleResolver(stack, library, mistakes).styles()
    styles.places = places.rules
    vocabulary = Vocabulary(
        street_stems=settings.names.street_stems,
        place_stems=settings.names.place_stems,
        main_street_forms=settings.names.main_streets,
        street_forms=[district.street_names for district in settings.districts.values()],
        place_forms=[district.place_names for district in settings.districts.values()],
        canal_forms=settings.names.canals,
        embankment_forms=settings.names.embankments,
        bridge_forms=settings.names.bridges,
        river_forms=settings.names.rivers,
        lake_forms=settings.names.lakes,
        landmark_forms=[landmark.names for landmark in settings.landmarks.values()],
        fixed_streets={text_key(key): one.name for key, one in settings.fixed_streets.items()},
    )
    # Furniture is the last of the rules, so that it is what gives way at any limit on their size.
    interiors = interiors_of(stack, library, places)
    surfaces = tuple(library.surfaces)
    dressing = Dressing(library.rule_book, styles, library.palette, Planter(surfaces), places)
    rules, districts = rules_of(stack, mistakes), tuple(settings.districts)
    uses = tuple(district.use for district in settings.districts.values())
    landmarks, day = tuple(settings.landmarks), Day(60 * settings.land.day_minutes)
    traffic = traffic_of(stack, library, mistakes)
    items = items_of(stack, mistakes)
    if town:
        west, south, east, north = town.bounds
        rules.clearing.is_there = True
        rules.clearing.low, rules.clearing.high = complex(west, south), complex(east, north)
    mistakes.reword(lambda lines: laid_to_mods(lines, stack))
    return Design(
        rules,
        districts,
        uses,
        landmarks,
        vocabulary,
        surfaces,
        dressing,
        day,
        traffic,
        places,
        wardrobe_of(settings),
        interiors,
        items,
        town,
        fixed_streets=fixed_streets_of(settings),
        fixed_in=fixed_in(stack),
    )
