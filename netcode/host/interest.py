"""Who is sent whose poses, each tick."""

import itertools
import math
from collections.abc import Mapping, Sequence

import numpy as np

from netcode.host.member import Member
from netcode.protocol import limits
from netcode.protocol.messages import ExpressiveBatch, PoseBatch
from netcode.protocol.poses import POSE_BYTES
from netcode.protocol.values import Spot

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
    expressions = {index: one.expression for index, one in enumerate(members) if one.expression}
    for member, is_due in zip(members, due, strict=True):
        member.fresh.clear()
        member.expression = b""
        member.latest = b"" if is_due else member.latest
    if len(members) < 2:
        return
    spots = [member.position.spot for member in members]
    for member, spot, ranked in zip(members, spots, _in_sight(spots), strict=True):
        poses = b"".join(
            [full[one] for one in ranked[:NEAREST]]
            + [guides[one] for one in ranked[:NEAREST_WITH_GUIDES]]
            + [thinned[one] for one in ranked[NEAREST:]]
        )
        first = 0
        if expressions and (near := _expressions_near(spot, ranked, spots, expressions)):
            first = (_DATAGRAM_BYTES - len(near)) // POSE_BYTES * POSE_BYTES
            member.channel.send(
                ExpressiveBatch(spot.x_cm, spot.y_cm, spot.z_cm, poses[:first], near)
            )
        for start in range(first, len(poses), _DATAGRAM_BYTES):
            part = poses[start : start + _DATAGRAM_BYTES]
            member.channel.send(PoseBatch(spot.x_cm, spot.y_cm, spot.z_cm, part))


def _expressions_near(
    viewer: Spot, ranked: Sequence[int], spots: Sequence[Spot], expressions: Mapping[int, bytes]
) -> bytes:
    near = [one for one in ranked[:NEAREST] if one in expressions][: limits.MOST_EXPRESSIONS]
    here, sight_cm = (viewer.x_cm, viewer.y_cm, viewer.z_cm), limits.EXPRESSION_SIGHT_M * 100
    while near:  # the furthest is the last
        furthest = spots[near[-1]]
        if math.dist(here, (furthest.x_cm, furthest.y_cm, furthest.z_cm)) <= sight_cm:
            break
        near.pop()
    return b"".join([expressions[one] for one in near])


def _in_sight(spots: Sequence[Spot]) -> list[list[int]]:
    """Return the indices of those whom each can see, the nearest first."""
    x, y, z = np.array([(spot.x_cm, spot.y_cm, spot.z_cm) for spot in spots], float).T
    sight_cm = limits.SIGHT_M * 100
    is_close = np.ones((len(spots), len(spots)), bool)
    for axis in (x, y):  # Squares are worked out only for the pairs that pass this.
        is_close &= (axis >= axis[:, None] - sight_cm) & (axis <= axis[:, None] + sight_cm)
    np.fill_diagonal(is_close, val=False)
    viewers, others = np.divmod(np.flatnonzero(is_close), len(spots))
    squares = np.sum([(axis[viewers] - axis[others]) ** 2 for axis in (x, y, z)], axis=0)
    is_seen = squares <= sight_cm**2
    viewers, others, squares = viewers[is_seen], others[is_seen], squares[is_seen]
    ranked = others[(viewers * 2 * sight_cm**2 + squares).argsort()].tolist()
    starts = viewers.searchsorted(np.arange(len(spots) + 1)).tolist()
    return [ranked[start:stop] for start, stop in itertools.pairwise(starts)]
