"""Reading an Acclaim motion file."""

import math
from pathlib import Path

import numpy as np

from content.files import PackError, find_file
from content.mistakes import hint
from content.motion.asf import read_asf
from content.motion.text import Lines
from engine.motion.clips import MAX_VALUE, Clip, Floats, Skeleton

USUAL_FPS = 120.0  # Files state no rate; this is that of CMU's database.


def skeleton_beside(path: Path) -> Path:
    """Find a motion's skeleton file: CMU's 02_01.amc goes with 02.asf."""
    for stem in (path.stem, path.stem.partition("_")[0]):
        if found := find_file(path.parent, f"{stem}.asf"):
            return found
    raise PackError(
        f"{path}: needs its skeleton, and there is none beside it; give --skeleton F.asf"
    )


class _Frames:
    def __init__(self, lines: Lines, skeleton: Skeleton) -> None:
        self._lines, self._width = lines, len(skeleton.owners)
        self._columns = {
            joint.name.lower(): np.flatnonzero(skeleton.owners == index)[::-1]
            for index, joint in enumerate(skeleton.joints)
        }
        self._moving = [name for name, columns in self._columns.items() if len(columns)]
        self.rows: list[Floats] = []
        self._given: set[str] = set()
        self._number = self._begun_at = 0

    def finish(self, *, is_last: bool = False) -> None:
        if self.rows and (lacking := [name for name in self._moving if name not in self._given]):
            cause = f"frame {self._number} has no values for {', '.join(lacking[:5])}"
            raise self._lines.error(self._begun_at, cause + "; the file is cut short" * is_last)

    def begin(self, index: int, number: int) -> None:
        self.finish()
        if self.rows and number != self._number + 1:
            raise self._lines.error(index, f"frame {number} follows frame {self._number}")
        self._lines.check_size(index, len(self.rows) + 1, self._width)
        self.rows.append(np.zeros(self._width))
        self._given, self._number, self._begun_at = set(), number, index

    def add(self, index: int, name: str, words: list[str]) -> None:
        if not self.rows:
            raise self._lines.error(index, f"expected the number of a frame, not '{name[:40]}'")
        if (columns := self._columns.get(name)) is None:
            cause = f"the skeleton has no joint '{name[:40]}'{hint(name[:40], self._columns)}"
            raise self._lines.error(index, cause + self._if_last(index))
        if name in self._given:
            raise self._lines.error(index, f"frame {self._number} has {name} twice")
        if len(words) != len(columns):
            cause = f"{name} should have {len(columns)} values, and has {len(words)}"
            raise self._lines.error(index, cause + self._if_last(index))
        self.rows[-1][columns] = self._lines.numbers(index, words)
        self._given.add(name)

    def _if_last(self, index: int) -> str:
        return "; is the file cut short?" * (index == len(self._lines.all) - 1)


def read_amc(path: Path, skeleton_path: Path | None = None, fps: float = USUAL_FPS) -> Clip:
    """Raise `PackError` for a bad motion or skeleton file."""
    lines = Lines(path)
    skeleton, cm_per_unit, deg_per_unit = read_asf(skeleton_path or skeleton_beside(path))
    frames = _Frames(lines, skeleton)
    for index, line in enumerate(lines.all):
        first, *words = line.partition("#")[0].lower().split(None, 8) or [":"]
        if first.startswith(":"):
            deg_per_unit = {":degrees": 1.0, ":radians": math.degrees(1.0)}.get(first, deg_per_unit)
        elif first.isascii() and first.isdigit() and len(first) < 10 and not words:
            frames.begin(index, int(first))
        else:
            frames.add(index, first, words)
    frames.finish(is_last=True)
    if not frames.rows:
        raise PackError(f"{path}: has no frames")
    values = np.array(frames.rows) * np.where(skeleton.is_turn, deg_per_unit, cm_per_unit)
    if np.abs(values).max() > MAX_VALUE:
        raise PackError(f"{path}: has a value past the limit of {MAX_VALUE:g} cm or degrees")
    return Clip(skeleton, 1 / fps, values)
