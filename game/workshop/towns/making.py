"""Writing the pack of a real town."""

import tempfile
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import shapely
import tomlkit

from content.bundles import check_totals, write_files
from content.design import load_design
from content.files import MANIFEST, PackError
from content.schema import PACK_FORMAT
from game.core.errors import one_line
from game.core.output import write_new_folder
from game.workshop.fitting.making import street_settings_text
from game.workshop.fitting.pack_text import pack_name
from game.workshop.fitting.similarity import Sample
from game.workshop.survey.network import Network
from game.workshop.survey.readers.common import STREET_KINDS
from game.workshop.survey.source import Source
from game.workshop.survey.statistics import NoAreaError
from game.workshop.towns.coverage import no_streets
from game.workshop.towns.extract import Extract, extract_of
from game.workshop.towns.importing import ImportedTown, NoStreetsError, import_town
from game.workshop.towns.licence import LICENCE, LICENCE_COMMENT, LICENCE_FILE
from game.workshop.towns.limits import Crop, too_large
from game.workshop.towns.place_kinds import OWN_KINDS
from game.workshop.towns.reading import read_elements

CREDIT = "© OpenStreetMap contributors, under the ODbL 1.0: openstreetmap.org/copyright"
_FOLDER = "town"
_MATERIALS: dict[str, dict[str, Any]] = {
    "sand": {"colour": "#d9c79a", "piece_m": [0.07, 0.07], "mottle": 0.1, "ragged": 0.6},
    "ballast": {"colour": "#7d756c", "piece_m": [0.1, 0.1], "mottle": 0.3, "ragged": 0.7},
    "rails": {"colour": "#3c3a39"},
}


def _streets_beyond(extract: Extract) -> bytes | None:
    lines = (one.points for one in extract.lines if one.tags.get("highway") in STREET_KINDS)
    ends = np.array([piece for points in lines for piece in pairwise(points)]).reshape(-1, 2)
    ends = ends[shapely.intersects_xy(extract.bounds, ends.real, ends.imag).all(axis=1)] / 100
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
        LICENCE_FILE: LICENCE,
        "town.toml": LICENCE_COMMENT
        + tomlkit.dumps({"town": settings, "materials": materials}).encode(),
        "places.toml": tomlkit.dumps({"places": OWN_KINDS}).encode(),
        **({"streets.toml": beyond} if beyond else {}),
        **{f"{_FOLDER}/{path}": data for path, data in town.files.items()},
    }


def _check_pack(source: Source, extract: Extract, files: dict[str, bytes]) -> None:
    """Load the pack as the game will, so that a bad one is never written."""
    try:
        check_totals("its pack", len(files), sum(map(len, files.values())))
        with tempfile.TemporaryDirectory() as scratch:
            write_files(Path(scratch, _FOLDER), files)
            load_design([Path(scratch, _FOLDER)])
    except PackError as error:
        raise source.error(too_large(one_line(str(error)), extract.origin)) from None
    except OSError as error:
        raise source.error(f"its pack cannot be tried out: {error.strerror}") from None


def make_town(
    map_path: Path, folder: Path, report: Callable[[float], None], crop: Crop | None = None
) -> dict[str, Any]:
    """Return what `everstreet town --json` prints. A bad map raises `InputError`."""
    elements = read_elements(map_path, lambda share: report(0.2 * share), crop)
    try:
        extract = extract_of(elements)
        town = import_town(extract, lambda share: report(0.3 + 0.4 * share))
    except NoStreetsError:
        raise no_streets(elements) from None
    except shapely.errors.GEOSException as error:
        cause = f"has shapes that cannot be mended ({error}); try a part of it, with --around"
        raise elements.source.error(cause) from None
    title = one_line(map_path.name.partition(".")[0])[:60].title().strip() or "Town"
    files = _pack_files(extract, town, pack_name(folder), title)
    _check_pack(elements.source, extract, files)
    write_new_folder(folder, files)
    return {
        "origin": list(extract.origin),
        "streets": len(town.streets),
        "buildings": town.building_count,
        "made_up_buildings": town.made_up_count,
        "places": town.place_count,
        "left_out": dict(sorted(town.left_out.items())),
    }
