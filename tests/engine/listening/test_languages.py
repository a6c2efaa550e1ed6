"""Hearing other languages than English."""

import contextlib
import json

import pytest

from engine.core.folders import HOME_VARIABLE
from engine.core.spoken_language import ENGLISH, SpokenLanguage
from engine.listening.listener import Listener
from engine.listening.whisper_fetch import can_run_whisper
from engine.listening.whisper_models import model_for, source_for, whisper_choice
from engine.listening.whisper_tokens import text_of, tokens_of
from tests.engine.listening.speaking import microphone_playing, pcm_of, spoken
from tests.support import give_up, model_home

GERMAN = SpokenLanguage("de-DE", recogniser="whisper-small")


@pytest.mark.parametrize(
    ("language", "wanted", "choice"),
    [
        (ENGLISH, "Whisper", ("whisper-base.en", "en")),
        (ENGLISH, "whisper-tiny", ("whisper-tiny", "en")),
        (ENGLISH, None, None),
        (GERMAN, None, ("whisper-small", "de")),
        (GERMAN, "whisper", ("whisper-small", "de")),
        (GERMAN, "whisper-tiny", ("whisper-tiny", "de")),
        (GERMAN, "whisper-base.en", ("whisper-base", "de")),
        (GERMAN, "ws://127.0.0.1:1", None),
        (SpokenLanguage("fr"), None, ("whisper-base", "fr")),
    ],
)
def test_the_pack_fixes_the_language_and_the_player_may_choose_the_model(language, wanted, choice):
    source = source_for(language, wanted)
    assert whisper_choice(source) == choice
    assert model_for(language, wanted) == choice[0] if choice else source == wanted


def test_any_script_survives_being_tokens_and_no_name_is_a_command():
    vocabulary = {"<|en|>", "ck"}
    assert text_of(tokens_of("Bäckerei Straße 東京", vocabulary)) == "Bäckerei Straße 東京"
    assert "<|en|>" not in tokens_of("Bar <|en|>", vocabulary)


@pytest.mark.usefixtures("empty_home")
def test_an_english_recogniser_never_stands_in(phrasebook):
    told, microphone = [], microphone_playing(spoken("where am I"))
    with contextlib.closing(
        Listener(phrasebook, source_for(GERMAN), told.append, microphone)
    ) as listener:
        listener.start()
        assert listener.stop().result(120) == ""
    (notice,) = told
    assert "Whisper" in notice and "type your questions instead" in notice


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "intent"), [("Wo bin ich?", "where_am_i"), ("Wer bist du?", "who_are_you")]
)
def test_a_german_question_is_heard_and_answered(everstreet, monkeypatch, text, intent):
    if not can_run_whisper():
        give_up("the 'whisper' extra is not installed")
    assert everstreet("say", text, "--voice", "espeak:de", "--out", "q.wav")[0] == 0
    with model_home("whisper") as home:
        monkeypatch.setenv(HOME_VARIABLE, home)
        flags = "--language", "de", "--recogniser", "whisper-tiny", "--fetch", "--json"
        answer = json.loads(everstreet("ask", "--wav", "q.wav", *flags)[1])
    assert (answer["intent"], answer["heard"][: len(text) - 1]) == (intent, text[:-1])


@pytest.mark.slow
def test_an_expected_name_is_spelt_as_it_is_written(whisper):
    pcm, heard = pcm_of(*spoken("take me to Katharyn Hotel")), []
    for names in ([], ["Sorrel Street", "Katharyn Hotel"]):
        whisper.expect(names)
        whisper.feed(pcm)
        heard.append(whisper.finish())
    assert ["Katharyn Hotel" in text for text in heard] == [False, True], heard
