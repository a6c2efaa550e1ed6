"""The panels, with a real keyboard's events."""

import pytest

from tests.game.window import playing

pytestmark = pytest.mark.slow


def test_each_panel_takes_the_keys_until_it_is_closed():
    with playing("--seed=7", "--voice=silent", "--size=640x360") as game:
        start = game.state()
        for opener, closer in (("Return", "Return"), ("Tab", "Tab"), ("Tab", "Escape")):
            with game.holding(opener):  # long enough to repeat, if it is Tab
                game.xdotool("sleep", 1.5 if opener == "Tab" else 0)
            game.until(lambda state, key=opener: state["chatting"] == str(int(key == "Return")))
            with game.holding("w"):
                game.state()
            game.press(closer)
            state = game.until(lambda state: state["chatting"] == "0")
            assert (state["at"], state["paused"], state["talking"]) == (start["at"], "0", "0")
        with game.holding("w"):
            game.until(lambda state: abs(state["at"] - start["at"]) > 1)
