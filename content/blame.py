"""Laying to a mod what goes wrong in a shipped pack under it. Alone, those have no faults."""

import posixpath
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from content.documents import locate
from content.files import find_file, folded_name, place_in
from content.finding import SHIPPED, Pack
from content.packs import PackStack

_PLACED = re.compile(r"[/\\][^/\\]+[/\\](?P<file>[^:]+)(?P<line>:\d+):\d+: (?P<cause>.*)")
_MATERIAL = re.compile(r"no material [\"'](.*?)[\"']")


def _for_material(stack: PackStack, mods: Sequence[Pack], name: str) -> str | None:
    if name in stack.settings.materials:  # Rules cannot use a road.
        return locate(stack.documents, ("materials", name, "markings"))
    dropping = (one for one in mods if "materials" in str(one.manifest.data.get("replaces")))
    return next((locate([one.manifest], ("replaces",)) for one in dropping), None)


def _for_rules(stack: PackStack, mods: Sequence[Pack], file: str, cause: str) -> str | None:
    """Find the mod's file that a shipped one imports, or else its line that calls into that one."""
    shipped = [one.folder for one in stack.packs if one.is_shipped]
    text = folded_name(stack.read(file)[1])
    own = [one for one in sorted(stack.used) if one.endswith(".cga")]
    own = [one for one in own if any(find_file(mod.folder, one) for mod in mods)]
    imported = [
        one
        for one in own
        if posixpath.basename(one) in text and any(find_file(folder, one) for folder in shipped)
    ]
    if imported:
        named = (one for one in imported if f"'{Path(one).stem}." in cause)
        return f"{stack.shown(next(named, imported[0]))}:1:1"
    for one in own:
        shown, rules = stack.read(one)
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
            place = _for_rules(stack, mods, file, cause)
        fault = f"{place or mods[0].manifest.place_of(())}: {cause}"
        worded.setdefault(fault, f"{fault} (met in the game's own {file}{found['line']})")
    return list(worded.values())
