"""Putting the setting `language` into effect."""

import logging

from content.files import PackError
from content.languages import find_language
from game.core.errors import printable
from game.core.language import use_language
from game.core.system_language import system_language

_log = logging.getLogger(__name__)


def apply_language(setting: str | None) -> list[str]:
    """Use a language, or with None the system's. This never fails: it logs and returns troubles."""
    troubles = list[str]()
    try:
        language = find_language(setting) if setting else system_language()
    except PackError as error:  # its pack has been uninstalled since it was chosen
        language = system_language()
        troubles.append(f"{error}; {language.name} is used")
    troubles += use_language(language)
    for trouble in troubles:
        _log.warning("%s", printable(trouble))
    return troubles
