"""Tracked faces between players."""

import itertools

import pytest

from engine.face.cloning import Controls
from netcode.client.expressions import Expressions
from netcode.host import interest
from netcode.protocol import expressions, limits
from netcode.protocol.messages import ExpressiveBatch, ExpressiveMove
from netcode.protocol.poses import POSE_BYTES, POSES_PER_S, Pose
from tests.netcode.simulation import ORIGIN, Game, Weather
from tools.benchmarks.expression_traffic import expression_traffic

GRIN = Controls.unpacked(Controls(smile=1.0, jaw=0.4, turn_deg=-20.0).packed())


def seen(game, viewer):
    return viewer.client.expressions.at(game.now_s)


def bytes_per_s(controls):
    """Whole packets, from the host and to it. One seed gives the same packets each time."""
    game = Game()
    ann, _ = game.join("Ann"), game.join("Bo")
    ann.client.controls = controls
    game.run(1.0)
    game.traffic.sent = game.traffic.received = 0
    game.run(2.0)
    assert ("ExpressiveBatch" in game.traffic.by_message) == bool(controls)
    return game.traffic.sent / 2, game.traffic.received / 2


def test_a_face_costs_under_400_bytes_a_second_each_way():
    added = [on - off for on, off in zip(bytes_per_s(GRIN), bytes_per_s(None), strict=True)]
    assert max(added) <= 400
    assert added == pytest.approx(list(expression_traffic().values()), abs=40)


def test_only_those_near_see_a_face_and_only_while_it_comes():
    game = Game(weather=Weather(0.05, 0.03, 0.1, 0.05))
    ann, bo = game.join("Ann"), game.join("Bo", Pose(2000 + 0j, 0.0))
    far = [game.join("Cy", Pose(3000j, 0.0)), game.join("Di", Pose(0j, 30.0, is_flying=True))]
    ann.client.controls = GRIN
    game.run(1.0)
    assert seen(game, bo) == {ann.client.slot: GRIN}
    assert not any(seen(game, one) for one in (ann, *far))
    ann.client.controls = None
    game.run(0.8)
    assert not seen(game, bo)
    assert not game.host.members[ann.client.slot].expression


def test_the_host_passes_on_one_face_a_tick_from_the_nearest_within_a_datagram(monkeypatch):
    monkeypatch.setattr(limits, "MOST_EXPRESSIONS", 1)
    monkeypatch.setattr(interest, "_DATAGRAM_BYTES", 3 * POSE_BYTES)
    game = Game()
    ann, bo, cy = game.join("Ann"), game.join("Bo"), game.join("Cy", Pose(300j, 0.0))
    cy.client.controls, sent = GRIN, []
    monkeypatch.setattr(game.host.members[bo.client.slot].channel, "send", sent.append)
    monkeypatch.setattr(ann.client, "move", lambda *_: None)

    def send_too_often():
        stamp_ms = round(game.now_s * 1000)
        ann.send(ExpressiveMove(0, stamp_ms, ORIGIN.quantised(), None, controls=GRIN.packed()))

    game.run(0.2, send_too_often)
    sent.clear()
    game.run(1.0, send_too_often)
    batches = [one for one in sent if isinstance(one, ExpressiveBatch)]
    slots = [slot for one in batches for slot, *_ in expressions.unpack(one.expressions)]
    assert set(slots) == {ann.client.slot}
    assert POSES_PER_S - 1 <= len(slots) <= POSES_PER_S + 1
    assert max(len(one.poses + one.expressions) for one in batches) == 3 * POSE_BYTES


def test_a_viewer_glides_between_faces_and_drops_late_ones_and_those_of_strangers():
    faces, rest = Expressions(), Controls().packed()
    faces.receive(expressions.pack(1, 65_530, rest) + expressions.pack(2, 0, rest), {1}, 0.0)
    faces.receive(expressions.pack(1, 44, GRIN.packed()) + b"odd", {1}, 0.05)
    faces.receive(expressions.pack(1, 65_535, rest), {1}, 0.05)
    smiles = [faces.at(now_s)[1].smile for now_s in (0.05, 0.07, 0.09, 0.2)]
    assert (smiles[0], smiles[-1]) == (0.0, 1.0)
    assert all(a < b for a, b in itertools.pairwise(smiles))
    assert list(faces.at(0.2)) == [1]
