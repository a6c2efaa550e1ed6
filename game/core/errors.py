"""Telling users what went wrong."""

import contextlib
import re
import unicodedata
from collections.abc import Iterator, Sized

from content.files import PackError


class InputError(Exception):
    """The user's input is at fault. The message names the place and the cause."""


@contextlib.contextmanager
def as_input_errors(kind: type[Exception] = PackError, place: object = None) -> Iterator[None]:
    """Blame the user's input for errors of this kind, naming the place if they do not."""
    try:
        yield
    except kind as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from error


def printable(text: str) -> str:
    """Remove from a text all that a terminal, or Panda3D, would take as a command."""
    return "".join(
        "\N{REPLACEMENT CHARACTER}"
        if unicodedata.category(one) in ("Cc", "Cs") and one != "\n"
        else one
        for one in text
    )


def one_line(text: str) -> str:
    """Make a text printable, with a space for each tab and each kind of line end."""
    return printable(re.sub(r"\r\n|[\t-\r\x85\u2028\u2029]", " ", text))


EXPLAINED = (InputError, RuntimeError, OSError)  # errors with a message for the player


def cause_of(error: Exception) -> str:
    return str(error) if isinstance(error, EXPLAINED) else repr(error)


def counted(things: Sized, noun: str) -> str:
    return f"{len(things)} {noun}{'s' * (len(things) != 1)}"
