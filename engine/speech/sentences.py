"""Cutting a line into pieces, and deciding what of each is read aloud."""

# ruff: noqa: RUF001 - other scripts' punctuation

import re
import textwrap
import unicodedata

LONGEST_TEXT = 10_000
_LONGEST_PIECE = 160
# The first sound waits for the first piece, and Piper's time grows with its length.
_LONGEST_OPENING = 60
_SHORTEST_CLAUSE = 15
_TITLES = "".join(rf"(?<!\b{word}\.)" for word in ("Mr", "Mrs", "Ms", "Dr", "St", "Mt", "[A-Z]"))
_SENTENCE_END = re.compile(rf"(?:(?<=[.!?…]){_TITLES}|(?<=[.!?…][\"'”’)])) (?![a-z])|(?<=[。！？])")
_CLAUSE_END = re.compile(r"[,;:–—] ")
_TAG = re.compile(r"</?[A-Za-z][^<>]*>")
# Each of these starts a command in some voice, or would be read out by name.
_UNSPOKEN = frozenset("<>[]{}*_`\\|^~")
_UNSPOKEN_CATEGORIES = ("So", "Sk", "Me", "Cf", "Co", "Cn")


def _tidy(text: str) -> str:
    is_control = {one: unicodedata.category(one) in ("Cc", "Cs") for one in set(text)}
    text = text.translate({ord(one): " " for one in is_control if is_control[one]})
    return " ".join(unicodedata.normalize("NFC", text).split())


def _first_piece(sentence: str, longest: int) -> str:
    if len(sentence) <= longest:
        return sentence
    clauses = _CLAUSE_END.finditer(sentence, _SHORTEST_CLAUSE, _LONGEST_PIECE)
    ends = [found.end() - 1 for found in clauses]
    if ends:
        return sentence[: max((end for end in ends if end <= longest), default=ends[0])]
    return textwrap.wrap(sentence[: 2 * _LONGEST_PIECE], _LONGEST_PIECE)[0]


def split_sentences(text: str) -> list[str]:
    """A long sentence is cut at a comma, or failing that between words."""
    pieces: list[str] = []
    for sentence in _SENTENCE_END.split(_tidy(text)):
        rest = sentence.strip()
        while rest:
            pieces.append(_first_piece(rest, _LONGEST_PIECE if pieces else _LONGEST_OPENING))
            rest = rest[len(pieces[-1]) :].lstrip()
    return pieces


def _is_spoken(character: str) -> bool:
    if character in _UNSPOKEN or character == "\N{VARIATION SELECTOR-16}":
        return False
    return character == "°" or unicodedata.category(character) not in _UNSPOKEN_CATEGORIES


def spoken_form(text: str) -> str:
    """Without tags or emoji, which stay in the subtitle only. Empty if no word is left."""
    plain = _TAG.sub(" ", text.replace("\N{SOFT HYPHEN}", ""))
    words = _tidy("".join(one if _is_spoken(one) else " " for one in plain))
    return words if any(one.isalnum() for one in words) else ""
