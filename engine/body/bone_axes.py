"""Finding which way each bone is up and right, in a skeleton that has no standing rest pose.

Such a skeleton has every bone along one axis, and any frame may be bent. So a bone's length gives
one axis, and the other comes from what holds throughout a clip, such as the hinge of a knee.
"""

import numpy as np

from engine.body import joints
from engine.body.joints import LEFT, RIGHT, on_side
from engine.face.pieces import unit
from engine.motion.clips import Floats, Skeleton
from engine.motion.kinematics import JointTransforms, lineage, turns_about

_SHORTEST_CM = 0.01
# How far off an axis a habit of posture may put a joint. A sloping foot is often rigged askew.
_LOOSE_DEG, _TIGHT_DEG = 30, 15
_LEAST_BEND = np.sin(np.radians(8))
_FOOT_SLOPES_DEG, _USUAL_FOOT_SLOPE_DEG = (-5.0, 55.0), 25.0  # from the ankle down to the toes
_PLANTED_PERCENT = 30


def nearest_axis(way: Floats) -> Floats:
    return np.asarray(np.sign(way) * (np.arange(3) == np.abs(way).argmax()))


def axes_of(right: Floats, up: Floats) -> Floats:
    """Return right, ahead and up as rows."""
    right = unit(right - up * (right @ up))
    return np.array([right, np.cross(up, right), up])


def _snapped(way: Floats, within_deg: float = _LOOSE_DEG) -> Floats:
    """Riggers line joints up with their bodies, so a way that is nearly an axis is that axis."""
    way = unit(way)
    return nearest_axis(way) if np.abs(way).max() > np.cos(np.radians(within_deg)) else way


def _across(way: Floats, bone: Floats, within_deg: float = _LOOSE_DEG) -> Floats:
    return _snapped(way - bone * (way @ bone), within_deg)


