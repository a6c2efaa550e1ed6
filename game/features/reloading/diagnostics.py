"""A message about a pack, taken apart for the screen."""

import contextlib
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from content.files import PackError, read_text

MOST_QUOTED = 4
_PLACED = re.compile(r"(.+?):(\d+)(?::(\d+))?: (.*)")  # Lua tells no column


class Diagnostic(NamedTuple):
    cause: str
    place: str = ""
    line: str = ""  # as it stands in the file
    column: int = 1  # or 0, if only the line is known


def _diagnostic(message: str, sources: Sequence[Path], *, is_quoted: bool) -> Diagnostic:
    if (found := _PLACED.fullmatch(message)) is None:
        return Diagnostic(message)
    file, number, column, cause = found.groups()
    path, line = Path(file), ""
    with contextlib.suppress(PackError, IndexError):  # it is in a zip, or has changed again
        line = read_text(path).split("\n")[int(number) - 1] if is_quoted else ""
    if source := next((one for one in sources if path.is_relative_to(one)), None):
        file = os.path.relpath(path, source.parent)
    place = ":".join(filter(None, (file, number, column)))
    named = (line.find(one) + 1 for one in re.findall(r"['`]([^'` ]+)['`]", cause))
    start = int(column) if column else next(filter(None, named), 0)
    return Diagnostic(cause, place, line.replace("\t", " "), start)


def diagnostics_of(
    messages: Iterable[str], sources: Sequence[Path], quoted: int = MOST_QUOTED
) -> list[Diagnostic]:
    """Take messages apart, name files from their `sources`, and quote the lines at fault."""
    return [
        _diagnostic(message, sources, is_quoted=index < quoted)
        for index, message in enumerate(messages)
    ]
