"""The Whisper models that the game knows, and which of them a recogniser's name means."""

from typing import NamedTuple

from engine.core.downloading import RemoteFile
from engine.core.spoken_language import ENGLISH_CODE, SpokenLanguage
from engine.listening.mrcp.address import in_language, is_sip

WHISPER = "whisper"
ENGLISH_MODEL, MULTILINGUAL_MODEL = "whisper-base.en", "whisper-base"


class WhisperModel(NamedTuple):
    commit: str
    files: tuple[RemoteFile, ...]

    @property
    def size_mb(self) -> int:
        return round(sum(one.size for one in self.files) / 1e6)


_FEATURES = RemoteFile(
    "preprocessor_config.json",
    184_990,
    "9b5cd03a36fbb8a627c64d98a5b5b126ead95a77720723944487311f0110b666",
)
_ENGLISH_TOKENS = RemoteFile(
    "tokenizer.json", 2_405_679, "5eb60cec1e77aeeb6869a2bb5a8e01a84c3fe5d072d75369343021fe6f5310d0"
)
_TOKENS = RemoteFile(
    "tokenizer.json", 2_480_466, "27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566"
)
MODELS = {
    "whisper-base.en": WhisperModel(
        "911407f4214e0e1d82085af863093ec0b66f9cd6",
        (
            RemoteFile(
                "config.json",
                1_937,
                "160c1df40a60d4ef5a6014d536fd845c33aabfd1f318458ac7f87cfe91ebbe76",
            ),
            _FEATURES,
            _ENGLISH_TOKENS,
            RemoteFile(
                "model.safetensors",
                290_401_888,
                "d4dd5542fd6a1d35639e21384238f3bfe6c557c849d392b5905d33ee29e71db5",
            ),
        ),
    ),
    "whisper-tiny": WhisperModel(
        "169d4a4341b33bc18d8881c4b69c2e104e1cc0af",
        (
            RemoteFile(
                "config.json",
                1_983,
                "ffdccec4f3211f4c63310f2b7098f309fe70f3952cedc5e4d11e43f5b2379b98",
            ),
            _FEATURES,
            _TOKENS,
            RemoteFile(
                "model.safetensors",
                151_061_672,
                "7ebd0e69e78190ffe1438491fa05cc1f5c1aa3a4c4db3bc1723adbb551ea2395",
            ),
        ),
    ),
    "whisper-base": WhisperModel(
        "e37978b90ca9030d5170a5c07aadb050351a65bb",
        (
            RemoteFile(
                "config.json",
                1_983,
                "a153c53883a6799b6f056b4a8d1a515c9926d03994682ba88a7616618d7da0c1",
            ),
            _FEATURES,
            _TOKENS,
            RemoteFile(
                "model.safetensors",
                290_403_936,
                "07cadb9f25677c8d50df603e66a98fbd842cce45047139baeb16e6219a1e807b",
            ),
        ),
    ),
    "whisper-small": WhisperModel(
        "973afd24965f72e36ca33b3055d56a652f456b4d",
        (
            RemoteFile(
                "config.json",
                1_967,
                "e6a2b489da1b5aed65a8eb8d1e7466fa867ad5643a8bc138ba708bd56b2875c4",
            ),
            _FEATURES,
            _TOKENS,
            RemoteFile(
                "model.safetensors",
                966_995_080,
                "1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b",
            ),
        ),
    ),
}


class WhisperChoice(NamedTuple):
    model: str
    language: str


def whisper_choice(source: str | None) -> WhisperChoice | None:
    """Read "whisper", a model's name, or MODEL:LANGUAGE. Any other recogniser gives None."""
    name, _, language = (source or "").lower().partition(":")
    language = language or ENGLISH_CODE
    if name == WHISPER or (name == ENGLISH_MODEL and language != ENGLISH_CODE):
        name = ENGLISH_MODEL if language == ENGLISH_CODE else MULTILINGUAL_MODEL
    return WhisperChoice(name, language) if name in MODELS else None


def source_for(language: SpokenLanguage, wanted: str | None = None) -> str | None:
    """Return the recogniser for a language, unless the player wants another. None is the best."""
    if wanted and is_sip(wanted) and language.code != ENGLISH_CODE:
        return in_language(wanted, language.tag)
    source = language.recogniser if (wanted or WHISPER).lower() == WHISPER else wanted
    if source is None and language.code == ENGLISH_CODE:
        return wanted
    source = source or WHISPER
    is_open = whisper_choice(source) and ":" not in source
    return f"{source}:{language.code}" if is_open else source


def model_for(language: SpokenLanguage, wanted: str | None = None) -> str:
    """Return the model that is worth fetching for a language."""
    choice = whisper_choice(source_for(language, wanted))
    return (
        choice.model
        if choice
        else ENGLISH_MODEL
        if language.code == ENGLISH_CODE
        else MULTILINGUAL_MODEL
    )


def is_for_english(source: str | None) -> bool:
    choice = whisper_choice(source)
    return choice is None or choice.language == ENGLISH_CODE
