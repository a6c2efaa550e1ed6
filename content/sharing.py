"""Passing a mod on, and putting one where the game finds it by name."""

import re
import tempfile
from pathlib import Path

from content.bundles import Bundle, write_files
from content.files import MAX_FILE_BYTES, PackError, is_file_within, read_bytes
from content.finding import Pack, known_packs, mods_folder, plain_name
from content.listing import is_read
from content.mistakes import Mistakes

_DOCUMENTS = re.compile(r"readme|licen[cs]e|copying|credits", re.IGNORECASE)
_REPLACED = ".replaced"


def files_to_share(pack: Pack) -> dict[str, bytes]:
    """Return the files that the game reads, and the documents that go with them."""
    documents = {
        one.name: read_bytes(one, MAX_FILE_BYTES)
        for one in pack.folder.iterdir()
        if _DOCUMENTS.match(one.name)
        if is_file_within(one, pack.folder) and not is_read(one.as_posix().lower())
    }
    return documents | dict(Bundle.read(pack.folder, pack.source).files)


def install(pack: Pack) -> tuple[Path, Path | None]:
    """Return the pack's new folder, and where the one it replaces, perhaps edited, is kept."""
    folder, kept = mods_folder() / plain_name(pack.name), None
    namesakes = [one for one in known_packs(Mistakes()) if one.is_called(pack.name)]
    if any(one.is_shipped for one in namesakes):
        raise PackError(f"{pack.source}: '{pack.name}' is the name of a pack that ships; rename it")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".", dir=folder.parent) as scratch:
        write_files(new := Path(scratch, "new"), files_to_share(pack))
        for old in (*(one.source for one in namesakes), folder):
            if old.exists():
                (mods_folder() / _REPLACED).mkdir(exist_ok=True)
                keep = tempfile.mkdtemp(prefix=f"{folder.name}-", dir=mods_folder() / _REPLACED)
                kept = old.rename(Path(keep, old.name))
        new.rename(folder)
    return folder, kept
