"""Reading Biovision's BVH."""

import logging
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import get_args

import numpy as np

from content.files import PackError
from content.motion.text import Lines
from engine.motion import clips
from engine.motion.clips import NO_PARENT, Channel, Clip, Floats, Joint, Skeleton, Triple
from engine.motion.kinematics import poses_of

CHANNEL_NAMES: dict[Channel, str] = {
    one: one.upper() + ("rotation" if one.isupper() else "position") for one in get_args(Channel)
}
_CHANNELS = {name.lower(): one for one, name in CHANNEL_NAMES.items()}
_WORD = re.compile(r"[{}]|[^\s{}]+")
_MOST_HEADER_LINES, _LONGEST_HEADER_LINE = 20_000, 100_000
_UNITS_CM = (1.0, 2.54, 2.54 / 0.45, 10.0, 100.0, 0.1)  # the third is that of CMU's database
_STATURES_CM, _USUAL_STATURE_CM = (135.0, 215.0), 175.0
_log = logging.getLogger(__name__)


class _Hierarchy:
    def __init__(self, lines: Lines) -> None:
        self._lines, self._words = lines, self._all_words()
        self.joints: list[Joint] = []
        self.line, self._next = next(self._words)

    def _all_words(self) -> Iterator[tuple[int, str]]:
        for index, line in enumerate(self._lines.all):
            if index == _MOST_HEADER_LINES or len(line) > _LONGEST_HEADER_LINE:
                raise self._lines.error(index, "the hierarchy is too long")
            if not line.lstrip().startswith("#"):
                yield from ((index, word) for word in _WORD.findall(line))
        yield len(self._lines.all) - 1, ""

    def _take(self) -> str:
        if not (word := self._next):
            raise self._lines.error(self.line, "the file is cut short, before MOTION")
        self._taken_at = self.line
        self.line, self._next = next(self._words)
        return word

    def _wrong(self, wanted: str, word: str) -> PackError:
        return self._lines.error(self._taken_at, f"expected {wanted}, not '{word[:30]}'")

    def _expect(self, keyword: str) -> None:
        if (word := self._take()).upper() != keyword:
            raise self._wrong(keyword, word)

    def _name(self) -> str:
        """Read a joint's name, which may have spaces."""
        line, words = self._taken_at, []
        while self._next != "{" and self.line == line:
            words.append(self._take())
        self._expect("{")
        return " ".join(words)

    def _offset(self) -> Triple:
        return self._lines.triple(self._taken_at, [self._take() for _ in range(3)])

    def _channels(self) -> tuple[Channel, ...]:
        if (count := self._take()) not in map(str, range(7)):
            raise self._wrong("a number of channels from 0 to 6", count)
        channels: list[Channel] = []
        for word in (self._take() for _ in range(int(count))):
            if word.lower() not in _CHANNELS or _CHANNELS[word.lower()] in channels:
                raise self._wrong("another channel, such as Xposition or Zrotation", word)
            channels.append(_CHANNELS[word.lower()])
        return tuple(channels)

    def _joint(self, parent: int) -> None:
        line, index = self._taken_at, len(self.joints)
        if index == clips.MAX_JOINTS:
            raise self._lines.error(line, f"has more than the limit of {clips.MAX_JOINTS} joints")
        self._lines.check_name(line, name := self._name())
        self._expect("OFFSET")
        offset, channels = self._offset(), tuple[Channel, ...]()
        if self._next.upper() == "CHANNELS":
            self._take()
            channels = self._channels()
        self.joints.append(Joint(name, parent, offset, channels))
        while (word := self._take()) != "}":
            if word.upper() == "JOINT":
                self._joint(index)
            elif word.upper() == "END" and len(tips := self.joints[index].tips) < clips.MAX_TIPS:
                self._name()
                self._expect("OFFSET")
                self.joints[index] = self.joints[index]._replace(tips=(*tips, self._offset()))
                self._expect("}")
            else:
                raise self._wrong("JOINT, End Site or }", word)

    def read(self) -> None:
        """Read the hierarchy, up to the line of MOTION."""
        self._expect("HIERARCHY")
        self._expect("ROOT")
        self._joint(NO_PARENT)
        if self._next.upper() != "MOTION":
            raise self._wrong("MOTION, after one ROOT", self._take())


