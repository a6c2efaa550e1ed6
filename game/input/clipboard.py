"""The clipboard, and editing a line of text that has no caret."""

import logging
from concurrent.futures import ThreadPoolExecutor

from netcode.protocol.values import plain

# As Ctrl and a letter arrive among the typed letters.
SELECT_ALL, COPY, PASTE, CUT = "\x01", "\x03", "\x16", "\x18"
_ERASERS, _WORD_ERASER, _LINE_ERASER = "\b\x7f", "\x17", "\x15"  # the last are Ctrl+W and Ctrl+U
_LONGEST_PASTE = 8000
_PATIENCE_S = 0.5
_log = logging.getLogger(__name__)


class Clipboard:
    """This one is the game's own, for when there is no desktop."""

    _text = ""

    def copy(self, text: str) -> None:
        self._text = text

    def paste(self) -> str:
        """Return its text, as one line."""
        return plain(self._text[:_LONGEST_PASTE], _LONGEST_PASTE)


class SystemClipboard(Clipboard):
    """Where the system's fails, the game's own is used."""

    def __init__(self) -> None:
        # Under X11 another program hands over the text, and that program may hang.
        self._reader = ThreadPoolExecutor(1, "clipboard")

    def copy(self, text: str) -> None:
        import copykitten

        super().copy(text)
        try:
            copykitten.copy(text)
        except copykitten.CopykittenError as error:
            _log.warning("the system's clipboard cannot be written: %s", error)

    def paste(self) -> str:
        import copykitten

        try:
            self._text = self._reader.submit(copykitten.paste).result(_PATIENCE_S)
        except (copykitten.CopykittenError, TimeoutError) as error:  # also when it has no text
            _log.debug("the system's clipboard cannot be read: %r", error)
        return super().paste()


def edited(text: str, letter: str, longest: int, clipboard: Clipboard) -> str:
    """Return a line after one letter, or one of the editing keys, is typed at its end."""
    if letter in (COPY, CUT) and text:
        clipboard.copy(text)
    if letter in _ERASERS:
        return text[:-1]
    if letter == _WORD_ERASER:
        return text[: text.rstrip().rfind(" ") + 1]
    if letter in (_LINE_ERASER, CUT):
        return ""
    return (text + (clipboard.paste() if letter == PASTE else letter * letter.isprintable()))[
        :longest
    ]
