"""Putting good values in the place of bad ones, so that a check can go on to the rules."""

import copy
from collections.abc import Sequence
from typing import Any

from pydantic import ValidationError

from content import schema
from content.documents import Document, Key
from content.layers import COLLECTIONS
from content.mistakes import Mistakes
from content.validation import note_objections

_ROUNDS = 3
_HARMLESS = {"intensity": [0, 1], "street_width_m": 4}  # No later check objects to these.


def _mend(data: dict[str, Any], key: Key, sound: dict[str, Any]) -> None:
    """Replace the bad value at `key` with that of `sound`, the default pack's settings."""
    table, example = data, sound
    if len(key) > 1 and key[0] in COLLECTIONS:
        tables, name = sound[str(key[0])], str(key[1])
        like = tables.get(name, next(iter(tables.values())))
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
    """Raise `PackError`, with all the mistakes so far, if the settings cannot be mended."""
    for attempt in range(_ROUNDS):
        try:
            return schema.Settings.model_validate(data)
        except ValidationError as invalid:
            if attempt == 0:  # Later objections are to the replacements.
                note_objections(schema.Settings, invalid, documents, mistakes)
                data = copy.deepcopy(data)
            for error in invalid.errors():
                _mend(data, error["loc"], sound)
    raise mistakes.error()
