"""Passers-by, as they are drawn."""

import numpy as np
import pytest
from panda3d.core import NodePath

from engine.body.wardrobe import Garment
from engine.core.structs import table
from engine.render.camera import WORLD_CAMERA, RegionCamera
from engine.render.passers_by import PassersBy
from engine.render.scene import Lighting
from engine.sim.position import Position
from engine.streaming.occlusion import Horizon
from engine.traffic.flow import Flow
from engine.traffic.movers import Activity, Mover
from engine.traffic.people import Dresser
from tests.game.views import display_of, pixels

RED, BLUE = (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)
EYE = Position(0j, -50j, 1.0)


@pytest.fixture
def outline():
    """Draw one person, who faces right, and return each pixel of them as metres right + i up."""
    with display_of((300, 300)) as display:
        root = NodePath("scene")
        Lighting(root, 12.0).set_eye((0, -50, 1), 5000)
        camera = RegionCamera(display.output, root, WORLD_CAMERA)
        camera.path.set_pos(0, -50, 1)
        camera.set_extent(0.03, 0.03)
        camera.lens.set_near_far(1, 100)
        camera.region.set_clear_color_active(True)
        people = PassersBy(root, [Garment("jacket")], 100, 1000, shadows=False)
        flow, empty = Flow(None, None, 0j), pixels(display)

        def draw(shy_of=None, **fields):
            rows = table(Mover.rows(1))
            for name, value in ({"ahead": 1} | fields).items():
                rows[name] = value
            people.shy_of = shy_of
            people.show(0.0, Horizon.new(), EYE)
            placed = people.place(flow, (rows, rows), (0.0, 0.25), 0j)
            people.instances.batches[0][1].set(placed.rows.astype(np.float32))
            down, across = np.nonzero((pixels(display) != empty).any(axis=2))
            return (across - 150 + 1j * (250 - down)) / 100

        yield draw


def width_m(points, low_m, high_m):
    return np.ptp(points.real[(points.imag > low_m) & (points.imag < high_m)])


def test_legs_part_in_a_stride_and_come_together_at_rest(outline):
    assert width_m(outline(speed_m_s=1.3), 0, 0.3) > 0.6
    assert width_m(outline(speed_m_s=0.0), 0, 0.3) < 0.3


def test_a_sitter_is_on_the_seat_with_feet_on_the_ground(outline):
    points = outline(activity=Activity.SITTING, settled=1.0)
    assert points.imag.min() == pytest.approx(0.0, abs=0.02)
    assert points.imag[abs(points.real + 0.08) < 0.03].min() == pytest.approx(0.47, abs=0.05)
    half_way = outline(activity=Activity.SITTING, settled=0.5)
    assert points.imag.max() + 0.1 < half_way.imag.max() < outline().imag.max()


def test_a_talker_raises_a_hand(outline):
    looks = np.arange(6) / 6.1
    talkers = [outline(activity=Activity.TALKING, settled=1.0, looks=one) for one in looks]
    assert max(one.real.max() for one in talkers) > outline().real.max() + 0.15


def test_a_walker_steps_round_the_player_though_the_camera_is_elsewhere(outline):
    going = {"ahead": 1j, "speed_m_s": 1.3}
    assert outline(**going).real.mean() == pytest.approx(0.0, abs=0.05)
    assert outline(Position(0j, 0.1 + 0.5j, 1.65), **going).real.mean() < -0.6


def test_clothes_come_in_their_shares_and_their_own_colours():
    dresser = Dresser([Garment("toga", 1, colours=(RED,)), Garment("tunic", 3, colours=(BLUE,))])
    kinds, looks = dresser.dress(np.random.default_rng(0).random(4000))
    assert kinds.mean() == pytest.approx(0.75, abs=0.03)
    assert (looks[:, 0] == np.where(kinds, 0xFF0000, 0xFF)).all()
