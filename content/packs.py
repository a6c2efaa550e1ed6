"""Checking packs, and laying one over another."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self, TypeVar

from pydantic import BaseModel, ValidationError

from content import schema
from content.files import PackError, find_file, read_text
from content.finding import MANIFEST, folders_of
from engine.grammar.syntax import suggestion

Key = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)


def _look_alike(text: str, error: Exception) -> str:
    """Text that is pasted from a web page has spaces and quotes that only look like TOML's."""
    place = re.search(r"line (\d+), column (\d+)", str(error))
    letter = text.split("\n")[int(place[1]) - 1][int(place[2]) - 1 :][:1] if place else ""
    return "" if letter.isascii() else f"; there is a {unicodedata.name(letter, 'stray').lower()}"


@dataclass(frozen=True)
class Document:
    path: Path
    text: str
    data: dict[str, Any]

    @classmethod
    def read(cls, path: Path) -> "Document":
        text = read_text(path)
        try:
            return cls(path, text, tomllib.loads(text))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise PackError(f"{path}: not valid TOML: {error}{_look_alike(text, error)}") from None

    def depth_of(self, key: Key) -> int:
        """How many leading parts of a key it defines."""
        value: Any = self.data
        for depth, part in enumerate(key):
            if not (isinstance(value, dict) and part in value):
                return depth
            value = value[part]
        return len(key)

    def line_of(self, key: Key) -> int:
        """tomllib keeps no positions, so look for each part of the key after the one before."""
        reached = 0
        for part in key[: self.depth_of(key)]:
            pattern = re.compile(rf"(?m)^[^#\n]*?(?<![\w-]){re.escape(str(part))}[\"']?\s*[.=\]]")
            found = pattern.search(self.text, self.text.rfind("\n", 0, reached) + 1)
            reached = found.end() if found else reached
        return self.text.count("\n", 0, reached) + 1


def _merged(below: Any, above: Any) -> Any:
    if not (isinstance(below, dict) and isinstance(above, dict)):
        return above
    return below | {key: _merged(below.get(key), value) for key, value in above.items()}


def locate(documents: Sequence[Document], key: Key) -> str:
    """The file, the line and the name of a key, as a message starts with them."""
    document = max(reversed(documents), key=lambda one: one.depth_of(key))
    return f"{document.path}:{document.line_of(key)}: {'.'.join(map(str, key))}"


def _known_keys() -> Iterator[str]:
    for model in schema.Table.__subclasses__():
        yield from model.model_fields


def validated(model: type[Model], documents: Sequence[Document]) -> Model:
    data: dict[str, Any] = {}
    for document in documents:
        data = _merged(data, document.data)
    try:
        return model.model_validate(data)
    except ValidationError as invalid:
        lines = []
        for error in invalid.errors():
            cause = error["msg"].removeprefix("Value error, ").removeprefix("Input ")
            if error["type"] == "extra_forbidden":
                cause = "unknown key" + suggestion(str(error["loc"][-1]), _known_keys())
            elif error["type"] == "missing":
                cause = "is missing"
            lines.append(f"{locate(documents, error['loc'])}: {cause}")
        raise PackError("\n".join(lines)) from None


def _read_pack(folder: Path) -> list[Document]:
    """Check a pack's manifest, and return its other TOML files."""
    if not find_file(folder, MANIFEST):
        raise PackError(f"{folder}: not a pack, since it has no {MANIFEST}")
    names = sorted((entry.name for entry in folder.iterdir()), key=str.casefold)
    wanted = (name for name in names if name.lower().endswith(".toml") and name[0] != ".")
    documents = [Document.read(path) for name in wanted if (path := find_file(folder, name))]
    manifest = next(one for one in documents if one.path.name.lower() == MANIFEST)
    version = manifest.data.get("format")
    if isinstance(version, int) and version > schema.PACK_FORMAT:
        cause = f"is {version}, and this game reads up to {schema.PACK_FORMAT}; update the game"
        raise PackError(f"{locate([manifest], ('format',))}: {cause}")
    validated(schema.Manifest, [manifest])
    return [one for one in documents if one is not manifest]


class PackStack:
    """The default pack with others laid over it: later keys and files win."""

    def __init__(self, packs: Sequence[str | Path] = ()) -> None:
        self.folders = folders_of(packs)
        self._read_settings(self.folders)

    @classmethod
    def of(cls, folders: Sequence[Path]) -> Self:
        """A saved world's, with its own default pack. They alone decide its settings.

        This release's default pack supplies only the files and the guide's words that they lack,
        which a later release may need. A file that the city uses is never lacking.
        """
        stack = cls.__new__(cls)
        stack.folders = [*folders_of(()), *folders]
        stack._read_settings(folders)
        return stack

    def _read_settings(self, folders: Sequence[Path]) -> None:
        self.documents = [one for folder in folders for one in _read_pack(folder)]
        self.settings = validated(schema.Settings, self.documents)

    def path_of(self, relative: str) -> Path:
        for folder in reversed(self.folders):
            if path := find_file(folder, relative):
                return path
        raise FileNotFoundError(relative)

    def read(self, relative: str) -> tuple[str, str]:
        """A file's name for messages, and its text."""
        path = self.path_of(relative)
        return str(path), read_text(path)

    def error(self, key: Key, cause: str) -> PackError:
        return PackError(f"{locate(self.documents, key)}: {cause}")
