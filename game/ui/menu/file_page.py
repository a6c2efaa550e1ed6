"""Choosing a file, such as a map or a photograph."""

import os
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from game.core.language import _
from game.storage.found_files import Found, FoundFile, found_in, found_in_usual_folders
from game.ui.menu.column import Column
from game.ui.menu.field import Field
from game.ui.menu.page import Contents, Line, with_problem
from game.ui.menu.widgets import Button, ListEntry, paragraph, space
from game.ui.shapes import WHITE

_LONGEST_PATH, _LOOK_EVERY_S, _FOLDER_HEIGHT = 1000, 2.0, 32.0


class FileKind(NamedTuple):
    is_wanted: Callable[[Path], bool]
    title: str
    advice: str  # over the files of the usual folders
    if_none: str
    path_hint: str


class FilePage:
    """It keeps looking, so a file that is downloaded while it is open appears."""

    def __init__(self, column: Column, kind: FileKind, choose: Callable[[Path], None]) -> None:
        self._column, self._kind, self._choose = column, kind, choose
        self._path = Field(_("Or a file's path"), _LONGEST_PATH, submit=self._take_path)
        self._path.hint = kind.path_hint
        self._worker = ThreadPoolExecutor(1, "files")
        self._folder: Path | None = None
        self._found: Found | None = None
        self._lines: list[Line] = []
        self._looking: Future[Found] | None = None
        self._due_s = 0.0
        self._look()

    def __call__(self) -> Contents:
        if self._looking and self._looking.done():
            found, self._looking = self._looking.result(), None
            if found != self._found:
                self._found, self._lines = found, self._lines_for(found)
        elif not self._looking and time.monotonic() > self._due_s:
            self._look()
        browse = Button(_("Browse"), lambda: self._browse(Path.home()))
        if self._folder:
            browse = Button(_("Up a folder"), partial(self._browse, self._folder.parent))
        browse.key = "browse"
        foot = [*with_problem(self._path), (self._column.back_button(), browse)]
        return Contents(self._kind.title, self._lines, foot)

    def _browse(self, folder: Path) -> None:
        self._folder = folder
        self._found, self._lines = None, []
        self._look()

    def _look(self) -> None:
        """Until a folder is chosen, look in those where a download is likely to be."""
        if self._folder:
            self._looking = self._worker.submit(found_in, self._kind.is_wanted, self._folder)
        else:
            self._looking = self._worker.submit(found_in_usual_folders, self._kind.is_wanted)
        self._due_s = time.monotonic() + _LOOK_EVERY_S

    def _lines_for(self, found: Found) -> list[Line]:
        how, none = self._kind.advice, self._kind.if_none
        lines: list[Line] = [*paragraph(str(self._folder or how), WHITE), space(2)]
        lines += map(self._entry, found.files)
        lines += [
            Button(
                f"{one.name}{os.sep}", partial(self._browse, one), key=one, height=_FOLDER_HEIGHT
            )
            for one in found.folders
        ]
        return lines if found.files or self._folder else [*lines, *paragraph(none)]

    def _entry(self, file: FoundFile) -> ListEntry:
        size = _("{size:.1f} MB", size=max(file.size_bytes / 1e6, 0.1))
        path, choose = file.path, partial(self._choose, file.path)
        return ListEntry(path.name, choose, str(path.parent), badge=size, key=path)

    def _take_path(self) -> None:
        """A file manager may copy a path in quotes."""
        text = os.path.expanduser(self._path.text.strip().strip("\"'"))  # noqa: PTH111 - never raises
        if os.path.isdir(text):  # noqa: PTH112 - nor does this
            self._browse(Path(text).absolute())
        elif os.path.isfile(text):  # noqa: PTH113
            self._choose(Path(text))
        else:
            self._path.problem = _("There is no such file.")
