"""Write the reference in docs/scripting.md, and the annotations for editors of Lua.

Both come from the calls' annotations and docstrings, and from the comments in game/modes/*.lua.
"""

import inspect
import re
import sys
import types
import typing
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import msgspec

from content.finding import SCHEMAS
from game.modes import values
from game.modes.arguments import calls_of, parameters_of
from game.modes.city_calls import CityCalls
from game.modes.game_calls import GameCalls
from game.modes.headers import ModeHeader
from game.modes.program import EVENTS
from game.modes.quest_header import QuestHeader

ROOT = Path(__file__).resolve().parents[1]
MANUAL, ANNOTATIONS = ROOT / "docs" / "scripting.md", SCHEMAS / "everstreet.lua"
MARK = "<!-- tools/script_reference.py writes the rest. -->\n"
_PLAIN = {str: "string", int: "integer", float: "number", bool: "boolean", type(None): "nil"}
_PLAIN |= {Any: "any", values.PlayerRef: "Player", values.Wording: "Words"}
# Python has these as plain dictionaries. Any other is a `table`.
_RECORDS = {"places": "Place", "buildings": "Building", "rooms": "Room", "room_at": "Room"}
_RECORDS |= {"route": "Route", "pavement": "Point", "road": "Point"}
_EVENT_TYPES = dict.fromkeys(("player", "other", "bot"), "Player")
_EVENT_TYPES |= {"place": "Place", "giver": "Place?", "building": "Building", "seconds": "number"}


class Value(NamedTuple):
    name: str  # with a ? if it may be left out
    kind: str
    note: str = ""


class Entry(NamedTuple):
    """It is a function with its parameters, or a table with its fields."""

    name: str
    about: str
    parts: list[Value]
    result: str = ""
    is_table: bool = False


def _lua_type(kind: Any, tables: dict[type, None]) -> str:
    """Structs that it meets are added to `tables`."""
    origin, inner = typing.get_origin(kind), typing.get_args(kind)
    if origin is Annotated:
        return _lua_type(inner[0], tables)
    if origin is Literal:
        return "|".join(f'"{one}"' for one in inner)
    parts = list(dict.fromkeys(_lua_type(one, tables) for one in inner))
    if origin in (typing.Union, types.UnionType):
        return "|".join(one for one in parts if one != "string" or "Words" not in parts)
    if origin is list:
        return f"({parts[0]})[]" if "|" in parts[0] else f"{parts[0]}[]"
    if origin is dict:
        return "table" if inner[1] is Any else f"table<{parts[0]}, {parts[-1]}>"
    if kind not in _PLAIN:
        tables[kind] = None
    return str(_PLAIN.get(kind, kind.__name__))


def _bounds(kind: Any) -> Iterator[str]:
    for one in typing.get_args(kind):
        if not isinstance(one, msgspec.Meta):
            yield from _bounds(one) if typing.get_origin(kind) not in (list, dict) else ()
        elif one.le is not None and one.le < 1e6:
            yield f"{one.ge or 0:g} to {one.le:g}"
        elif one.max_length:
            yield f"up to {one.max_length}"


def _value(name: str, kind: Any, default: Any, tables: dict[type, None], *, is_due: bool) -> Value:
    lua, notes = _lua_type(kind, tables), list(_bounds(kind))
    if isinstance(default, str | int | float) and default != "":
        notes.append(f"default {msgspec.json.encode(default).decode().removesuffix('.0')}")
    if is_due:
        return Value(name, lua, ", ".join(notes))
    return Value(f"{name}?", lua.removesuffix("|nil"), ", ".join(notes))


def _about(thing: object) -> str:
    return " ".join((thing.__doc__ or "").split())


def _call(library: str, function: Callable[..., Any], tables: dict[type, None]) -> Entry:
    parts = [
        _value(*one, tables, is_due=one.default is inspect.Parameter.empty)
        for one in parameters_of(function)
    ]
    name, result = function.__name__, _lua_type(typing.get_type_hints(function)["return"], tables)
    result = "" if result == "nil" else result.replace("table", _RECORDS.get(name, "table"))
    return Entry(f"{library}.{name}", _about(function), parts, result)


