"""Marking texts for translators, in code that knows nothing of the player's language."""


def N_(text: str) -> str:  # noqa: N802 - gettext's own name for it
    """Mark a text that the game translates when it shows it."""
    return text


def message(text: str, /, **fields: object) -> str:
    """Word a message in English, for a log or the wire. The game translates it on arrival."""
    return text.format_map(fields)
