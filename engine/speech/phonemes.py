"""Phonemes, which are IPA throughout, and the viseme that shows each."""

# ruff: noqa: RUF001 - IPA

import unicodedata

from engine.core.spoken_language import code_of

_LETTERS = {
    "PP": "pbmɓʙ",
    "FF": "fvɱʋɸβ",
    "TH": "θð",
    "DD": "tdɾʈɖɗɽ",
    "kk": "kgɡŋqɢxɣχhɦħʕʔcɟçʝɰɴ",
    "CH": "ʃʒɕʑʂʐʧʤ",
    "SS": "szʦʣ",
    "nn": "nlɫɲɳɭʎɬɮʟ",
    "RR": "rɹɻʁʀɚɝ",
    "aa": "aɑæʌɐɶ",
    "E": "eɛəɜɘɤ",
    "I": "iɪɨᵻjɯ",
    "O": "oɔɒøœɵɞ",
    "U": "uʊwʍyʏʉɥᵿ",
}
_VISEME_OF = {letter: viseme for viseme, letters in _LETTERS.items() for letter in letters}
VOWELS = frozenset({"aa", "E", "I", "O", "U"})
# A German r is not the tap that English has for a t, and "eu" ends with the lips well rounded.
_STANDARD_SPELLINGS = {"de": {"r": "ʁ", "ɾ": "ʁ", "ɔø": "ɔʏ"}}

# These are the phones of PocketSphinx's English model.
ARPABET = {
    **{"AA": "ɑ", "AE": "æ", "AH": "ʌ", "AO": "ɔ", "AW": "aʊ", "AY": "aɪ", "EH": "ɛ", "ER": "ɚ"},
    **{"EY": "eɪ", "IH": "ɪ", "IY": "i", "OW": "oʊ", "OY": "ɔɪ", "UH": "ʊ", "UW": "u"},
    **{"CH": "tʃ", "DH": "ð", "G": "ɡ", "HH": "h", "JH": "dʒ", "NG": "ŋ", "R": "ɹ", "SH": "ʃ"},
    **{"TH": "θ", "Y": "j", "ZH": "ʒ"},
    **{letter: letter.lower() for letter in "BDFKLMNPSTVWZ"},
}
_ARPABET_OF = {ipa: name for name, ipa in ARPABET.items()}
_ARPABET_OF |= {"ə": "AH", "ɐ": "AH", "ɜ": "ER", "ᵻ": "IH", "ɾ": "T", "ʔ": "T"}
_NEAREST_ARPABET = {
    **{"PP": "B", "FF": "V", "TH": "TH", "DD": "D", "kk": "K", "CH": "SH", "SS": "S", "nn": "L"},
    **{"RR": "R", "aa": "AA", "E": "EH", "I": "IY", "O": "AO", "U": "UW"},
}


def letters_of(phoneme: str) -> str:
    """Strip the marks of stress, length and tone. A pause has no letters."""
    parts = unicodedata.normalize("NFD", phoneme).replace("c\N{COMBINING CEDILLA}", "ç")
    return "".join(one for one in parts if one in _VISEME_OF)


def in_standard_ipa(phoneme: str, voice: str) -> str:
    """Mend what eSpeak NG writes for a voice such as "de+f3". Piper has its phonemes from it."""
    spellings = _STANDARD_SPELLINGS.get(code_of(voice.partition("+")[0]), {})
    return spellings.get(letters_of(phoneme), phoneme)


def viseme_of(phoneme: str) -> str:
    letters = letters_of(phoneme)
    if not letters:
        return "sil"
    first, last = _VISEME_OF[letters[0]], _VISEME_OF[letters[-1]]
    return last if first == "DD" and last in ("CH", "SS") else first  # an affricate shows its hiss


def final_viseme_of(phoneme: str) -> str:
    return viseme_of(letters_of(phoneme)[-1:])


def to_arpabet(phoneme: str) -> list[str]:
    letters = letters_of(phoneme)
    if letters in _ARPABET_OF:
        return [_ARPABET_OF[letters]]
    return [_ARPABET_OF.get(one, _NEAREST_ARPABET[_VISEME_OF[one]]) for one in letters]
