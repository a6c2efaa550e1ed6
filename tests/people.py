"""A person's motion capture, made up in several makers' ways with none of the game's code."""

import re

import numpy as np
from scipy.spatial.transform import Rotation

_SIDED = ("collar", "arm", "forearm", "hand", "thigh", "shin", "foot", "toe")
NAMINGS = {
    "mixamo": ("mixamorig:{Side}{}", "Shoulder Arm ForeArm Hand UpLeg Leg Foot ToeBase"),
    "cmu": ("{s}{}", "clavicle humerus radius wrist femur tibia foot toes"),
    "unreal": ("{}_{s}", "clavicle upperarm lowerarm hand thigh calf foot ball"),
    "blender": ("{}.{S}", "shoulder upper_arm forearm hand thigh shin foot toe"),
    "biovision": ("{Side}{}", "Collar Shoulder Elbow Wrist Hip Knee Ankle Toe"),
    "daz": ("{s}{}", "Collar Shldr ForeArm Hand Thigh Shin Foot Toe"),
    "makehuman": (
        "{}.{S}",
        "clavicle upperarm01 lowerarm01 wrist upperleg01 lowerleg01 foot toe1-1",
    ),
    "old makehuman": ("{}_{S}", "Clavicle UpArm LoArm Hand UpLeg LoLeg Foot Toe"),
    "smpl": ("m_avg_{S}_{}", "Collar Shoulder Elbow Wrist Hip Knee Ankle Foot"),
}
# Degrees about its left, its up and its front, at the height of each swing.
_SWINGS = {
    "Hips": (5, 25, 0),
    "Spine": (15, 0, 8),
    "Head": (-20, 30, 0),
    "l arm": (20, -30, 60),
    "r arm": (0, 40, 50),
    "l forearm": (0, -70, 0),
    "r forearm": (30, 90, 0),
    "l thigh": (-60, 0, 15),
    "l shin": (70, 0, 0),
}


def name_in(naming, side, part):
    form, words = NAMINGS[naming]
    word, whole = words.split()[_SIDED.index(part)], {"l": "Left", "r": "Right"}[side]
    return form.format(word, Side=whole, s=side, S=side.upper())


def _chain(*links):
    (name, offset), *rest = links
    return name, offset, [_chain(*rest)] if rest else []


def _tree(droop):
    """It looks along z with y up, and its arms are out, and down by a slope."""
    arms, legs = [], []
    for side, x in (("l", 1), ("r", -1)):
        out = np.array([x, -droop, 0]) / np.hypot(1, droop)
        arm = (4 * x, 18, 0), (13 * x, 0, 0), 30 * out, 26 * out
        leg = (9 * x, -5, 0), (0, -44, 0), (0, -42, 0), (0, -6, 13)
        links = list(zip((f"{side} {part}" for part in _SIDED), arm + leg, strict=True))
        arms.append(_chain(*links[:4]))
        legs.append(_chain(*links[4:]))
    neck = _chain(("Neck", (0, 22, 0)), ("Head", (0, 10, 0)))
    spine = "Spine", (0, 10, 0), [("Chest", (0, 20, 0), [neck, *arms])]
    return "Hips", (0, 0, 0), [spine, *legs, _chain(("Tail", (0, 0, -9)))]


def person_bvh(naming="mixamo", frames=60, fps=30, unit_cm=1.0, up="y", droop=0.0, speed=0.0):
    """It begins at rest, and swings some of its joints."""
    axes = "XYZ" if up == "y" else "YZX"  # the file's names for left, up and front
    order = np.argsort(list(axes))
    times = np.arange(frames) / fps
    swing = np.sin(np.pi * times / 2)[:, None] ** 2
    columns = [np.column_stack([0 * times, 0 * times + 99, 100 * speed * times]) / unit_cm]

    def text_of(part, offset, children):
        name = name_in(naming, *part.split()) if " " in part else part
        kinds = ["position", "rotation"] if part == "Hips" else ["rotation"]
        channels = [f"{axis}{kind}" for kind in kinds for axis in axes]
        columns.append(swing * _SWINGS.get(part, (0, 0, 0)))
        inner = "".join(text_of(*one) for one in children) or "End Site\n{\nOFFSET 0 0 0\n}\n"
        place = " ".join(map(str, np.array(offset)[order] / unit_cm))
        return (
            f"{'ROOT' if part == 'Hips' else 'JOINT'} {name}\n{{\nOFFSET {place}\n"
            f"CHANNELS {len(channels)} {' '.join(channels)}\n{inner}}}\n"
        )

    hierarchy = text_of(*_tree(droop))
    rows = "".join(" ".join(f"{one:.5f}" for one in row) + "\n" for row in np.hstack(columns))
    return f"HIERARCHY\n{hierarchy}MOTION\nFrames: {frames}\nFrame Time: {1 / fps:.7f}\n{rows}"


def renamed(text, name_of):
    """`name_of` is given a joint's number and its name."""
    numbers = iter(range(999))
    return re.sub(r"(ROOT|JOINT) (.*)", lambda m: f"{m[1]} {name_of(next(numbers), m[2])}", text)


def with_bones_along(text, axis, first_frame=0):
    """The same motion of a `person_bvh`, where every bone lies along one axis of its joint."""
    head, rows = re.split(r"(?<=Frame Time: \d\.\d{7})\n", text)
    values = np.loadtxt(rows.splitlines())[first_frame:]
    found = re.findall(r"(ROOT|JOINT|End).*\n{\nOFFSET (.*)|(})", head)
    offsets, parents, stack = [], [], [-1]
    for kind, offset, _ in found:
        if kind:
            parents.append(stack[-1])
            stack.append(len(offsets))
            offsets.append(np.array(offset.split(), float))
        else:
            stack.pop()
    frames, column = {-1: Rotation.identity()}, 3
    for index, parent in enumerate(parents):
        if index in parents:
            bone = offsets[parents.index(index)]
            frames[index] = frames[parent]
            if bone.any():
                roll = Rotation.from_rotvec(np.multiply(axis, index * np.pi / 2))
                aim = Rotation.align_vectors([bone], [axis])[0]
                frames[index] = aim * roll
            own = values[:, column : column + 3]
            turns = frames[parent].inv() * Rotation.from_euler("XYZ", own, True) * frames[index]
            own[:], column = turns.as_euler("XYZ", True, suppress_warnings=True), column + 3
    turned = (frames[p].inv().apply(one) for p, one in zip(parents, offsets, strict=True))
    head = re.sub("OFFSET .*", lambda _: "OFFSET {:.5f} {:.5f} {:.5f}".format(*next(turned)), head)
    head = re.sub(r"Frames: \d+", f"Frames: {len(values)}", head)
    return head + "".join("\n" + " ".join(f"{one:.5f}" for one in row) for row in values)
