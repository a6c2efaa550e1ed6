"""Validating TOML against a model, and wording the model's objections."""

import copy
import typing
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from content import schema
from content.documents import ADD, Document, Key, locate
from content.layers import LIKE, may_be_like
from content.merging import merged_data, without_edits
from content.mistakes import MOST_MISTAKES, Mistakes, hint
from content.schema import COLLECTIONS

Model = TypeVar("Model", bound=BaseModel)
_ANY_NAME = "NAME"
_FEW = 3  # more missing keys than this share a line
_ROUNDS = 3
_WHOLE_PERCENT = 100
_GUIDES_KEYS = {
    **dict.fromkeys(
        ("nodes", "edges", "choices", "district_kinds", "heads"), "guide/dialogue.toml"
    ),
    **dict.fromkeys(("intents", "slots", "parts"), "guide/intents.toml"),
    "examples": "guide/examples.toml",
}
_HARMLESS = {"intensity": [0, 1], "street_width_m": 4}  # No later check objects to these.
_IN_TOMLS_WORDS = {
    "missing": "is missing",
    "dict_type": "should be a table",
    "model_type": "should be a table",
    "list_type": "should be a list in [ ]",
    "tuple_type": "should be a list in [ ]",
    "string_type": "should be text in quotes",
    "float_type": "should be a number, with no quotes",
    "int_type": "should be a whole number, with no quotes",
    "bool_type": "should be true or false",
    "bool_parsing": "should be true or false",
}


