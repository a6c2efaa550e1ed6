"""Scores the held-out phrases: python -m tests.engine.listening.accuracy RECOGNISER [VOICE...]

A voice is one of eSpeak NG's, or a Piper voice's .onnx file.
"""

import functools
import sys
from typing import NamedTuple

import numpy as np

from content.intents import load_phrasebook
from content.packs import PackStack
from engine.listening.recognise import open_recogniser, recognise_sound
from tests.engine.listening.speaking import is_right, labelled, pcm_of, spoken


class Score(NamedTuple):
    understood: int
    mistaken: int
    commands: int
    accepted: int
    unrelated: int


def score(phrasebook, hear, phrases="held_out"):
    pairs = [(label, phrasebook.understand(hear(text))) for text, label in labelled(phrases)]
    commands = [is_right(label, found) for label, found in pairs if label and found]
    unrelated = [found is not None for label, found in pairs if not label]
    wrong = commands.count(False)
    return Score(sum(commands), wrong, len(pairs) - len(unrelated), sum(unrelated), len(unrelated))


def _piper_speech(voice, text):
    chunks = [chunk.audio_float_array for chunk in voice.synthesize(f"{text}.")]
    return np.concatenate(chunks), voice.config.sample_rate


def score_voice(phrasebook, recogniser, voice):
    speak = functools.partial(spoken, voice=voice)
    if voice.endswith(".onnx"):
        from piper import PiperVoice

        speak = functools.partial(_piper_speech, PiperVoice.load(voice))
    return score(
        phrasebook, lambda text: recognise_sound(pcm_of(*speak(text)), recogniser, phrasebook)
    )


if __name__ == "__main__":
    book = load_phrasebook(PackStack())
    print("typed", score(book, str))
    chosen = open_recogniser(book, sys.argv[1])
    for name in sys.argv[2:]:
        print(name, score_voice(book, chosen, name), flush=True)
