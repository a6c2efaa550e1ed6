"""Finding the parts of a person in somebody else's skeleton."""

import re
from collections.abc import Sequence
from itertools import pairwise

from engine.body import joints
from engine.motion.clips import NO_PARENT, Skeleton

# What each of our joints is called elsewhere, likeliest first: in some skeletons a "shoulder" is
# a collarbone and a "leg" is a shin, and then they have a better name for the arm or the thigh.
_SIDED = {
    "shoulder": ("upperarm", "uparm", "arm", "humerus", "shldr", "shldrbend", "shoulder"),
    "elbow": ("forearm", "lowerarm", "lowarm", "radius", "forearmbend", "elbow"),
    "wrist": ("hand", "wrist", "radiocarpal"),
    "hip": ("upleg", "upperleg", "thigh", "thighbend", "femur", "hip", "leg"),
    "knee": ("shin", "calf", "tibia", "knee", "lowerleg", "lowleg", "leg"),
    "ankle": ("ankle", "foot", "talocrural"),
    "metatarsal": ("toebase", "toe", "toes", "toe0", "ball", "metatarsal"),
}
_HEADS = ("head", "skullbase")
_LIMBS = (("shoulder", "elbow", "wrist"), ("hip", "knee", "ankle"))
_SIDES = {"r": "right", "l": "left"}
_PREFIX = re.compile(
    r"\A(.*[:|]|mixamorig\d*|bip\d+|character\d+|j_bip(_c(?=_))?|cc_base|def(?=-))"
)
_NAMES_SHOWN = 8


def _plain(name: str) -> str:
    return re.sub("[^a-z0-9]", "", _PREFIX.sub("", name.lower()))


def _find(names: Sequence[str], words: Sequence[str], side: str = "") -> int | None:
    marks = (_SIDES[side], side) if side else ("",)
    forms = (form for word in words for mark in marks for form in (mark + word, word + mark))
    return next((names.index(form) for form in forms if form in names), None)


def _lineage(skeleton: Skeleton, index: int) -> list[int]:
    """Return the joints from the root down to one joint."""
    parent = skeleton.joints[index].parent
    return [index] if parent == NO_PARENT else [*_lineage(skeleton, parent), index]


def _fork(skeleton: Skeleton, first: int, second: int) -> int:
    return max(set(_lineage(skeleton, first)) & set(_lineage(skeleton, second)))


def _limbs_in(skeleton: Skeleton, names: Sequence[str]) -> dict[str, int]:
    found = {
        f"{side}_{part}": index
        for side in _SIDES
        for part, words in _SIDED.items()
        if (index := _find(names, words, side)) is not None
    }
    for side, limb in ((side, limb) for side in _SIDES for limb in _LIMBS):
        for part in limb:
            if f"{side}_{part}" not in found:
                usual = " or ".join(f"{_SIDES[side]}_{one}" for one in _SIDED[part][:2])
                own = ", ".join(repr(one.name[:30]) for one in skeleton.joints[:_NAMES_SHOWN])
                raise ValueError(
                    f"has no joint that is known as a {_SIDES[side]} {part}, such as {usual}; "
                    f"its joints begin {own}"
                )
        for above, below in pairwise(limb):
            upper, lower = (found[f"{side}_{part}"] for part in (above, below))
            if upper not in _lineage(skeleton, lower)[:-1]:
                first, second = (skeleton.joints[one].name for one in (lower, upper))
                raise ValueError(
                    f"has {first!r} as a {below}, but it does not hang from {second!r}"
                )
    return found


def counterparts(skeleton: Skeleton) -> dict[int, int]:
    """Map our joints to those of a skeleton, or raise ValueError if it lacks a limb.

    The trunk is found from where the limbs part, since spines have any number of joints.
    """
    names = [_plain(one.name) for one in skeleton.joints]
    found = _limbs_in(skeleton, names)
    found["HumanoidRoot"] = pelvis = _fork(skeleton, found["r_hip"], found["l_hip"])
    found["vt10"] = chest = _fork(skeleton, found["r_shoulder"], found["l_shoulder"])
    spine = [one for one in _lineage(skeleton, chest) if one not in _lineage(skeleton, pelvis)]
    found["vl5"] = spine[(len(spine) - 1) // 2] if spine else chest
    for side in _SIDES:
        found[f"{side}_sternoclavicular"] = skeleton.joints[found[f"{side}_shoulder"]].parent
    if (head := _find(names, _HEADS)) is not None:
        found["skullbase"] = head
        found["vc7"] = max(skeleton.joints[head].parent, chest)
    return {joints.NAMES.index(name): index for name, index in found.items()}
