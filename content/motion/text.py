"""What the readers of motion capture share."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from content.files import PackError, clean_text, read_bytes
from engine.motion import clips
from engine.motion.clips import Floats, Triple

MAX_BYTES = 96 << 20
_NUMBER = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_MOST_LINES = 4_000_000


class Lines:
    def __init__(self, path: Path, most_bytes: int = MAX_BYTES) -> None:
        text = clean_text(path, read_bytes(path, most_bytes)).rstrip("\0\x1a")
        if text.count("\n") > _MOST_LINES:
            raise PackError(f"{path}: has more than the limit of {_MOST_LINES:,} lines")
        if not text.strip():
            raise PackError(f"{path}: is empty")
        self.path, self.all = path, text.split("\n")

    def error(self, index: int, cause: str) -> PackError:
        return PackError(f"{self.path}:{index + 1}: {cause}")

    def number(self, index: int, word: str) -> float:
        """Parse a number. Some programs write a decimal comma, where that is the custom."""
        if len(word) > 400 or not _NUMBER.fullmatch(word):
            raise self.error(index, f"'{word[:30]}' is not a number")
        if abs(number := float(word.replace(",", "."))) > clips.MAX_VALUE:
            raise self.error(index, f"{word[:30]} is past the limit of {clips.MAX_VALUE:g}")
        return number

    def numbers(self, index: int, words: Sequence[str]) -> Floats:
        try:
            numbers = np.array(words, float)
            if (np.abs(numbers) <= clips.MAX_VALUE).all():
                return numbers
        except ValueError:
            pass
        return np.array([self.number(index, word) for word in words])

    def triple(self, index: int, words: Sequence[str]) -> Triple:
        if len(words) < 3:
            raise self.error(index, "expected three numbers")
        x, y, z = (self.number(index, word) for word in words[:3])
        return x, y, z

    def check_name(self, index: int, name: str) -> None:
        if not 0 < len(name) <= clips.LONGEST_NAME:
            raise self.error(index, f"a joint needs a name of 1 to {clips.LONGEST_NAME} characters")

    def check_size(self, index: int, frames: int, channels: int) -> None:
        if not channels:
            raise self.error(index, "no joint has a channel")
        for count, most, what in (
            (frames, clips.MAX_FRAMES, "frames"),
            (frames * channels, clips.MAX_VALUES, "values"),
        ):
            if count > most:
                raise self.error(index, f"has more than the limit of {most:,} {what}")
