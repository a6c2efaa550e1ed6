"""The held-out phrases, whose figures docs/performance.md gives."""

import pytest

from engine.listening.recognise import recognise_sound
from engine.listening.sound import read_recording
from engine.listening.templates import words_of
from tests.engine.listening.accuracy import score, score_voice
from tests.engine.listening.speaking import labelled
from tests.support import shared_path
from tools.benchmarks.understanding import measure, read_phrases


def test_typed_phrases_meet_the_target(phrasebook):
    result = score(phrasebook, str)
    assert result.understood >= 0.9 * result.commands
    assert result.accepted <= 0.1 * result.unrelated


def test_free_talk_is_understood_though_no_example_is_the_same(phrasebook):
    examples = {one for some in phrasebook.examples.values() for one in some}
    assert examples.isdisjoint(" ".join(words_of(text)) for text, _ in labelled("free_talk"))
    result = score(phrasebook.without_model(), str, "free_talk")
    assert result.understood >= 0.85 * result.commands
    assert result.accepted <= 0.08 * result.unrelated


def _check_public_phrases(phrasebook, least_share):
    figures = measure(phrasebook, read_phrases(shared_path("data/phrases/clinc.tsv")))
    assert figures["right_share"] >= least_share
    assert figures["unrelated_accepted_share"] <= 0.08
    return figures["right_share"]


@pytest.mark.slow
@pytest.mark.usefixtures("sentence_model_home")
def test_the_publics_phrases_meet_the_targets_and_the_model_helps(phrasebook):
    plain = _check_public_phrases(phrasebook.without_model(), 0.7)
    assert _check_public_phrases(phrasebook, 0.85) > plain


@pytest.mark.slow
def test_an_espeak_voice_is_heard_no_worse_than_the_manual_says(phrasebook, sphinx):
    """A floor a little under the measured figure, which is short of the target of 90%."""
    result = score_voice(phrasebook, sphinx, "en-us+f2")
    assert result.understood >= 0.7 * result.commands
    assert result.accepted <= 0.15 * result.unrelated


@pytest.mark.slow
def test_whisper_hears_an_espeak_voice_no_worse_than_the_manual_says(phrasebook, whisper):
    """A floor a little under the measured figure, since 8-bit sums differ between processors."""
    result = score_voice(phrasebook, whisper, "en-gb")
    assert result.understood >= 0.85 * result.commands
    assert result.accepted <= 0.1 * result.unrelated


@pytest.mark.slow
@pytest.mark.parametrize("name", ["sphinx", "whisper"])
def test_people_reading_a_novel_are_not_taken_for_commands(phrasebook, request, name):
    recogniser = request.getfixturevalue(name)
    paths = sorted(shared_path("data/speech/arctic").glob("*.wav"))
    texts = [recognise_sound(read_recording(path), recogniser, phrasebook) for path in paths]
    assert texts.count("") >= 0.9 * len(paths) > 0
