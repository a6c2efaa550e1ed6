"""A player at a menu, who reads what is drawn and uses a scripted keyboard and mouse."""

from game.devices import Devices
from game.menu.canvas import Writing
from game.overlay import DESIGN_SIZE

FRAME_S = 0.02


class Hands(Devices):
    pointer = None

    def position(self):
        return self.pointer


def writings(menu):
    return [shape for shape in menu._column._canvas._nodes if isinstance(shape, Writing)]


class Player:
    def __init__(self, display, overlay):
        self.display, self.overlay, self.hands = display, overlay, Hands()
        self.menu = None

    @property
    def texts(self):
        return [one.text for one in writings(self.menu)]

    @property
    def title(self):
        return self.texts[0]

    def reads(self, text):
        return text in " ".join(self.texts)

    def frame(self, *pressed, typed="", elapsed_s=FRAME_S):
        self.hands.typed = typed
        answer = self.menu.frame(list(pressed), elapsed_s)
        self.overlay.fit(self.display.size)
        return answer

    def press(self, *keys):
        """One a frame. Returns the last frame's answer."""
        return [self.frame(key) for key in keys][-1]

    def type(self, text):
        return self.frame(typed=text)

    def point_at(self, text, x=None):
        """At a text, or level with it and `x` units from the window's edge."""
        found = [one for one in writings(self.menu) if one.text == text]
        assert found, self.texts
        at, (width, height) = found[-1].at, self.display.size
        scale = min(width / DESIGN_SIZE[0], height / DESIGN_SIZE[1])
        x = at.real + 2 - 4 * found[-1].align if x is None else x
        self.hands.pointer = complex(x * scale, height / 2 + (at.imag - DESIGN_SIZE[1] / 2) * scale)

    def click(self, text, x=None):
        self.point_at(text, x)
        return self.frame("mouse1")

    def picture(self):
        return self.display.picture()
