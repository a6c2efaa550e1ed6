"""PocketSphinx's decoders, which both the listener and the aligner use."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from engine.core.ascii_paths import ascii_paths


def import_sphinx() -> Any:
    """The game starts without it, since it has no wheel for some Pythons."""
    try:
        import pocketsphinx
    except ModuleNotFoundError as error:
        advice = "it comes with the game's bundles, and on Python 3.11 and 3.13"
        raise ImportError(f"PocketSphinx is not installed; {advice}") from error
    return pocketsphinx


def open_decoder(files: Mapping[str, str | Path], **settings: object) -> Any:
    """Open a decoder with the shipped acoustic model and no other files than `files`."""
    pocketsphinx = import_sphinx()
    files = {"hmm": pocketsphinx.Config()["hmm"], **files}
    with ascii_paths(*files.values()) as names:
        named = {"lm": None, "dict": None} | dict(zip(files, names, strict=True))
        return pocketsphinx.Decoder(**named, **settings, loglevel="FATAL")
