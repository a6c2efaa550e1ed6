"""The files of a pack that imitates a map."""

from pathlib import Path

import tomlkit

from content.files import MANIFEST
from content.schema import PACK_FORMAT
from game.workshop.fitting.street_settings import DISTRICT_OF, Streets, Table

_STREETS_FILE = "streets.toml"
_LONGEST_NAME = 60
_REMARKS = {
    "zone_m": "the width of a neighbourhood; each has a grid of its own",
    "zone_turn_deg": "how far neighbouring grids turn from each other",
    "avenue_spacing_m": "between main streets, clearings and knots of side streets",
    "flow_warp": "how much main streets wander",
    "cell_m": "larger cells give fewer main streets",
    "width_m": "of the carriageway",
    "mouth_spacing_m": "between the places where minor streets may join",
    "like": "the default pack's district whose lots, buildings and names it takes",
    "intensity": "everywhere",
    "pattern": "grid, organic, radial or suburban",
    "block_length_m": "fitted",
    "block_width_m": "fitted",
    "block_variety": "fitted: how unevenly the streets are spaced",
    "blocks_along": "between a grid's avenues",
    "main_km_per_km2": "no more main streets than it takes to join them up",
    "street_width_m": "with both pavements, at most half the clearance",
    "clearance_m": "the least gap between two streets",
    "warp": "how much minor streets wind",
    "missing_share": "fitted: streets that are left out",
    "width_variety_share": "fitted: how much of that applies to widths",
    "missing_clumping": "fitted: how much they leave clearings",
    "bearing_deg": "of the map's own grid",
    "cul_de_sac_share": "fitted: of missing streets, and of side streets",
    "infill_m": "fitted: side streets cut blocks that are wider",
    "infill_variety": "fitted: how much side streets crowd together",
    "park_quarter_share": "a whole quarter of park would thin the streets out",
}


def _table(name: str, table: Table) -> list[str]:
    lines = [f"[{name}]"]
    for key, value in table.items():
        line = f"{key} = {tomlkit.item(value).as_string().removesuffix('.0')}"
        lines.append(f"{line:<30}# {_REMARKS[key]}" if key in _REMARKS else line)
    return [*lines, ""]


def streets_text(streets: Streets, heading: list[str]) -> str:
    district = DISTRICT_OF[str(streets.district["pattern"])]
    lines = [
        "# Written by `everstreet measure`. Edit it freely: docs/packs.md explains every key.",
        *(f"# {line}".rstrip() for line in heading),
        "",
        *_table("land", streets.land),
        *_table("main_streets", streets.main_streets),
        *_table("districts.town", {"like": district, **streets.district}),
    ]
    return "\n".join(lines)


def pack_name(folder: Path) -> str:
    letters = (one if one.isalnum() else " " for one in folder.resolve().name.lower())
    return "-".join("".join(letters).split())[:_LONGEST_NAME] or "town"


def pack_files(streets: Streets, name: str, title: str, heading: list[str]) -> dict[str, bytes]:
    """`heading` goes at the top of the settings, as a comment."""
    manifest = {
        "format": PACK_FORMAT,
        "name": name,
        "version": "1.0.0",
        "description": f"Streets like those of {title}.",
        "replaces": ["districts", "landmarks"],
    }
    return {
        _STREETS_FILE: streets_text(streets, heading).encode(),
        MANIFEST: tomlkit.dumps(manifest).encode(),
    }
