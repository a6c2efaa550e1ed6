"""What one mod of a stack overrides in another, for a player who wonders why it is not seen."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from content.dialogue_files import DIALOGUE_FILE, dialogue_files
from content.documents import EVERY, REMOVE, Key
from content.finding import Pack
from content.intents import EXAMPLES_FILE, INTENTS_FILE
from content.layers import LIKE
from content.listing import EMOTES_FOLDER, paths_in
from content.merging import is_list_edit, merged_data
from content.mistakes import Mistakes
from content.motion.emotes import emote_files
from content.packs import PackStack
from content.schema import COLLECTIONS
from content.start_rules import TOWN_FILE

WHOLE_CITY = "the whole city"
_Loss = tuple[Pack, Pack, str]  # the winner, the loser, and what it loses


class Override(NamedTuple):
    pack: Pack
    other: Pack
    items: list[str]  # the keys and files of `other` that give way


class _Written(NamedTuple):
    pack: Pack
    data: dict[str, Any]
    drops: Collection[Key] = ()  # the tables that it empties first


def _leaves(value: Any, key: Key = ()) -> Iterator[tuple[Key, Any]]:
    if isinstance(value, dict) and not is_list_edit(value):
        for part, inner in value.items():
            yield from _leaves(inner, (*key, part))
    else:
        yield key, value


def _name(key: Key) -> str:
    return ".".join(map(str, key))


def _rivals(key: Key, earlier: Collection[Key]) -> list[Key]:
    """Return the earlier keys that set what `key` sets, where either may be for every name."""
    if key[1:2] == (EVERY,):
        return [one for one in earlier if (one[:1], one[2:]) == (key[:1], key[2:])]
    return [one for one in dict.fromkeys([key, (*key[:1], EVERY, *key[2:])]) if one in earlier]


def _lost_keys(layers: Iterable[_Written], prefix: str = "") -> Iterator[_Loss]:
    setters: dict[Key, list[tuple[Pack, Any]]] = {}  # several, where a list has been added to
    for pack, data, drops in layers:
        for table in drops:
            for key in [one for one in setters if one[: len(table)] == table]:
                yield from ((pack, one, _name(key[:2])) for one, _ in setters.pop(key))
        for key, value in _leaves(data):
            is_addition = is_list_edit(value) and not value.get(REMOVE)
            for rival in () if is_addition else _rivals(key, setters):
                lost = _name(key if rival[1:2] == (EVERY,) else rival)
                losers = (other for other, was in setters[rival] if was != value)
                yield from ((pack, other, prefix + lost) for other in losers)
            setters[key] = [*(setters.get(key, ()) if is_list_edit(value) else ()), (pack, value)]


def _in_settings(stack: PackStack) -> Iterator[_Loss]:
    written, city = [], stack.packs[stack.precedence.city]
    for pack, layer in zip(stack.packs, stack.layers, strict=True):
        if layer.is_superseded:
            yield city, pack, WHOLE_CITY
            continue
        data = merged_data(layer.documents)
        for collection in (one for one in COLLECTIONS if one in city.replaces):
            played = getattr(stack.settings, collection)
            named = (key[:2] for key, _ in _leaves(data) if key[:1] == (collection,) and key[1:])
            yield from ((city, pack, _name(key)) for key in named if key[1] not in (EVERY, *played))
        copies = [key[:2] for key, _ in _leaves(data) if key[2:] == (LIKE,)]
        written.append(_Written(pack, data, [*((name,) for name in layer.replaces), *copies]))
    yield from _lost_keys(written)


def _in_guide(stack: PackStack) -> Iterator[_Loss]:
    for path in DIALOGUE_FILE, INTENTS_FILE, EXAMPLES_FILE:
        packs = [stack.lookup.find(key)[0] for key in stack.lookup.guide_keys(path)]
        for index, pack in enumerate(packs):
            if pack.says_it_replaces(path):
                yield from ((pack, other, path) for other in packs[:index])
    files = dialogue_files(stack, Mistakes())
    yield from _lost_keys((_Written(one.pack, one.document.data) for one in files), "guide: ")
    files = stack.guide_files(INTENTS_FILE, Mistakes())  # All else in these is added.
    tables = ((one.pack, {"spellings": one.document.data.get("spellings", {})}) for one in files)
    yield from _lost_keys((_Written(*one) for one in tables), "guide: ")


def _in_files(stack: PackStack) -> Iterator[_Loss]:
    for layer, pack in list(enumerate(stack.packs))[1:]:
        for path in paths_in(pack.folder):
            if not (path.endswith(".toml") or path.startswith(f"{EMOTES_FOLDER}/")):
                # A style pack is meant to have its own look for real towns.
                others = stack.lookup.replaced_by(layer, path) if path != TOWN_FILE else ()
                yield from ((pack, stack.packs[other], path) for other in others)
    emotes = (_Written(pack, emote_files([pack.folder])) for pack in stack.packs)
    yield from _lost_keys(emotes, "emote: ")


def overrides_in(stack: PackStack) -> list[Override]:
    """Every mod changes the default pack's keys, so only its replaced files are listed."""
    default = stack.packs[0].folder
    keys = [one for one in (*_in_settings(stack), *_in_guide(stack)) if one[1].folder != default]
    grouped: dict[tuple[Pack, Pack], dict[str, None]] = {}
    for pack, other, item in (*keys, *_in_files(stack)):
        if pack.folder != other.folder:
            grouped.setdefault((pack, other), {})[item] = None
    return [Override(*pair, list(items)) for pair, items in grouped.items()]
