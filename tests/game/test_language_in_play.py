"""Changing the language in the middle of a game."""

from engine.listening.whisper_models import MODELS
from game.features.guide.downloads import SpeechDownloads
from game.features.hud.readout import Readout
from game.storage.language_setting import apply_language
from tests.game.offscreen import game_of


def test_the_guide_and_the_hud_change_and_the_city_does_not(city):
    with game_of(city, voice="espeak") as game:
        name, street = game.guide.post.name, game.street
        assert apply_language("de") == []
        game.change_settings(language="de")
        game.until(lambda: game.talk.language.code == "de")
        assert game.talk.speaker.voice_name == "espeak:de+f3"
        assert f"Ich bin {name}" in game.ask("Wer bist du?")
        game.until(lambda: "m hoch" in game.get(Readout).coordinates.text)
        assert (game.context.city, game.street) == (city, street)
        offers = [one.caption for one in game.get(SpeechDownloads).page().body]
        assert any(f"{MODELS['whisper-small'].size_mb} MB" in caption for caption in offers)
        game.join("Ida", game.ahead(5))
        assert game.remarks[-1] in ("Ida ist hier", "Ida ist beigetreten")
