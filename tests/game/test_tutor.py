import pytest

from game.app.feature_list import FEATURES
from game.features.tutorial import Tutorial
from game.input.keys import Keys
from tests.game.offscreen import FRAME_S, game_of


@pytest.mark.slow
def test_the_guide_teaches_the_player_s_own_keys_in_a_minute_and_skips_what_they_know(city):
    with game_of(city, voice="silent", features=FEATURES) as game:
        tutor = game.get(Tutorial)
        game.context.keys, frames = Keys({"hunt": ["k"]}), []
        game.press("lshift")
        game.until(lambda: frames.append(0) or "Postcard Hunt" in game.subtitles[-1])
        assert len(frames) * FRAME_S < 60
        game.until(lambda: tutor.is_done)
    said = " ".join(game.subtitles)
    assert ("Hold W to walk" in said, "Press K for" in said, "run" in said) == (True, True, False)


@pytest.mark.slow
def test_lessons_wait_while_the_player_flies(city):
    with game_of(city, voice="silent", features=FEATURES) as game:
        game.press("f")
        game.reply()
        for _ in range(round(4 / FRAME_S)):
            game.frame()
        assert "Hold W" not in " ".join(game.subtitles)
        game.press("f")
        game.until(lambda: "Hold W" in game.subtitles[-1])
