"""Who is sent whose poses, each tick."""

from collections.abc import Sequence

import numpy as np

from netcode.host.member import Member
from netcode.protocol import limits
from netcode.protocol.messages import PoseBatch
from netcode.protocol.poses import POSE_BYTES

# Every pose of these is passed on. There are more than the 16 that must look right, so that a
# player who is closing in is at the full rate before becoming one of them.
NEAREST = 24
THINNING = 4  # the rest of those in sight, and guides, go every fourth tick
NEAREST_WITH_GUIDES = 16  # in a crowd, the guides of the others are left out
_DATAGRAM_BYTES = 80 * POSE_BYTES


def send_poses(members: Sequence[Member], tick: int) -> None:
    due = [(tick + member.slot) % THINNING == 0 for member in members]
    latest = [one.latest if is_due else b"" for one, is_due in zip(members, due, strict=True)]
    thinned = [poses[:POSE_BYTES] for poses in latest]
    guides = [poses[POSE_BYTES:] for poses in latest]
    full = [b"".join(one.fresh) for one in members]
    for member, is_due in zip(members, due, strict=True):
        member.fresh.clear()
        member.latest = b"" if is_due else member.latest
    if len(members) < 2:
        return
    spots = [member.position.spot for member in members]
    x, y, z = np.array([(spot.x_cm, spot.y_cm, spot.z_cm) for spot in spots], float).T
    squares = (x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + (z[:, None] - z) ** 2
    np.fill_diagonal(squares, np.inf)
    is_in_sight = squares <= (limits.SIGHT_M * 100) ** 2
    for viewer in is_in_sight.any(axis=1).nonzero()[0].tolist():
        others = is_in_sight[viewer].nonzero()[0]
        ranked, spot = others[squares[viewer, others].argsort()].tolist(), spots[viewer]
        poses = b"".join(
            [full[one] for one in ranked[:NEAREST]]
            + [guides[one] for one in ranked[:NEAREST_WITH_GUIDES]]
            + [thinned[one] for one in ranked[NEAREST:]]
        )
        for start in range(0, len(poses), _DATAGRAM_BYTES):
            part = poses[start : start + _DATAGRAM_BYTES]
            members[viewer].channel.send(PoseBatch(spot.x_cm, spot.y_cm, spot.z_cm, part))
