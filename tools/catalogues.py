"""Bring catalogues up to date with the game's texts, or start one for another language.

With no argument it updates every shipped catalogue. It lists what is left to translate, and its
exit status is 1 if anything is. docs/translating.md has the whole procedure.
"""

import argparse
import ast
import functools
import itertools
import sys
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import polib
from babel import Locale, UnknownLocaleError
from babel.messages.plurals import get_plural

from content.catalogues import (
    CATALOGUE_FILE,
    MESSAGES,
    Source,
    parse_po,
    plural_rule_of,
    read_catalogue,
    source_of,
)
from content.files import MANIFEST, PackError, read_text
from content.finding import SHIPPED, Pack, shipped_cities
from content.languages import normal_tag
from content.mistakes import Mistakes
from content.packs import PackStack
from content.script_texts import BROKEN, DONE, FAILED, SCRIPTS, texts_in
from content.scripts import MODES, QUESTS, scripts_in
from engine.body.gestures import EMOTES
from engine.face.features import FEATURES
from engine.face.traits import TRAITS
from game.core.frame_times import PARTS
from game.core.output import save_bytes
from game.core.quality import QUALITIES
from game.input.keys import KEY_NAMES

ROOT = Path(__file__).resolve().parents[1]
_PACKAGES = ("content", "engine", "game", "netcode")
_MODULES_OF_MARKERS = ("game.core.language", "engine.core.translatable", "def pgettext")
# These are each function's first arguments.
_MARKERS = {
    "_": ("text",),
    "N_": ("text",),
    "message": ("text",),
    "ngettext": ("text", "plural"),
    "pgettext": ("context", "text"),
}


def _marked_in(path: Path) -> Iterator[Source]:
    """Babel's own extractor would miss a call inside an f-string, before Python 3.12."""
    code = path.read_text("utf-8")
    if not any(module in code for module in _MODULES_OF_MARKERS):
        return
    nodes = list(ast.walk(ast.parse(code)))
    bodies = (node for node in nodes if isinstance(node, ast.FunctionDef | ast.Lambda))
    in_functions = {inner for body in bodies for inner in ast.walk(body)}
    calls = (node for node in nodes if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda one: (one.lineno, one.col_offset)):
        if isinstance(call.func, ast.Name) and (roles := _MARKERS.get(call.func.id)):
            arguments = call.args[: len(roles)]
            if any(isinstance(one, ast.JoinedStr) for one in arguments):
                advice = "an f-string cannot be translated; give its values as fields"
                raise PackError(f"{path}:{call.lineno}: {advice}")
            if call not in in_functions and call.func.id not in ("N_", "message"):
                advice = "this runs on import, before a language is chosen; mark it with N_"
                raise PackError(f"{path}:{call.lineno}: {advice}")
            texts = [str(one.value) for one in arguments if isinstance(one, ast.Constant)]
            if len(texts) == len(roles):
                context = {"context": MESSAGES} if call.func.id == "message" else {}
                yield Source(**dict(zip(roles, texts, strict=True)), **context)


def _room_labels() -> list[str]:
    """Read them from the shipped packs' text, which is far quicker than loading each city."""
    files = [tomllib.loads(path.read_text("utf-8")) for path in SHIPPED.glob("*/*.toml")]
    values = (
        value
        for file in files
        for one in file.get("interiors", {}).values()
        for value in one.values()
    )
    used = {name for one in values for name in (one if isinstance(one, list) else [one])}
    labels = {
        room.get("label") or name.replace("_", " ").capitalize()
        for file in files
        for name, room in file.get("rooms", {}).items()
        if name in used or room.keys() & {"places", "label"}  # the rest are only for `like`
    }
    return sorted({"Room", "Courtyard", *labels})


def _item_texts() -> list[str]:
    stacks = (PackStack([folder]) for folder in shipped_cities().values())
    items = (one for stack in stacks for one in stack.settings.items.values())
    return sorted({text for one in items for text in (one.label, one.description) if text})


def _in_tables() -> dict[str, list[str]]:
    """Return, by context, the names that the game shows from tables that have other uses too."""
    cities = [Pack.at(folder) for folder in shipped_cities().values()]
    traits = [name for one in TRAITS.values() for name in (one.group, one.label, *one.choices)]
    return {
        "emote": [name.capitalize() for name in EMOTES],
        "face": [*traits, *FEATURES],
        "frame": list(PARTS),
        "item": _item_texts(),
        "key": [name for name in KEY_NAMES.values() if any(map(str.islower, name))],
        "pack": [text for pack in cities for text in (pack.title, pack.description)],
        "quality": [name.title() for name in QUALITIES],
        "room": _room_labels(),
    }


