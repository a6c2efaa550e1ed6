"""Say a line aloud, or write its sound, its lip-sync cues or the head saying it."""

import argparse
import contextlib
import dataclasses
import logging
import time
from pathlib import Path
from typing import TYPE_CHECKING

from content.languages import Language
from engine.core.spoken_language import SpokenLanguage
from game.cli.flags.language import add_language_flag
from game.core.errors import InputError
from game.core.output import check_output, whole_file

if TYPE_CHECKING:
    from engine.speech.cues import Utterance

EXAMPLE = 'everstreet say "Welcome to the city." --out welcome.wav --cues welcome.json'
_POLL_S = 0.02
_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("text", nargs="?", metavar="TEXT")
    add(
        "--voice",
        metavar="V",
        help="espeak, piper or pyttsx3, or one with a variant, such as espeak:en+m3;"
        " default: piper once it is fetched, else espeak",
    )
    add("--out", type=Path, metavar="OUT.{wav,png,mp4,fap}", help="write it instead of playing it")
    add("--cues", type=Path, metavar="OUT.{json,tsv}", help="write the timed visemes")
    add("--fap", type=Path, metavar="OUT.fap", help="write the face's movement for MPEG-4 players")
    add("--fetch", action="store_true", help="first download the natural voice (64 MB)")
    add_language_flag(parser)


def _spoken(language: Language) -> SpokenLanguage:
    if not language.packs:
        return SpokenLanguage(language.tag)
    from content.language_file import spoken_language  # which loads the engine

    return spoken_language(language.packs)


def _fetch(language: SpokenLanguage) -> None:
    from engine.speech import fetch
    from engine.speech.voices import advice_for
    from game.cli.progress import progress_bar

    if not fetch.can_fetch_natural_voice():
        raise RuntimeError(f"Piper is not installed. {advice_for('piper')}")
    if (name := fetch.natural_voice_name(language)) is None:
        raise InputError(f"--fetch: no pack names a natural voice for the language {language.tag}")
    with progress_bar("Fetching") as report:
        fetch.fetch_natural_voice(report, name)
    _log.info("The natural voice is in %s", fetch.natural_voice_path(name))


def _speak(text: str, name: str | None, language: SpokenLanguage) -> "Utterance":
    """Speak a text. A voice that was asked for by name has no fallback."""
    from tqdm import tqdm

    from engine.speech.cues import joined
    from engine.speech.engine_process import UnknownVoiceError, VoiceError
    from engine.speech.readings import Readings
    from engine.speech.sentences import split_sentences, spoken_form
    from engine.speech.voices import advice_for, open_voice, voices_for

    chosen, readings = voices_for(language, name)[0], Readings(language.readings)
    if name and not chosen.lower().startswith(name.lower()):
        raise InputError(f"--voice {name}: no pack names such a voice for {language.tag}")
    spoken = (spoken_form(one, readings) for one in split_sentences(text, readings))
    sentences = list(filter(None, spoken))
    try:
        with contextlib.closing(open_voice(chosen)) as voice:
            progress = tqdm(sentences, "Speaking", unit="sentence", delay=4, leave=False)
            return dataclasses.replace(joined([voice.speak(one) for one in progress]), text=text)
    except UnknownVoiceError as error:
        raise InputError(f"--voice {chosen}: {error}") from error
    except VoiceError as error:
        complaint = f"The voice '{chosen}' is not working: {error}. {advice_for(chosen)}"
        if name or chosen.lower().startswith("espeak"):
            raise RuntimeError(complaint) from error
    _log.warning("%s", complaint)
    return _speak(text, "espeak", language)


def _play(utterance: "Utterance") -> None:
    from engine.render.audio import SOUND_ADVICE, Loudspeaker, has_sound_card

    if not has_sound_card():
        raise RuntimeError(f"There is no sound output. {SOUND_ADVICE} Or write a file with --out.")
    with contextlib.closing(Loudspeaker(_log.warning)) as loudspeaker:
        loudspeaker.play(utterance)
        while loudspeaker.is_playing:
            time.sleep(_POLL_S)
            loudspeaker.advance(_POLL_S)


def _write(utterance: "Utterance", path: Path) -> None:
    if path.suffix.lower() == ".wav":
        from engine.speech.recordings import write_wav

        with whole_file(path) as file:
            write_wav(utterance, file)
    elif path.suffix.lower() == ".fap":
        from game.workshop.heads.fap_files import speech_animation, write_fap

        write_fap(speech_animation(utterance), path)
    else:
        from game.workshop.heads.talking_pictures import write_film, write_strip

        (write_film if path.suffix.lower() == ".mp4" else write_strip)(utterance, path)


def run(options: argparse.Namespace) -> None:
    from engine.speech.cue_files import CUE_FORMATS
    from game.cli.commands.lipsync import check_text, write_cues

    if options.text is None and (options.out or options.cues or options.fap or not options.fetch):
        raise InputError("say: TEXT is missing")
    if options.text is not None:
        check_text(options.text, "TEXT")
    if options.out:
        check_output(options.out, [".wav", ".png", ".mp4", ".fap"])
    if options.fap:
        check_output(options.fap, [".fap"])
    if options.cues:
        check_output(options.cues, CUE_FORMATS)
    language = _spoken(options.language)
    if options.fetch:
        _fetch(language)
    if options.text is None:
        return
    utterance = _speak(options.text, options.voice, language)
    for path in filter(None, (options.out, options.fap)):
        _write(utterance, path)
    if options.cues:
        write_cues(utterance, options.cues)
    if not (options.out or options.cues or options.fap):
        _play(utterance)
