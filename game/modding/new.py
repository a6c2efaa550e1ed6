"""Start a mod: a folder with a few settings and a building rule to edit."""

import argparse
import os
import shlex
import tempfile
from pathlib import Path

from game.errors import InputError, printable

EXAMPLE = "everstreet mod new mytown"
_SCHEMA_FOLDER = ".schemas"  # hidden, so that it is no part of the pack
_LONGEST_NAME = 80


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new folder, or an empty one")


def _files(name: str) -> dict[str, bytes]:
    import tomlkit

    from content.files import MANIFEST
    from content.finding import SCHEMAS, TEMPLATE
    from content.listing import files_in

    about = "Houses where the towers were."
    manifest = {"format": 1, "name": name, "version": "0.1", "description": about, "depends": []}
    return {
        **{one.relative_to(TEMPLATE).as_posix(): one.read_bytes() for one in files_in(TEMPLATE)},
        **{f"{_SCHEMA_FOLDER}/{one.name}": one.read_bytes() for one in SCHEMAS.glob("*.json")},
        MANIFEST: f"#:schema ./{_SCHEMA_FOLDER}/pack.json\n{tomlkit.dumps(manifest)}".encode(),
    }


def run(options: argparse.Namespace) -> int:
    from content.bundles import write_files

    given: Path = options.folder
    folder = given.resolve()
    files = _files(printable(folder.name).strip()[:_LONGEST_NAME] or "mod")
    try:
        taken = [one.name for one in folder.iterdir()] if os.path.lexists(folder) else []
        if any(not name.startswith(".") or name == _SCHEMA_FOLDER for name in taken):
            raise InputError(f"{given}: is not empty; choose a new folder")
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".", dir=folder) as scratch:
            write_files(Path(scratch), files)
            for entry in sorted(Path(scratch).iterdir()):
                entry.rename(folder / entry.name)
    except OSError as error:
        raise InputError(f"{given}: cannot be made a folder: {error.strerror}") from error
    shown = f'"{given}"' if shlex.quote(given.as_posix()) != given.as_posix() else given
    print(printable(f"Made {given}. Play it, and edit its files while you do:"))
    print(printable(f"  everstreet --pack {shown}"))
    return 0
