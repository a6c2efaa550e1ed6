"""Wording a script's text in the player's language. Nothing in it is a format or markup."""

import functools
import re

from content.script_texts import SCRIPTS
from game.core.language import kind_label, pgettext
from netcode.protocol.games import Text

_LONGEST = 1000
_FIELD = re.compile(r"\{([\w.:-]+)\}")


def written(text: Text) -> str:
    fields = {one.name: one for one in text.fields}

    @functools.cache  # This and the cut keep texts within texts from multiplying.
    def worded(wording: str, prefix: str) -> str:
        """The fields of a text that is itself the field `outer` are named `outer.NAME`."""

        def filled(place: re.Match[str]) -> str:
            if (field := fields.get(prefix + place[1])) is None:
                return place[0]
            if not field.is_wording:
                return field.value
            return kind_label(field.kind) or worded(field.value, f"{field.name}.")

        return _FIELD.sub(filled, pgettext(SCRIPTS, wording))[:_LONGEST]

    return worded(text.wording, "")
