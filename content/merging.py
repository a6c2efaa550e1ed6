"""Laying one TOML document's data over another's. Tables merge, and a list may be edited."""

import functools
from collections.abc import Sequence
from typing import Any

from content.documents import ADD, REMOVE, Document


def is_list_edit(value: Any) -> bool:
    """Return whether a value changes the list below it, as `names.add = ["Ada"]` does."""
    return (
        isinstance(value, dict)
        and bool(value)
        and all(key in (ADD, REMOVE) and isinstance(one, list) for key, one in value.items())
    )


def _edited(items: Sequence[Any], edit: dict[str, list[Any]]) -> list[Any]:
    unwanted = set(map(repr, edit.get(REMOVE, ())))  # An item may be a table, which has no hash.
    return [*(one for one in items if repr(one) not in unwanted), *edit.get(ADD, ())]


def merged(below: Any, above: Any) -> Any:
    """An edit with no list below it stays an edit, since the result may be laid over one."""
    if is_list_edit(above):
        if is_list_edit(below):
            removed = [*below.get(REMOVE, ()), *above.get(REMOVE, ())]
            return {ADD: _edited(below.get(ADD, ()), above), REMOVE: removed}
        if isinstance(below, list | str):  # Some lists of one text are written without [ ].
            return _edited([below] if isinstance(below, str) else below, above)
    if isinstance(below, dict) and isinstance(above, dict):
        return below | {key: merged(below.get(key), value) for key, value in above.items()}
    return above


def merged_data(documents: Sequence[Document]) -> dict[str, Any]:
    return functools.reduce(merged, (one.data for one in documents), {})


def without_edits(tables: dict[str, Any]) -> dict[str, Any]:
    """Apply each edit that has found no list to an empty one."""

    def plain(value: Any) -> Any:
        if is_list_edit(value):
            return _edited((), value)
        return without_edits(value) if isinstance(value, dict) else value

    return {key: plain(value) for key, value in tables.items()}
