"""Writing the pack of a real town."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import tomlkit

from content.files import MANIFEST
from content.schema import PACK_FORMAT
from game.core.errors import InputError, one_line
from game.core.output import write_new_folder
from game.workshop.fitting.making import street_settings_text
from game.workshop.fitting.pack_text import pack_name
from game.workshop.fitting.similarity import Sample
from game.workshop.survey.network import Network
from game.workshop.survey.readers.common import STREET_KINDS
from game.workshop.survey.statistics import NoAreaError
from game.workshop.towns.elements import read_elements
from game.workshop.towns.extract import Extract, extract_of
from game.workshop.towns.importing import ImportedTown, NoStreetsError, import_town
from game.workshop.towns.place_kinds import OWN_KINDS

CREDIT = "© OpenStreetMap contributors, under the ODbL 1.0: openstreetmap.org/copyright"
_FOLDER = "town"
_MATERIALS: dict[str, dict[str, Any]] = {
    "sand": {"colour": "#d9c79a", "piece_m": [0.07, 0.07], "mottle": 0.1, "ragged": 0.6},
    "ballast": {"colour": "#7d756c", "piece_m": [0.1, 0.1], "mottle": 0.3, "ragged": 0.7},
    "rails": {"colour": "#3c3a39"},
}


def _streets_beyond(extract: Extract) -> bytes | None:
    lines = (one.points for one in extract.lines if one.tags.get("highway") in STREET_KINDS)
    ends = np.array([piece for points in lines for piece in pairwise(points)]) / 100
    try:
        return street_settings_text(Sample.of(Network.of_ends(ends))) if len(ends) else None
    except NoAreaError:
        return None


def _pack_files(extract: Extract, town: ImportedTown, name: str, title: str) -> dict[str, bytes]:
    beyond = _streets_beyond(extract)
    manifest = {
        "format": PACK_FORMAT,
        "name": name,
        "version": "1.0.0",
        "description": f"The real town of {title}. {CREDIT}",
        "replaces": ["districts", "landmarks"] if beyond else [],
    }
    settings = {
        "folder": _FOLDER,
        "name": title,
        "credit": CREDIT,
        "origin": list(extract.origin),
        "intensity": round(min(0.12 * town.usual_levels, 0.65), 2),
        **{material: f"town_{material}" for material in _MATERIALS},
    }
    materials = {f"town_{material}": table for material, table in _MATERIALS.items()}
    return {
        MANIFEST: tomlkit.dumps(manifest).encode(),
        "town.toml": tomlkit.dumps({"town": settings, "materials": materials}).encode(),
        "places.toml": tomlkit.dumps({"places": OWN_KINDS}).encode(),
        **({"streets.toml": beyond} if beyond else {}),
        **{f"{_FOLDER}/{path}": data for path, data in town.files.items()},
    }


def make_town(map_path: Path, folder: Path, report: Callable[[float], None]) -> dict[str, Any]:
    """Return what `everstreet town --json` prints. A bad map raises `InputError`."""
    extract = extract_of(read_elements(map_path, lambda share: report(0.2 * share)))
    try:
        town = import_town(extract, lambda share: report(0.3 + 0.4 * share))
    except NoStreetsError:
        raise InputError(f"{map_path}: has no streets; footways and drives do not count") from None
    title = one_line(map_path.name.partition(".")[0])[:60].title() or "Town"
    write_new_folder(folder, _pack_files(extract, town, pack_name(folder), title))
    return {
        "origin": list(extract.origin),
        "streets": len(town.streets),
        "buildings": town.building_count,
        "places": town.place_count,
        "left_out": dict(sorted(town.left_out.items())),
    }
