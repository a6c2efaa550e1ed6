"""What a player keeps about a city for themselves: bookmarks, a journal of finds, an album."""

import copy
import hashlib
import threading
from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import Meta, Struct
from PIL import Image

from content.files import PackError, clean_text, read_bytes
from engine.core.folders import data_folder
from engine.core.translatable import message
from engine.core.user_files import locked
from game.core.output import dated_path, whole_file

FORMAT = 1
MOST_BOOKMARKS = 200
PAGES_FILE = "notebook.json"
_FIRST_TITLE, _MOST_TITLES = "Postcard Hunt", 64  # Earlier releases kept only that game's score.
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


class Card(Struct, frozen=True):
    """The place that stands for its kind in the album."""

    name: str
    code: str
    date: str
    has_picture: bool = False


class Pages(Struct):
    format: Annotated[int, Meta(le=FORMAT)] = FORMAT
    bookmarks: list[Bookmark] = []
    finds: list[Find] = []
    best_score: int = 0  # under `_FIRST_TITLE`
    hunts: int = 0  # earlier releases count them
    guides_met: list[str] = []
    old_notebooks_seen: list[str] = []  # merged, or found to be another city's
    album: dict[str, Card] = {}  # by kind
    other_best_scores: dict[str, int] = {}  # by title


Edit = Callable[[Pages], object]
_Picture = tuple[Image.Image, Callable[[Pages], Path]]  # and where it goes, once its edit is made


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
    """Each city has one, in a folder that its probe names.

    A change is made to `pages` at once. The worker then makes it again to what is in the file by
    then, so that another game's changes are kept, and come into `pages` too.
    """

    def __init__(self, probe: bytes, worker: Executor, notify: Callable[[str], object]) -> None:
        self.folder, self._worker, self._notify = folder_of(probe), worker, notify
        self._unsaved: list[tuple[Edit, _Picture | None]] = []
        self._lock = threading.Lock()
        try:
            self._saved = read_pages(self.folder)
        except PackError as error:
            notify(message("{error}. A new notebook is begun, and that one is kept.", error=error))
            self._saved = Pages()
        self.pages = copy.deepcopy(self._saved)

    def add_bookmark(self, bookmark: Bookmark) -> None:
        self._change(lambda pages: pages.bookmarks.insert(0, bookmark))

    def remove_bookmark(self, bookmark: Bookmark) -> None:
        def remove(pages: Pages) -> None:
            if bookmark in pages.bookmarks:
                pages.bookmarks.remove(bookmark)

        self._change(remove)

    def add_find(self, find: Find, postcard: Image.Image | None) -> None:
        def path(pages: Pages) -> Path:
            return self.picture_path(len(pages.finds) - 1)

        self._change(lambda pages: pages.finds.append(find), (postcard, path) if postcard else None)

    def put_card(self, kind: str, card: Card, picture: Image.Image | None = None) -> None:
        self._change(
            lambda pages: pages.album.update({kind: card}),
            (picture, lambda _: self.card_picture_path(kind)) if picture else None,
        )

    def meet_guide(self, key: str) -> None:
        self._change(lambda pages: pages.guides_met.append(key))

    @property
    def best_scores(self) -> dict[str, int]:
        scores = {_FIRST_TITLE: self.pages.best_score} | self.pages.other_best_scores
        return {title: score for title, score in scores.items() if score}

    def note_score(self, title: str, score: int) -> bool:
        """Keep a score if it is the best under its title, and return whether it is."""

        def note(pages: Pages) -> None:
            others = pages.other_best_scores
            if title == _FIRST_TITLE:
                pages.best_score = max(pages.best_score, score)
            elif title in others or len(others) < _MOST_TITLES:
                others[title] = max(others.get(title, 0), score)

        if is_best := score > self.best_scores.get(title, 0):
            self._change(note)
        return is_best

    def picture_path(self, find: int) -> Path:
        return picture_path(self.folder, find)

    def card_picture_path(self, kind: str) -> Path:
        """A mod's name for a kind may be no name for a file."""
        return self.folder / f"album-{hashlib.sha256(kind.encode()).hexdigest()[:16]}.jpg"

    def _change(self, edit: Edit, picture: _Picture | None = None) -> None:
        with self._lock:
            edit(self.pages)
            self._unsaved.append((edit, picture))
        self._worker.submit(self._save)

    def _save(self) -> None:
        """Changes that cannot be saved are tried again with the next."""
        if not (changes := self._unsaved[:]):
            return
        try:
            with locked(self.folder):
                pages = self._stored_pages()
                for edit, picture in changes:
                    edit(pages)
                    if picture:
                        image, path_in = picture
                        write_file(path_in(pages), image)
                write_file(self.folder / PAGES_FILE, encoded(pages))
        except OSError as error:
            self._notify(message("The notebook was not saved: {error}", error=error))
            return
        self._saved = copy.deepcopy(pages)
        with self._lock:
            del self._unsaved[: len(changes)]
            for edit, _ in self._unsaved:
                edit(pages)
            self.pages = pages

    def _stored_pages(self) -> Pages:
        """Read the file. If it is gone, or is set aside as damaged, what it last held is used."""
        try:
            if (self.folder / PAGES_FILE).exists():
                return read_pages(self.folder)
        except PackError:
            self.folder.rename(dated_path(self.folder.parent, f"-{self.folder.name}"))
        return copy.deepcopy(self._saved)
