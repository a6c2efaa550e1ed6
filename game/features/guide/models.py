"""The optional models that make the guide speak, hear and understand better."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from engine.core.folders import IS_BUNDLE
from engine.core.spoken_language import ENGLISH_CODE, SpokenLanguage
from engine.core.translatable import message
from engine.listening import sentence_model
from engine.listening.vosk_fetch import fetch_vosk_model, has_vosk_model
from engine.listening.whisper_fetch import fetch_whisper, has_whisper
from engine.listening.whisper_models import MODELS, model_for
from engine.speech.fetch import (
    can_fetch_natural_voice,
    fetch_natural_voice,
    has_natural_voice,
    natural_voice_name,
)
from game.core.download import Report
from game.core.language import N_, _

_VOICE_MB, _VOSK_MB = 64, 40


class Model(NamedTuple):
    what: str  # with {size}
    size_mb: int
    fetch: Callable[[Report], object]  # which blocks, and may raise RuntimeError or ValueError
    is_voice: bool = False

    @property
    def description(self) -> str:
        return _(self.what, size=self.size_mb)


def _fetch_voice(report: Report, name: str) -> None:
    if not can_fetch_natural_voice():
        raise RuntimeError(
            message(
                "The natural voice needs an extra. In the game's folder: pip install -e '.[voice]'"
            )
        )
    fetch_natural_voice(report, name)


def missing_models(language: SpokenLanguage) -> list[Model]:
    """List them smallest first. Each needs an extra, which a bundle cannot install."""
    models, voice, whisper = [], natural_voice_name(language), model_for(language)
    if language.code == ENGLISH_CODE and not sentence_model.has_sentence_model():
        what = N_("a model to understand you better ({size} MB)")
        models.append(Model(what, sentence_model.SIZE_MB, sentence_model.fetch_sentence_model))
    if voice and not has_natural_voice(voice):
        what = N_("a natural voice for the guide ({size} MB)")
        models.append(Model(what, _VOICE_MB, partial(_fetch_voice, name=voice), is_voice=True))
    if not has_whisper(whisper):
        what = N_("Whisper, to hear you best ({size} MB)")
        models.append(Model(what, MODELS[whisper].size_mb, partial(fetch_whisper, model=whisper)))
    return [] if IS_BUNDLE else models


def smaller_recogniser(language: SpokenLanguage) -> list[Model]:
    if language.code != ENGLISH_CODE or has_whisper(model_for(language)) or has_vosk_model():
        return []
    return [Model(N_("Vosk, a smaller recogniser ({size} MB)"), _VOSK_MB, fetch_vosk_model)]


def fetch_all(models: Sequence[Model], report: Report) -> None:
    """Fetch each that can be had, and then raise with the troubles of any others."""
    total_mb, done_mb, troubles = sum(one.size_mb for one in models), 0, []

    def report_part(size_mb: int, share: float) -> None:
        report((done_mb + share * size_mb) / total_mb)

    for model in models:
        try:
            model.fetch(partial(report_part, model.size_mb))
        except (RuntimeError, ValueError, OSError) as error:
            troubles.append(str(error))
        done_mb += model.size_mb
    if troubles:
        raise RuntimeError("\n".join(troubles))
