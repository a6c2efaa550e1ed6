"""What the shader makes of a body."""

import contextlib

import numpy as np
import pytest
from panda3d.core import Camera, NodePath, PerspectiveLens

from engine.body.plain_head import SHUT_MOUTH
from engine.body.posing import FLYING, ON_FOOT
from engine.face.traits import Face
from engine.navigation.geometry import ahead_of
from engine.render.camera import WORLD_CAMERA
from engine.render.display import Display
from engine.render.scene import Lighting
from engine.render.walkers import WalkerNode
from tests.game.offscreen import changed

SIDE, SPAN_M = 240, 2.4


@pytest.fixture(scope="module")
def picture_of():
    with contextlib.closing(Display(for_window=False)) as display:
        display.open((SIDE, SIDE), 0)
        root, lens = NodePath("stage"), PerspectiveLens()
        lens.set_fov(2 * np.degrees(np.arctan(SPAN_M / 2 / 10)))
        camera = display.output.make_display_region().camera = root.attach_new_node(
            Camera("eye", lens)
        )
        camera.set_pos(0, -10, 1.0)
        camera.node().camera_mask = WORLD_CAMERA
        lighting = Lighting(root, 12.0)

        def draw(
            key=bytes(32), speed=0.0, pitch=0.0, flying=False, mouth=SHUT_MOUTH, reach_m=1000.0
        ):
            lighting.set_eye((0.0, -10.0, 1.0), reach_m)
            body = WalkerNode(key, Face())
            body.mouth = mouth
            for step in range(13):
                at_cm = 5 * step * speed * ahead_of(210.0)
                body.animate(0.05, at_cm, 0.0, 210.0, pitch, FLYING if flying else ON_FOOT)
            body.path.reparent_to(root)
            picture = np.asarray(display.picture()).astype(int)
            body.path.remove_node()
            return picture

        yield draw


def heights_m(first, second):
    rows = changed(first, second).nonzero()[0]
    return tuple(1.0 + SPAN_M * (0.5 - row / SIDE) for row in (rows.max(), rows.min()))


def test_speech_moves_only_the_mouth_and_looking_up_only_the_head(picture_of):
    lowest, highest = heights_m(picture_of(), picture_of(mouth=1 + 1j))
    assert 1.5 < lowest < highest < 1.62
    lowest, highest = heights_m(picture_of(), picture_of(pitch=50.0))
    assert 1.4 < lowest < 1.6 < 1.7 < highest


def test_standing_walking_running_and_flying_each_move_the_legs(picture_of):
    gaits = [picture_of(speed=speed) for speed in (0.0, 3.2, 8.0)]
    gaits.append(picture_of(speed=8.0, flying=True))
    for index, gait in enumerate(gaits):
        assert all(changed(gait, other)[150:].sum() > 200 for other in gaits[:index])


def test_a_body_has_its_keys_colours_and_is_lost_in_fog(picture_of):
    chest = slice(85, 100), slice(122, 128)
    red, blue = (picture_of(bytes([hue]) + bytes(31))[chest].mean(axis=(0, 1)) for hue in (0, 170))
    assert (red.argmax(), blue.argmax()) == (0, 2)
    fogged = [picture_of(bytes([hue]) + bytes(31), reach_m=9.0) for hue in (0, 170)]
    assert not changed(*fogged).any()
