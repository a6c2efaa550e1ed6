"""A Python that runs from any folder, with the game installed in it, and their licences."""

import json
import os
import re
import shutil
import sys
import tempfile
from importlib import metadata
from pathlib import Path

from tools.bundling.targets import PYTHON, Target, run

ROOT = Path(__file__).resolve().parents[2]
_SOURCES = ("content", "engine", "game", "netcode", "LICENSE", "README.md", "setup.cfg")
_OF_THE_EXTRAS = ("osmium>=4.0",)  # most towns are downloaded as PBF
_LICENCE = re.compile(r"licen[cs]e|copying|notice|\bofl\b", re.IGNORECASE)


def install_python(target: Target, runtime: Path) -> None:
    """The files are copies, since links into micromamba's cache would not survive a zip."""
    create = "micromamba", "create", "--yes", "--quiet", "--always-copy", "--no-pyc"
    source = "--override-channels", "--channel", "conda-forge", f"python={PYTHON}"
    where = "--prefix", runtime, "--platform", target.conda_platform
    run(*create, *where, *source, environment=os.environ | {"CONDA_OVERRIDE_WIN": "10"})


def install_game(target: Target, runtime: Path, *, tracking: bool = False) -> None:
    """It is built from a copy, since setuptools would add whatever an earlier build has left."""
    with tempfile.TemporaryDirectory() as copy:
        for source in (ROOT / name for name in _SOURCES):
            if source.is_dir():
                shutil.copytree(source, Path(copy, source.name))
            else:
                shutil.copy(source, copy)
        shutil.copy(ROOT / "pyproject.toml", copy)
        install = sys.executable, "-m", "uv", "pip", "install", "--quiet", "--link-mode=copy"
        system = "--python-platform", target.wheel_platform, "--python-version", PYTHON
        game = f"{copy}[tracking]" if tracking else copy
        run(*install, *system, "--target", runtime / target.packages, game, *_OF_THE_EXTRAS)


def gather_licences(target: Target, runtime: Path, folder: Path) -> None:
    """Give each part a folder with its licence texts, and list them all."""
    parts: dict[str, tuple[str, list[Path]]] = {}
    for record in (json.loads(one.read_bytes()) for one in runtime.glob("conda-meta/*.json")):
        texts = Path(record["extracted_package_dir"]).glob("info/licenses/**/*")
        parts[f"{record['name']} {record['version']}"] = record.get("license", ""), list(texts)
    for package in metadata.distributions(path=[str(runtime / target.packages)]):
        about = package.metadata
        kinds = [one for one in about.get_all("Classifier", []) if one.startswith("License")]
        names = [*about.get_all("License-Expression", []), *kinds, *about.get_all("License", [])]
        name = next(iter(names), "").rpartition(" :: ")[2].partition("\n")[0]
        files = (one for one in package.files or () if one.suffix not in (".py", ".pyi"))
        found = [Path(str(one.locate())) for one in files if _LICENCE.search(str(one))]
        parts[f"{package.name} {package.version}"] = name, found
    for part, (_, files_of_part) in parts.items():
        for number, text in enumerate(filter(Path.is_file, files_of_part)):
            (folder / part).mkdir(parents=True, exist_ok=True)
            is_taken = (folder / part / text.name).exists()
            shutil.copyfile(text, folder / part / f"{f'{number}-' * is_taken}{text.name}")
    lines = sorted(f"{part}: {name or 'see its folder'}\n" for part, (name, _) in parts.items())
    (folder / "INDEX.txt").write_text("".join(lines), "utf-8")
