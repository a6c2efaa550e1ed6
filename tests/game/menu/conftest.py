import contextlib

import pytest

from engine.core.folders import HOME_VARIABLE
from engine.render.display import Display
from game.ui.overlay import Overlay
from tests.game.menus import (
    Player,
)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path))


@pytest.fixture(scope="module")
def display():
    with contextlib.closing(Display(for_window=False)) as display:
        display.open((640, 360), 0)
        yield display


@pytest.fixture
def player(display):
    with contextlib.closing(Overlay(display.output)) as overlay:
        yield Player(display, overlay)
