"""An MRCP server's address: sip:[USER@]HOST[:PORT][;language=TAG]."""

import re
from typing import NamedTuple

from engine.listening.sound import ListeningError

_LANGUAGE_MARK = ";language="
_USUAL_PORT, _USUAL_LANGUAGE = 5060, "en-US"
_ADDRESS = re.compile(
    r"(?P<uri>sip:(?:[\w.+-]{1,64}@)?(?P<host>[\w.-]{1,253}|\[[0-9a-f:.]{2,45}\])"
    rf"(?::(?P<port>\d{{1,5}}))?)(?:{_LANGUAGE_MARK}(?P<language>[a-z0-9-]{{2,35}}))?",
    re.ASCII | re.IGNORECASE,
)


class SipAddress(NamedTuple):
    uri: str
    host: str
    port: int
    language: str


def is_sip(source: str) -> bool:
    return source.lower().startswith(("sip:", "sips:"))


def in_language(source: str, tag: str) -> str:
    """Add the language, unless the player has named one."""
    is_named = _LANGUAGE_MARK in source.lower()
    return source if is_named else source + _LANGUAGE_MARK + tag.replace("_", "-")


def sip_address(source: str) -> SipAddress:
    found = _ADDRESS.fullmatch(source)
    if not found or not 0 < (port := int(found["port"] or _USUAL_PORT)) < 2**16:
        raise ListeningError(f"{source}: an MRCP server's address is sip:HOST:PORT")
    language = found["language"] or _USUAL_LANGUAGE
    return SipAddress(found["uri"], found["host"].strip("[]"), port, language)