def _in_scripts(folders: Iterable[Path]) -> dict[Source, list[str]]:
    texts, mistakes = dict[Source, list[str]](), Mistakes()
    for pack, folder in itertools.product(map(Pack.at, folders), (MODES, QUESTS)):
        for script in scripts_in(pack, folder, mistakes).values():
            for text in dict.fromkeys(texts_in(script.text)):
                file = f"{pack.name}/{script.path}.lua"
                texts.setdefault(Source(text, context=SCRIPTS), []).append(file)
    mistakes.raise_any()
    return texts


@functools.cache
def source_texts(mod: Path | None = None) -> dict[Source, list[str]]:
    """Return the game's texts, or those of a mod's scripts, with the files that each is in."""
    if mod:
        return _in_scripts([mod])
    texts: dict[Source, list[str]] = {}
    for path in sorted(path for package in _PACKAGES for path in (ROOT / package).rglob("*.py")):
        for source in dict.fromkeys(_marked_in(path)):
            texts.setdefault(source, []).append(path.relative_to(ROOT).as_posix())
    for context, names in _in_tables().items():
        texts |= {Source(name, context=context): [] for name in names}
    for text in (DONE, FAILED, BROKEN):
        texts[Source(text, context=SCRIPTS)] = ["content/script_texts.py"]
    return texts | _in_scripts(one.parent for one in sorted(SHIPPED.glob(f"*/{MANIFEST}")))


def _started(path: Path, language: str | None) -> polib.POFile:
    tag = normal_tag(language or path.stem)
    try:
        locale = Locale.parse(tag, sep="-")
    except (ValueError, UnknownLocaleError):
        raise PackError(f"{path}: is new, so name its language, as in --language fr") from None
    entries = polib.POFile()
    entries.header = f"Everstreet in {locale.english_name}."
    entries.metadata = {"Language": str(locale), "Plural-Forms": get_plural(locale).plural_forms}
    return entries


def _entry(
    source: Source, files: list[str], old: polib.POEntry | None, plurals: int
) -> polib.POEntry:
    entry = old or polib.POEntry(
        msgid=source.text, msgid_plural=source.plural, msgctxt=source.context or None
    )
    if source.plural and not entry.msgstr_plural:
        entry.msgstr_plural = dict.fromkeys(range(plurals), "")
    entry.occurrences, entry.obsolete = [(file, "") for file in files], False
    return entry


def update(path: Path, language: str | None = None, mod: Path | None = None) -> list[str]:
    """Keep what is translated, add what is new, and return what is still to do."""
    entries = parse_po(path, read_text(path)) if path.exists() else _started(path, language)
    plurals, _ = plural_rule_of(path, entries)
    old = {source_of(entry): entry for entry in entries}
    entries[:] = [
        _entry(source, files, old.pop(source, None), plurals)
        for source, files in source_texts(mod).items()
    ]
    if not path.resolve().is_relative_to(SHIPPED):  # whose old wordings are in git
        for entry in filter(polib.POEntry.translated, old.values()):
            entry.obsolete = True
        entries.extend(entry for entry in old.values() if entry.obsolete)
    entries.metadata["Content-Type"], entries.wrapwidth = "text/plain; charset=UTF-8", 100
    path.parent.mkdir(parents=True, exist_ok=True)
    save_bytes(str(entries).encode(), path)
    return shortcomings(path, mod)


def shortcomings(path: Path, mod: Path | None = None) -> list[str]:
    mistakes = Mistakes()
    catalogue = read_catalogue(path, read_text(path), mistakes)
    lacking = (source for source in source_texts(mod) if source not in catalogue)
    return [*mistakes, *(f"{path}: {source.text!r} is not translated" for source in lacking)]


def shipped_catalogues() -> list[Path]:
    return sorted(SHIPPED.glob(f"*/{CATALOGUE_FILE}"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, metavar="CATALOGUE.po")
    parser.add_argument("--language", metavar="TAG", help="of a new one; default: its file's name")
    parser.add_argument("--mod", type=Path, metavar="DIR", help="take only this mod's scripts")
    options = parser.parse_args()
    if options.mod and not options.paths:
        parser.error("--mod needs the catalogue to write")
    try:
        paths = options.paths or shipped_catalogues()
        left = [line for path in paths for line in update(path, options.language, options.mod)]
    except (PackError, OSError) as error:
        parser.exit(2, f"{error}\n")
    print("\n".join(left) or "Every text is translated.")
    return int(bool(left))


if __name__ == "__main__":
    sys.exit(main())
