"""Text to Whisper's tokens and back. Its vocabulary writes each byte of UTF-8 as one character."""

from collections.abc import Collection, Iterable, Iterator

_AS_THEMSELVES = (*range(33, 127), *range(161, 173), *range(174, 256))
_OTHERS = (byte for byte in range(256) if byte not in _AS_THEMSELVES)
_CHARACTER_OF = {byte: chr(byte) for byte in _AS_THEMSELVES}
_CHARACTER_OF |= {byte: chr(256 + index) for index, byte in enumerate(_OTHERS)}
_BYTE_OF = {character: byte for byte, character in _CHARACTER_OF.items()}


def tokens_of(text: str, vocabulary: Collection[str]) -> Iterator[str]:
    """Yield the longest tokens first, as Whisper's own tokeniser does for everyday words."""
    for word in text.split():
        rest = "".join(_CHARACTER_OF[byte] for byte in f" {word}".encode(errors="ignore"))
        while rest:
            end = next((n for n in range(len(rest), 1, -1) if rest[:n] in vocabulary), 1)
            token, rest = rest[:end], rest[end:]
            if not token.startswith("<|"):  # which would be a command
                yield token


def text_of(tokens: Iterable[str]) -> str:
    data = bytes(_BYTE_OF[character] for token in tokens for character in token)
    return data.decode(errors="ignore").strip()
