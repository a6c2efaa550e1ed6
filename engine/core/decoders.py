"""PocketSphinx's decoders, which both the listener and the aligner use."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from engine.core.ascii_paths import ascii_paths


def open_decoder(files: Mapping[str, str | Path], **settings: object) -> Any:
    """Open a decoder with the shipped acoustic model and no other files than `files`."""
    import pocketsphinx  # here, since the game starts without it

    files = {"hmm": pocketsphinx.Config()["hmm"], **files}
    with ascii_paths(*files.values()) as names:
        named = {"lm": None, "dict": None} | dict(zip(files, names, strict=True))
        return pocketsphinx.Decoder(**named, **settings, loglevel="FATAL")
