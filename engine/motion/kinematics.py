"""Where the joints of a skeleton are, for many frames at once, and how far two clips differ."""

from typing import NamedTuple

import numpy as np

from engine.motion.clips import NO_PARENT, Clip, Floats, Joint, Skeleton, Triple

_FRAMES_AT_ONCE = 2000  # to bound memory


class JointTransforms(NamedTuple):
    """Each array is indexed by frame first."""

    points_cm: Floats  # the joints, and then all their tips
    turns: Floats  # each joint's rotation relative to its parent
    facings: Floats  # each joint's rotation relative to the world


def lineage(skeleton: Skeleton, index: int) -> list[int]:
    """Return the joints from the root down to one joint."""
    parent = skeleton.joints[index].parent
    return [index] if parent == NO_PARENT else [*lineage(skeleton, parent), index]


def turns_about(axis: int, degrees: Floats) -> Floats:
    first, second, radians = (axis + 1) % 3, (axis + 2) % 3, np.radians(degrees)
    matrices = np.zeros((*radians.shape, 3, 3))
    matrices[..., axis, axis] = 1.0
    matrices[..., first, first] = matrices[..., second, second] = np.cos(radians)
    matrices[..., second, first] = np.sin(radians)
    matrices[..., first, second] = -matrices[..., second, first]
    return matrices


def frame_of(axes_deg: Triple) -> Floats:
    x, y, z = (turns_about(axis, np.array(degrees)) for axis, degrees in enumerate(axes_deg))
    return np.asarray(z @ y @ x)


def angles_of(turns: Floats) -> Floats:
    """Return degrees about x, y and z, as `frame_of` takes them."""
    # z is found from x, so that the two still agree where y is a right angle.
    x = np.arctan2(turns[..., 2, 1], turns[..., 2, 2])
    y = np.arctan2(-turns[..., 2, 0], np.hypot(turns[..., 2, 1], turns[..., 2, 2]))
    rest = turns @ turns_about(0, -np.degrees(x))
    z = np.arctan2(-rest[..., 0, 1], rest[..., 1, 1])
    return np.asarray(np.degrees(np.stack([x, y, z], axis=-1)))


def own_pose(joint: Joint, columns: Floats) -> tuple[Floats, Floats]:
    """Return a joint's offsets and rotations, relative to its parent."""
    offsets, turns = np.tile(np.array(joint.offset, float), (len(columns), 1)), np.eye(3)
    for channel, values in zip(joint.channels, columns.T, strict=True):
        if channel.isupper():
            turns = turns @ turns_about("XYZ".index(channel), values)
        else:
            offsets[:, "xyz".index(channel)] = values
    if any(joint.axes_deg):
        frame = frame_of(joint.axes_deg)
        turns = frame @ turns @ frame.T
    return offsets, np.broadcast_to(turns, (len(columns), 3, 3))


def poses_of(skeleton: Skeleton, values: Floats) -> JointTransforms:
    places, tips, turns, facings = (list[Floats]() for _ in range(4))
    for index, joint in enumerate(skeleton.joints):
        place, facing = own_pose(joint, values[:, skeleton.owners == index])
        turns.append(facing)
        if joint.parent != NO_PARENT:
            above = facings[joint.parent]
            place = places[joint.parent] + np.einsum("fij,fj->fi", above, place)
            facing = above @ facing
        places.append(place)
        facings.append(facing)
        tips += [place + facing @ np.array(tip) for tip in joint.tips]
    points_cm = np.stack(places + tips, axis=1) * skeleton.cm_per_unit
    return JointTransforms(points_cm, np.stack(turns, axis=1), np.stack(facings, axis=1))


def distances_cm(first: JointTransforms, second: JointTransforms) -> Floats:
    return np.asarray(np.linalg.norm(first.points_cm - second.points_cm, axis=2))


def twists_deg(first: JointTransforms, second: JointTransforms) -> Floats:
    """Return each frame's and joint's worse error, relative to the parent or to the world."""
    pairs = (first.turns, second.turns), (first.facings, second.facings)
    traces = np.minimum(*(np.einsum("fjab,fjab->fj", *pair) for pair in pairs))
    return np.asarray(np.degrees(np.arccos(((traces - 1) / 2).clip(-1, 1))))


class Errors(NamedTuple):
    """Errors are taken over all frames, joints and tips."""

    mean_error_cm: float
    max_error_cm: float
    max_error_deg: float


def errors_between(first: Clip, second: Clip) -> Errors:
    sums, worst, count = 0.0, np.zeros(2), len(first.values)
    for start in range(0, count, _FRAMES_AT_ONCE):
        own = slice(start, start + _FRAMES_AT_ONCE)
        poses = [poses_of(clip.skeleton, clip.values[own]) for clip in (first, second)]
        sums += (apart := distances_cm(*poses)).mean(axis=1).sum()
        worst = np.maximum(worst, (apart.max(), twists_deg(*poses).max()))
    return Errors(float(sums / count), *worst.tolist())


def reaches_cm(skeleton: Skeleton, poses: JointTransforms) -> Floats:
    """Return how far from each joint the furthest point that it moves ever is."""
    joints = skeleton.joints
    holders = [*range(len(joints)), *(k for k, one in enumerate(joints) for _ in one.tips)]
    moves = np.equal.outer(range(len(joints)), holders)
    for index, joint in reversed(list(enumerate(joints))):
        if joint.parent != NO_PARENT:
            moves[joint.parent] |= moves[index]
    points = poses.points_cm[:: max(len(poses.points_cm) // 16, 1)]
    apart = np.linalg.norm(points[:, : len(joints), None] - points[:, None], axis=3)
    return np.asarray((apart.max(axis=0) * moves).max(axis=1))
