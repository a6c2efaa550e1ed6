"""`everstreet measure --pack-out`."""

import json
from itertools import pairwise

import numpy as np
import pytest
from PIL import Image

from content.design import load_design
from engine.city import City
from engine.plan import plan_of
from game.cli import main
from game.core.output import write_new_folder
from game.workshop.fitting.evaluation import Evaluation
from game.workshop.fitting.making import street_settings_text
from game.workshop.fitting.pack_text import pack_files
from game.workshop.fitting.picture import comparison
from game.workshop.fitting.similarity import Sample, wide_square
from game.workshop.fitting.street_settings import StreetSettings
from game.workshop.fitting.trials import Trials, rules_for, wide_segments_km2, with_district
from game.workshop.survey.network import Network
from game.workshop.survey.reading import read_map
from tests.engine.world import soundness
from tests.support import run_python, shared_path


def grid(east_m, north_m, count=12, bearing_deg=0.0, jitter=0.0):
    """Its streets end at its edge, as those of an extract do."""
    index = np.arange(count + 2) + 1j * np.arange(count + 2)[:, None]
    index += np.random.default_rng(0).uniform(-jitter, jitter, (*index.shape, 2)) @ [1, 1j]
    points = (index.real * east_m + 1j * index.imag * north_m) * np.exp(
        -1j * np.radians(bearing_deg)
    )
    return [*points[1:-1], *points.T[1:-1]]


def sample(lines):
    return Sample.of(Network.of_ends(np.array([one for line in lines for one in pairwise(line)])))


def saved(path, lines):
    coordinates = [[[point.real, point.imag] for point in line] for line in lines]
    crs = {"properties": {"name": "metres"}}
    path.write_text(json.dumps({"type": "MultiLineString", "coordinates": coordinates, "crs": crs}))
    return path


def first_guess(real):
    street_settings = StreetSettings(real)
    return street_settings.streets(street_settings.starts[0])


@pytest.mark.parametrize(
    ("pattern", "lines"),
    [
        ("grid", grid(120, 70)),
        ("organic", grid(90, 90, jitter=0.35)),
        ("suburban", grid(300, 300, count=6, jitter=0.35)),
    ],
    ids=lambda one: one if isinstance(one, str) else "",
)
def test_the_pattern_follows_the_map(pattern, lines):
    assert StreetSettings(sample(lines)).pattern == pattern


@pytest.mark.parametrize(("block_m", "jitter"), [(20, 0), (20, 0.4), (700, 0), (700, 0.4)])
def test_every_parameter_may_go_to_either_end_within_a_packs_limits(block_m, jitter):
    street_settings = StreetSettings(sample(grid(block_m, block_m, jitter=jitter)))
    first = rules_for(street_settings.streets(street_settings.starts[0]))
    for end in (0.0, 1.0):
        streets = street_settings.streets(np.full_like(street_settings.starts[0], end))
        loaded = rules_for(streets)
        assert loaded.district_count == 1
        assert with_district(first, streets) == loaded != first


def test_clusters_in_open_country_start_from_their_own_blocks():
    village = grid(80, 80, count=6, jitter=0.3)
    real = sample([line + place for line in village for place in (0, 1800, 1800j)])
    district = first_guess(real).district
    assert real.figures.segments_km2 < sample(village).figures.segments_km2 / 3
    assert district["block_length_m"] < 100
    assert (district["missing_share"] > 0.7, district["missing_clumping"]) == (True, 1)


@pytest.mark.slow
def test_the_extremes_are_denser_and_sparser_than_the_first_guess():
    real = sample(grid(120, 70, count=5))
    settings = StreetSettings(real)
    start = settings.starts[0]
    trials = Trials(real, settings.streets(start))
    sparse, dense = (settings.extreme(start, densest=densest) for densest in (False, True))
    low, usual, high = (
        trials.patch(settings.streets(one), "ant").wide_segments_km2
        for one in (sparse, start, dense)
    )
    assert 1.5 * low < usual < high / 1.5


def test_a_small_square_foretells_the_density_of_a_wide_one():
    streets = sample([line - (3050 + 3050j) for line in grid(100, 100, count=60)]).network
    small, wide = (Sample.of(streets.cut(radius_m)).figures for radius_m in (300, 2500))
    assert small.segments_km2 > 1.15 * wide.segments_km2
    assert wide_segments_km2(streets, 300) == pytest.approx(wide.segments_km2, rel=0.001)


def test_blocks_lie_as_the_maps_do_and_the_evaluation_names_what_misses():
    real = sample(grid(150, 75, count=5, bearing_deg=20))
    streets = first_guess(real)
    streets.district.update(block_length_m=300, block_width_m=150, block_variety=0, infill_m=0)
    evaluation = Evaluation.on(rules_for(streets), real)
    assert evaluation.mean.bearing_deg == pytest.approx(20, abs=2)
    assert streets.land["bearing_deg"] == 110
    missed = {"segments_km2", "straight_mean_m", "wide_segments_km2"}
    assert missed <= set(evaluation.as_json()["misses"])
    assert (evaluation.matching_squares, evaluation.lines()[1].endswith("missed")) == (0, True)
    assert Evaluation(real, [real], [real]).misses == []


