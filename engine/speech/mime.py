"""The last resort: silence for long enough to read the subtitle, with cues from the spelling."""

import re

import numpy as np

from engine.speech.cues import Utterance, utterance_from
from engine.speech.phonemes import letters_of
from engine.speech.sentences import spoken_form

_RATE_HZ = 8000
_LETTER_S = 0.07
_PAUSE_S = 0.25
_SHORTEST_S = 1.2
_SOUNDS = {"th": "θ", "sh": "ʃ", "ch": "tʃ", "ph": "f", "ng": "ŋ", "oo": "u", "ee": "i", "y": "i"}
_SPELLING = re.compile(rf"{'|'.join(_SOUNDS)}|(\w)\1?|[,;:.!?]")


def nothing(text: str = "") -> Utterance:
    return Utterance(text, np.zeros(0, np.int16), _RATE_HZ, ())


def mime(text: str) -> Utterance:
    time_s, onsets = _LETTER_S, []
    for place, found in enumerate(_SPELLING.finditer(spoken_form(text).lower())):
        is_pause = not found[0].isalnum()
        # Digits and other scripts still move the mouth.
        sound = _SOUNDS.get(found[0]) or letters_of(found[0][0]) or "nade"[place % 4]
        onsets.append((time_s, "" if is_pause else sound))
        time_s += _PAUSE_S if is_pause else _LETTER_S * len(found[0])
    samples = np.zeros(round(max(time_s + _PAUSE_S, _SHORTEST_S) * _RATE_HZ), np.int16)
    return utterance_from(text, samples, _RATE_HZ, [*onsets, (time_s, "")])
