"""Putting somebody else's motion on the game's skeleton. docs/bodies.md has the method."""

from typing import NamedTuple

import numpy as np

from engine.body import joints
from engine.body.animations import FPS
from engine.body.bone_axes import axes_of, bone_axes, nearest_axis
from engine.body.joints import LEFT, RIGHT, on_side
from engine.body.naming import counterparts
from engine.face.pieces import unit
from engine.motion.clips import Clip, Floats
from engine.motion.kinematics import JointTransforms, poses_of, turns_about

ROAMING_M = 0.8  # A clip that goes further from the player is kept in place.
_DOWN = np.array([0.0, 0.0, -1.0])
_JUMP_CM = 12.0  # how far the average joint goes in one frame
_DRIFT_S = 0.4
_ON_THE_FLOOR_PERCENT = 30
_SHORTEST_BONE_CM = 0.01
_POSES_STUDIED = 300
_HIPS, _KNEES, _ANKLES = (
    [on_side(one, RIGHT), on_side(one, LEFT)] for one in range(joints.HIP, joints.TOES)
)
# These are points under a foot, relative to the joint that carries them.
_SOLE = ((joints.ANKLE, (0.0, -joints.HEEL_BACK_M, -joints.ANKLE_M)), (joints.TOES, (0, 0, -0.02)))


class Motion(NamedTuple):
    """A motion has `FPS` frames a second, for every joint but the fingers."""

    facings: Floats  # relative to the world
    root_m: Floats


def _arc(start: Floats, end: Floats) -> Floats:
    """Return the shortest rotation between two unit vectors, as two reflections."""
    halfway = unit(start + end + (1e-6, 0, 0))
    first, second = (np.eye(3) - 2 * np.outer(one, one) for one in (start, halfway))
    return np.asarray(second @ first)


def _resampled(clip: Clip, from_s: float, to_s: float) -> JointTransforms:
    """Resample a clip by blending poses, since angles may wrap round or flip."""
    last = len(clip.values) - 1
    at = np.arange(from_s, max(to_s - 1e-6, from_s + 1e-6), 1 / FPS) / clip.frame_s
    before = np.minimum(at.astype(int), last)
    first, second = (
        poses_of(clip.skeleton, clip.values[np.minimum(before + k, last)]) for k in (0, 1)
    )
    share = np.minimum(at - before, 1.0)[:, None, None]
    facings = first.facings + (second.facings - first.facings) * share[..., None]
    left, _, right = np.linalg.svd(facings)
    points_cm = first.points_cm + (second.points_cm - first.points_cm) * share
    return JointTransforms(points_cm, first.turns, left @ right)


def _opens_with_a_rest_pose(clip: Clip) -> bool:
    """Many converters put a rest pose before the motion."""
    points = poses_of(clip.skeleton, clip.values[:3]).points_cm
    jumps_cm = np.linalg.norm(np.diff(points, axis=0), axis=2).mean(axis=1)
    return len(jumps_cm) > 1 and bool(jumps_cm[0] > _JUMP_CM + 8 * jumps_cm[1])


def _upwards(points: Floats, theirs: dict[int, int]) -> Floats:
    shoulders = [theirs[on_side(joints.SHOULDER, side)] for side in (RIGHT, LEFT)]
    return unit((points[..., shoulders, :] - points[..., [theirs[k] for k in _ANKLES], :]).mean(-2))


def _world_up(poses: JointTransforms, theirs: dict[int, int], likely: Floats) -> Floats:
    """The root may stand the skeleton up in a world of other axes."""
    usual = _upwards(poses.points_cm, theirs).mean(axis=0)
    return nearest_axis(usual) if usual @ likely < 0.25 and usual[1:].max() > 0.7 else likely


def _is_standing(rest_cm: Floats, theirs: dict[int, int]) -> bool:
    """Return whether a pose is a person's: upright, with each arm on its own side."""
    hips, ankles, shoulders, wrists = (
        rest_cm[[theirs[on_side(joint, side)] for side in (RIGHT, LEFT)]]
        for joint in (joints.HIP, joints.ANKLE, joints.SHOULDER, joints.WRIST)
    )
    spine, right = unit((shoulders - hips).mean(axis=0)), unit(hips[0] - hips[1])
    arms = unit(wrists - shoulders)
    is_upright = (unit(hips - ankles) @ spine).min() > 0.7
    is_square = unit(shoulders[0] - shoulders[1]) @ right > 0.7
    are_arms_apart = (arms @ right * (1, -1)).min() > -0.5 and (arms @ spine).max() < 0.8
    return bool(is_upright and is_square and are_arms_apart)


def _check_bones(rest_cm: Floats, theirs: dict[int, int]) -> None:
    for side in (RIGHT, LEFT):
        for one in (joints.SHOULDER, joints.ELBOW, joints.HIP, joints.KNEE):
            joint = on_side(one, side)
            bone = rest_cm[theirs[joint + 1]] - rest_cm[theirs[joint]]
            if np.linalg.norm(bone) < _SHORTEST_BONE_CM:
                raise ValueError(f"has a bone of no length, after its {joints.NAMES[joint]}")


