"""Telling users what went wrong."""

import unicodedata
from collections.abc import Sized


class InputError(Exception):
    """The user's input is at fault. The message names the place and the cause."""


def printable(text: str) -> str:
    """Remove from a text all that a terminal, or Panda3D, would take as a command."""
    return "".join(
        "\N{REPLACEMENT CHARACTER}"
        if unicodedata.category(one) in ("Cc", "Cs") and one != "\n"
        else one
        for one in text
    )


EXPLAINED = (InputError, RuntimeError, OSError)  # errors with a message for the player


def cause_of(error: Exception) -> str:
    return str(error) if isinstance(error, EXPLAINED) else repr(error)


def counted(things: Sized, noun: str) -> str:
    return f"{len(things)} {noun}{'s' * (len(things) != 1)}"
