"""Piper, the natural voice."""

# ruff: noqa: RUF001 - IPA

import contextlib
import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import onnxruntime  # type: ignore[import-untyped]
from piper import PiperConfig, PiperVoice, SynthesisConfig
from piper.patch_voice_with_alignment import add_alignment_output
from piper.phonemize_espeak import ESPEAK_DATA_DIR

from engine.core.children import scratch_folder
from engine.speech.cues import Onset, Utterance, utterance_from
from engine.speech.phonemes import in_standard_ipa, letters_of

_PAUSE_S = 0.15  # after each sentence
_VOLUME = 0.7  # about as loud as eSpeak NG
_PAUSE_MARKS = frozenset("^$,.;:!?")
_STRESS_MARKS = frozenset("ˈˌ ")
_PAIRS = frozenset({"aɪ", "aʊ", "eɪ", "oʊ", "əʊ", "ɔɪ", "ɔø", "c\N{COMBINING CEDILLA}", "tʃ", "dʒ"})


def _symbols(voice: Any, chunk: Any) -> Iterator[tuple[str, int]]:
    """Yield each symbol and its first sample, counting the pad that the model puts before it."""
    symbol_of = {ids[0]: symbol for symbol, ids in voice.config.phoneme_id_map.items()}
    start = end = 0
    for number, count in zip(chunk.phoneme_ids, chunk.phoneme_id_samples, strict=True):
        end += int(count)
        if symbol_of[number] != "_":
            yield symbol_of[number], start
            start = end


def _onsets(symbols: Iterable[tuple[str, float]]) -> list[Onset]:
    """A stress mark or a space is the start of the next phoneme; other marks prolong the last."""
    onsets: list[Onset] = []
    early_s, previous = None, ""
    for symbol, start_s in symbols:
        if previous + symbol in _PAIRS:
            onsets[-1] = (onsets[-1][0], previous + symbol)
        elif letters_of(symbol) or symbol in _PAUSE_MARKS:
            onsets.append((start_s if early_s is None else early_s, letters_of(symbol)))
            early_s = None
        elif symbol in _STRESS_MARKS and early_s is None and previous not in _PAUSE_MARKS:
            early_s = start_s
        previous = symbol
    return onsets


def _save_with_timings(model: str, copy: Path) -> None:
    graph = onnx.load(model)
    with contextlib.suppress(ValueError):  # it has them already
        add_alignment_output(graph)
    onnx.save(graph, copy)


def _load(model: str) -> Any:
    """Load a voice as PiperVoice.load does, but sparing the game's memory and cores."""
    options = onnxruntime.SessionOptions()
    options.enable_cpu_mem_arena = False
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    with scratch_folder() as folder:  # given bytes, the session would keep them
        copy = Path(folder) / "timed.onnx"
        _save_with_timings(model, copy)
        session = onnxruntime.InferenceSession(copy, options, ["CPUExecutionProvider"])
    config = json.loads(Path(f"{model}.json").read_bytes())
    # Its eSpeak NG fails on a long or non-ASCII path, so this process works from inside the data.
    os.chdir(ESPEAK_DATA_DIR)
    return PiperVoice(session, PiperConfig.from_dict(config), espeak_data_dir=Path())


class Engine:
    def __init__(self, model: str) -> None:
        self._voice = _load(model)
        self("Hello.")  # the first run is slow, so the player does not wait for it

    def __call__(self, text: str) -> Utterance:
        rate_hz, count = self._voice.config.sample_rate, 0
        parts, onsets = [np.zeros(0, np.int16)], []
        settings = SynthesisConfig(volume=_VOLUME)
        for chunk in self._voice.synthesize(text, settings, include_alignments=True):
            if chunk.phoneme_id_samples is None:
                raise RuntimeError("the model gives no timings; install piper-tts[alignment]")
            symbols = _symbols(self._voice, chunk)
            onsets += _onsets((one, (count + start) / rate_hz) for one, start in symbols)
            parts.append(np.pad(chunk.audio_int16_array, (0, round(_PAUSE_S * rate_hz))))
            count += len(parts[-1])
        language = self._voice.config.espeak_voice
        onsets = [(start_s, in_standard_ipa(phoneme, language)) for start_s, phoneme in onsets]
        return utterance_from(text, np.concatenate(parts), rate_hz, onsets)
