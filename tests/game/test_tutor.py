import pytest

from game.app.feature_list import FEATURES
from game.features.tutorial import Tutorial
from game.input.keys import Keys
from game.storage.player_file import PlayerFile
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


@pytest.mark.slow
@pytest.mark.usefixtures("own_notebooks")
def test_neither_lessons_nor_the_introduction_are_repeated_in_the_next_game(city, tmp_path):
    def play(*keys):
        player_file = PlayerFile(tmp_path / "player.json")
        with game_of(city, voice="silent", features=FEATURES, player_file=player_file) as game:
            for key in keys:
                game.press(key)
            game.until(lambda: keys or game.get(Tutorial).is_done)
            said = " ".join(game.subtitles) + game.reply()
            return [text in said for text in (game.guide.post.name, "Hold W", "the map", "Hunt")]

    assert play("s", "m", "m")[0]
    assert play() == [False, False, False, True]
