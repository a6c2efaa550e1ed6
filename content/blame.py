"""Laying to a mod what goes wrong in a shipped pack under it. Alone, those have no faults."""

import posixpath
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from content.documents import locate
from content.files import find_file, folded_name, place_in, read_text
from content.finding import SHIPPED, Pack
from content.packs import PackStack

_PLACED = re.compile(r"[/\\](?P<pack>[^/\\]+)[/\\](?P<file>[^:]+)(?P<line>:\d+):\d+: (?P<cause>.*)")
_MATERIAL = re.compile(r"no material [\"'](.*?)[\"']")


def lacks_a_material(message: str) -> bool:
    """Return whether a message says that a shipped file names a material which is not there."""
    return message.startswith(str(SHIPPED)) and bool(_MATERIAL.search(message))


def _for_material(stack: PackStack, mods: Sequence[Pack], name: str) -> str | None:
    if name in stack.settings.materials:  # Rules cannot use a road.
        return locate(stack.documents, ("materials", name, "markings"))
    dropping = (one for one in mods if "materials" in one.replaces)
    return next((locate([one.manifest], ("replaces",)) for one in dropping), None)


def _for_rules(
    stack: PackStack, mods: Sequence[Pack], text: str, file: str, cause: str
) -> str | None:
    """Find the mod's file that a shipped one imports, or else its line that calls into that one."""
    shipped = [one.folder for one in stack.packs if one.is_shipped]
    own = [key for key in sorted(stack.used) if key.endswith(".cga")]
    own = [key for key in own if stack.lookup.find(key)[0] in mods]
    imported = [  # A file that replaces a shipped one has the plain path as its key.
        key
        for key in own
        if posixpath.basename(key) in folded_name(text)
        and any(find_file(folder, key) for folder in shipped)
    ]
    if imported:
        named = (key for key in imported if f"'{Path(key).stem}." in cause)
        return f"{stack.shown(next(named, imported[0]))}:1:1"
    for key in own:
        shown, rules = stack.read(key)
        if (offset := folded_name(rules).find(posixpath.basename(file))) >= 0:
            return place_in(shown, rules, offset)
    return None


def laid_to_mods(lines: Iterable[str], stack: PackStack) -> list[str]:
    """Start each message with a place in a mod. Those with one cause there become one."""
    mods = [one for one in reversed(stack.packs) if not one.is_shipped]
    worded: dict[str, str] = {}
    for line in lines:
        found = line.startswith(str(SHIPPED)) and _PLACED.match(line, len(str(SHIPPED)))
        if not (mods and found):
            worded[line] = line
            continue
        file, cause, place = found["file"].replace("\\", "/"), found["cause"], None
        if material := _MATERIAL.search(cause):
            place = _for_material(stack, mods, material[1])
            cause = f"leaves no material '{material[1]}' to build with"
        elif file.endswith(".cga"):
            place = _for_rules(stack, mods, read_text(SHIPPED / found["pack"] / file), file, cause)
        fault = f"{place or mods[0].manifest.place_of(())}: {cause}"
        worded.setdefault(fault, f"{fault} (met in the game's own {file}{found['line']})")
    return list(worded.values())
