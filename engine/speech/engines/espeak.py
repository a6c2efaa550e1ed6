"""eSpeak NG, through its C interface."""

import ctypes
import os
import re
from typing import Any

import espeakng_loader
import numpy as np

from engine.speech.cues import Onset, Utterance, utterance_from
from engine.speech.phonemes import in_standard_ipa, letters_of

_DEFAULT_VOICE = "en-us+f3"
_WORDS_A_MINUTE = 165
# These constants are from speak_lib.h.
_SYNCHRONOUS = 2
_IPA_EVENTS_AND_NO_EXIT = 0x8003
_UTF8, _END_PAUSE = 1, 0x1000
_RATE_PARAMETER = 1
_PHONEME_EVENT = 7
_IPA_WITH_UNDERSCORES = 2 | ord("_") << 8
# A voiceless stop is reported at its burst, and the mouth closes this long before.
_CLOSURE_S = 0.045
_BURST_S = 0.01
_VOICELESS_STOPS = ("p", "t", "k")


class _Event(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int) for name in ("type", "id", "place", "length", "time_ms", "sample")),
        ("user_data", ctypes.c_void_p),
        ("name", ctypes.c_char * 8),
    )


_Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.POINTER(_Event))


def _with_closures(onsets: list[Onset]) -> list[Onset]:
    moved: list[Onset] = [(0.0, "")]
    for start_s, phoneme in onsets:
        before_s, before = moved[-1]
        room_s = (start_s - before_s) * (0.6 if letters_of(before) else 1)
        is_stop = letters_of(phoneme).startswith(_VOICELESS_STOPS)
        closure_s = start_s - min(_CLOSURE_S, room_s) * is_stop
        if letters_of(phoneme) == "pf":  # one phoneme, in which the lips part at the burst
            moved += [(closure_s, "p"), (start_s + _BURST_S, "f")]
        else:
            moved.append((closure_s, phoneme))
    return moved


class Engine:
    def __init__(self, voice: str = "") -> None:
        self._library = ctypes.CDLL(espeakng_loader.get_library_path())
        self._chunks: list[bytes] = []
        self._onsets: list[Onset] = []
        self._callback = _Callback(self._receive)  # kept, or it would be freed while in use
        # A long or non-ASCII path to the data fails, so this process works from inside it.
        os.chdir(espeakng_loader.get_data_path())
        self._rate_hz = self._library.espeak_Initialize(
            _SYNCHRONOUS, 0, b".", _IPA_EVENTS_AND_NO_EXIT
        )
        if self._rate_hz <= 0:
            raise RuntimeError("eSpeak NG cannot read its data")
        self._library.espeak_SetSynthCallback(self._callback)
        self._library.espeak_TextToPhonemes.restype = ctypes.c_char_p
        self._voice = name = voice or _DEFAULT_VOICE
        is_a_name = re.fullmatch(r"[\w-]{1,20}(\+\w{1,15})?", name, re.ASCII)
        if not is_a_name or self._library.espeak_SetVoiceByName(name.encode()):
            raise LookupError(f"eSpeak NG has no voice '{name}'")
        self._library.espeak_SetParameter(_RATE_PARAMETER, _WORDS_A_MINUTE, 0)

    def _receive(self, samples: int | None, count: int, events: Any) -> int:
        if samples and count > 0:
            self._chunks.append(ctypes.string_at(samples, 2 * count))
        index = 0
        while (event := events[index]).type:
            if event.type == _PHONEME_EVENT:
                name = event.name.decode(errors="ignore")
                if not name.startswith("("):  # a change of language
                    phoneme = in_standard_ipa(name, self._voice)
                    self._onsets.append((_CLOSURE_S + event.time_ms / 1000, phoneme))
            index += 1
        return 0

    def __call__(self, text: str) -> Utterance:
        # The lead-in leaves room for a closure at the very start.
        self._chunks, self._onsets = [bytes(2 * round(_CLOSURE_S * self._rate_hz))], []
        data = text.encode()
        size = ctypes.c_size_t(len(data) + 1)
        if code := self._library.espeak_Synth(data, size, 0, 1, 0, _UTF8 | _END_PAUSE, None, None):
            raise RuntimeError(f"eSpeak NG gave error {code}")
        samples = np.frombuffer(b"".join(self._chunks), np.int16)
        return utterance_from(text, samples, self._rate_hz, _with_closures(self._onsets))

    def pronounce(self, text: str) -> list[list[str]]:
        """Return the phonemes of each word. A number may be several words."""
        rest, clauses = ctypes.c_char_p(text.encode()), []
        for _ in text:  # each call takes a clause, and moves the pointer past it
            if not rest.value:
                break
            ipa = self._library.espeak_TextToPhonemes(
                ctypes.byref(rest), _UTF8, _IPA_WITH_UNDERSCORES
            )
            clauses.append(re.sub(r"\(.*?\)", "", ipa.decode(errors="ignore")))
        return [word.split("_") for word in " ".join(clauses).split()]
