"""OpenAI's Whisper weights -> a model for CTranslate2, whose own converter would need PyTorch."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from ctranslate2.specs import WhisperSpec
from numpy.typing import NDArray
from safetensors.numpy import load_file

from engine.core.children import serve_parent
from engine.listening.whisper import MEL_FILTERS

Weights = Mapping[str, NDArray[np.float32]]


def convert(published: Path, converted: Path) -> None:
    """Convert the model hub's files in `published`, making the weights 8-bit."""
    config = json.loads((published / "config.json").read_bytes())
    weights = load_file(published / "model.safetensors")
    spec = WhisperSpec(
        config["encoder_layers"],
        config["encoder_attention_heads"],
        config["decoder_layers"],
        config["decoder_attention_heads"],
    )
    _fill_stack(spec.encoder, weights, "model.encoder")
    _fill_linear(spec.encoder.conv1, weights, "model.encoder.conv1")
    _fill_linear(spec.encoder.conv2, weights, "model.encoder.conv2")
    _fill_stack(spec.decoder, weights, "model.decoder")
    spec.decoder.embeddings.weight = weights["model.decoder.embed_tokens.weight"]
    spec.decoder.projection.weight = spec.decoder.embeddings.weight
    spec.config.suppress_ids = config["suppress_tokens"]
    spec.config.suppress_ids_begin = config["begin_suppress_tokens"]
    spec.register_vocabulary(_vocabulary(published / "tokenizer.json"))
    spec.validate()
    spec.optimize(quantization="int8")
    converted.mkdir()
    spec.save(str(converted))
    features = json.loads((published / "preprocessor_config.json").read_bytes())
    np.save(converted / MEL_FILTERS, np.array(features["mel_filters"], np.float32))


def _vocabulary(path: Path) -> list[str]:
    tokenizer = json.loads(path.read_bytes())
    added = {token["content"]: token["id"] for token in tokenizer["added_tokens"]}
    numbers = tokenizer["model"]["vocab"] | added
    return sorted(numbers, key=numbers.get)


def _fill_stack(stack: Any, weights: Weights, name: str) -> None:
    stack.position_encodings.encodings = weights[f"{name}.embed_positions.weight"]
    _fill_norm(stack.layer_norm, weights, f"{name}.layer_norm")
    for number, layer in enumerate(stack.layer):
        at = f"{name}.layers.{number}"
        _fill_attention(layer.self_attention, weights, f"{at}.self_attn", ("qkv", "o"))
        if hasattr(layer, "attention"):  # only the decoder attends to the other stack
            _fill_attention(layer.attention, weights, f"{at}.encoder_attn", ("q", "kv", "o"))
        _fill_norm(layer.ffn.layer_norm, weights, f"{at}.final_layer_norm")
        _fill_linear(layer.ffn.linear_0, weights, f"{at}.fc1")
        _fill_linear(layer.ffn.linear_1, weights, f"{at}.fc2")


def _fill_attention(attention: Any, weights: Weights, name: str, groups: tuple[str, ...]) -> None:
    """Each group names, by their initials, the projections that CTranslate2 runs as one."""
    projections = {"q": "q_proj", "k": "k_proj", "v": "v_proj", "o": "out_proj"}
    _fill_norm(attention.layer_norm, weights, f"{name}_layer_norm")
    for linear, group in zip(attention.linear, groups, strict=True):
        _fill_linear(linear, weights, *(f"{name}.{projections[initial]}" for initial in group))


def _fill_linear(linear: Any, weights: Weights, *names: str) -> None:
    matrices = [weights[f"{name}.weight"] for name in names]
    no_bias = np.zeros(len(matrices[0]), np.float32)  # Whisper's keys have none
    linear.weight = np.concatenate(matrices)
    linear.bias = np.concatenate([weights.get(f"{name}.bias", no_bias) for name in names])


def _fill_norm(norm: Any, weights: Weights, name: str) -> None:
    norm.gamma, norm.beta = weights[f"{name}.weight"], weights[f"{name}.bias"]


def _serve(folders: tuple[Path, Path]) -> str:
    """Convert the model, and return what went wrong, or ""."""
    try:
        convert(*folders)
    except OSError as error:
        return str(error)
    return ""


if __name__ == "__main__":
    serve_parent(_serve)
