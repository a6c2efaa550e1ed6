"""Reading and writing the text: a header, and then a mask and a line of values for each frame."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

SUFFIX = ".fap"
LARGEST_BYTES = 8 << 20
MOST_FRAMES = 18_000
LONGEST_S = 600
FASTEST_FPS = 240
PARAMETERS = 68
VISEME, EXPRESSION = 1, 2  # the two parameters that have several values each
MOST_STRENGTH = 63
# The greatest of each value: two visemes, their blend and a flag; two expressions, each with
# its intensity, and two flags.
_GREATEST = {
    VISEME: (14, 14, MOST_STRENGTH, 1),
    EXPRESSION: (6, MOST_STRENGTH, 6, MOST_STRENGTH, 1, 1),
}
_FURTHEST = 1e7
_SAVED_BY_XFACE = "Xface::FapFile"  # which leaves out what is 0, instead of what has not changed

Line = tuple[int, list[str]]  # its number, and its words


class FapError(ValueError):
    """The message names the file, the line and the cause."""


@dataclass(frozen=True, eq=False)
class Stream:
    """Each array has a row for every frame. Parameters are numbered from 1, as in the standard."""

    fps: float
    values: NDArray[np.float64]  # by the number of a low-level parameter
    given: frozenset[int]  # the parameters that any frame sets
    visemes: NDArray[np.int64]  # the four values of parameter 1
    expressions: NDArray[np.int64]  # the six of parameter 2

    @classmethod
    def at_rest(cls, fps: float, frames: int, given: frozenset[int]) -> "Stream":
        high_level = (np.zeros((frames, len(one)), np.int64) for one in _GREATEST.values())
        return cls(fps, np.zeros((frames, PARAMETERS + 1)), given, *high_level)


class _Reader:
    def __init__(self, source: str) -> None:
        self._source = source

    def error(self, line: int, cause: str) -> FapError:
        return FapError(f"{self._source}:{line}: {cause}")

    def number(self, line: int, word: str, what: str, least: float, most: float) -> float:
        try:
            number = float(word)
        except ValueError:
            number = math.nan
        if not least <= number <= most:
            cause = (
                f"{what} is {word[:20]!r}, but should be a number from {least:,.0f} to {most:,.0f}"
            )
            raise self.error(line, cause)
        return number

    def header(self, line: int, words: list[str]) -> tuple[str, float, int]:
        if len(words) < 4 or not words[0].replace(".", "").isdigit():
            cause = "should be a version, a name, frames a second and a count: 2.1 joy 25 108"
            raise self.error(line, f"not a FAP stream in text; its header {cause}")
        fps = self.number(line, words[-2], "the frame rate", 1, FASTEST_FPS)
        frames = int(self.number(line, words[-1], "the count of frames", 0, MOST_FRAMES))
        return " ".join(words[1:-2]), fps, frames

    def mask(self, line: int, words: list[str]) -> list[int]:
        if len(words) not in (PARAMETERS, PARAMETERS + 1):  # Greta has one more of its own
            raise self.error(line, f"a mask should have {PARAMETERS} flags, not {len(words)}")
        if wrong := set(words) - {"0", "1"}:
            raise self.error(line, f"a mask's flags should be 0 or 1, not {min(wrong)[:20]!r}")
        return [number for number, flag in enumerate(words, 1) if flag == "1"]

    def frame(self, line: int, words: list[str], mask: list[int]) -> dict[int, list[float]]:
        wanted = sum(len(_GREATEST[one]) if one in _GREATEST else 1 for one in mask)
        if len(words) != wanted:
            cause = f"its mask asks for {wanted} values after the frame's number, not {len(words)}"
            raise self.error(line, cause)
        left, frame = iter(words), {}
        for number in mask:
            least, what = 0 if number in _GREATEST else -_FURTHEST, f"parameter {number}"
            frame[number] = [
                self.number(line, next(left), what, least, most)
                for most in _GREATEST.get(number, (_FURTHEST,))
            ]
        frame.pop(PARAMETERS + 1, None)
        return frame

    def frames(self, lines: Iterator[Line], fps: float) -> dict[int, dict[int, list[float]]]:
        frames: dict[int, dict[int, list[float]]] = {}
        last, most = -1, min(MOST_FRAMES, int(LONGEST_S * fps)) - 1
        for mask_line, flags in lines:
            mask = self.mask(mask_line, flags)
            line, words = next(lines, (mask_line, []))
            if not words:
                raise self.error(line, "the file ends after a mask, with no line of values")
            index = int(self.number(line, words[0], "the frame's number", 0, most))
            if index < last:
                raise self.error(line, f"frame {index} comes after frame {last}")
            frames[index] = frames.get(index, {}) | self.frame(line, words[1:], mask)
            last = index
        return frames


def read_stream(text: str, source: str) -> Stream:
    """A parameter holds its value until it is given again. A bad stream raises `FapError`."""
    reader = _Reader(source)
    if len(text) > LARGEST_BYTES:
        raise FapError(f"{source}: larger than the limit of {LARGEST_BYTES >> 20} MiB")
    split = (line.partition("#")[0].split() for line in text.split("\n"))
    lines = ((number, words) for number, words in enumerate(split, 1) if words)
    first, words = next(lines, (1, []))
    name, fps, count = reader.header(first, words)
    if count > LONGEST_S * fps:
        raise reader.error(first, f"lasts longer than the limit of {LONGEST_S} s")
    if not (frames := reader.frames(lines, fps)):
        raise reader.error(first, "there are no frames after the header")
    given = frozenset(number for frame in frames.values() for number in frame)
    stream = Stream.at_rest(fps, max(count, max(frames) + 1), given)
    high_level = {VISEME: stream.visemes, EXPRESSION: stream.expressions}
    for index in range(len(stream.values)):
        if index and name != _SAVED_BY_XFACE:
            for rows in (stream.values, stream.visemes, stream.expressions):
                rows[index] = rows[index - 1]
        for number, values in frames.get(index, {}).items():
            if number in high_level:
                high_level[number][index] = values
            else:
                stream.values[index, number] = values[0]
    return stream


def stream_text(stream: Stream) -> str:
    """Write the low-level parameters. Every frame has all, since some players hold no values."""
    numbers = sorted(stream.given - _GREATEST.keys())
    mask = " ".join("1" if one in numbers else "0" for one in range(1, PARAMETERS + 1))
    rows = np.rint(stream.values[:, numbers]).astype(int).tolist()
    frames = (f"{mask}\n{index} {' '.join(map(str, row))}" for index, row in enumerate(rows))
    return "\n".join([f"2.1 everstreet {stream.fps:g} {len(rows)}", *frames]) + "\n"
