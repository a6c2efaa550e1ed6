"""Checking packs, and laying one over another."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Self, TypeVar

from pydantic import BaseModel, ValidationError

from content import schema
from content.depends import folders_of
from content.documents import Document, Key, locate
from content.files import PackError, find_file, folded_name, read_text
from content.finding import MANIFEST
from content.layers import Layer, merged, settings_of
from content.listing import files_in, read_file
from engine.grammar.syntax import suggestion

Model = TypeVar("Model", bound=BaseModel)


def _known_keys() -> Iterator[str]:
    for model in schema.Table.__subclasses__():
        yield from model.model_fields


def validated(model: type[Model], documents: Sequence[Document]) -> Model:
    data: dict[str, Any] = {}
    for document in documents:
        data = merged(data, document.data)
    return _checked(model, data, documents)


def _checked(model: type[Model], data: dict[str, Any], documents: Sequence[Document]) -> Model:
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


def _read_pack(folder: Path) -> Layer:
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
    replaces = validated(schema.Manifest, [manifest]).replaces
    return Layer([one for one in documents if one is not manifest], replaces)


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
        layers = [_read_pack(folder) for folder in folders]
        self._own_folders = folders
        self.documents = [one for layer in layers for one in layer.documents]
        self.settings = _checked(schema.Settings, settings_of(layers), self.documents)

    def files(self, suffixes: tuple[str, ...]) -> list[str]:
        """The paths of all files of these kinds, sorted, in lower case and with / only."""
        names = (
            folded_name(path.relative_to(folder).as_posix())
            for folder in self._own_folders
            for path in files_in(folder)
        )
        return sorted({name for name in names if name.endswith(suffixes)})

    def read_bytes(self, relative: str) -> tuple[str, bytes]:
        """A file's name for messages, and its contents; text, such as OBJ, as UTF-8 with LF.

        Raises `FileNotFoundError`, or `PackError` for one past the limit of its kind.
        """
        path = self.path_of(relative)
        return str(path), read_file(path)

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
