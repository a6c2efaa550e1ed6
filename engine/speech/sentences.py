"""Cutting a line into pieces, and deciding what of each is read aloud."""

# ruff: noqa: RUF001 - other scripts' punctuation

import re
import unicodedata
from itertools import pairwise

from engine.speech.readings import NO_READINGS, Readings

LONGEST_TEXT = 10_000
_LONGEST_PIECE = 160
# The first sound waits for the first piece, and Piper's time grows with its length.
_LONGEST_OPENING = 60
_SHORTEST_REST = 8
_LETTERS_A_WORD = 4  # for a digit or an ideograph
_TITLES = "".join(rf"(?<!\b{word}\.)" for word in ("Mr", "Mrs", "Ms", "Dr", "St", "Mt", "[A-Z]"))
_SENTENCE_END = re.compile(rf"(?:(?<=[.!?…]){_TITLES}|(?<=[.!?…][\"'”’)])) (?![a-z])|(?<=[。！？])")
_LINKS = "and|but|or|so|that|which|where|when|if|because|with|from|to|in|on|at|for|is|are"
# A long sentence is cut at these seams, best first.
_SEAMS = tuple(map(re.compile, (r"[,;:–—] |[，、]", rf" (?=(?:{_LINKS}) )", " ")))
_TAG = re.compile(r"</?[A-Za-z][^<>]*>")
# Each of these starts a command in some voice, or would be read out by name.
_UNSPOKEN = frozenset("<>[]{}*_`\\|^~")
_UNSPOKEN_CATEGORIES = ("So", "Sk", "Me", "Cf", "Co", "Cn")


def _tidy(text: str) -> str:
    is_control = {one: unicodedata.category(one) in ("Cc", "Cs") for one in set(text)}
    text = text.translate({ord(one): " " for one in is_control if is_control[one]})
    return " ".join(unicodedata.normalize("NFC", text).split())


def _reach(sentence: str, budget: int) -> int:
    """Return how many characters take about as long to say as `budget` letters."""
    for index, one in enumerate(sentence):
        is_a_word = one.isdigit() or (one.isalpha() and unicodedata.east_asian_width(one) == "W")
        budget -= _LETTERS_A_WORD if is_a_word else 1
        if budget < 0:
            return index
    return len(sentence)


def _first_piece(sentence: str, budget: int, readings: Readings) -> str:
    reach = _reach(sentence, budget)
    if len(sentence) <= reach + _SHORTEST_REST:
        return sentence
    masked = _TAG.sub(lambda tag: "_" * len(tag[0]), sentence[: 2 * _LONGEST_PIECE])
    masked = readings.masked(masked)
    for seam in _SEAMS:
        if ends := [found.end() for found in seam.finditer(masked, reach // 4, reach)]:
            return sentence[: ends[-1]].rstrip()
    tags = _TAG.finditer(sentence, 0, 2 * _LONGEST_PIECE)
    return sentence[: next((tag.end() for tag in tags if tag.start() < reach < tag.end()), reach)]


def _sentences(text: str, readings: Readings) -> list[str]:
    ends = [found.end() for found in _SENTENCE_END.finditer(readings.masked(text))]
    return [text[start:end] for start, end in pairwise([0, *ends, len(text)])]


def split_sentences(text: str, readings: Readings = NO_READINGS) -> list[str]:
    """A long sentence is cut where a speaker would take a breath."""
    pieces: list[str] = []
    for sentence in _sentences(_tidy(text), readings):
        rest = sentence.strip()
        while rest:
            budget = _LONGEST_PIECE if pieces else _LONGEST_OPENING
            pieces.append(_first_piece(rest, budget, readings))
            rest = rest[len(pieces[-1]) :].lstrip()
    return pieces


def _is_spoken(character: str) -> bool:
    if character in _UNSPOKEN or character == "\N{VARIATION SELECTOR-16}":
        return False
    return character == "°" or unicodedata.category(character) not in _UNSPOKEN_CATEGORIES


def spoken_form(text: str, readings: Readings = NO_READINGS) -> str:
    """Drop tags and emoji, which stay in the subtitle only. Return "" if no word is left."""
    plain = _TAG.sub(" ", text.replace("\N{SOFT HYPHEN}", ""))
    words = _tidy("".join(one if _is_spoken(one) else " " for one in plain))
    return readings.written_out(words) if any(one.isalnum() for one in words) else ""
