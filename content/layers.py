"""What the settings of several packs come to: merging, `replaces` and `like`."""

import dataclasses
import difflib
import functools
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from content.documents import Document, Key, locate
from content.mistakes import Mistakes, hint

LIKE = "like"
COLLECTIONS = ("districts", "materials", "landmarks")
_LONGEST_CHAIN = 64


class Layer(NamedTuple):
    documents: Sequence[Document]
    replaces: Collection[str]


def may_be_like(key: Key) -> bool:
    """Return whether the table with this key may start as a copy of another."""
    return len(key) == 2 and key[0] in COLLECTIONS


def merged(below: Any, above: Any) -> Any:
    if not (isinstance(below, dict) and isinstance(above, dict)):
        return above
    return below | {key: merged(below.get(key), value) for key, value in above.items()}


def merged_data(documents: Sequence[Document]) -> dict[str, Any]:
    return functools.reduce(merged, (one.data for one in documents), {})


class _Collection:
    def __init__(
        self, name: str, layer: Layer, earlier: Any, own: dict[str, Any], mistakes: Mistakes
    ) -> None:
        self._mistakes = mistakes
        self._name, self._documents, self._own = name, layer.documents, own
        self._earlier = earlier if isinstance(earlier, dict) else {}
        self._kept = {} if name in layer.replaces else self._earlier

    def tables(self) -> dict[str, Any]:
        return self._kept | {name: self._table(name, ()) for name in self._own}

    def _table(self, name: str, followers: tuple[str, ...]) -> Any:
        own = self._own[name]
        if not (isinstance(own, dict) and LIKE in own):
            return merged(self._kept.get(name), own)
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
        elif like in self._earlier:
            return self._earlier[like]
        else:
            known = {*self._earlier, *self._own} - {name}
            cause = f"there is no '{like}'{hint(like, known)}"
            like = next(iter(difflib.get_close_matches(like.lower(), self._earlier, n=1)), "")
        self._mistakes.add(f"{locate(self._documents, (self._name, name, LIKE))}: {cause}")
        # Any table will do, so that its keys are not all reported missing too.
        return self._earlier.get(str(like)) or next(iter(self._earlier.values()), {})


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
        later = merged_data(layer.documents)
        documents = [*(_without(one, layer.replaces, later) for one in documents), *layer.documents]
    return documents


def settings_of(layers: Sequence[Layer], mistakes: Mistakes) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    for layer in layers:
        own = merged_data(layer.documents)
        earlier, settings = settings, merged(settings, own)
        for name in COLLECTIONS:
            if isinstance(tables := own.get(name, {}), dict):
                collection = _Collection(name, layer, earlier.get(name), tables, mistakes)
                settings[name] = collection.tables()
    return settings
