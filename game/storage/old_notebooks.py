"""Carrying over the notebooks of releases whose probe was made from meshes.

Such a notebook's folder is named for a probe that cannot be worked out again, so its city is
inferred. It is copied and never changed: it may belong to several cities, or to a city to come.
"""

import logging
import re
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import msgspec

from content.files import PackError
from content.unpacking import unpacked
from engine.city import City
from engine.core.user_files import locked
from engine.probe import probe_of, sample_digest
from engine.sim.places import address_of
from game.core.errors import InputError
from game.storage import notebook
from game.storage.notebook import Find, Pages
from game.storage.place_codes import Viewpoint, viewpoint_of
from game.storage.worlds import files, names
from game.storage.worlds.making import city_of
from game.storage.worlds.origins import read_bundles, read_world
from netcode.host.store import StoreError

_OLD_NAME = re.compile("[0-9a-f]{16}")
_MOST_FINDS_CHECKED = 8
# Stamps are stored, so a field that pages gain later must not count, or all would be merged again.
_STAMPED = (
    *("format", "bookmarks", "finds", "best_score"),
    *("hunts", "guides_met", "old_notebooks_seen"),
)
_log = logging.getLogger(__name__)


class _OldNotebook(NamedTuple):
    folder: Path
    pages: Pages
    seeds: set[str]  # of its place codes
    fault: str  # why it cannot be read, if so

    @property
    def stamp(self) -> str:
        """It changes if an older release, or the player, writes in the notebook again."""
        fields = {name: getattr(self.pages, name) for name in _STAMPED}
        text = msgspec.json.format(msgspec.json.encode(fields))
        return f"{self.folder.name}-{zlib.crc32(text):08x}"


def carry_over_notebooks(city: City, load_kernels: Callable[[], object]) -> None:
    """Merge the city's old notebooks into its own, each once. A failure waits for the next time."""
    try:
        if found := [one for one in _old_notebooks() if not one.seeds or city.seed in one.seeds]:
            load_kernels()
            with locked(folder := notebook.folder_of(probe_of(city))):
                _merge_into(folder, city, found)
    except (OSError, PackError) as error:
        _log.warning("notebooks of an earlier release are not carried over yet: %s", error)


def _old_notebooks() -> Iterator[_OldNotebook]:
    for folder in sorted(notebook.notebooks_folder().glob("*/")):
        if _OLD_NAME.fullmatch(folder.name):
            try:
                pages = notebook.read_pages(folder)
            except PackError as error:
                yield _OldNotebook(folder, Pages(), set(), str(error))
                continue
            codes = [one.code for one in pages.bookmarks] + [one.code for one in pages.finds]
            seeds = {view.seed for view in map(_viewpoint, codes) if view}
            if codes or pages.best_score:
                yield _OldNotebook(folder, pages, seeds, "")


def _viewpoint(code: str) -> Viewpoint | None:
    try:
        return viewpoint_of(code)
    except ValueError:
        return None


def _merge_into(folder: Path, city: City, found: list[_OldNotebook]) -> None:
    pages = notebook.read_pages(folder)
    for old in [one for one in found if one.stamp not in pages.old_notebooks_seen]:
        if _belongs_to(old, city):
            if old.fault:
                _log.warning("%s. It is kept, and is carried over once it can be read.", old.fault)
            _merge(old, pages, folder)
        elif not old.seeds:  # so that it does not cause a notebook to be begun for every city
            continue
        pages.old_notebooks_seen.append(old.stamp)
        notebook.write_file(folder / notebook.PAGES_FILE, notebook.encoded(pages))


def _belongs_to(old: _OldNotebook, city: City) -> bool:
    """A saved world with the old probe decides. A guest has none, and then the entries do."""
    if samples := set(_samples_of_worlds(old.folder.name, city.seed)):
        return sample_digest(city) in samples  # the old probe saw no further than the sample
    finds = old.pages.finds
    checked = finds[:: len(finds) // _MOST_FINDS_CHECKED + 1]
    return bool(old.seeds) and (not finds or any(_is_in(city, find) for find in checked))


def _samples_of_worlds(old_name: str, seed: str) -> Iterator[bytes]:
    """A world that has been converted, moved or deleted has its old probe in a backup."""
    folder, tried = names.worlds_folder(), set()
    for path in sorted([*folder.glob("*"), *folder.glob(f"{files.BACKUPS}/*")]):
        if path.suffix.lower() != names.SUFFIX:
            continue
        try:
            with files.open_unchecked(path) as database:
                world = read_world(database)
                is_its = world.seed == seed and world.probe.hex().startswith(old_name)
                if not is_its or world.packs in tried:
                    continue
                folders = [unpacked(one) for one in read_bundles(database, world)]
            yield sample_digest(city_of(seed, folders))
            tried.add(world.packs)
        except (StoreError, InputError, RuntimeError) as error:
            _log.debug("%s does not tell whose a notebook is: %s", path, error)


def _is_in(city: City, find: Find) -> bool:
    view = _viewpoint(find.code)
    return bool(view and address_of(city, view.at_cm) == (find.street, find.neighbourhood))


def _merge(old: _OldNotebook, pages: Pages, folder: Path) -> None:
    """The pictures are written before the pages, so a merge that is cut short can be repeated."""
    bookmarks, finds = set(pages.bookmarks), set(pages.finds)
    pages.bookmarks += [one for one in old.pages.bookmarks if one not in bookmarks]
    pages.best_score = max(pages.best_score, old.pages.best_score)
    for number, find in enumerate(old.pages.finds):
        if find not in finds:
            source = notebook.picture_path(old.folder, number)
            target = notebook.picture_path(folder, len(pages.finds))
            if source.is_file():
                notebook.write_file(target, source.read_bytes())
            else:
                target.unlink(missing_ok=True)  # which a merge that was cut short may have left
            pages.finds.append(find)
