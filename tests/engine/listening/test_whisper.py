"""Whisper: fetching it, choosing it, and the real model's hearing."""

import hashlib
import json
import shutil

import numpy as np
import pytest
import soundfile

from engine.core.downloading import RemoteFile
from engine.core.folders import HOME_VARIABLE
from engine.listening import whisper_fetch
from engine.listening.child import check_recogniser
from engine.listening.language import plainest_phrases
from engine.listening.listener import Listener
from engine.listening.recognise import SPHINX, chosen_source, open_recogniser, recognise_sound
from engine.listening.sound import MAX_SECONDS, RATE, ListeningError, read_recording
from engine.listening.whisper_fetch import fetch_whisper, whisper_folder
from engine.listening.whisper_models import ENGLISH_MODEL, MODELS, WhisperModel
from tests.engine.listening.speaking import label_of, microphone_playing, pcm_of, spoken
from tests.support import run_python, shared_path


def heard(text, whisper, phrasebook):
    words = recognise_sound(pcm_of(*spoken(text)), whisper, phrasebook)
    return label_of(phrasebook.understand(words))


def test_the_prompt_has_each_intents_plainest_phrase(phrasebook_of):
    book = phrasebook_of('[intents]\nmove = ["[please] (go | run) on", "walk"]\nstop = ["halt"]')
    assert list(plainest_phrases(book)) == [("go", "on"), ("halt",)]


@pytest.mark.usefixtures("empty_home")
def test_asking_for_it_too_soon_says_what_is_lacking(phrasebook):
    assert chosen_source(None) == SPHINX
    advice = "--fetch" if whisper_fetch.can_run_whisper() else "pip install"
    with pytest.raises(ListeningError, match=advice):
        open_recogniser(phrasebook, "Whisper")


@pytest.mark.usefixtures("empty_home")
def test_nothing_is_downloaded_without_the_extra(monkeypatch):
    monkeypatch.setattr(whisper_fetch, "can_run_whisper", lambda: False)
    with pytest.raises(ListeningError, match=r"pip install -e '\.\[whisper\]'"):
        fetch_whisper(print)
    assert not whisper_folder().parent.exists()


@pytest.mark.usefixtures("empty_home")
@pytest.mark.parametrize("cause", ["broke off", "the converter stopped"])
def test_a_failed_fetch_leaves_no_model(tmp_path, monkeypatch, cause):
    (tmp_path / "config.json").write_text("[")
    monkeypatch.setattr(whisper_fetch, "can_run_whisper", lambda: True)
    monkeypatch.setattr(whisper_fetch, "hub_sources", lambda *_: [tmp_path.as_uri()])
    if "converter" in cause:
        digest = hashlib.sha256(b"[").hexdigest()
        model = WhisperModel("", (RemoteFile("config.json", 1, digest),))
        monkeypatch.setitem(MODELS, ENGLISH_MODEL, model)
    with pytest.raises(ListeningError, match=cause):
        fetch_whisper(lambda _: None)
    assert not whisper_folder().exists()


@pytest.mark.slow
@pytest.mark.usefixtures("whisper_home")
def test_once_fetched_it_is_the_one_that_hears(phrasebook, tmp_path):
    assert check_recogniser(phrasebook) == "Whisper"
    assert check_recogniser(phrasebook, SPHINX) == "PocketSphinx"
    soundfile.write(tmp_path / "q.wav", *spoken("what street am I on"))
    done = run_python("-m", "game", "ask", "--fetch", "--wav", tmp_path / "q.wav", "--json")
    answer = json.loads(done.stdout)
    assert (answer["intent"], answer["heard"][:11]) == ("what_street", "What street")


@pytest.mark.slow
@pytest.mark.usefixtures("whisper_home")
def test_it_hears_the_next_question_after_it_is_fetched(phrasebook, tmp_path, monkeypatch):
    fetched, question, told = whisper_folder(), spoken("show me around"), []
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path))
    listener = Listener(phrasebook, None, told.append, microphone_playing(question, question))
    listener.start()
    before = listener.stop().result(120)
    shutil.copytree(fetched, whisper_folder())
    listener.start()
    after = listener.stop().result(120)
    listener.close()
    assert (before, after, told) == ("show me around", "Show me around.", [])


@pytest.mark.slow
def test_it_writes_down_a_real_voice(whisper):
    whisper.feed(read_recording(shared_path("data/speech/commands/goforward.wav")))
    assert whisper.finish().replace("10", "ten") == "Go forward ten meters."


@pytest.mark.slow
def test_silence_and_noises_are_nothing(phrasebook, whisper):
    noise = np.random.default_rng(1).normal(0, 0.1, RATE)
    hum = 0.3 * np.sin(np.arange(RATE) / 20)
    knock = 0.2 * np.cumsum(noise[:3000]) * np.exp(-np.arange(3000) / 900)
    sounds = [noise, *(np.pad(one, RATE) for one in (noise, hum, knock, np.zeros(0))), np.zeros(0)]
    texts = [recognise_sound(pcm_of(one, RATE), whisper, phrasebook) for one in sounds]
    assert texts == [""] * len(sounds)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "label"), [("don't take me to a park", "refuse park"), ("do not stop", None)]
)
def test_no_lesser_guess_drops_a_negation(phrasebook, whisper, text, label):
    assert heard(text, whisper, phrasebook) == label


@pytest.mark.slow
def test_the_longest_question_does_not_harm_the_next(phrasebook, whisper):
    samples, rate = spoken("I had eggs and toast for breakfast. " * 10)
    assert len(samples) > MAX_SECONDS * rate
    assert recognise_sound(pcm_of(samples, rate), whisper, phrasebook) == ""
    assert heard("give me a tour", whisper, phrasebook) == "tour"


@pytest.mark.slow
@pytest.mark.usefixtures("whisper_home")
@pytest.mark.parametrize("name", ["model.bin", "vocabulary.json", "mel_filters.npy"])
def test_pocketsphinx_stands_in_for_a_damaged_model(phrasebook, tmp_path, monkeypatch, name):
    whole = whisper_folder()
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "Zoë"))
    shutil.copytree(whole, whisper_folder())
    (whisper_folder() / name).write_bytes((whole / name).read_bytes()[:5000])
    told = []
    listener = Listener(phrasebook, None, told.append, microphone_playing(spoken("show me around")))
    listener.start()
    text = listener.stop().result(120)
    listener.close()
    assert label_of(phrasebook.understand(text)) == "tour"
    (message,) = told
    assert all(part in message for part in (str(whisper_folder()), "damaged", "PocketSphinx"))
