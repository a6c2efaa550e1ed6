"""Turning a pack's `[places]` into the kinds, the words and the looks that the engine reads."""

import contextlib
import re
import tomllib
from collections.abc import Mapping, Sequence
from itertools import accumulate

from pydantic import ValidationError

from content import schema
from content.assets.library import AssetLibrary
from content.layers import settings_of
from content.mistakes import Mistakes
from content.packs import PackStack
from engine.core.hashing import text_key
from engine.core.materials import Colour
from engine.grammar.assets import Cutout
from engine.grammar.compiling.signage import TradeLook
from engine.grammar.keys import owner_in
from engine.grammar.program import MAX_CHARACTERS, MAX_WORDS
from engine.world.kinds import Hours, Kind, PlaceDesign
from engine.world.names import STEM_MARK
from engine.world.premises import MAX_KINDS, KindRule, PlaceRules
from engine.world.rules import Use
from engine.world.towns.town import Town

_OPEN_FORMS = {"park": ["{} Park"], "square": ["{} Square"]}  # for a default pack without places
_USUAL_COLOURS = ("#7a2a28", "#23493c", "#233a5c", "#2a2a2c", "#5a2c48", "#2f6f78")
_USUAL_WINDOW = "assets/windows/supermarket.png"
_DIALOGUE = "guide/dialogue.toml"
_NAMES_TABLE = re.compile(r"^\s*\[names\]\s*$.*?(?=^\[|\Z)", re.MULTILINE | re.DOTALL)


def _guides_forms(stack: PackStack) -> dict[str, list[str]]:
    """Older packs name their parks and squares in their dialogue, whose own reader checks it."""
    forms = {}
    for key in stack.lookup.guide_keys(_DIALOGUE):
        with contextlib.suppress(FileNotFoundError, ValueError):
            pack, file = stack.lookup.find(key)
            table = _NAMES_TABLE.search(pack.text(file))
            for kind, own in tomllib.loads(table[0])["names"].items() if table else ():
                if kind in _OPEN_FORMS and isinstance(own, list) and own:
                    forms[kind] = list(map(str, own))
    return forms


def _dropped(stack: PackStack, names: Sequence[str]) -> dict[str, schema.Place]:
    """Describe kinds that the packs lack as the last pack that had them did."""
    found: dict[str, schema.Place] = {}
    layers = [one._replace(is_superseded=False) for one in stack.layers]
    for count in range(len(layers) - 1, 0, -1):
        if lacking := [name for name in names if name not in found]:
            tables = settings_of(layers[:count], Mistakes()).data.get("places", {})
            for name in lacking:
                with contextlib.suppress(KeyError, TypeError, ValidationError):
                    found[name] = schema.Place.model_validate(tables[name])
    plain = schema.Place(names=["{}"])
    return {name: found.get(name, plain).model_copy(update={"weight": 0.0}) for name in names}


def _tables(stack: PackStack, real: Sequence[str]) -> dict[str, schema.Place]:
    """The generated city's kinds come first, so that a real town's do not renumber them."""
    given = stack.settings.places
    generated = {name: one for name, one in given.items() if one.weight}
    lacking = [name for name in real if name not in given and name not in _OPEN_FORMS]
    return (
        generated | {name: given[name] for name in real if name in given} | _dropped(stack, lacking)
    )


def _kinds(
    stack: PackStack, tables: Mapping[str, schema.Place], real: Sequence[str]
) -> dict[str, Kind]:
    settings, older = stack.settings, _guides_forms(stack)
    streets, kinds = tuple(settings.names.street_stems), {}
    for name, place in tables.items():
        land = Use[place.land.upper()]
        shops = settings.names.shop_stems if land == Use.BUILDING else ()
        kinds[name] = Kind(
            name,
            place.label or name.replace("_", " "),
            tuple(place.words),
            place.group,
            Hours(*place.hours),
            land,
            tuple(older.get(name, place.names)),
            tuple(place.stems or shops or streets),
            place.weight,
        )
    for name, forms in _OPEN_FORMS.items():
        if name not in settings.places and not any(
            one.land.name == name.upper() for one in kinds.values()
        ):
            land, own = Use[name.upper()], tuple(older.get(name, forms))
            kinds[name] = Kind(name, name, group="outdoors", land=land, forms=own, stems=streets)
        elif name in real and name not in kinds:
            kinds[name] = Kind(name, name, group="outdoors", land=Use[name.upper()], weight=0.0)
    for name in settings.landmarks:
        kinds.setdefault(name, Kind(name, name.replace("_", " "), land=Use.LANDMARK))
    return kinds


