"""Reading an Acclaim skeleton, into centimetres and degrees."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import cast

import numpy as np

from content.files import PackError
from content.mistakes import hint
from content.motion.text import Lines
from engine.motion import clips
from engine.motion.clips import NO_PARENT, Channel, Joint, Skeleton, Triple
from engine.motion.kinematics import angles_of, turns_about

_MOST_BYTES = 1 << 20
_CM_PER_INCH = 2.54
_CHANNELS = {"tx": "x", "ty": "y", "tz": "z", "rx": "X", "ry": "Y", "rz": "Z"}

Statement = tuple[int, list[str]]  # its line, and the words after its keyword


@dataclass
class _Sections:
    units: dict[str, Statement] = field(default_factory=dict)
    root: dict[str, Statement] = field(default_factory=dict)
    bones: list[dict[str, Statement]] = field(default_factory=list)
    hierarchy: list[Statement] = field(default_factory=list)


def _sections(lines: Lines) -> _Sections:
    found, section, is_ended = _Sections(), "", False
    for index, line in enumerate(lines.all):
        keyword, *words = line.partition("#")[0].replace("(", " ").split() or [""]
        if (folded := keyword.lower()).startswith(":"):
            section = folded
        elif section in (":units", ":root"):
            (found.units if section == ":units" else found.root)[folded] = index, words
        elif section == ":bonedata" and keyword:
            if folded == "begin" or not found.bones:
                found.bones.append({"begin": (index, [])})
            found.bones[-1][folded] = index, words
        elif section == ":hierarchy" and keyword:
            is_ended = folded == "end" and not words
            found.hierarchy += [(index, [keyword, *words])] if words else []
    if not is_ended:
        cause = "the file is cut short" if section else "not an Acclaim skeleton"
        raise lines.error(len(lines.all) - 1, f"{cause}: it has no whole :hierarchy")
    if len(found.bones) >= clips.MAX_JOINTS:
        raise PackError(f"{lines.path}: has more than the limit of {clips.MAX_JOINTS} joints")
    return found


class _Reader:
    def __init__(self, lines: Lines) -> None:
        self._lines, self._found = lines, _sections(lines)
        index, words = self._found.units.get("length", (0, ["1"]))
        if (per_inch := lines.number(index, "".join(words[:1]))) < 1e-4:
            raise lines.error(index, "the unit of length should be above 0")
        is_radians = "".join(self._found.units.get("angle", (0, []))[1]).lower().startswith("rad")
        self.cm_per_unit = _CM_PER_INCH / per_inch
        self.deg_per_unit = math.degrees(1.0) if is_radians else 1.0
        self.joints: list[Joint] = []

    def _needed(self, bone: dict[str, Statement], keyword: str) -> Statement:
        if not bone.get(keyword, (0, []))[1]:
            raise self._lines.error(bone["begin"][0], f"the bone that begins here has no {keyword}")
        return bone[keyword]

    def _axes(self, angles: Statement, order: list[str]) -> Triple:
        if sorted(letters := "".join(order).upper() or "XYZ") != ["X", "Y", "Z"]:
            raise self._lines.error(angles[0], f"'{letters[:20]}' is no order of axes, as XYZ is")
        degrees, frame = np.array(self._lines.triple(*angles)) * self.deg_per_unit, np.eye(3)
        for axis in map("XYZ".index, letters):
            frame = turns_about(axis, degrees[axis]) @ frame
        x, y, z = angles_of(frame).round(9).tolist()
        return x, y, z

    def _channels(self, statement: Statement, allowed: str) -> tuple[Channel, ...]:
        index, names = statement[0], [word.lower() for word in statement[1]]
        for name in names:
            if _CHANNELS.get(name, "?") not in allowed or names.count(name) > 1:
                raise self._lines.error(
                    index, f"the degree of freedom '{name[:20]}' is not supported"
                )
        return tuple(cast("Channel", _CHANNELS[name]) for name in reversed(names))

    def _vector(self, bone: dict[str, Statement]) -> Triple:
        index, words = self._needed(bone, "length")
        length_cm = self._lines.number(index, words[0]) * self.cm_per_unit
        x, y, z = (length_cm * one for one in self._lines.triple(*self._needed(bone, "direction")))
        if max(map(abs, (x, y, z))) > clips.MAX_VALUE:
            raise self._lines.error(index, f"is past the limit of {clips.MAX_VALUE:g} cm")
        return x, y, z

    def read(self) -> None:
        lines, root, nothing = self._lines, self._found.root, (0, ["0"] * 3)
        bones, children = dict[str, dict[str, Statement]](), dict[str, list[str]]()
        for bone in self._found.bones:
            index, words = self._needed(bone, "name")
            lines.check_name(index, words[0])
            if bones.setdefault(words[0].lower(), bone) is not bone or words[0].lower() == "root":
                raise lines.error(index, f"there is already a bone {words[0]}")
        unplaced = set(bones)
        for index, words in self._found.hierarchy:
            parent, *names = (word.lower() for word in words)
            for name in (*names, *[parent] * (parent != "root")):
                if name not in bones:
                    raise lines.error(
                        index, f"there is no bone '{name[:40]}'{hint(name[:40], bones)}"
                    )
            if len(set(names) & unplaced) < len(names):
                raise lines.error(index, "a bone here has a parent already")
            unplaced -= set(names)
            children.setdefault(parent, []).extend(names)
        channels = self._channels(root.get("order", (0, list(_CHANNELS))), "xyzXYZ")
        axes = self._axes(root.get("orientation", nothing), root.get("axis", (0, []))[1])
        self.joints.append(Joint("root", NO_PARENT, (0.0, 0.0, 0.0), channels, axes))

        def add(name: str, parent: int, offset: Triple) -> None:
            bone = bones.pop(name)
            end, own = self._vector(bone), len(self.joints)
            axis = bone.get("axis", nothing)
            channels = self._channels(bone.get("dof", (0, [])), "XYZ")
            axes, tips = self._axes(axis, axis[1][3:]), () if name in children else (end,)
            self.joints.append(Joint(bone["name"][1][0], parent, offset, channels, axes, tips))
            for child in children.get(name, ()):
                add(child, own, end)

        for name in children.get("root", ()):
            add(name, 0, (0.0, 0.0, 0.0))
        for name, bone in bones.items():
            raise lines.error(bone["name"][0], f"the hierarchy does not join {name} to the root")


def read_asf(path: Path) -> tuple[Skeleton, float, float]:
    """Return a skeleton, and the file's units in centimetres and degrees; or raise `PackError`.

    Each joint's channels are the reverse of the values that a motion file lists for it.
    """
    reader = _Reader(Lines(path, _MOST_BYTES))
    reader.read()
    return Skeleton(tuple(reader.joints)), reader.cm_per_unit, reader.deg_per_unit
