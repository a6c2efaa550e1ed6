"""Wording a script's text in the player's language. Nothing in it is a format or markup."""

import re

from game.core.language import pgettext
from netcode.protocol.games import Text

SCRIPTS = "script"  # the context of such texts in a catalogue
_FIELD = re.compile(r"\{([\w.:-]+)\}")


def written(text: Text) -> str:
    fields = {
        one.name: pgettext(SCRIPTS, one.value) if one.is_wording else one.value
        for one in text.fields
    }
    wording = pgettext(SCRIPTS, text.wording)
    return _FIELD.sub(lambda field: fields.get(field[1], field[0]), wording)
