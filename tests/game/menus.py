"""A player at a menu, who reads what is drawn and uses a scripted keyboard and mouse."""

import time

import pytest

from game.input.devices import Devices
from game.input.snapshot import Input
from game.storage.player_file import PlayerFile
from game.storage.settings import Settings
from game.storage.settings_file import load_settings
from game.storage.worlds.names import WorldSummary
from game.ui.menu.canvas import Writing
from game.ui.menu.choices import Sources
from game.ui.menu.main import MainMenu
from game.ui.menu.pause import PauseMenu
from game.ui.overlay import DESIGN_SIZE
from netcode.transport.discovery import Game

FRAME_S = 0.02
DOWN, UP, LEFT, RIGHT = "arrow_down", "arrow_up", "arrow_left", "arrow_right"
WORLDS = [
    WorldSummary("Amber Quay", "7", time.time() - 7300),
    WorldSummary("Old Town", "cobbles", time.time() - 90_000),
]
MANY_WORLDS = [WorldSummary(f"World {number}", str(number), 0.0) for number in range(60)]
OPEN = Game("Park", "Ida", 3, 8, False, 1, True, (("127.0.0.1", 1), ("::1", 1)))
LOCKED = Game("Vault", "Sam", 8, 8, True, 1, True, (("127.0.0.1", 2),))
NEWER = Game("Future", "Kim", 1, 8, False, 9, False, (("127.0.0.1", 3),))
ROBIN = Settings(name="Robin")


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
        if isinstance(self.menu, PauseMenu):
            self.left_for = None
            stays = self.menu.handle(Input(list(pressed), elapsed_s=elapsed_s))
            answer = self.left_for if stays else "resume"
        else:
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
        """After a while, so that it is no double click."""
        for _ in range(2):
            self.frame(elapsed_s=0.25)
        self.point_at(text, x)
        return self.frame("mouse1")

    def picture(self):
        return self.display.picture()


def main_menu(
    player, page=None, worlds=WORLDS, games=list, settings=ROBIN, message="", player_file=None
):
    sources = Sources(lambda: worlds, games, player_file or PlayerFile())
    player.menu = MainMenu(player.overlay, player.hands, settings, sources, message)
    player.frame()
    if page:
        player.click(page)


def pause_menu(player, extras=list, losses=list):
    def leave(wants_menu):
        player.left_for = "leave" if wants_menu else "quit"

    changes = []
    player.menu = PauseMenu(
        player.overlay, player.hands, ROBIN, changes.append, extras, leave, losses
    )
    player.menu.show()
    return changes


def saved():
    return load_settings(pytest.fail)