def _guessed_unit_cm(skeleton: Skeleton, values: Floats) -> float:
    """Guess the unit, which BVH lacks, from a person's height. It errs towards too large."""
    children = Counter(one.parent for one in skeleton.joints)
    # What is above the first fork may be a mark on the floor, far from the body.
    body = min((index for index, count in children.items() if count > 1), default=0)
    still = Skeleton(tuple(one._replace(channels=()) for one in skeleton.joints))
    # With no joint turned, bones that all lie along one axis are folded up.
    poses = poses_of(still, np.zeros((1, 0))), poses_of(skeleton, values[:: len(values) // 16 + 1])
    extents = [float(np.ptp(one.points_cm[:, body:], axis=1).max()) for one in poses]
    least, most = _STATURES_CM
    usual = (one for extent in extents for one in _UNITS_CM if least < one * extent < most)
    return next(usual, float(np.clip(_USUAL_STATURE_CM / (extents[0] or np.inf), 1, 100)))


def _stated(lines: Lines, filled: Iterator[int], label: str) -> tuple[int, float]:
    if (index := next(filled, None)) is None:
        raise lines.error(len(lines.all) - 1, f"the file is cut short, before '{label}:'")
    found = re.fullmatch(
        label.replace(" ", r"\s*") + r"[\s:]+(\S+)", lines.all[index].strip(), re.I
    )
    if not found:
        raise lines.error(index, f"expected '{label}:' and a number")
    return index, lines.number(index, found[1])


def _frames(lines: Lines, rows: list[int], channels: int) -> Floats:
    values = np.empty((len(rows), channels))
    for frame, index in enumerate(rows):
        if len(words := lines.all[index].split(None, channels)) != channels:
            count = f"{len(words)}" if len(words) < channels else "more"
            cause = f"frame {frame + 1} should have {channels} values, and has {count}"
            is_last = index == rows[-1] and len(words) < channels
            raise lines.error(index, cause + "; the file is cut short" * is_last)
        values[frame] = lines.numbers(index, words)
    return values


def read_bvh(path: Path, cm_per_unit: float | None = None) -> Clip:
    """Raise `PackError` for a bad file."""
    hierarchy = _Hierarchy(lines := Lines(path))
    hierarchy.read()
    skeleton = Skeleton(tuple(hierarchy.joints))
    filled = (k for k in range(hierarchy.line + 1, len(lines.all)) if lines.all[k].strip())
    count_at, count = _stated(lines, filled, "Frames")
    time_at, frame_s = _stated(lines, filled, "Frame Time")
    least_s, most_s = clips.FRAME_TIMES_S
    if not least_s <= frame_s <= most_s:
        raise lines.error(
            time_at, f"a frame should take {least_s} to {most_s:g} s, not {frame_s:g}"
        )
    if not (rows := list(filled)):
        raise lines.error(time_at, "has no frames after this line; is it cut short?")
    lines.check_size(count_at, len(rows), len(skeleton.owners))
    values = _frames(lines, rows, len(skeleton.owners))
    if len(rows) != count:  # some programs write the last frame's number, or never fill it in
        cause = f"says that it has {count:.10g} frames, and has {len(rows)}, which are used"
        _log.warning(
            "%s", lines.error(count_at, cause + "; is it cut short?" * (len(rows) < count))
        )
    unit_cm = cm_per_unit or _guessed_unit_cm(skeleton, values)
    return Clip(Skeleton(skeleton.joints, unit_cm), frame_s, values)
