"""What the settings of several packs come to: `replaces`, `like`, and tables for every name."""

import dataclasses
import difflib
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from pydantic import ValidationError

from content import schema
from content.documents import EVERY, Document, Key, locate
from content.merging import merged, merged_data, without_edits
from content.mistakes import Mistakes, hint
from content.schema import COLLECTIONS
from engine.core.mesh import MAX_MATERIALS

LIKE = "like"
_LONGEST_CHAIN = 64
_OUTLASTING: Sequence[str] = "materials", "town"  # of a superseded city
_MODELS: dict[str, type[schema.Table]] = {
    "districts": schema.District,
    "materials": schema.Material,
    "landmarks": schema.Landmark,
    "fixed_streets": schema.FixedStreet,
    "places": schema.Place,
    "clothes": schema.Clothes,
    "vehicles": schema.Vehicle,
    "interiors": schema.Interior,
    "rooms": schema.Room,
    "furniture": schema.Furniture,
    "items": schema.Item,
}

Tables = dict[str, Any]  # by name


class Layer(NamedTuple):
    documents: Sequence[Document]
    replaces: Collection[str]
    is_superseded: bool = False  # It is a whole city, and a later one is played.


class Merged(NamedTuple):
    data: dict[str, Any]
    idle: list[str]  # a warning for each table that changes what a city has dropped


def may_be_like(key: Key) -> bool:
    """Return whether the table with this key may start as a copy of another."""
    return len(key) == 2 and key[0] in COLLECTIONS


def _tables_in(settings: dict[str, Any], name: str) -> Tables:
    tables = settings.get(name)
    return tables if isinstance(tables, dict) else {}


def _is_partial(model: type[schema.Table], table: Any) -> bool:
    try:
        model.model_validate(table)
    except ValidationError as invalid:
        return any(error["type"] == "missing" for error in invalid.errors())
    return False


class _Collection:
    """One layer's districts, materials or landmarks, over the `earlier` ones.

    `known` has all that any earlier layer defined, with those that have been dropped since.
    """

    def __init__(
        self, name: str, layer: Layer, earlier: Tables, known: Tables, mistakes: Mistakes
    ) -> None:
        self._name, self._documents, self._mistakes = name, layer.documents, mistakes
        self._own = dict(_tables_in(merged_data(layer.documents), name))
        self._for_all = self._checked(self._own.pop(EVERY, {}))
        self._known = known | earlier
        if self._for_all:
            self._known = {key: merged(one, self._for_all) for key, one in self._known.items()}
        self._kept = {} if name in layer.replaces else {key: self._known[key] for key in earlier}
        self.idle = [] if name in layer.replaces else list(filter(self._is_idle, self._own))
        for key in self.idle:
            del self._own[key]

    def tables(self) -> Tables:
        return self._kept | {name: self._table(name, ()) for name in self._own}

    def _checked(self, for_all: Any) -> Any:
        if isinstance(for_all, dict) and LIKE not in for_all:
            return for_all
        place = locate(self._documents, (self._name, EVERY))
        self._mistakes.add(f"{place}: should be a table of the keys to change, without '{LIKE}'")
        return {}

    def _is_idle(self, name: str) -> bool:
        own, is_dropped = self._own[name], name in self._known and name not in self._kept
        is_change = isinstance(own, dict) and LIKE not in own
        return is_dropped and is_change and _is_partial(_MODELS[self._name], own)

    def _table(self, name: str, followers: tuple[str, ...]) -> Any:
        own = self._own[name]
        if not (isinstance(own, dict) and LIKE in own):
            return merged(self._kept.get(name, self._for_all), own)
        start = self._original(name, own[LIKE], followers)
        if isinstance(start, dict) and start.get("weight") == 0:
            start = start | {"weight": 1}  # nobody copies a district in order not to see it
        return merged(start, {key: value for key, value in own.items() if key != LIKE})

    def _original(self, name: str, like: Any, followers: tuple[str, ...]) -> Any:
        chain = (*followers, name)
        if not isinstance(like, str):
            cause = "should be a name in quotes"
        elif like in followers:
            cause = f"goes round in a circle: {' -> '.join((*chain, like))}"
        elif len(chain) > _LONGEST_CHAIN:
            cause = f"is the end of a chain of more than {_LONGEST_CHAIN}"
        elif like in self._own and like != name:
            return self._table(like, chain)
        elif like in self._known:
            return self._known[like]
        else:
            cause = f"there is no '{like}'{hint(like, {*self._known, *self._own} - {name})}"
            like = next(iter(difflib.get_close_matches(like.lower(), self._known, n=1)), "")
        self._mistakes.add(f"{locate(self._documents, (self._name, name, LIKE))}: {cause}")
        # Any table will do, so that its keys are not all reported missing too.
        return self._known.get(str(like)) or next(iter(self._known.values()), {})


