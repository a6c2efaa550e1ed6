"""Choosing a recogniser, and hearing a recorded question."""

from pathlib import Path

from engine.core.translatable import message
from engine.listening.intents import Phrasebook
from engine.listening.mrcp.address import is_sip
from engine.listening.sound import BYTES_PER_SECOND, ListeningError, Recogniser, read_recording
from engine.listening.sphinx import SphinxRecogniser
from engine.listening.vosk_fetch import has_vosk_model, vosk_model_folder
from engine.listening.vosk_model import VoskRecogniser, is_vosk_model
from engine.listening.vosk_server import ServerRecogniser
from engine.listening.whisper import WhisperRecogniser
from engine.listening.whisper_fetch import NEEDS_EXTRA, can_run_whisper, has_whisper, whisper_folder
from engine.listening.whisper_models import whisper_choice

SPHINX, WHISPER = "pocketsphinx", "whisper"
# Any recogniser but Whisper can only put together the pack's own words, which looks like sense.
_BENT_MARGIN = 0.65
_BLOCK_BYTES = BYTES_PER_SECOND // 5


def chosen_source(source: str | None) -> str:
    """Return SPHINX, WHISPER, a Vosk model's folder or a server's address."""
    if source:
        return source
    if has_whisper():
        return WHISPER
    return str(vosk_model_folder()) if has_vosk_model() else SPHINX


def open_recogniser(phrasebook: Phrasebook, source: str | None) -> Recogniser:
    source = chosen_source(source)
    if source.lower() == SPHINX:
        return SphinxRecogniser(phrasebook)
    if choice := whisper_choice(source):
        if not has_whisper(choice.model):
            unfetched = message(
                "Whisper is not fetched: choose it in the pause menu, or add --fetch to ask"
            )
            raise ListeningError(unfetched if can_run_whisper() else NEEDS_EXTRA)
        return WhisperRecogniser(phrasebook, whisper_folder(choice.model), choice.language)
    if source.lower().startswith(("ws://", "wss://")):
        return ServerRecogniser(phrasebook, source)
    if is_sip(source):
        from engine.listening.mrcp.recogniser import MrcpRecogniser  # few players need SIP

        return MrcpRecogniser(phrasebook, source)
    if "://" in source:
        raise ListeningError(f"{source}: a Vosk server's address starts with ws:// or wss://")
    try:
        folder = Path(source).expanduser()
        if not folder.is_dir():
            raise ListeningError(f"{source}: no such folder; name an unpacked Vosk model")
        if not is_vosk_model(folder):
            raise ListeningError(f"{source}: not a Vosk model, since it has no am/final.mdl")
    except (OSError, RuntimeError) as error:
        raise ListeningError(f"{source}: cannot be read: {error}") from error
    return VoskRecogniser(phrasebook, folder)


def expecting(
    recogniser: Recogniser | None, phrasebook: Phrasebook, source: str | None
) -> Recogniser:
    """Return one that expects the phrasebook's names. Only Whisper need not be opened anew."""
    if not isinstance(recogniser, WhisperRecogniser):
        recogniser = open_recogniser(phrasebook, source)
    if isinstance(recogniser, WhisperRecogniser):
        recogniser.expect(phrasebook.names)
    return recogniser


def finish_question(recogniser: Recogniser, phrasebook: Phrasebook) -> str:
    """Drop words that are not understood, since the recogniser only guesses at other talk."""
    text = recogniser.finish()
    meaning = phrasebook.understand(text, typed=False)
    least_margin = 0.0 if isinstance(recogniser, WhisperRecogniser) else _BENT_MARGIN
    return text if meaning and meaning.margin >= least_margin else ""


def recognise_sound(pcm: bytes, recogniser: Recogniser, phrasebook: Phrasebook) -> str:
    for start in range(0, len(pcm), _BLOCK_BYTES):
        recogniser.feed(pcm[start : start + _BLOCK_BYTES])
    return finish_question(recogniser, phrasebook)


def recognise_file(path: str | Path, phrasebook: Phrasebook, source: str | None = None) -> str:
    """Return the words of a recorded question, or "" if they are not understood."""
    pcm = read_recording(Path(path))
    return recognise_sound(pcm, expecting(None, phrasebook, source), phrasebook)
