"""What a player keeps about a city for themselves: bookmarks, and a journal of finds."""

from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import Meta, Struct
from PIL import Image

from content.files import PackError, clean_text, read_bytes
from engine.core.folders import data_folder
from game.core.output import dated_path, whole_file

FORMAT = 1
MOST_BOOKMARKS = 200
_LARGEST_BYTES = 16 << 20


class Bookmark(Struct, frozen=True):
    name: str
    code: str


class Find(Struct, frozen=True):
    street: str
    neighbourhood: str
    code: str
    points: int
    date: str


class _Pages(Struct):
    format: Annotated[int, Meta(le=FORMAT)] = FORMAT
    bookmarks: list[Bookmark] = []
    finds: list[Find] = []
    best_score: int = 0


class Notebook:
    """One for each city, which its probe names. The worker does the writing."""

    def __init__(self, probe: bytes, worker: Executor, notify: Callable[[str], object]) -> None:
        self.folder = data_folder() / "notebooks" / probe.hex()[:16]
        self._path, self._worker, self._notify = self.folder / "notebook.json", worker, notify
        self._is_damaged = False
        self.pages = self._read()

    def save(self) -> None:
        """After any change to `pages`."""
        self._worker.submit(
            self._write, self._path, msgspec.json.format(msgspec.json.encode(self.pages))
        )

    def add_find(self, find: Find, postcard: Image.Image | None) -> None:
        self.pages.finds.append(find)
        self.save()
        if postcard:
            self._worker.submit(self._write, self.picture_path(len(self.pages.finds) - 1), postcard)

    def picture_path(self, find: int) -> Path:
        return self.folder / f"find-{find + 1}.jpg"

    def _read(self) -> _Pages:
        if not self._path.exists():
            return _Pages()
        try:
            text = clean_text(self._path, read_bytes(self._path, _LARGEST_BYTES))
            return msgspec.json.decode(text, type=_Pages)
        except (PackError, msgspec.DecodeError, RecursionError) as error:
            cause = error if isinstance(error, PackError) else f"{self._path}: {error}"
            self._notify(f"{cause}. A new notebook is begun, and that one is kept.")
            self._is_damaged = True
            return _Pages()

    def _write(self, path: Path, contents: bytes | Image.Image) -> None:
        try:
            if self._is_damaged:
                self.folder.rename(dated_path(self.folder.parent, f"-{self.folder.name}"))
                self._is_damaged = False
            self.folder.mkdir(parents=True, exist_ok=True)
            with whole_file(path) as file:
                if isinstance(contents, bytes):
                    file.write(contents)
                else:
                    contents.save(file, "JPEG", quality=88)
        except OSError as error:
            self._notify(f"The notebook was not saved: {error}")
