"""With a stand-in for Panda3D's device, since a test cannot plug one in."""

from types import SimpleNamespace

import pytest
from panda3d.core import GamepadButton, InputDevice

from game.input.gamepad import Gamepad
from game.input.keys import Keys


class Pad:
    def __init__(self):
        self.connected, self.axes, self.down = True, {}, set()

    def poll(self):
        pass

    def find_axis(self, axis):
        values = {getattr(InputDevice.Axis, name): value for name, value in self.axes.items()}
        return SimpleNamespace(value=values.get(axis, 0.0))

    def find_button(self, button):
        return SimpleNamespace(
            pressed=any(getattr(GamepadButton, one)() == button for one in self.down)
        )


@pytest.fixture
def pad(monkeypatch):
    pad = Pad()
    monkeypatch.setattr(Gamepad, "find", lambda _: pad)
    return pad


def test_panda3d_is_asked_for_one_and_none_is_no_trouble():
    assert Gamepad().poll(0.0, has_pointer=False) == []


def test_sticks_rest_near_the_middle_and_reach_one(pad):
    gamepad, pad.axes = Gamepad(), {"left_x": 0.1, "left_y": -0.1, "right_x": 1.0, "right_y": 1.0}
    gamepad.poll(0.0, has_pointer=False)
    assert (gamepad.left, gamepad.right) == (0, pytest.approx((1 + 1j) / 2**0.5))


def test_a_button_is_pressed_once_and_keeps_its_meaning_while_a_panel_opens(pad):
    gamepad, pad.down, pad.axes = Gamepad(), {"back"}, {"right_trigger": 0.9}
    assert Keys().actions(gamepad.poll(0.0, has_pointer=False)) == ["map", "run"]
    assert gamepad.poll(0.1, has_pointer=True) == []
    pad.down = {"face_b"}
    assert gamepad.poll(0.2, has_pointer=True) == ["escape"]


def test_one_that_is_pulled_out_lets_go_and_is_found_again(pad):
    gamepad, pad.down, pad.axes = Gamepad(), {"face_a"}, {"left_y": 1.0}
    gamepad.poll(0.0, has_pointer=False)
    pad.connected = False
    gamepad.poll(0.1, has_pointer=False)
    assert (gamepad.held, gamepad.left) == (set(), 0)
    pad.connected = True
    assert (gamepad.poll(5.0, has_pointer=False), gamepad.left) == (["pad_up"], 1j)


def test_at_the_wheel_the_triggers_are_pedals(pad):
    gamepad, pad.down, pad.axes = Gamepad(), {"face_y"}, {"left_trigger": 0.59}
    assert gamepad.poll(0.0, has_pointer=False, is_driving=True) == ["pad_call"]
    assert gamepad.pedal == pytest.approx(-0.5)