def _alignments(rest_cm: Floats, theirs: dict[int, int]) -> dict[int, Floats]:
    """Return the rotations that lay our limbs as theirs lie when standing, in a T or an A."""
    turns = {}
    for side in (RIGHT, LEFT):
        for first in (on_side(joints.SHOULDER, side), on_side(joints.HIP, side)):
            above = np.eye(3)
            for joint in (first, first + 1):
                bone = rest_cm[theirs[joint + 1]] - rest_cm[theirs[joint]]
                above = turns[joint] = _arc(above @ _DOWN, unit(bone)) @ above
            turns[first + 2] = above
        # A foot is splayed with its leg, but stays level when the shin slopes.
        splayed = _arc(_DOWN, unit(above @ _DOWN * (1, 0, 1)))
        turns[on_side(joints.ANKLE, side)] = turns[on_side(joints.TOES, side)] = splayed
    return turns


def places_of(motion: Motion) -> Floats:
    places = [motion.root_m]
    for joint in range(1, joints.WITHOUT_FINGERS):
        parent = joints.PARENTS[joint]
        places.append(places[parent] + motion.facings[:, parent] @ joints.OFFSETS_M[joint])
    return np.stack(places, axis=1)


def _kept_near(path_m: Floats) -> Floats:
    """Hold a path's drift within a circle. Inside it nothing changes, so feet do not slide."""
    reach = round(3 * _DRIFT_S * FPS)
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / (_DRIFT_S * FPS)) ** 2)
    padded = np.pad(path_m, reach, "reflect", reflect_type="odd")
    drift = np.convolve(padded, weights / weights.sum(), "valid")
    kept = np.zeros_like(drift)
    for frame in range(1, len(drift)):
        free = kept[frame - 1] + drift[frame] - drift[frame - 1]
        kept[frame] = free * min(ROAMING_M / max(abs(free), 1e-9), 1.0)
    return np.asarray(path_m - drift + kept)


def _grounded(motion: Motion) -> Motion:
    """Put the floor where the lower foot usually is, and let no foot go through it."""
    places = places_of(motion)
    soles = [
        places[:, own, 2] + motion.facings[:, own, 2] @ np.array(under)
        for joint, under in _SOLE
        for own in (on_side(joint, RIGHT), on_side(joint, LEFT))
    ]
    lowest_m = np.min(soles, axis=0)
    floor_m = np.minimum(np.percentile(lowest_m, _ON_THE_FLOOR_PERCENT), lowest_m)
    path_m = _kept_near(motion.root_m[:, 0] + 1j * motion.root_m[:, 1])
    root_m = np.column_stack([path_m.real, path_m.imag, motion.root_m[:, 2] - floor_m])
    return motion._replace(root_m=root_m)


def retargeted(clip: Clip, from_s: float = 0.0, to_s: float = np.inf) -> Motion:
    """Raise ValueError if the clip's skeleton is not a person's."""
    skeleton, first = clip.skeleton, int(_opens_with_a_rest_pose(clip))
    studied = poses_of(skeleton, clip.values[first :: len(clip.values) // _POSES_STUDIED + 1])
    theirs = counterparts(skeleton, studied.points_cm)
    rest_cm = poses_of(skeleton, np.where(skeleton.is_turn, 0.0, clip.values[:1])).points_cm[0]
    poses = _resampled(clip, max(from_s, clip.frame_s * first), min(to_s, clip.duration_s))
    hips, knees, ankles = ([theirs[k] for k in pair] for pair in (_HIPS, _KNEES, _ANKLES))
    _check_bones(rest_cm, theirs)
    if np.linalg.norm(np.diff(studied.points_cm[0, hips], axis=0)) < _SHORTEST_BONE_CM:
        raise ValueError("has both its hips in one place, so it faces no way")
    if _is_standing(rest_cm, theirs):
        up = nearest_axis(_upwards(rest_cm, theirs))
        own = axes_of(rest_cm[hips[0]] - rest_cm[hips[1]], up)
        aligned = _alignments(rest_cm @ own.T, theirs)
        axes = {joint: own.T @ aligned.get(joint, np.eye(3)) for joint in theirs}
        up = _world_up(poses, theirs, up)
    else:
        up = _world_up(studied, theirs, np.array([0.0, 1.0, 0.0]))
        axes = bone_axes(skeleton, studied, theirs, up)
    world, facings = axes_of(np.roll(up, 1), up), list[Floats]()
    for joint in range(joints.WITHOUT_FINGERS):
        if joint in axes:
            facings.append(world @ poses.facings[:, theirs[joint]] @ axes[joint])
        else:
            facings.append(facings[joints.PARENTS[joint]])
    rights = facings[joints.ROOT][: FPS // 2, :, 0].mean(axis=0)
    to_the_front = turns_about(2, -np.degrees(np.arctan2(rights[1], rights[0])))
    turned = to_the_front @ np.stack(facings, axis=1)
    leg_cm = np.linalg.norm(np.diff(rest_cm[[hips, knees, ankles]], axis=0), axis=2).sum() / 2
    between_hips = poses.points_cm[:, hips].mean(axis=1) @ (to_the_front @ world).T
    root_m = between_hips * (joints.THIGH_M + joints.SHIN_M) / leg_cm
    root_m = root_m - turned[:, joints.ROOT] @ joints.OFFSETS_M[_HIPS].mean(0)
    return _grounded(Motion(turned, root_m))
