"""`everstreet measure`, and its agreement with OSMnx."""

import csv
import json

import pytest

from game.cli import main
from tests.game.survey.maps import osm
from tests.support import shared_path

KEYS = (
    "junctions segments segments_km2 junctions_km2 straight_mean_m straight_sd_m circuity "
    "dead_end three_way four_way entropy"
)


def measured(capsys, path):
    assert main(["measure", str(path), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_real_maps_are_within_3_percent_of_osmnx(capsys):
    path = shared_path("data/maps/reference.tsv")
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    rows = [row for row in csv.DictReader(lines, delimiter="\t") if row["scope"] == "all"]
    assert len(rows) == 7
    for row in rows:
        figures = measured(capsys, path.with_name(row["map"]))
        for key in KEYS.split():
            assert figures[key] == pytest.approx(float(row[key]), rel=0.03), (row["map"], key)


def test_the_figures_are_printed_for_people_too(tmp_path, capsys):
    (tmp_path / "town.osm").write_text(osm(), "utf-8")
    assert main(["measure", str(tmp_path / "town.osm")]) == 0
    assert "three-way       50.0%\n" in capsys.readouterr().out


def test_the_games_own_plan_is_measured_within_its_square(tmp_path, capsys):
    assert main(["map", str(tmp_path / "plan.json"), "--radius=400", "--at=1e12,0"]) == 0
    figures = measured(capsys, tmp_path / "plan.json")
    assert 0.55 < figures["hull_km2"] <= 0.64


@pytest.mark.parametrize(
    ("name", "cause"),
    [("none.osm", "No such file"), ("", "cannot be read"), ("line.json", "too few streets")],
)
def test_bad_input_gets_one_line_and_status_2(tmp_path, capsys, name, cause):
    (tmp_path / "line.json").write_text('{"type": "LineString", "coordinates": [[0,0], [0,0.1]]}')
    assert main(["measure", str(tmp_path / name), "--json"]) == 2
    out, error = capsys.readouterr()
    assert (out, error.count("\n"), cause in error) == ("", 1, True)
