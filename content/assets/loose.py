"""A rule file by itself: the pack or the project that it is part of, and the files there."""

import contextlib
import itertools
from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import Path

from content.assets.library import Files
from content.files import MANIFEST, PackError, check_is_file, find_file, folded_name
from content.finding import Pack
from content.listing import PACKAGE_SUFFIX, read_file
from content.other_files import RULE_FILE, kind_of
from content.packs import PackStack

_MOST_ENTRIES = 20_000  # that are looked at, since the folder may be a whole home
_MOST_LEVELS = 6  # from a rule file up to its pack or project


def _walk(root: Path) -> Iterator[Path]:
    """List the files, a project's own assets first and then those nearest the top."""
    folders = deque([root])
    while folders:
        with contextlib.suppress(OSError):
            for entry in sorted(itertools.islice(folders.popleft().iterdir(), _MOST_ENTRIES)):
                yield entry
                if entry.name[0] != "." and not entry.is_symlink() and entry.is_dir():
                    is_assets = "assets" in map(folded_name, entry.relative_to(root).parts)
                    (folders.appendleft if is_assets else folders.append)(entry)


def names_under(root: Path, suffixes: tuple[str, ...]) -> list[str]:
    entries = itertools.islice(_walk(root), _MOST_ENTRIES)
    names = (folded_name(entry.relative_to(root).as_posix()) for entry in entries)
    return [name for name in names if name.endswith(suffixes)]


class LooseFiles:
    """The files under a folder that is no pack, laid over those of packs."""

    def __init__(self, root: Pack, packs: Files) -> None:
        self._root, self._packs = root, packs

    def files(self, suffixes: tuple[str, ...]) -> list[str]:
        return sorted({*names_under(self._root.folder, suffixes), *self._packs.files(suffixes)})

    def locate(self, path: str, referrer: str) -> str:
        inner = path.lstrip("/")  # A package has a folder for each other project that it uses.
        return inner if find_file(self._root.folder, inner) else self._packs.locate(path, referrer)

    def read(self, key: str) -> tuple[str, str]:
        if path := find_file(self._root.folder, key):
            return str(self._root.shown(path)), self._root.text(path)
        return self._packs.read(key)

    def read_bytes(self, key: str) -> tuple[str, bytes]:
        if path := find_file(self._root.folder, key):
            return str(self._root.shown(path)), read_file(path)
        return self._packs.read_bytes(key)


def _has(folder: Path, name: str) -> bool:
    """Look for a file without listing the folder, which may be closed or huge."""
    with contextlib.suppress(OSError):
        return any((folder / one).exists() for one in (name, name.upper(), name.capitalize()))
    return False


def _is_project(folder: Path, child: Path) -> bool:
    """CityEngine keeps a project's `rules` and `assets` side by side."""
    return _has(folder, ".project") or (folded_name(child.name) == "rules")


def home_of(file: Path, packs: Sequence[str | Path] = ()) -> tuple[PackStack, Files, str]:
    """Return a loose file's packs, the files that it may use, and its own key among them."""
    check_is_file(file)
    kind, use = kind_of(file)
    if kind not in ("", RULE_FILE):
        raise PackError(f"{file}: is {kind}, not {RULE_FILE}; {use}")
    path = file.resolve()
    above = list(itertools.pairwise((path, *path.parents)))[:_MOST_LEVELS]
    pack = next((folder for _, folder in above if _has(folder, MANIFEST)), None)
    root = pack or next((one for child, one in above if _is_project(one, child)), path.parent)
    relative = path.relative_to(root).as_posix()
    if root.is_relative_to(Path.cwd()):  # for shorter messages
        root = root.relative_to(Path.cwd())
    stack = PackStack([*packs, root] if pack else packs)
    if path.suffix.lower() == PACKAGE_SUFFIX:
        from content.rule_packages import open_package  # py7zr is slow to import.

        package = open_package(file)
        return stack, LooseFiles(package.pack, stack), package.main
    if pack:
        return stack, stack, stack.own_key(stack.packs[-1], relative)
    return stack, LooseFiles(Pack.at(root), stack), relative
