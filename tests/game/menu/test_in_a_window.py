"""The menu with a real keyboard and mouse."""

import contextlib
import os
import subprocess
import sys
import time

import pytest

from tests.game.window import PATIENCE_S, started
from tests.support import need_tool
from tools.virtual_screen import virtual_screen

_IN_A_WINDOW = """
from engine.render.display import Display
from game.input.devices import WindowDevices
from game.ui.menu.choices import Sources
from game.ui.menu.main import MainMenu
from game.ui.overlay import Overlay
from game.storage.settings import Settings
from tests.game.menus import writings

display = Display(for_window=True)
display.open((900, 720), 0, "Menu")
devices, overlay = WindowDevices(display.output, "drag"), Overlay(display.output)
menu, choice = MainMenu(overlay, devices, Settings("Robin"), Sources(list, list)), None
while not choice:
    choice = menu.frame(devices.poll(), 0.02)
    overlay.fit(display.size)
    display.draw()
    print(devices.has_focus, [one.text for one in writings(menu)], flush=True)
print(choice, flush=True)
"""


@pytest.mark.slow
def test_a_real_keyboard_and_mouse():
    need_tool("Xvfb", "xdotool", "openbox")
    quiet = subprocess.DEVNULL
    with contextlib.ExitStack() as stack:
        environment = os.environ | stack.enter_context(virtual_screen())
        stack.enter_context(started(["openbox"], environment, stdout=quiet, stderr=quiet))
        command = [sys.executable, "-c", _IN_A_WINDOW]
        menu = stack.enter_context(started(command, environment, stdout=subprocess.PIPE))

        def until(text, *arguments):
            if arguments:
                subprocess.run(["xdotool", *arguments], env=environment, check=True, timeout=20)
            deadline = time.monotonic() + PATIENCE_S
            while text not in (line := menu.stdout.readline()):
                assert line and time.monotonic() < deadline, line

        until("True ['Everstreet'")
        window = "search", "--onlyvisible", "--name", "^Menu$"
        until("Another endless", *window, "mousemove", "--window", "%1", "200", "325")
        until("Another seed", "click", "1")
        until("'A rather long name'", "type", "A rather long name")
        until("'Name', 'Seed'", "key", "Tab", "BackSpace", "shift+Tab", "keydown", "BackSpace")
        until("'Xyz'", "keyup", "BackSpace", "type", "Xyz")
        until("'Xz'", "key", "Home", "Right", "Delete")
        until("'XzXz'", "key", "ctrl+c", "End", "ctrl+v")
        pasting = [sys.executable, "-c", "import copykitten; print(copykitten.paste())"]
        assert subprocess.check_output(pasting, env=environment, text=True, timeout=20) == "Xz\n"
        until("'Xz'", "key", "ctrl+a", "shift+Insert")
        until("'5'", "key", "Tab", "4", "ctrl+a", "5")
        until("Play(world='Xz', seed='5'", "key", "KP_Enter")
