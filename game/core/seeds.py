"""Seeds as players type them, and the size of the world that a seed makes."""

import re
import unicodedata

DEFAULT_SEED = "2"
WORLD_RADIUS_M = 10**13
LONGEST_SEED = 200


def normal_seed(text: str) -> str:
    """Text that looks the same is the same seed, however the system encodes its accents."""
    text = unicodedata.normalize("NFC", text)
    if len(text) > LONGEST_SEED:
        raise ValueError(f"a seed may have at most {LONGEST_SEED} characters")
    return str(int(text)) if re.fullmatch(r"\s*[-+]?[0-9]+\s*", text) else text
