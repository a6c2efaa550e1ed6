"""Writing a clip as BVH."""

import io
import re
from collections.abc import Iterator

import numpy as np

from content.motion.bvh import CHANNEL_NAMES
from engine.motion.clips import Channel, Clip, Floats, Joint, Triple
from engine.motion.kinematics import angles_of, own_pose

_ANY_TURN: tuple[Channel, ...] = ("Z", "Y", "X")


def _plain(joint: Joint, columns: Floats) -> tuple[Joint, Floats]:
    """Give a joint three rotations and no local axes, which is what BVH's readers expect."""
    is_turn = np.array([one.isupper() for one in joint.channels], bool)
    if is_turn.sum() == len(_ANY_TURN) and not any(joint.axes_deg):
        return joint, columns
    angles = np.unwrap(angles_of(own_pose(joint, columns)[1])[:, ::-1], period=360.0, axis=0)
    channels = (*(one for one in joint.channels if one.islower()), *_ANY_TURN)
    return joint._replace(channels=channels), np.hstack([columns[:, ~is_turn], angles])


def _offset(offset: Triple) -> str:
    return "OFFSET " + " ".join(
        np.format_float_positional(np.float32(one), trim="0") for one in offset
    )


def _hierarchy(joints: list[Joint], index: int, order: list[int]) -> Iterator[str]:
    """Yield the lines of a joint and its children, adding each to `order` as it is written."""
    joint = joints[index]
    order.append(index)
    name = re.sub(r"[\s{}\x00-\x1f]", "_", joint.name)
    yield from (f"{'JOINT' if index else 'ROOT'} {name}", "{", f"\t{_offset(joint.offset)}")
    channels = [CHANNEL_NAMES[one] for one in joint.channels]
    yield f"\tCHANNELS {len(channels)} {' '.join(channels)}"
    for child in (k for k, one in enumerate(joints) if one.parent == index):
        yield from (f"\t{line}" for line in _hierarchy(joints, child, order))
    for tip in joint.tips:
        yield from ("\tEnd Site", "\t{", f"\t\t{_offset(tip)}", "\t}")
    yield "}"


def as_bvh(clip: Clip) -> bytes:
    owners, order = clip.skeleton.owners, list[int]()
    plain = [_plain(one, clip.values[:, owners == k]) for k, one in enumerate(clip.skeleton.joints)]
    lines = ["HIERARCHY", *_hierarchy([joint for joint, _ in plain], 0, order), "MOTION"]
    frame_s = np.format_float_positional(clip.frame_s, 10)
    lines += [f"Frames: {len(clip.values)}", f"Frame Time: {frame_s}", ""]
    (file := io.BytesIO()).write("\n".join(lines).encode())
    np.savetxt(file, np.hstack([plain[index][1] for index in order]), "%.7f")
    return file.getvalue()