def tables_of(annotation: Any, key: Key = ()) -> Iterator[tuple[Key, type[BaseModel]]]:
    """Yield each model within a type, and its key, in which a name that users choose is NAME."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield key, annotation
        for name, field in annotation.model_fields.items():
            yield from tables_of(field.annotation, (*key, name))
    inner = (*key, _ANY_NAME) if typing.get_origin(annotation) is dict else key
    for argument in typing.get_args(annotation):
        yield from tables_of(argument, inner)


def _advice_on_unknown(model: type[BaseModel], key: Key) -> str:
    *table, name = map(str, key)
    if not table and name in _GUIDES_KEYS:
        return f"; it belongs in {_GUIDES_KEYS[name]}"
    homes, close = [], ""
    for pattern, one in tables_of(model):
        known = [*one.model_fields, *([LIKE] if may_be_like(pattern) else [])]
        is_here = len(pattern) == len(table) and all(
            part in (own, _ANY_NAME) for part, own in zip(pattern, table, strict=True)
        )
        if is_here:
            close = hint(name, known)
        elif name in known and pattern:
            homes.append(f"[{'.'.join(map(str, pattern))}]")
    return f"; it belongs under {' or '.join(homes)}" if homes else close


def _advice_on_new(documents: Sequence[Document], key: Key) -> str:
    collections = (one.data.get(str(key[0])) for one in documents)
    others = {name for one in collections if isinstance(one, dict) for name in one} - {key[-1]}
    return hint(str(key[-1]), others) or f'; to start from another, write {LIKE} = "{_ANY_NAME}"'


def _cause(model: type[BaseModel], error: ErrorDetails) -> str:
    kind, given = error["type"], error["input"]
    if kind == "extra_forbidden":
        return "unknown key" + _advice_on_unknown(model, error["loc"])
    if kind in ("list_type", "tuple_type") and isinstance(given, dict):
        return f"{_IN_TOMLS_WORDS[kind]}; to add to one, write {error['loc'][-1]}.{ADD} = [ ]"
    if kind in _IN_TOMLS_WORDS:
        return _IN_TOMLS_WORDS[kind]
    cause = error["msg"].removeprefix("Value error, ").removeprefix("Input ")
    cause = cause.removeprefix("Dictionary ").removeprefix("List ").removeprefix("Tuple ")
    if kind == "literal_error" and isinstance(given, str):
        cause += hint(given, error["ctx"]["expected"].split("'")[1::2])
    if kind == "less_than_equal" and error["ctx"]["le"] == 1 and given <= _WHOLE_PERCENT:
        is_length = str(error["loc"][-1]).endswith("_m")
        cause += f"; {given:g}{' cm' if is_length else '%'} is {given / _WHOLE_PERCENT:g}"
    return cause.replace(" after validation", "")


def _note_objections(
    model: type[BaseModel],
    invalid: ValidationError,
    documents: Sequence[Document],
    mistakes: Mistakes,
) -> None:
    """A key is not also called missing if it is misspelt, or may be on a line that was not read."""
    errors = invalid.errors()[:MOST_MISTAKES]
    causes = [(error, _cause(model, error)) for error in errors]
    meant = {(*error["loc"][:-1], cause.split("'")[-2]) for error, cause in causes if "'?" in cause}
    is_whole = all(document.is_whole for document in documents)
    lacks: dict[Key, list[str]] = {}
    for error, cause in causes:
        key = error["loc"]
        if error["type"] != "missing" or isinstance(key[-1], int):
            is_name = error["type"] == "extra_forbidden"
            place = locate(documents, key, is_name_at_fault=is_name, item=error["input"])
            mistakes.add(f"{place}: {cause}")
        elif is_whole and key not in meant:
            lacks.setdefault(key[:-1], []).append(str(key[-1]))
    for table, names in lacks.items():
        if len(names) <= _FEW or not table:
            for name in names:
                mistakes.add(f"{locate(documents, (*table, name))}: is missing")
        else:
            advice = _advice_on_new(documents, table) if may_be_like(table) else ""
            mistakes.add(f"{locate(documents, table)}: lacks {', '.join(names)}{advice}")


def validated(
    model: type[Model],
    documents: Sequence[Document],
    mistakes: Mistakes,
    data: dict[str, Any] | None = None,
) -> Model:
    """Raise `PackError`, with all the mistakes so far, if the documents do not fit the model.

    `data` is what they come to, if that is not their plain merging.
    """
    try:
        return model.model_validate(without_edits(merged_data(documents) if data is None else data))
    except ValidationError as invalid:
        _note_objections(model, invalid, documents, mistakes)
        raise mistakes.error() from None


def _mend(data: dict[str, Any], key: Key, sound: dict[str, Any]) -> None:
    """Replace the bad value at `key` with that of `sound`, the default pack's settings."""
    table, example = data, sound
    if len(key) > 1 and key[0] in COLLECTIONS:
        tables, name = sound[str(key[0])], str(key[1])
        like = tables.get(name, next(iter(tables.values()), {}))
        example = {str(key[0]): {name: like | _HARMLESS if key[0] == "districts" else like}}
    for depth, part in enumerate(map(str, key), start=1):
        if part not in example:
            table.pop(part, None)
        elif not (isinstance(table.get(part), dict) and isinstance(example[part], dict)):
            table[part] = copy.deepcopy(example[part])
        elif depth < len(key):
            table, example = table[part], example[part]
            continue
        else:  # The table's numbers do not go together.
            table[part] |= {k: v for k, v in example[part].items() if not isinstance(v, str)}
        return


def settings_despite_mistakes(
    data: dict[str, Any], sound: dict[str, Any], documents: Sequence[Document], mistakes: Mistakes
) -> schema.Settings:
    """Put good values in the place of bad ones, so that a check can go on to the rules.

    Raise `PackError`, with all the mistakes so far, if the settings cannot be mended.
    """
    for attempt in range(_ROUNDS):
        try:
            return schema.Settings.model_validate(data)
        except ValidationError as invalid:
            if attempt == 0:  # Later objections are to the replacements.
                _note_objections(schema.Settings, invalid, documents, mistakes)
                data = copy.deepcopy(data)
            for error in invalid.errors():
                _mend(data, error["loc"], sound)
    raise mistakes.error()
