"""German speech: what is read aloud, and the shapes of the mouth."""

import contextlib

import pytest

from content.language_file import spoken_language
from content.languages import find_language
from engine.core.folders import HOME_VARIABLE
from engine.core.spoken_language import SpokenLanguage
from engine.speech import fetch
from engine.speech.readings import Readings
from engine.speech.sentences import split_sentences, spoken_form
from engine.speech.speaker import Speaker
from engine.speech.voices import voices_for


@pytest.fixture(scope="module")
def german():
    return spoken_language(find_language("de").packs)


@pytest.fixture(scope="module")
def cues_of(german):
    with contextlib.closing(Speaker("silent", pytest.fail)) as speaker:
        speaker.use("espeak", german)

        def spoken(text):
            cues = speaker.prepare(text)[0].result(60).cues
            sounded = [index for index, cue in enumerate(cues) if cue.phoneme]
            return cues[sounded[0] : sounded[-1] + 1]

        yield spoken


@pytest.mark.parametrize(
    ("word", "phonemes", "visemes"),
    [
        ("Tür", "t y ʁ", "DD U RR"),
        ("fünf", "f ʏ n f", "FF U nn FF"),
        ("schön", "ʃ ø n", "CH O nn"),
        ("zwölf", "ts v œ l f", "SS FF O nn FF"),
        ("ich", "ɪ ç", "I kk"),
        ("Bach", "b a x", "PP aa kk"),
        ("Pferd", "p f e ʁ t", "PP FF E RR DD"),
        ("rot", "ʁ o t", "RR O DD"),
        ("drei", "d ʁ aɪ", "DD RR aa"),
        ("Haus", "h aʊ s", "kk aa SS"),
        ("neu", "n ɔʏ", "nn O"),
        ("Quelle", "k v ɛ l ə", "kk FF E nn E"),
        # The mouth stays open through a glottal stop.
        ("beachten", "b ə a x t ə n", "PP E aa kk DD E nn"),
        ("Verein", "f ɛ ʁ aɪ n", "FF E RR aa nn"),
    ],
)
def test_the_visemes_of_known_words(cues_of, word, phonemes, visemes):
    cues = cues_of(word)
    assert [cue.phoneme for cue in cues] == phonemes.split()
    assert [cue.viseme for cue in cues] == visemes.split()


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("Es ist 14:30 Uhr.", "Es ist 14 Uhr 30."),
        ("Von 08:05 bis 01:00 oder 00:15", "Von 8 Uhr 5 bis ein Uhr oder 0 Uhr 15"),
        (
            "Noch 1 km, 2,1 km, 21 km oder 1.200 m.",
            "Noch ein Kilometer, 2,1 Kilometer, 21 Kilometer oder 1.200 Meter.",
        ),
        ("1 min bei 30 km/h und 21 °C", "eine Minute bei 30 Kilometer pro Stunde und 21 Grad"),
        (
            "Seit 1848, nicht 1900 oder 18480",
            "Seit achtzehnhundert 48, nicht neunzehnhundert oder 18480",
        ),
        ("3 mal, 5 müde Streetworker", "3 mal, 5 müde Streetworker"),
    ],
)
def test_units_times_and_years_are_written_out(german, written, spoken):
    assert spoken_form(written, Readings(german.readings)) == spoken


def test_the_voice_reads_them_in_german(cues_of):
    assert "".join(cue.phoneme for cue in cues_of("1 km")) == "".join(
        cue.phoneme for cue in cues_of("ein Kilometer")
    )


def test_an_abbreviation_ends_no_sentence_but_a_unit_may(german):
    sentences = split_sentences("Es sind ca. 50 m. Nimm z. B. Nr. 7.", Readings(german.readings))
    assert sentences == ["Es sind ca. 50 m.", "Nimm z. B. Nr. 7."]


def test_no_english_voice_stands_in(german, tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path))
    monkeypatch.setattr(fetch, "can_fetch_natural_voice", lambda: True)
    natural, robotic = german.voices
    assert voices_for(german) == voices_for(german, "pyttsx3") == [robotic]
    assert voices_for(german, "Piper") == [natural, robotic]
    assert voices_for(SpokenLanguage("pt-BR")) == ["espeak:pt+f3"]


def test_a_packs_natural_voice_is_fetched_by_its_name(german, tmp_path, monkeypatch):
    name, asked = fetch.natural_voice_name(german), []
    for suffix in (".onnx", ".onnx.json"):
        (tmp_path / f"{name}{suffix}").write_text(suffix)
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "home"))
    monkeypatch.setattr(fetch, "can_fetch_natural_voice", lambda: True)
    monkeypatch.setattr(
        fetch, "hub_sources", lambda *at: asked.append(at[-1]) or [tmp_path.as_uri()]
    )
    fetch.fetch_natural_voice(lambda _: None, name)
    assert asked == ["de/de_DE/thorsten/medium"]
    assert fetch.natural_voice_path(name).read_text() == ".onnx"
    assert voices_for(german) == list(german.voices)
