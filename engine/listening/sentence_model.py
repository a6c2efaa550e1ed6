"""An optional English model that puts sentences of like meaning near each other."""

import importlib.util
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from engine.core.downloading import RemoteFile, download_files, hub_sources
from engine.core.folders import preferred_cache_folder
from engine.listening.sound import ListeningError

MODEL_NAME = "all-MiniLM-L6-v2"
_REPOSITORY, _COMMIT = f"Xenova/{MODEL_NAME}", "751bff37182d3f1213fa05d7196b954e230abad9"
SOURCES = hub_sources(_REPOSITORY, _COMMIT)
TOKENIZER = RemoteFile(
    "tokenizer.json", 711_661, "da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0"
)
WEIGHTS = RemoteFile(
    "onnx/model_quantized.onnx",
    22_972_370,
    "afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1",
)
DOWNLOADS = (TOKENIZER, WEIGHTS)
SIZE_MB = round(sum(one.size for one in DOWNLOADS) / 1e6)
NEEDS_EXTRA = (
    "The sentence model needs an extra. In the game's folder: pip install -e '.[understanding]'"
)


def sentence_model_folder() -> Path:
    return preferred_cache_folder() / "models" / MODEL_NAME


def can_run_sentence_model() -> bool:
    return all(importlib.util.find_spec(module) for module in ("onnxruntime", "tokenizers"))


def has_sentence_model() -> bool:
    folder = sentence_model_folder()
    return all((folder / one.name).is_file() for one in DOWNLOADS) and can_run_sentence_model()


def fetch_sentence_model(report: Callable[[float], None]) -> None:
    """Block, and report the share that is done. `report` may raise to stop the download."""
    if not can_run_sentence_model():
        raise ListeningError(NEEDS_EXTRA)
    folder = sentence_model_folder()
    try:
        (folder / WEIGHTS.name).parent.mkdir(parents=True, exist_ok=True)
        download_files(SOURCES, DOWNLOADS, folder, report)
    except OSError as error:
        cause = f"The sentence model cannot be fetched from {SOURCES[0]}: {error}"
        raise ListeningError(cause) from error
    report(1.0)


class SentenceModel:
    def __init__(self, folder: Path) -> None:
        try:
            import onnxruntime  # type: ignore[import-untyped]
            from tokenizers import Tokenizer

            options = onnxruntime.SessionOptions()
            options.intra_op_num_threads = options.inter_op_num_threads = 1
            weights = (folder / WEIGHTS.name).read_bytes()
            self._session = onnxruntime.InferenceSession(weights, options, ["CPUExecutionProvider"])
            settings = (folder / TOKENIZER.name).read_text("utf-8")
            self._tokenizer = Tokenizer.from_str(settings).compile()
        except Exception as error:  # neither library raises anything narrower
            cause = f"the sentence model cannot be loaded ({error}); delete it and fetch it again"
            raise ListeningError(f"{folder}: {cause}") from error

    def vector(self, sentence: str) -> NDArray[np.float32]:
        """Return a unit vector. There are no batches, since 8-bit results depend on the batch."""
        tokens = np.array([self._tokenizer.encode(sentence, padding=None).ids], np.int64)
        inputs = {
            "input_ids": tokens,
            "attention_mask": np.ones_like(tokens),
            "token_type_ids": np.zeros_like(tokens),
        }
        mean = self._session.run(None, inputs)[0][0].mean(axis=0)
        return np.asarray(mean / np.linalg.norm(mean), np.float32)
