"""Start a mod: a few settings and a building rule to edit, or a game mode, or a quest."""

import argparse
import json
import re
from collections.abc import Sequence
from pathlib import Path

from game.core.errors import one_line, printable
from game.core.output import as_argument, write_new_folder

EXAMPLE = "everstreet mod new mytown"
_SCHEMA_FOLDER = ".schemas"  # hidden, so that it is no part of the pack
_EDITOR_SETTINGS = {
    "runtime.version": "Lua 5.4",
    "workspace.library": [_SCHEMA_FOLDER],
    "diagnostics.disable": ["duplicate-set-field"],  # since each script has an `on` of its own
}
_LONGEST_NAME, _LONGEST_SCRIPT_NAME = 80, 40


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new folder, or an empty one")
    parser.add_argument("--mode", action="store_true", help="start with a game mode, in Lua")
    parser.add_argument("--quest", action="store_true", help="start with a quest, in Lua")


def _script_name(name: str) -> str:
    from content.bundles import is_safe_name
    from content.files import folded_name

    own = "-".join(re.findall(r"\w+", folded_name(name)))[:_LONGEST_SCRIPT_NAME]
    return own if is_safe_name(own) else "mine"


def _scripts(name: str, folders: Sequence[str]) -> dict[str, bytes]:
    from content.finding import SCHEMAS, SCRIPT_TEMPLATES

    title = json.dumps(name[0].upper() + name[1:], ensure_ascii=False).encode()
    return {
        ".luarc.json": json.dumps(_EDITOR_SETTINGS, indent=2).encode(),
        **{f"{_SCHEMA_FOLDER}/{one.name}": one.read_bytes() for one in SCHEMAS.glob("*.lua")},
        **{
            f"{folder}/{_script_name(name)}.lua": (SCRIPT_TEMPLATES / f"{folder}.lua")
            .read_bytes()
            .replace(b'"TITLE"', title)
            for folder in folders
        },
    }


def _files(name: str, folders: Sequence[str]) -> dict[str, bytes]:
    import tomlkit

    from content.files import MANIFEST
    from content.finding import SCHEMAS, TEMPLATE
    from content.listing import files_in
    from content.schema import PACK_FORMAT

    manifest = {
        "format": PACK_FORMAT,
        "name": name,
        "version": "0.1",
        "description": "Something to play." if folders else "Houses where the towers were.",
        "depends": [],
    }
    city = {one.relative_to(TEMPLATE).as_posix(): one.read_bytes() for one in files_in(TEMPLATE)}
    return {
        **(_scripts(name, folders) if folders else city),
        **{f"{_SCHEMA_FOLDER}/{one.name}": one.read_bytes() for one in SCHEMAS.glob("*.json")},
        MANIFEST: f"#:schema ./{_SCHEMA_FOLDER}/pack.json\n{tomlkit.dumps(manifest)}".encode(),
    }


def run(options: argparse.Namespace) -> None:
    from content.scripts import MODES, QUESTS

    given: Path = options.folder
    name = one_line(given.resolve().name).strip()[:_LONGEST_NAME] or "mod"
    folders = [MODES] * options.mode + [QUESTS] * options.quest
    write_new_folder(given, _files(name, folders))
    print(printable(f"Made {given}. Play it, and edit its files while you do:"))
    print(printable(f"  everstreet --pack {as_argument(given)}"))
    for folder in folders:
        own, key = _script_name(name), "J" if folder == MODES else "K"
        print(printable(f"{key} lists {folder}/{own}.lua in the game. To have bots try it:"))
        wish = f"{own} --bots 4" if folder == MODES else f"{folder}/{own}"
        print(printable(f"  everstreet match {wish} --pack {as_argument(given)}"))
