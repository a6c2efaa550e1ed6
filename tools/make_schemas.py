"""Write content/schemas: JSON Schemas for editors, from the validators and docs/packs.md."""

import json
import re
import sys
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from pydantic import BaseModel

from content import schema
from content.dialogue_schema import DialogueFile
from content.documents import ADD, REMOVE
from content.finding import SCHEMAS
from content.intents import ExamplesFile, IntentsFile
from content.keepers import KeepersFile
from content.language_file import LanguageFile
from content.layers import LIKE, may_be_like
from content.validation import tables_of

Json = dict[str, Any]
_MODELS: dict[str, type[BaseModel]] = {
    "pack": schema.Manifest,
    "settings": schema.Settings,
    "dialogue": DialogueFile,
    "intents": IntentsFile,
    "examples": ExamplesFile,
    "keepers": KeepersFile,
    "language": LanguageFile,
}
_MANUAL = Path(__file__).parents[1] / "docs" / "packs.md"
# These merge, so one file need hold no key in particular.
_MERGED = (schema.Settings, DialogueFile, IntentsFile, ExamplesFile, KeepersFile)


def _manual() -> list[dict[str, str]]:
    """Read each table of keys in the manual, as a map from a key to its meaning."""
    tables = []
    for block in _MANUAL.read_text("utf-8").split("\n\n"):
        rows = re.findall(r"(?m)^\| (`.*?) \| (.*) \|$", block) if block.startswith("| key") else []
        tables.append(
            {
                key: re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", meaning)
                for keys, meaning in rows
                for key in re.findall(r"`(\w+)`", keys)
            }
        )
    return tables


def _for_toml(node: Any) -> Any:
    """Use draft 7, which editors of TOML know. TOML has no null, and a pair is a short list."""
    if isinstance(node, list):
        return [_for_toml(one) for one in node if one != {"type": "null"}]
    if not isinstance(node, dict):
        return node
    if "prefixItems" in node:
        items = node.pop("prefixItems")
        node["items"] = items[0] if all(one == items[0] for one in items) else items
    is_noise = {"title": isinstance(node.get("title"), str), "default": node.get("default") is None}
    return {key: _for_toml(value) for key, value in node.items() if not is_noise.get(key)}


def _with_edits(node: Any) -> Any:
    """Allow an edit in the place of each list that has no fixed length."""
    if isinstance(node, list):
        return [_with_edits(one) for one in node]
    if not isinstance(node, dict):
        return node
    if node.get("type") != "array" or node.get("minItems", 0) == node.get("maxItems"):
        return {key: _with_edits(value) for key, value in node.items()}
    items = {"type": "array", "items": node["items"]}
    edit = {"properties": {ADD: items, REMOVE: items}, "additionalProperties": False}
    return node | edit | {"type": ["array", "object"]}


def schema_of(model: type[BaseModel]) -> Json:
    whole, manual = model.model_json_schema(ref_template="#/definitions/{model}"), _manual()
    whole["definitions"] = whole.pop("$defs", {})
    for key, table in tables_of(model):
        own = whole["definitions"][table.__name__] if key else whole
        if model in _MERGED:
            own.pop("required", None)
        properties = own["properties"]
        if model is schema.Settings and may_be_like(key):
            properties[LIKE] = {"type": "string"}
        meanings = max(manual, key=lambda one: len(one.keys() & properties.keys()))
        for name, one in properties.items():
            if name in meanings and table.__module__ == schema.__name__ and table not in _MERGED:
                one["description"] = meanings[name]
            if one.get("type") == "string" and isinstance(one.get("default"), list):  # a colour
                one["default"] = "#" + bytes(round(255 * part) for part in one["default"]).hex()
    whole = _with_edits(_for_toml(whole)) if model in _MERGED else _for_toml(whole)
    return {"$schema": "http://json-schema.org/draft-07/schema#", **whole}


def schema_texts() -> dict[Path, str]:
    return {
        SCHEMAS / f"{name}.json": json.dumps(schema_of(model), indent=1, sort_keys=True) + "\n"
        for name, model in _MODELS.items()
    }


if __name__ == "__main__":
    for path, text in schema_texts().items():
        path.write_text(text, "utf-8", newline="\n")
