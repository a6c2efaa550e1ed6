"""Seeds as players type them, and the size of the world that a seed makes."""

import re
import secrets
import unicodedata

DEFAULT_SEED = "2"
WORLD_RADIUS_M = 10**13
LONGEST_SEED = 200
# Place codes number the seeds that these make, so they must never change.
_FIRST_WORDS = "amber brick cedar copper ember granite hazel ivory juniper linden maple marble"
_SECOND_WORDS = "arch bridge cross ferry gate harbour heights hill market quay row square"
_PAIRS = [f"{one} {other}" for one in _FIRST_WORDS.split() for other in _SECOND_WORDS.split()]
_NUMBERS = range(100, 1000)
SUGGESTED_SEEDS = len(_PAIRS) * len(_NUMBERS)


def normal_seed(text: str) -> str:
    """Text that looks the same is the same seed, however the system encodes its accents."""
    text = unicodedata.normalize("NFC", text)
    if len(text) > LONGEST_SEED:
        raise ValueError(f"a seed may have at most {LONGEST_SEED} characters")
    return str(int(text)) if re.fullmatch(r"\s*[-+]?[0-9]+\s*", text) else text


def suggested_seed(index: int) -> str:
    pair, number = divmod(index, len(_NUMBERS))
    return f"{_PAIRS[pair]} {_NUMBERS[number]}"


def index_of_suggested(seed: str) -> int | None:
    found = re.fullmatch("(.*) ([1-9][0-9][0-9])", seed)
    if not found or found[1] not in _PAIRS:
        return None
    return _PAIRS.index(found[1]) * len(_NUMBERS) + _NUMBERS.index(int(found[2]))


def random_seed() -> str:
    """Return a seed that is easy to read out to a friend."""
    return suggested_seed(secrets.randbelow(SUGGESTED_SEEDS))
