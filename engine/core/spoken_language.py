"""The language that a guide speaks and listens in."""

from typing import NamedTuple

ENGLISH_CODE = "en"
TAG = r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8}){0,2}"  # a language, then any script and region


class SpokenLanguage(NamedTuple):
    tag: str = ENGLISH_CODE  # such as "de" or "pt-BR"
    voices: tuple[str, ...] = ()  # each is ENGINE:NAME, and the best is first
    recogniser: str | None = None
    readings: tuple[tuple[str, str], ...] = ()  # what is written, and how it is read aloud

    @property
    def code(self) -> str:
        return code_of(self.tag)


def code_of(tag: str) -> str:
    """Return the language of a tag, without its region."""
    return tag.replace("_", "-").partition("-")[0].lower()


ENGLISH = SpokenLanguage()
