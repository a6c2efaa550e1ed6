"""Run `everstreet measure --pack-out` on maps, and print tables for docs/performance.md."""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

_COLUMNS = {
    "segments_km2": ("segments in a km²", ".0f"),
    "straight_mean_m": ("mean length, m", ".0f"),
    "straight_sd_m": ("spread, m", ".0f"),
    "dead_end": ("dead ends", ".2f"),
    "three_way": ("three-way", ".2f"),
    "four_way": ("four-way", ".2f"),
    "circuity": ("circuity", ".2f"),
}
_COMPARED = ("junctions", "segments", "segments_km2", "junctions_km2", "straight_mean_m")

Result = dict[str, Any]


def _measured(path: Path, pack: Path) -> Result:
    command = [sys.executable, "-m", "game", "measure", str(path), "--json", f"--pack-out={pack}"]
    done = subprocess.run(
        command, cwd=Path(__file__).parents[1], stdout=subprocess.PIPE, check=True
    )
    return dict(json.loads(done.stdout))


def _table(rows: list[list[str]]) -> str:
    heading, *body = (f"| {' | '.join(row)} |" for row in rows)
    return "\n".join([heading, "|" + "---|" * len(rows[0]), *body, ""])


def _agreement(results: dict[str, Result], reference: list[dict[str, str]]) -> str:
    rows = [["map", *(f"`{key}`" for key in _COMPARED)]]
    for row in reference:
        found = results[row["map"]]
        errors = (f"{found[key] / float(row[key]) - 1:+z.1%}" for key in _COMPARED)
        rows.append([row["map"], *errors])
    return _table(rows)


def _similarity(results: dict[str, Result]) -> str:
    labels = [label for label, _ in _COLUMNS.values()]
    rows = [["map", "pattern", *labels, "KS", "squares", "5 km"]]
    for name, real in results.items():
        pack = real["pack"]
        pairs = [
            f"{real[key]:{form}} / {pack['generated'][key]:{form}}"
            + " (missed)" * (key in pack["misses"])
            for key, (_, form) in _COLUMNS.items()
        ]
        wide = pack["wide_segments_km2"] / real["segments_km2"] - 1
        ends = f"{pack['ks_distance']:.2f}", str(pack["matching_squares"]), f"{wide:+z.0%}"
        rows.append([name.partition(".")[0], pack["pattern"], *pairs, *ends])
    return _table(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "reference",
        type=Path,
        help="a TSV beside the maps, with the columns map, scope (all) and OSMnx's figures",
    )
    parser.add_argument("--keep", type=Path, metavar="DIR", help="where to leave the packs")
    options = parser.parse_args()
    lines = options.reference.read_text("utf-8-sig").splitlines()
    table = csv.DictReader((one for one in lines if not one.startswith("#")), delimiter="\t")
    reference = [row for row in table if row["scope"] == "all"]
    with tempfile.TemporaryDirectory() as scratch:
        maps, packs = options.reference.resolve().parent, Path(options.keep or scratch).resolve()
        names = [row["map"] for row in reference]
        results = {name: _measured(maps / name, packs / name.partition(".")[0]) for name in names}
    print(_agreement(results, reference), _similarity(results), sep="\n")


if __name__ == "__main__":
    main()
