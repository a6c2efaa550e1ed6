"""Checking a script's arguments against a method's annotations, and calling it."""

import functools
import inspect
import math
import re
import typing
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

import msgspec

from content.mistakes import hint
from game.modes.values import PlayerRef

Kind = TypeVar("Kind")
_LUA_WORDS = {
    "Object missing required field `$player`": "expected a player, got another table",
    "Object missing required field `wording`": "expected a text, got a table",
    "Object missing required field": "it lacks",
    "Object contains unknown field": "it has the unknown key",
    "Expected": "expected",
    " - at `key` in `$`": "",
    "`$.": "`",
    "`$[": "`[",
    " - at ": ", in ",
    "Invalid enum value": "there is no such choice as",
    "1000000000.0": "1e9",
    " >= ": " of at least ",
    " <= ": " of at most ",
    " > ": " above ",
}
_TYPES = {
    "object": "a table",
    "array": "a list",
    "str": "a text",
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "null": "nil",
}
_TYPE_NAMES = re.compile(r"(?:(?<=Expected )|(?<=, got ))`([a-z |]+)`")
_UNKNOWN = re.compile(r"(?:unknown field|enum value) [`'](.*?)[`']")
_PATTERNS = {
    "#[0-9": 'a colour such as "#ff8800"',
    r"[\\w": "a name of 1 to 24 letters, digits, _ or -",
}


class Parameter(NamedTuple):
    name: str
    kind: Any
    default: Any


@functools.cache
def parameters_of(function: Callable[..., Any]) -> list[Parameter]:
    hints = typing.get_type_hints(function, include_extras=True)
    own = list(inspect.signature(function).parameters.values())[1:]
    return [Parameter(one.name, hints[one.name], one.default) for one in own]


def calls_of(library: type) -> dict[str, Callable[..., Any]]:
    """Every public method of a library's class is a call that scripts have."""
    members = vars(library).items()
    return {name: one for name, one in members if name[0] != "_" and inspect.isfunction(one)}


def _words_in(kind: Any) -> Iterator[str]:
    """Yield the keys and the choices that a value of a kind may have, at any depth."""
    if typing.get_origin(kind) is Literal:
        yield from map(str, typing.get_args(kind))
    elif isinstance(kind, type) and issubclass(kind, msgspec.Struct):
        for field in msgspec.structs.fields(kind):
            yield from (field.name, *_words_in(field.type))
    else:
        yield from (word for inner in typing.get_args(kind) for word in _words_in(inner))


def _type_words(names: re.Match[str]) -> str:
    own = "str" if names[1].startswith("str | object") else names[1].removesuffix(" | null")
    return " or ".join(_TYPES.get(one, one) for one in own.split(" | "))


def _in_lua_words(message: str, kind: Any) -> str:
    advice = hint(name[1][:40], _words_in(kind)) if (name := _UNKNOWN.search(message)) else ""
    for start, meaning in _PATTERNS.items():
        if start in message:
            message = re.sub(r"`str` matching regex '.*'", meaning, message)
    message = _TYPE_NAMES.sub(_type_words, message)
    for python, lua in _LUA_WORDS.items():
        message = message.replace(python, lua)
    if PlayerRef in (kind, *typing.get_args(kind)):
        message = message.replace("expected a table", "expected a player")
    return re.sub(r"\[(\d{1,9})\]", lambda index: f"[{int(index[1]) + 1}]", message) + advice


def _whole(value: Any) -> Any:
    """In Lua, 4 / 2 is 2.0, and does for a whole number."""
    if isinstance(value, dict):
        return {key: _whole(one) for key, one in value.items()}
    if isinstance(value, list):
        return [_whole(one) for one in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def converted(value: object, kind: type[Kind]) -> Kind:
    """Raise `ValueError` in a script writer's words."""
    try:
        try:
            return msgspec.convert(value, kind)
        except msgspec.ValidationError as error:
            if value == [] and "`object" in str(error):  # Lua's empty table is a map too.
                return msgspec.convert({}, kind)
            if "got `float`" in str(error):
                return msgspec.convert(_whole(value), kind)
            raise
    except msgspec.ValidationError as error:
        is_nan = isinstance(value, float) and math.isnan(value)
        cause = "it is not a number, as after 0 / 0" if is_nan else _in_lua_words(str(error), kind)
        raise ValueError(cause) from None


def invoke(library: object, name: str, arguments: Sequence[object]) -> Any:
    """Raises `ValueError` if the script is at fault."""
    function = getattr(type(library), name)
    parameters, checked = parameters_of(function), []
    if len(arguments) > len(parameters):
        raise ValueError(f"it takes only ({', '.join(one.name for one in parameters)})")
    for index, (own, kind, default) in enumerate(parameters):
        value = arguments[index] if index < len(arguments) else None
        if value is None and default is not inspect.Parameter.empty:
            checked.append(default)
            continue
        try:
            checked.append(converted(value, kind))
        except ValueError as error:
            raise ValueError(f"argument {index + 1} ({own}): {error}") from None
    return function(library, *checked)
