"""The texts that a player reads, in their language.

Write each as a whole sentence with named fields, so that a translator can reorder it:

    _("Hosted by {host}", host=game.host)
    ngettext("{count} player", "{count} players", len(players))
    pgettext("key", "Back")  # where one English text has two meanings

The language can change while the game runs, so a text that is defined on import is only marked,
with `N_`, and goes through `_` when it is shown. A function that calls `_` cannot also use that
name for a value that it ignores.
"""

import gettext

_catalogue = gettext.NullTranslations()


def _(text: str, /, **fields: object) -> str:
    return _filled(_catalogue.gettext(text), fields)


def pgettext(context: str, text: str, /, **fields: object) -> str:
    return _filled(_catalogue.pgettext(context, text), fields)


def ngettext(one: str, many: str, count: int, /, **fields: object) -> str:
    """The text may show the number as `{count}`."""
    return _filled(_catalogue.ngettext(one, many, count), {"count": count} | fields)


def N_(text: str) -> str:  # noqa: N802 - gettext's own name for it
    """Mark a text for the catalogue, and leave it in English for now."""
    return text


def _filled(text: str, fields: dict[str, object]) -> str:
    return text.format_map(fields) if fields else text
