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
PAGES_FILE = "notebook.json"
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


class Pages(Struct):
    format: Annotated[int, Meta(le=FORMAT)] = FORMAT
    bookmarks: list[Bookmark] = []
    finds: list[Find] = []
    best_score: int = 0
    old_notebooks_seen: list[str] = []  # merged, or found to be another city's


def notebooks_folder() -> Path:
    return data_folder() / "notebooks"


def folder_of(probe: bytes) -> Path:
    """The prefix tells it from the folders that old_notebooks.py reads."""
    return notebooks_folder() / f"city-{probe.hex()[:16]}"


def picture_path(folder: Path, find: int) -> Path:
    return folder / f"find-{find + 1}.jpg"


def read_pages(folder: Path) -> Pages:
    """A notebook that is not there is empty. One that cannot be read raises `PackError`."""
    if not (path := folder / PAGES_FILE).exists():
        return Pages()
    try:
        return msgspec.json.decode(clean_text(path, read_bytes(path, _LARGEST_BYTES)), type=Pages)
    except (msgspec.DecodeError, RecursionError) as error:
        raise PackError(f"{path}: {error}") from error


def encoded(pages: Pages) -> bytes:
    return msgspec.json.format(msgspec.json.encode(pages))


def write_file(path: Path, contents: bytes | Image.Image) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with whole_file(path) as file:
        if isinstance(contents, bytes):
            file.write(contents)
        else:
            contents.save(file, "JPEG", quality=88)


class Notebook:
    """Each city has one, in a folder that its probe names. The worker does the writing."""

    def __init__(self, probe: bytes, worker: Executor, notify: Callable[[str], object]) -> None:
        self.folder, self._worker, self._notify = folder_of(probe), worker, notify
        try:
            self.pages, self._is_damaged = read_pages(self.folder), False
        except PackError as error:
            notify(f"{error}. A new notebook is begun, and that one is kept.")
            self.pages, self._is_damaged = Pages(), True

    def save(self) -> None:
        """Call it after any change to `pages`."""
        self._worker.submit(self._write, self.folder / PAGES_FILE, encoded(self.pages))

    def add_find(self, find: Find, postcard: Image.Image | None) -> None:
        self.pages.finds.append(find)
        self.save()
        if postcard:
            self._worker.submit(self._write, self.picture_path(len(self.pages.finds) - 1), postcard)

    def picture_path(self, find: int) -> Path:
        return picture_path(self.folder, find)

    def _write(self, path: Path, contents: bytes | Image.Image) -> None:
        try:
            if self._is_damaged:
                self.folder.rename(dated_path(self.folder.parent, f"-{self.folder.name}"))
                self._is_damaged = False
            write_file(path, contents)
        except OSError as error:
            self._notify(f"The notebook was not saved: {error}")
