"""Write the lip-sync cues of a recording, as JSON or in Rhubarb's format."""

import argparse
import logging
from pathlib import Path
from typing import TYPE_CHECKING

from engine.speech.sentences import LONGEST_TEXT, spoken_form
from game.core.errors import InputError, as_input_errors
from game.core.output import check_output, save_bytes

if TYPE_CHECKING:
    from engine.speech.cues import Utterance

EXAMPLE = 'everstreet lipsync hello.wav --text "Hello there." --cues hello.json'
_LONG_WORK_S = 30  # seconds of audio
_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("recording", type=Path, metavar="IN.wav")
    add("--text", help="the English words that are said; without them the sounds are recognised")
    add("--cues", type=Path, required=True, metavar="OUT.{json,tsv}")


def check_text(text: str, place: str) -> None:
    if len(text) > LONGEST_TEXT:
        raise InputError(f"{place}: longer than the limit of {LONGEST_TEXT:,} characters")
    if not spoken_form(text):
        raise InputError(f"{place}: there are no words in it")


def write_cues(utterance: "Utterance", path: Path) -> None:
    from engine.speech.cue_files import CUE_FORMATS

    save_bytes(CUE_FORMATS[path.suffix.lower()](utterance).encode(), path)


def run(options: argparse.Namespace) -> None:
    from engine.core.sound_files import SoundError
    from engine.speech.cue_files import CUE_FORMATS
    from engine.speech.engine_process import VoiceError
    from engine.speech.recordings import read_recording
    from engine.speech.voices import Aligner

    check_output(options.cues, CUE_FORMATS)
    if options.text:
        check_text(options.text, "--text")
    words = spoken_form(options.text or "")
    with as_input_errors(SoundError):
        samples, rate_hz = read_recording(options.recording, _log.warning)
    if len(samples) > _LONG_WORK_S * rate_hz:
        _log.info("Listening to %d s of sound", len(samples) // rate_hz)
    try:
        with Aligner() as aligner:
            utterance, is_aligned = aligner.align(samples, rate_hz, words)
    except VoiceError as error:
        raise RuntimeError(f"{options.recording}: PocketSphinx failed: {error}") from error
    if not samples.any():
        _log.warning("%s: holds only silence", options.recording)
    elif words and not is_aligned:
        _log.warning("%s: the text does not fit, so the sounds were recognised", options.recording)
    write_cues(utterance, options.cues)
