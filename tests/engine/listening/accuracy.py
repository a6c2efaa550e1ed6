"""Scores the held-out phrases: python -m tests.engine.listening.accuracy RECOGNISER [VOICE...]

A voice is one of eSpeak NG's, or a Piper voice's .onnx file.
"""

import functools
import sys
from typing import NamedTuple

import numpy as np

from content.design import load_design
from content.dialogue import load_dialogue
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.city import City
from engine.dialogue.conversation import Conversation, Situation
from engine.listening.recognise import expecting, recognise_sound
from game.core.kernels import load_kernels
from tests.engine.listening.speaking import is_right, label_of, labelled, pcm_of, spoken

NAMES = 15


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


def _speaker(voice):
    if not voice.endswith(".onnx"):
        return functools.partial(spoken, voice=voice)
    from piper import PiperVoice

    return functools.partial(_piper_speech, PiperVoice.load(voice))


def score_voice(phrasebook, recogniser, voice):
    speak = _speaker(voice)
    return score(
        phrasebook, lambda text: recognise_sound(pcm_of(*speak(text)), recogniser, phrasebook)
    )


def names_heard(phrasebook, recogniser, voice):
    """Ask for each of the first names, and count those that she would look for."""
    speak, count = _speaker(voice), 0
    for name in phrasebook.names[:NAMES]:
        text = recognise_sound(pcm_of(*speak(f"take me to {name}")), recogniser, phrasebook)
        count += label_of(phrasebook.understand(text)) == f"take_me {name}"
    return count


def _as_at_the_start():
    """Return the phrasebook with the names that a new player's recogniser is given."""
    load_kernels()
    city, stack = City(7, load_design()), PackStack()
    book = load_phrasebook(stack)
    conversation = Conversation(city, load_dialogue(stack), book, "Ada")
    return book.with_names(conversation.names_to_hear(Situation(0j, 0.0)))


if __name__ == "__main__":
    local = _as_at_the_start()
    print("typed", score(local, str))
    chosen = expecting(None, local, sys.argv[1])
    for one in sys.argv[2:]:
        names = f"{names_heard(local, chosen, one)} of {NAMES} names"
        print(one, score_voice(local, chosen, one), names, flush=True)
