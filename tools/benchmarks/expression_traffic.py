"""What one tracked face adds to the datagrams. It adds no packet, so no other header."""

from engine.face.cloning import Controls
from netcode.protocol import expressions
from netcode.protocol.messages import ExpressiveBatch, ExpressiveMove, Move, PoseBatch
from netcode.protocol.poses import POSES_PER_S, Pose
from netcode.protocol.wire import encode
from tools.benchmarks.report import Figures


def expression_traffic() -> Figures:
    controls, move = Controls().packed(), (0, 0, Pose(0j, 0.0).quantised(), None)
    batch = ExpressiveBatch(0, 0, 0, b"", expressions.pack(0, 0, controls))
    down_bytes = len(encode(batch)) - len(encode(PoseBatch(0, 0, 0, b"")))
    up_bytes = len(encode(ExpressiveMove(*move, controls=controls))) - len(encode(Move(*move)))
    return {
        "expression_down_bytes_per_s": down_bytes * POSES_PER_S,
        "expression_up_bytes_per_s": up_bytes * POSES_PER_S,
    }