def _hex(colour: Colour) -> str:
    return "#" + bytes(round(255 * share) for share in colour).hex()


class _Words:
    """One list, in which a run that several kinds share stands once."""

    def __init__(self) -> None:
        self.all: list[str] = []
        self._firsts: dict[tuple[str, ...], int] = {}

    def run_of(self, words: Sequence[str]) -> tuple[int, int]:
        if (run := tuple(words)) not in self._firsts:
            self._firsts[run] = len(self.all)
            self.all += run
        return self._firsts[run], len(run)

    def add_while_there_is_room(self, words: Sequence[str]) -> None:
        letters = accumulate(map(len, words), initial=sum(map(len, self.all)))
        count = sum(total <= MAX_CHARACTERS for total in letters) - 1
        self.all += words[: max(min(count, MAX_WORDS - len(self.all)), 1)]


def _window(stack: PackStack, library: AssetLibrary, name: str, place: schema.Place) -> Cutout:
    setting = "places", name, "window"
    if place.window == "" or (place.window is None and place.whole):
        return Cutout()
    for reference in dict.fromkeys([place.window or _USUAL_WINDOW, _USUAL_WINDOW]):
        try:
            return library.shop_window(
                reference if owner_in(reference) else library.find(reference, "")
            )
        except ValueError as error:
            if reference == place.window and name in stack.settings.places:
                library.warn(str(stack.error(setting, f"{error}; plain shelves stand in")))
    return Cutout()


def _copy_rule(stack: PackStack, place: schema.Place, rule: KindRule) -> None:
    is_in = (not place.districts or name in place.districts for name in stack.settings.districts)
    rule.districts = sum(flag << number for number, flag in enumerate(is_in))
    rule.districts *= place.weight > 0  # only a real town has it
    rule.weight, rule.is_whole = place.weight, place.whole
    rule.min_intensity, rule.max_intensity = place.intensity


def places_of(
    stack: PackStack, library: AssetLibrary, mistakes: Mistakes, town: Town | None = None
) -> PlaceDesign:
    """This also tells the library's rules of them, so call it before any is compiled.

    The kinds that a real town has stay, whatever the packs remove.
    """
    real = town.place_kinds if town else []
    tables = _tables(stack, real)
    settings, kinds, words, looks = stack.settings, _kinds(stack, tables, real), _Words(), []
    in_buildings = [kind for kind in kinds.values() if kind.land == Use.BUILDING]
    if len(in_buildings) > MAX_KINDS:
        cause = f"with the town's own, there are more than {MAX_KINDS} kinds of place"
        mistakes.add(stack.error(("town", "folder"), cause))
        del in_buildings[MAX_KINDS:]
    rules = PlaceRules.new(kind_count=len(in_buildings))
    for number, kind in enumerate(in_buildings):
        place, rule = tables[kind.name], rules.kinds[number]
        _copy_rule(stack, place, rule)
        rule.key = text_key(kind.name)
        rule.forms.first, rule.forms.count = words.run_of(kind.forms)
        rule.stems.first, rule.stems.count = words.run_of(kind.stems)
        colours = words.run_of([*map(_hex, place.colours)] or _USUAL_COLOURS)
        looks.append(
            TradeLook(
                words.run_of([kind.name])[0], *colours, _window(stack, library, kind.name, place)
            )
        )
    for number, district in enumerate(settings.districts.values()):
        shares = district.shop_share, district.main_street_shop_share, district.whole_share
        rules.districts[number] = (*shares, round(100 * district.shop_width_m))
    if town:
        words.add_while_there_is_room([STEM_MARK, *town.words])
    try:
        library.rule_book.signs.set_places(words.all, looks)
    except ValueError as error:
        mistakes.add(stack.error(("places",), str(error)))
        rules.kind_count = 0
    return PlaceDesign(kinds, in_buildings, words.all, rules)
