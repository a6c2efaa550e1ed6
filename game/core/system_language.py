"""The languages that the player has told their system they prefer."""

import contextlib
import locale
import os
import plistlib
import sys
from pathlib import Path
from xml.parsers.expat import ExpatError

from content.languages import ENGLISH, Language, known_languages, nearest_language

_LOCALE_VARIABLES = ("LC_ALL", "LC_MESSAGES", "LANG")  # of which the first that is set counts
_MAC_PREFERENCES = "Library/Preferences/.GlobalPreferences.plist"


def _desktop_languages() -> list[str]:
    """A program that is started from a Windows or Mac desktop gets no such variables."""
    if sys.platform == "win32":
        import ctypes

        return [locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")]
    with contextlib.suppress(OSError, ValueError, RuntimeError, KeyError, ExpatError):
        preferences = plistlib.loads((Path.home() / _MAC_PREFERENCES).read_bytes())
        return list(map(str, preferences["AppleLanguages"]))
    return []


def system_language() -> Language:
    """Return the most preferred language that the game has, or English."""
    locales = [name for name in map(os.environ.get, _LOCALE_VARIABLES) if name]
    preferred = [name for name in os.environ.get("LANGUAGE", "").split(":") if name] + locales[:1]
    known = known_languages()
    found = (nearest_language(name, known) for name in preferred or _desktop_languages())
    return next(filter(None, found), ENGLISH)
