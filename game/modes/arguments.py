"""Checking a script's arguments against a method's annotations, and calling it."""

import functools
import inspect
import re
import typing
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import msgspec

Kind = TypeVar("Kind")
_LUA_WORDS = {
    "Object missing required field `$player`": "a player was expected",
    "Object missing required field": "it lacks",
    "Object contains unknown field": "it has the unknown key",
    "Expected": "expected",
    "`object`": "a table",
    "`array`": "a list",
    "`str`": "a text",
    "`int`": "a whole number",
    "`float`": "a number",
    "`bool`": "true or false",
    "`null`": "nil",
    " | null`": "`",
    "`$.": "`",
    "`$[": "`[",
    "Invalid enum value": "there is no such choice as",
}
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


def _in_lua_words(message: str) -> str:
    for start, meaning in _PATTERNS.items():
        if start in message:
            message = re.sub(r"`str` matching regex '.*'", meaning, message)
    for python, lua in _LUA_WORDS.items():
        message = message.replace(python, lua)
    return re.sub(r"\[(\d+)\]", lambda index: f"[{int(index[1]) + 1}]", message)


def converted(value: object, kind: type[Kind]) -> Kind:
    """Raise `ValueError` in a script writer's words."""
    try:
        try:
            return msgspec.convert(value, kind)
        except msgspec.ValidationError:
            if value != []:
                raise
            return msgspec.convert({}, kind)  # Lua's empty table is a list and a map alike.
    except msgspec.ValidationError as error:
        raise ValueError(_in_lua_words(str(error))) from None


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
