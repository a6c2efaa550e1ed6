"""The whole game with a host that runs scripts, and a player at its menus."""

import contextlib
from concurrent.futures import ThreadPoolExecutor

from content.packs import PackStack
from game.modes.director import Director
from game.ui.menu.canvas import Writing
from tests.game.offscreen import game_of
from tools.benchmarks.unsaved import local_client, unsaved_hosting


@contextlib.contextmanager
def game_with_modes(city, packs, **options):
    director = Director(city.seed, PackStack(packs), lambda: city)
    with contextlib.closing(director), ThreadPoolExecutor(1) as thread:
        direct = lambda report: thread.submit(director.step, report)  # noqa: E731
        with (
            unsaved_hosting(city, direct=direct) as hosting,
            game_of(city, host=(hosting, local_client(hosting)), voice="silent", **options) as game,
        ):
            game.until(lambda: game.client.games.modes.modes)
            yield game


def texts(game):
    shapes = game.panel._column.canvas._nodes if game.panel else ()
    return [one.text for one in shapes if isinstance(one, Writing)]


def choose(game, caption):
    """With Tab and Enter."""
    game.until(lambda: caption in texts(game) and getattr(game.panel, "_deaf_s", 0) <= 0)
    for _ in range(60):
        if game.panel._column.page.focused.caption == caption:
            return game.press("enter")
        game.press("tab")
    raise AssertionError(f"{caption} cannot be reached among {texts(game)}")
