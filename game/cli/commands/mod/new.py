"""Start a mod: a folder with a few settings and a building rule to edit."""

import argparse
from pathlib import Path

from game.core.errors import one_line, printable
from game.core.output import as_argument, write_new_folder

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
    from content.schema import PACK_FORMAT

    about = "Houses where the towers were."
    manifest = {
        "format": PACK_FORMAT,
        "name": name,
        "version": "0.1",
        "description": about,
        "depends": [],
    }
    return {
        **{one.relative_to(TEMPLATE).as_posix(): one.read_bytes() for one in files_in(TEMPLATE)},
        **{f"{_SCHEMA_FOLDER}/{one.name}": one.read_bytes() for one in SCHEMAS.glob("*.json")},
        MANIFEST: f"#:schema ./{_SCHEMA_FOLDER}/pack.json\n{tomlkit.dumps(manifest)}".encode(),
    }


def run(options: argparse.Namespace) -> None:
    given: Path = options.folder
    name = one_line(given.resolve().name).strip()[:_LONGEST_NAME] or "mod"
    write_new_folder(given, _files(name))
    print(printable(f"Made {given}. Play it, and edit its files while you do:"))
    print(printable(f"  everstreet --pack {as_argument(given)}"))
