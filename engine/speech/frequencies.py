"""How much of the time each viseme is shown, in real speech."""

from collections.abc import Iterable

from engine.core.performing import VISEMES
from engine.speech.sentences import split_sentences, spoken_form
from engine.speech.voices import Voice


def viseme_shares(voice: Voice, texts: Iterable[str]) -> dict[str, float]:
    """Share by time and not by count, since a wrong mouth matters for as long as it is seen."""
    seconds = dict.fromkeys(VISEMES, 0.0)
    for text in texts:
        for words in filter(None, map(spoken_form, split_sentences(text))):
            for cue in voice.speak(words).cues:
                seconds[cue.viseme] += cue.end_s - cue.start_s
    total_s = sum(seconds.values()) or 1.0
    return {name: time_s / total_s for name, time_s in seconds.items()}
