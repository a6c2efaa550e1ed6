"""Finding the parts of a person in somebody else's skeleton."""

import contextlib
import logging
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from engine.body import joints
from engine.body.limb_shapes import Branches
from engine.motion.clips import Floats, Skeleton
from engine.motion.kinematics import lineage

# What each of our joints is called elsewhere, likeliest first: in some skeletons a "shoulder" is
# a collarbone and a "leg" is a shin, and then they have a better name for the arm or the thigh.
_SIDED = {
    "shoulder": ("upperarm", "uparm", "arm", "humerus", "shldr", "shldrbend", "shoulder"),
    "elbow": ("forearm", "lowerarm", "lowarm", "loarm", "radius", "forearmbend", "elbow"),
    "wrist": ("hand", "wrist", "radiocarpal"),
    "hip": ("upleg", "upperleg", "thigh", "thighbend", "femur", "hip", "leg"),
    "knee": ("shin", "calf", "tibia", "knee", "lowerleg", "lowleg", "loleg", "leg"),
    "ankle": ("ankle", "foot", "talocrural"),
    "metatarsal": ("toebase", "toe", "toes", "toe0", "ball", "metatarsal", "foot"),
}
_HEADS = ("head", "skullbase")
_LIMBS = (("shoulder", "elbow", "wrist"), ("hip", "knee", "ankle"))
_SIDES = {"r": "right", "l": "left"}
_PREFIX = re.compile(
    r"\A(.*[:|]|mixamorig\d*|bip\d+|character\d+|j_bip(_c(?=_))?|cc_base|def(?=-))"
)
_WORD = re.compile("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_NO_AFFIXES = ("l", "r", "left", "right", "hand")  # fingers may put these in most names
_NAMES_SHOWN = 8
_log = logging.getLogger(__name__)


def _plain(name: str) -> str:
    return re.sub("[^a-z0-9]", "", _PREFIX.sub("", name.lower()))


def _bare(names: Sequence[str]) -> list[str]:
    """Strip names of numbers, and of whatever prefix or suffix most of them share."""
    letters = zip(*names[1:], strict=False)  # a root is often named apart
    start = next((k for k, some in enumerate(letters) if len(set(some)) > 1), 0)
    words = [[word.lower() for word in _WORD.findall(name[start:])] for name in names]
    counts = Counter(word for some in words for word in set(some) if word not in _NO_AFFIXES)
    return ["".join(word for word in some if 2 * counts[word] <= len(names)) for some in words]


def _find(names: Sequence[str], words: Sequence[str], side: str = "") -> int | None:
    marks = (_SIDES[side], side) if side else ("",)
    forms = (form for word in words for mark in marks for form in (mark + word, word + mark))
    return next((names.index(form) for form in forms if form in names), None)


def _fork(skeleton: Skeleton, first: int, second: int) -> int:
    return max(set(lineage(skeleton, first)) & set(lineage(skeleton, second)))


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
            if upper not in lineage(skeleton, lower)[:-1]:
                first, second = (skeleton.joints[one].name for one in (lower, upper))
                raise ValueError(
                    f"has {first!r} as a {below}, but it does not hang from {second!r}"
                )
    for side in _SIDES:  # a "foot" is the toes only if it hangs from an ankle
        toes = found.get(name := f"{side}_metatarsal")
        if toes is not None and found[f"{side}_ankle"] not in lineage(skeleton, toes)[:-1]:
            del found[name]
    return found


def _parts_of(skeleton: Skeleton, points_cm: Floats) -> dict[str, int]:
    """Find the limbs and the head by their names, or else by the skeleton's shape."""
    names = [one.name for one in skeleton.joints]
    plain, bare = [_plain(name) for name in names], _bare(names)
    heads = (_find(spelling, _HEADS) for spelling in (plain, bare))
    head = next(({"skullbase": one} for one in heads if one is not None), {})
    with contextlib.suppress(ValueError):
        return _limbs_in(skeleton, plain) | head
    try:
        return _limbs_in(skeleton, bare) | head
    except ValueError as error:
        if not (found := Branches(skeleton, points_cm).parts()):
            raise ValueError(f"{error}; nor is it shaped like a person") from None
    hand, foot = (names[found[part]] for part in ("r_wrist", "r_ankle"))
    _log.info("The limbs were found by shape: the right hand is %r, and the foot %r.", hand, foot)
    return found | head


def counterparts(skeleton: Skeleton, points_cm: Floats) -> dict[int, int]:
    """Map our joints to those of a skeleton, or raise ValueError if it lacks a limb.

    `points_cm` are some of its poses.
    The trunk is found from where the limbs part, since spines have any number of joints.
    """
    found = _parts_of(skeleton, points_cm)
    found["HumanoidRoot"] = pelvis = _fork(skeleton, found["r_hip"], found["l_hip"])
    found["vt10"] = chest = _fork(skeleton, found["r_shoulder"], found["l_shoulder"])
    spine = [one for one in lineage(skeleton, chest) if one not in lineage(skeleton, pelvis)]
    found["vl5"] = spine[(len(spine) - 1) // 2] if spine else chest
    for side in _SIDES:
        found[f"{side}_sternoclavicular"] = skeleton.joints[found[f"{side}_shoulder"]].parent
    if (head := found.get("skullbase")) is not None:
        found["vc7"] = max(skeleton.joints[head].parent, chest)
    return {joints.NAMES.index(name): index for name, index in found.items()}