def _without(document: Document, replaces: Collection[str], later: dict[str, Any]) -> Document:
    """Drop the tables that a later layer replaces, or starts afresh as copies of others."""
    data = dict(document.data)
    for name in COLLECTIONS:
        if name in replaces:
            data.pop(name, None)
        elif isinstance(tables := data.get(name), dict) and isinstance(later.get(name), dict):
            copies = {key for key, one in later[name].items() if type(one) is dict and LIKE in one}
            data[name] = {key: one for key, one in tables.items() if key not in copies}
    return dataclasses.replace(document, data=data)


def documents_of(layers: Sequence[Layer]) -> list[Document]:
    """Return each document with only what still counts, so that no mistake is laid to the rest."""
    documents: list[Document] = []
    for layer in layers:
        if layer.is_superseded:
            spares = (
                (one, {key: one.data[key] for key in _OUTLASTING if key in one.data})
                for one in layer.documents
            )
            documents[:0] = (dataclasses.replace(one, data=data) for one, data in spares)
            continue
        later = merged_data(layer.documents)
        documents = [*(_without(one, layer.replaces, later) for one in documents), *layer.documents]
    return documents


def _idle_warning(layer: Layer, collection: str, name: str) -> str:
    place = locate(layer.documents, (collection, name))
    advice = f'to change all that it has, write [{collection}."{EVERY}"]'
    return f"{place}: has no effect, since this city has no '{name}'; {advice}"


def settings_of(layers: Sequence[Layer], mistakes: Mistakes) -> Merged:
    """A superseded city sets only its real town. Packs made for it may use what it defines."""
    settings: dict[str, Any] = {}
    known: dict[str, Tables] = {name: {} for name in COLLECTIONS}
    idle: dict[str, list[str]] = {name: [] for name in COLLECTIONS}
    spare_materials: Tables = {}
    for layer in layers:
        own = merged_data(layer.documents)
        laid = merged(settings, own)
        for name in (one for one in COLLECTIONS if isinstance(own.get(one, {}), dict)):
            collection = _Collection(name, layer, _tables_in(settings, name), known[name], mistakes)
            laid[name] = tables = collection.tables()
            known[name] = tables | known[name] if layer.is_superseded else known[name] | tables
            if not layer.is_superseded:
                earlier = [] if name in layer.replaces else idle[name]
                idle[name] = earlier + [_idle_warning(layer, name, one) for one in collection.idle]
        if layer.is_superseded:
            spare_materials |= _tables_in(laid, "materials")
            settings |= {"town": laid["town"]} if "town" in own else {}
        else:
            settings = laid
            spare_materials = {} if "materials" in layer.replaces else spare_materials
    materials = _tables_in(settings, "materials")
    for name, material in spare_materials.items():
        if len(materials) < MAX_MATERIALS - 1:
            materials.setdefault(name, material)
    return Merged(without_edits(settings), [line for lines in idle.values() for line in lines])
