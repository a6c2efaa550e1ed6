"""Putting packs in order, each after those that it depends on."""

import re
from collections.abc import Sequence
from pathlib import Path

from content.documents import Document, locate
from content.files import PackError, find_file, folded_name
from content.finding import DEFAULT_PACK, MANIFEST, folder_of, shipped_folders


def _manifest(folder: Path) -> Document:
    return Document.read(find_file(folder, MANIFEST) or folder / MANIFEST)


def folders_of(packs: Sequence[str | Path]) -> list[Path]:
    """The default pack, and then these, each after those that it depends on."""
    order = [shipped_folders()[DEFAULT_PACK]]

    def lay(folder: Path, waiting: tuple[Path, ...]) -> None:
        manifest = _manifest(folder)
        depends = manifest.data.get("depends")
        for entry in depends if isinstance(depends, list) else ():
            name = folded_name(re.split(r"[<>=!~]", str(entry))[0].strip())
            if any(folded_name(str(_manifest(one).data.get("name"))) == name for one in order):
                continue
            needed = shipped_folders().get(name)
            if needed is None or needed in waiting:
                cause = f"goes round in a circle at '{name}'" if needed else f"no pack '{name}'"
                raise PackError(f"{locate([manifest], ('depends',))}: {cause}")
            lay(needed, (*waiting, folder))
        order.append(folder)

    for pack in packs:
        lay(folder_of(pack), ())
    return order
