"""The flag that chooses a language."""

import argparse

from content.files import PackError
from content.languages import ENGLISH, Language, find_language


def _language(text: str) -> Language:
    try:
        return find_language(text)
    except PackError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_language_flag(parser: argparse.ArgumentParser, *, follows_settings: bool = False) -> None:
    """A command whose output a program may read is in English, unless it is asked not to be."""
    usual = "the one in the settings, or else the system's" if follows_settings else "English"
    parser.add_argument(
        "--language",
        type=_language,
        default=None if follows_settings else ENGLISH,
        metavar="L",
        help=f"such as de, de-DE or German; default: {usual}",
    )