class _Finder:
    """A way in the world has a row for each frame, and a way in a joint's own axes is one row."""

    def __init__(self, skeleton: Skeleton, poses: JointTransforms, theirs: dict[int, int]) -> None:
        self._skeleton, self._poses, self._theirs = skeleton, poses, theirs
        self.axes: dict[int, Floats] = {}

    def _own(self, joint: int, ways: Floats, frames: Floats | slice = slice(None)) -> Floats:
        facings = self._poses.facings[:, self._theirs[joint]]
        return np.asarray(np.einsum("fij,fi->fj", facings, ways)[frames].mean(axis=0))

    def _world(self, joint: int) -> Floats:
        """Return right, ahead and up on each frame, of a joint or the nearest known above it."""
        while joint not in self.axes:
            joint = joints.PARENTS[joint]
        facings = self._poses.facings[:, self._theirs[joint]]
        return np.asarray(np.einsum("fij,aj->afi", facings, self.axes[joint]))

    def _between(self, start: int, end: int) -> Floats:
        points = self._poses.points_cm
        return np.asarray(points[:, self._theirs[end]] - points[:, self._theirs[start]])

    def _bone(self, joint: int, end: int) -> Floats | None:
        """Return the way of the first bone that leads from a joint towards another."""
        if end not in self._theirs:
            return None
        points, start = self._poses.points_cm, self._theirs[joint]
        for index in lineage(self._skeleton, self._theirs[end]):
            way = self._own(joint, points[:, index] - points[:, start])
            if index > start and np.linalg.norm(way) > _SHORTEST_CM:
                return unit(way)
        return None

    def _follow(self, joint: int, up: Floats | None) -> None:
        """Turn a bone about its length as the one above it is, on the whole."""
        right, _, above = self._world(joints.PARENTS[joint])
        up = _snapped(self._own(joint, above)) if up is None else up
        halfway = unit(above + self._poses.facings[:, self._theirs[joint]] @ up)
        carried = right - 2 * halfway * (right * halfway).sum(axis=1, keepdims=True)
        self.axes[joint] = axes_of(_across(self._own(joint, carried), up), up)

    def trunk(self) -> None:
        for joint, pair, end in (
            (joints.ROOT, joints.HIP, joints.CHEST),
            (joints.CHEST, joints.SHOULDER, joints.SKULL),
        ):
            right = self._own(joint, self._between(on_side(pair, LEFT), on_side(pair, RIGHT)))
            if (up := self._bone(joint, end)) is None:
                up = self._own(joint, self._between(joints.HIP, joints.SHOULDER))
            right = _snapped(right)
            self.axes[joint] = axes_of(right, _across(up, right))
        for joint in (joints.WAIST, joints.NECK, joints.SKULL):
            if self._theirs.get(joint) == self._theirs[joints.CHEST]:
                self.axes[joint] = self.axes[joints.CHEST]
            elif joint in self._theirs:
                up = None if joint == joints.SKULL else self._bone(joint, joint + 1)
                self._follow(joint, None if up is None else _snapped(up))

    def collar(self, side: int) -> None:
        joint = on_side(joints.COLLAR, side)
        if self._theirs[joint] == self._theirs[joints.CHEST]:
            self.axes[joint] = self.axes[joints.CHEST]
        elif (out := self._bone(joint, joint + 1)) is None:
            self._follow(joint, None)
        else:
            up = _across(self._own(joint, self._world(joints.CHEST)[2]), out)
            self.axes[joint] = axes_of(out if side == RIGHT else -out, up)

    def limb(self, first: int, bend: int) -> None:
        """`bend` is 1 for a limb that folds forwards, and -1 for one that folds back."""
        bones = [unit(self._between(joint, joint + 1)) for joint in (first, first + 1)]
        hinges = bend * np.cross(bones[0], bones[1])
        sines = np.linalg.norm(hinges, axis=1, keepdims=True)
        for joint, bone in enumerate(bones, first):
            up = -unit(self._own(joint, bone))
            if sines.max() < _LEAST_BEND:
                self._follow(joint, up)
            else:
                right = unit(self._own(joint, hinges * sines**2))
                self.axes[joint] = axes_of(_across(right, up), up)

    def hand(self, side: int) -> None:
        self._follow(on_side(joints.WRIST, side), None)

    def foot(self, side: int, up: Floats) -> None:
        """A foot's bone slopes, by as much as it does while the foot is on the floor."""
        ankle, toes = on_side(joints.ANKLE, side), on_side(joints.TOES, side)
        if (bone := self._bone(ankle, toes)) is None:
            self._follow(ankle, None)
            return
        heights = self._poses.points_cm[:, self._theirs[ankle]] @ up
        is_planted = heights <= np.percentile(heights, _PLANTED_PERCENT) + _SHORTEST_CM
        drops = unit(self._between(ankle, toes))[is_planted] @ -up
        slope_deg = np.degrees(np.arcsin(np.median(drops).clip(-1, 1)))
        if not _FOOT_SLOPES_DEG[0] < slope_deg < _FOOT_SLOPES_DEG[1]:
            slope_deg = _USUAL_FOOT_SLOPE_DEG
        right = _across(self._own(ankle, self._world(ankle - 1)[0]), bone, _TIGHT_DEG)
        sloping = axes_of(right, unit(np.cross(right, bone)))
        self.axes[ankle] = turns_about(0, np.array(-slope_deg)) @ sloping
        flat = (self._own(toes, way, is_planted) for way in self._world(ankle)[::2])
        self.axes[toes] = axes_of(*map(unit, flat))


def bone_axes(
    skeleton: Skeleton, poses: JointTransforms, theirs: dict[int, int], up: Floats
) -> dict[int, Floats]:
    """Return for each of our joints the rotation from its axes to those of its counterpart."""
    finder = _Finder(skeleton, poses, theirs)
    finder.trunk()
    for side in (RIGHT, LEFT):
        finder.collar(side)
        finder.limb(on_side(joints.SHOULDER, side), 1)
        finder.hand(side)
        finder.limb(on_side(joints.HIP, side), -1)
        finder.foot(side, up)
    return {joint: axes.T for joint, axes in finder.axes.items()}
