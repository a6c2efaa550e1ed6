"""Gathering all that is wrong with a pack, so that one reading reports it all."""

import contextlib
from collections.abc import Callable, Iterable, Iterator

from content.files import PackError

MOST_MISTAKES = 200


def hint(name: str, known: Iterable[str]) -> str:
    """Return a suggestion to end a message about an unknown name, or ""."""
    from engine.grammar.syntax import suggestion  # This loads the rule parser.

    return suggestion(name, known)


class Mistakes:
    """Each mistake is a line that starts with its place, and is kept once."""

    def __init__(self) -> None:
        self._lines: dict[str, None] = {}
        self.warnings: list[str] = []  # what is suspect, but stops nothing

    def __iter__(self) -> Iterator[str]:
        return iter(self._lines)

    def __len__(self) -> int:
        return len(self._lines)

    def add(self, message: object) -> None:
        for line in str(message).splitlines():
            if len(self) < MOST_MISTAKES:
                self._lines[line] = None

    def reword(self, worded: Callable[[Iterable[str]], Iterable[str]]) -> None:
        self._lines = dict.fromkeys(worded(self._lines))

    @contextlib.contextmanager
    def noting(self) -> Iterator[None]:
        """Record a `PackError` from the block as a mistake, and carry on after the block."""
        try:
            yield
        except PackError as error:
            self.add(error)

    def error(self) -> PackError:
        return PackError("\n".join(self))

    def raise_any(self) -> None:
        if self._lines:
            raise self.error()