def _in_lua(file: str) -> Iterator[Entry]:
    text = (ROOT / "game" / "modes" / file).read_text("utf-8")
    for block, function in re.findall(r"(?m)((?:^---.*\n)+)(?:function ([\w.]+))?", text):
        about = " ".join(re.findall(r"(?m)^---(?!@)(.*)", block))
        found = re.findall(r"(?m)^---@(?:param|field) (\S+) (\w+<.*?>|\S+) ?(.*)", block)
        parts, result = [Value(*one) for one in found], "".join(re.findall(r"@return (.*)", block))
        if table := re.search(r"@class (.*)", block):
            yield Entry(table[1], about, parts, is_table=True)
        elif function:
            yield Entry(function.removeprefix("env."), about, parts, result)


def entries() -> list[Entry]:
    tables: dict[type, None] = dict.fromkeys((ModeHeader, QuestHeader))
    found = list(_in_lua("library.lua"))
    for name, library in ("game", GameCalls), ("city", CityCalls):
        found += [_call(name, one, tables) for one in calls_of(library).values()]
    for name, (arguments, about) in EVENTS.items():
        parts = [Value(one, _EVENT_TYPES.get(one, "string")) for one in arguments]
        found.append(Entry(f"on.{name}", about, parts))
    done: list[type] = []
    while table := next((one for one in tables if one not in done), None):
        done.append(table)
        parts = [
            _value(one.name, one.type, one.default, tables, is_due=one.required)
            for one in msgspec.structs.fields(table)
        ]
        found.append(Entry(table.__name__, _about(table), parts, is_table=True))
    return [*found, *_in_lua("tables.lua")]


def _annotation(entry: Entry) -> Iterator[str]:
    if entry.name.startswith("on."):
        parts = ", ".join(f"{one.name}: {one.kind}" for one in entry.parts)
        yield f"---@field {entry.name.removeprefix('on.')}? fun({parts}) {entry.about}"
        return
    yield ""
    yield from [f"---{entry.about}"] * bool(entry.about)
    yield from [f"---@class {entry.name}"] * entry.is_table
    for one in entry.parts:
        yield f"---@{'field' if entry.is_table else 'param'} {' '.join(one)}".rstrip()
    yield from [f"---@return {entry.result}"] * bool(entry.result)
    if not entry.is_table:
        yield f"function {entry.name}({', '.join(k.name.rstrip('?') for k in entry.parts)}) end"
    elif entry.name == "game":
        yield "game = {}"


def _annotations(found: list[Entry]) -> Iterator[str]:
    yield "---@meta\n-- Everstreet's calls, for the Lua Language Server. The game never runs this."
    yield "\n---@alias Words string|{ wording: string }"
    yield "\n---It is saved with the world.\n---@type table\nstate = {}\n\ncity = {}"
    yield "\n---@class on"
    yield from (line for one in found if one.name.startswith("on.") for line in _annotation(one))
    yield "on = {}"
    for entry in sorted(found, key=lambda one: not one.is_table):
        yield from () if entry.name.startswith("on.") else _annotation(entry)


def _row(*cells: str) -> str:
    return "| " + " | ".join(one.replace("|", "\\|") for one in cells) + " |"


def _typed(one: Value) -> str:
    return f"`{one.name}`: `{one.kind}`" + (f" ({one.note})" if one.note else "")


def _reference(found: list[Entry]) -> Iterator[str]:
    sections = {"on": "Events", "": "Functions", "game": "The game", "city": "The city"}
    for library, title in sections.items():
        yield f"\n### {title}\n\n| function | arguments | meaning |\n|---|---|---|"
        for one in found:
            if not one.is_table and one.name.rpartition(".")[0] == library:
                result = f" → `{one.result}`" if one.result else ""
                yield _row(f"`{one.name}`{result}", ", ".join(map(_typed, one.parts)), one.about)
    yield "\n### Tables"
    for one in (one for one in found if one.is_table):
        name, _, base = one.name.partition(": ")
        about = " ".join(filter(None, (one.about, base and f"It is also a `{base}`.")))
        yield f"\n#### {name}\n" + (f"\n{about}\n" if about else "")
        yield "| key | type | |\n|---|---|---|"
        yield from (_row(f"`{part.name}`", f"`{part.kind}`", part.note) for part in one.parts)


def texts() -> dict[Path, str]:
    found, written = entries(), MANUAL.read_text("utf-8").partition(MARK)[0]
    return {
        MANUAL: written + MARK + "\n".join(_reference(found)) + "\n",
        ANNOTATIONS: "\n".join(_annotations(found)) + "\n",
    }


if __name__ == "__main__":
    for path, text in texts().items():
        path.write_text(text, "utf-8", newline="\n")
