"""The packs' versions of guide/dialogue.toml, and what they come to together."""

from collections.abc import Sequence
from typing import Any

from content.documents import ADD, Document, Key, source_of
from content.merging import is_list_edit, merged, merged_data, without_edits
from content.mistakes import Mistakes
from content.packs import GuideFile, PackStack
from engine.dialogue.graph import (
    MAX_CHOICES,
)
from engine.grammar.keys import owner_in

FOLDER = "guide"
DIALOGUE_FILE = f"{FOLDER}/dialogue.toml"
_LABELS_IN_WORDS = ("park", "square", "shop", "tallest", "building")  # as older packs give them


def key_in_guide(name: str) -> str:
    """Return the key of a file that is named from the guide's folder, or by its key already."""
    return name if owner_in(name) else f"{FOLDER}/{name}"


def as_meant(stack: PackStack, name: Any, referrer: str) -> Any:
    """Put its key in the place of a file's name, if the name alone would mean another pack's."""
    key = stack.locate(key_in_guide(name), referrer) if isinstance(name, str) else ""
    return key if owner_in(key) else name


def _nodes_in(data: dict[str, Any]) -> dict[str, dict[str, Any]]:
    nodes = data.get("nodes")
    named = nodes.items() if isinstance(nodes, dict) else ()
    return {name: node for name, node in named if isinstance(node, dict)}


def _files_as_meant(stack: PackStack, names: Any, referrer: str) -> Any:
    if is_list_edit(names):
        return names | {ADD: _files_as_meant(stack, names.get(ADD, []), referrer)}
    if isinstance(names, list):
        return [as_meant(stack, one, referrer) for one in names]
    return as_meant(stack, names, referrer)


def _move_older_labels(data: dict[str, Any]) -> None:
    """Copy them into `kinds` in each file, so that they merge in their turn."""
    words, kinds = data.get("words"), data.get("kinds", {})
    if isinstance(words, dict) and isinstance(kinds, dict):
        labels = {name: words.get(name) for name in _LABELS_IN_WORDS}
        if older := {name: {"label": one} for name, one in labels.items() if _is_text(one)}:
            data["kinds"] = merged(older, kinds)


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and bool(value.strip())


def dialogue_files(stack: PackStack, mistakes: Mistakes) -> list[GuideFile]:
    """Read each pack's dialogue. The files that it names keep their meaning when it is merged."""
    files = stack.guide_files(DIALOGUE_FILE, mistakes)
    for file in files:
        data = file.document.data
        _move_older_labels(data)
        if "heads" in data:
            data["heads"] = _files_as_meant(stack, data["heads"], file.key)
        for node in _nodes_in(data).values():
            if "animation" in node:
                node["animation"] = as_meant(stack, node["animation"], file.key)
            # Keys merge, so plain lines would otherwise lie unheard under an earlier script.
            if "say" in node or "script" in node:
                node["script"] = _files_as_meant(stack, node.get("script", []), file.key)
    return files


def merged_dialogue(documents: Sequence[Document]) -> dict[str, Any]:
    """Let the first choices give way to added ones, since a mod cannot know what others add."""
    data = without_edits(merged_data(documents))
    tables: dict[Key, dict[str, Any]] = {
        ("nodes", name): one for name, one in _nodes_in(data).items()
    }
    for key, table in (tables | {(): data}).items():
        if is_list_edit(source_of(documents, (*key, "choices")).value_at((*key, "choices"))):
            table["choices"] = table["choices"][-MAX_CHOICES:]
    return data
