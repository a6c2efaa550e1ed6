"""Xvfb refuses relative mode, so the three modes are also compared on a model of a pointer."""

import pytest

from game.input.mouse_look import MouseLook


class Pointer:
    def __init__(self, size, *, is_confined):
        self.size, self.is_confined, self.at = size, is_confined, 200 + 100j

    def push(self, by):
        self.at += by
        if self.is_confined:
            x, y = (
                min(max(v, 0), end)
                for v, end in zip((self.at.real, self.at.imag), self.size, strict=True)
            )
            self.at = complex(x, y)

    def position(self):
        return self.at

    def move_to(self, position):
        self.at = position
        return True


@pytest.mark.parametrize("size", [(1280, 720), (801, 451), (3840, 2160)])
@pytest.mark.parametrize("mode", ["relative", "confined", "drag"])
def test_the_same_motion_is_the_same_turn(mode, size):
    pointer = Pointer(size, is_confined=mode == "confined")
    look, turned = MouseLook(pointer), 0j
    for push in [0, *[50 - 5j] * 100, *[0] * 50]:
        pointer.push(push)
        turned += look.turn(mode, size, is_looking=True)
    assert turned == pytest.approx(600 - 60j)


def test_a_pointer_that_jumps_with_the_window_or_moves_in_a_pause_turns_nothing():
    pointer = Pointer((800, 600), is_confined=False)
    look = MouseLook(pointer)
    for size, is_looking in [
        ((800, 600), True),
        ((900, 600), True),
        ((900, 600), False),
        ((900, 600), True),
    ]:
        pointer.push(70)
        assert look.turn("drag", size, is_looking=is_looking) == 0


@pytest.mark.parametrize(("mode", "is_fetched"), [("relative", True), ("drag", False)])
def test_a_pointer_that_is_captured_outside_the_window_is_fetched(mode, is_fetched):
    """On macOS it would stay out there, and no movement would be reported."""
    pointer = Pointer((800, 600), is_confined=False)
    look, pointer.at = MouseLook(pointer), None
    assert look.turn(mode, (800, 600), is_looking=False) == 0
    assert pointer.at is None
    assert look.turn(mode, (800, 600), is_looking=True) == 0
    assert pointer.at == (400 + 300j if is_fetched else None)