def test_a_maps_name_stays_text_in_the_pack_and_the_picture(tmp_path):
    real, title = sample(grid(120, 70)), 'a"\n[land] 東京\\.osm'
    write_new_folder(tmp_path, pack_files(first_guess(real), "town", title, []))
    assert load_design([tmp_path]).district_names == ("town",)
    assert comparison(real, real, title).size == (1590, 1085)


@pytest.mark.parametrize(
    ("lines", "folder", "cause"),
    [
        (grid(100, 100), "", "is not empty"),
        (grid(100, 100), "town.json", "cannot be made a folder"),
        (grid(100, 100), "town.json/below", "cannot be made a folder"),
        (grid(100, 100, count=2), "new", "has 12 segments, and a pack needs 30"),
        (grid(1, 1), "new", "a pack can imitate 5 to 1,500"),
        (grid(5000, 5000), "new", "has 0.1 segments in a km2"),
    ],
    ids=lambda one: one if isinstance(one, str) else "",
)
def test_what_cannot_work_is_refused_and_leaves_nothing(tmp_path, capsys, lines, folder, cause):
    path = saved(tmp_path / "town.json", lines)
    assert main(["measure", str(path), "--pack-out", str(tmp_path / folder)]) == 2
    out, error = capsys.readouterr()
    assert (out, cause in error, list(tmp_path.iterdir())) == ("", True, [path])


@pytest.mark.parametrize("lines", [grid(100, 100, count=2), grid(1, 1), grid(5000, 5000)])
def test_a_map_that_cannot_be_imitated_has_no_settings(lines):
    assert street_settings_text(sample(lines)) is None


def assert_plays_like(pack, real, tmp_path):
    """By way of the game's own plans, on seeds that neither the fit nor its evaluation saw."""
    design, found = load_design([pack]), []
    radius_cm = round(50_000 * real["hull_km2"] ** 0.5)
    for seed in ("ant", "bee", "cat", "dog", "eel", "fox"):
        plan = plan_of(City(seed, design), 0j, radius_cm)
        (tmp_path / "plan.json").write_text(json.dumps(plan))
        found.append(Sample.of(read_map(tmp_path / "plan.json")).figures._asdict())
    made = {key: np.mean([one[key] for one in found]) for key in found[0]}
    for key, share in (("segments_km2", 0.1), ("straight_mean_m", 0.1), ("straight_sd_m", 0.25)):
        assert made[key] == pytest.approx(real[key], rel=share), key
    for key in ("dead_end", "three_way", "four_way"):
        assert made[key] == pytest.approx(real[key], abs=0.1), key
    assert soundness.faults(plan) == {}


@pytest.mark.slow
def test_a_pack_made_from_a_map_plays_like_it(tmp_path, capsys):
    lines = grid(100, 100, count=14, jitter=0.4)
    # Every third street is broken into every other block, which makes three-way junctions.
    lines = [
        piece
        for number, line in enumerate(lines)
        for piece in ([line] if number % 3 else line.reshape(-1, 2))
    ]
    pack = tmp_path / "packs" / "São Tomé"
    path = saved(tmp_path / "town.json", lines)
    assert main(["measure", str(path), "--json", f"--pack-out={pack}"]) == 0
    real = json.loads(capsys.readouterr().out)
    assert (real["pack"]["pattern"], real["pack"]["misses"]) == ("organic", [])
    assert_plays_like(pack, real, tmp_path)
    assert main(["mod", "check", str(pack)]) == 0
    with Image.open(real["pack"]["picture"]) as picture:
        red, _, blue = np.asarray(picture, int)[100:840].T
    is_warm, is_cool = (np.split(side > 40, 2) for side in (red - blue, blue - red))
    assert min(is_cool[0].mean(), is_warm[1].mean()) > 0.02
    assert not (is_warm[0].any() or is_cool[1].any())


@pytest.mark.slow
def test_a_small_map_of_dead_ends_keeps_its_density_over_five_kilometres(tmp_path):
    lines = grid(110, 110, count=4, jitter=0.3)
    # Most streets that run north are broken into cul-de-sacs.
    stubs = [[a, (a + b) / 2] for line in lines[5:] for a, b in pairwise(line[1:])]
    real = sample([*lines[:5], *stubs])
    assert real.figures.dead_end > 0.5
    files = pack_files(first_guess(real), "town", "a map", [])
    write_new_folder(tmp_path, {**files, "streets.toml": street_settings_text(real)})
    rules = load_design([tmp_path]).rules
    for seed in ("ant", "bee", "cat"):
        made = wide_square(rules, seed).figures.segments_km2
        assert made == pytest.approx(real.figures.segments_km2, rel=0.15)


@pytest.mark.slow
def test_the_tables_script_imitates_a_real_town(tmp_path, capsys):
    reference = shared_path("data/maps/reference.tsv")
    rows = [one for one in reference.read_text().splitlines() if one.startswith(("map", "porto"))]
    (tmp_path / "reference.tsv").write_text("\n".join(rows))
    (tmp_path / "porto.osm").symlink_to(reference.with_name("porto.osm"))
    done = run_python("tools/measure_maps.py", tmp_path / "reference.tsv", "--keep", tmp_path)
    assert "| porto.osm | +0.0% | +0.0% |" in done.stdout, done.stderr
    assert "| porto | organic | 169 / " in done.stdout
    assert main(["measure", str(tmp_path / "porto.osm"), "--json"]) == 0
    assert_plays_like(tmp_path / "porto", json.loads(capsys.readouterr().out), tmp_path)
