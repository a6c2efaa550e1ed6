"""An emote as it is stored and sent: a packed clip on the game's own skeleton.

Whoever made it has done the retargeting, so playing a stranger's is a small, bounded job.
"""

import numpy as np

from engine.body import joints
from engine.body.animations import FPS, Animation, quaternions_of
from engine.body.posture import ROOT_PLACE
from engine.body.retargeting import Motion, retargeted
from engine.core.performing import LARGEST_EMOTE_BYTES, LONGEST_EMOTE_S
from engine.motion.clips import Channel, Clip, Floats, Joint, Skeleton
from engine.motion.kinematics import angles_of, poses_of
from engine.motion.packing import Packed, pack

_BOUND_CM = 1.0
_TURNS: tuple[Channel, ...] = ("Z", "Y", "X")
_TIPS_CM = {
    "skullbase": (0.0, 0.0, 20.0),
    "wrist": (0.0, 0.0, -18.0),
    "metatarsal": (0.0, 7.0, 0.0),
}
_FURTHEST_M = np.array([2.0, 2.0, 3.5])  # the root's limits, whatever a clip says


def _joint(index: int) -> Joint:
    name, (x, y, z) = joints.NAMES[index], np.round(100 * joints.OFFSETS_M[index], 2).tolist()
    channels: tuple[Channel, ...] = _TURNS if index else ("x", "y", "z", *_TURNS)
    tip = _TIPS_CM.get(name.rpartition("_")[2])
    return Joint(name, int(joints.PARENTS[index]), (x, y, z), channels, tips=(tip,) if tip else ())


SKELETON = Skeleton(tuple(map(_joint, range(joints.WITHOUT_FINGERS))))


def _continuous(angles: Floats) -> Floats:
    """Pick the nearer of each rotation's two sets of angles, which spares the codec a jump."""
    others = angles * (1, -1, 1) + 180.0
    for frame in range(1, len(angles)):
        both = np.stack([angles[frame], others[frame]])
        gaps = np.abs((both - angles[frame - 1] + 180.0) % 360.0 - 180.0).sum(axis=2)
        angles[frame] = np.where((gaps[1] < gaps[0])[:, None], both[1], both[0])
    return angles


def _clip_of(motion: Motion) -> Clip:
    turns = motion.facings.copy()
    parents = motion.facings[:, joints.PARENTS[1 : turns.shape[1]]]
    turns[:, 1:] = parents.swapaxes(2, 3) @ turns[:, 1:]
    angles = _continuous(angles_of(turns))[..., ::-1].reshape(len(turns), -1)
    return Clip(SKELETON, 1 / FPS, np.hstack([100 * motion.root_m, angles]))


def emote_of(clip: Clip, from_s: float = 0.0, to_s: float = np.inf) -> bytes:
    """Raise ValueError if the chosen part of the clip cannot be an emote."""
    length_s = min(to_s, clip.duration_s) - from_s
    if length_s <= 0.0:
        raise ValueError(f"lasts {clip.duration_s:.1f} s, and none of that was chosen")
    if length_s > LONGEST_EMOTE_S + 1e-3:
        raise ValueError(f"lasts {length_s:.1f} s, and an emote may last {LONGEST_EMOTE_S} s")
    data = pack(_clip_of(retargeted(clip, from_s, min(to_s, from_s + LONGEST_EMOTE_S))), _BOUND_CM)
    if len(data) > LARGEST_EMOTE_BYTES:
        limit = f"an emote may take {LARGEST_EMOTE_BYTES >> 10} KiB"
        raise ValueError(f"packs into {len(data) >> 10} KiB, and {limit}")
    return data


def objection_to(packed: Packed) -> str:
    """Return why a packed clip is not a valid emote, or ""."""
    for theirs, ours in zip(packed.skeleton.joints, SKELETON.joints, strict=False):
        if (theirs.name, theirs.parent, theirs.channels) != (ours.name, ours.parent, ours.channels):
            return f"has an unknown joint, {theirs.name[:30]!a}, in place of {ours.name}"
    if len(packed.skeleton.joints) != len(SKELETON.joints):
        return f"has {len(packed.skeleton.joints)} joints, and not {len(SKELETON.joints)}"
    if packed.frame_s != 1 / FPS or packed.frames > LONGEST_EMOTE_S * FPS:
        return f"should have {FPS} frames a second, for at most {LONGEST_EMOTE_S} s"
    return ""


class EmoteDecoder:
    """This decodes an emote that may still be arriving, which plays as far as it has come."""

    def __init__(self) -> None:
        self.animation: Animation | None = None
        self._segments = 0

    def feed(self, data: bytes, *, is_whole: bool) -> None:
        """Decode all the data so far. Bad data raises ValueError only once it is whole."""
        try:
            self._decode(Packed(data))
        except ValueError:
            if is_whole:
                raise

    def _decode(self, packed: Packed) -> None:
        if objection := objection_to(packed):
            raise ValueError(objection)
        if (animation := self.animation) is None:
            animation = Animation(packed.frames)
            animation.ready_s = 0.0
            self.animation = animation
        while self._segments < packed.segment_count:
            values, first = packed.segment(self._segments), self._segments * packed.segment_frames
            poses = animation.poses[first : first + len(values)]
            poses[:, : joints.WITHOUT_FINGERS] = quaternions_of(poses_of(SKELETON, values).turns)
            poses[:, ROOT_PLACE, :3] = np.clip(values[:, :3] / 100, -_FURTHEST_M, _FURTHEST_M)
            self._segments += 1
            is_last = self._segments == packed.segment_count
            animation.ready_s = animation.duration_s if is_last else (first + len(values) - 1) / FPS


def animation_of(data: bytes) -> Animation:
    """Raise ValueError if the data is not a valid emote."""
    (decoder := EmoteDecoder()).feed(data, is_whole=True)
    assert decoder.animation
    return decoder.animation
