"""Where packs are. Unlike reading them, this loads none of the engine."""

from pathlib import Path

from content.files import PackError, find_file

DEFAULT_PACK = "metropolis"
MANIFEST = "pack.toml"
SHIPPED = Path(__file__).parent / "packs"


def shipped_folders() -> dict[str, Path]:
    return {folder.name: folder for folder in SHIPPED.iterdir() if folder.is_dir()}


def folder_of(name_or_path: str | Path) -> Path:
    shipped = shipped_folders()
    path = Path(name_or_path)
    if path.name.lower() == MANIFEST and path.is_file():
        return path.parent
    if find_file(path, MANIFEST):
        return path
    if str(name_or_path).lower() in shipped:
        return shipped[str(name_or_path).lower()]
    if path.is_dir():
        raise PackError(f"{path}: not a pack, since it has no {MANIFEST}")
    from engine.grammar.syntax import suggestion  # here, since it loads the rule parser

    hint = suggestion(str(name_or_path), shipped)
    raise PackError(f"{name_or_path}: no such pack or folder{hint}")
