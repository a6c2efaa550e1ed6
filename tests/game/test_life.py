"""`everstreet life`."""

import json

import pytest

from tests.support import run_python, shared_path

SQUARE = "--seed=7", "--at=-40,30", "--radius=60"


def test_a_file_lists_what_is_in_the_square_at_each_reading(everstreet, tmp_path):
    out = tmp_path / "life.json"
    assert everstreet("life", out, *SQUARE, "--from=100", "--seconds=1", "--step=0.1")[0] == 0
    life = json.loads(out.read_text())
    assert (life["centre_cm"], life["radius_cm"]) == ([-4000, 3000], 6000)
    assert [frame["clock_s"] for frame in life["frames"]] == [100 + k / 10 for k in range(11)]
    vehicles, people = life["frames"][0]["vehicles"], life["frames"][0]["people"]
    assert min(len(vehicles), len(people)) > 3
    assert {"id", "kind", "colour", "at_cm", "heading_deg", "length_cm", "width_cm"} < {
        *vehicles[0]
    }
    places = [one["at_cm"] for one in vehicles + people]
    assert 5000 < max(max(abs(x + 4000), abs(y - 3000)) for x, y in places) <= 6000


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--step=0"], "--step: '0' is not a number from"),
        (["--seconds=1e6", "--step=0.01"], "frames is more than 100,000"),
        (["--from=nan"], "--from: 'nan' is not a number"),
        (["--time=25:00"], "is not a time"),
    ],
)
def test_bad_flags_are_refused_and_nothing_is_written(everstreet, tmp_path, flags, cause):
    status, _, errors = everstreet("life", tmp_path / "life.json", *flags)
    assert (status, cause in errors, (tmp_path / "life.json").exists()) == (2, True, False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pack", "seed", "east", "north", "time"),
    [
        ("metropolis", 1, -2470, -530, "12:00"),
        ("towers", 2, 10**12, -(10**12), "16:55"),
        ("garden-suburb", 3, -500, 500, "12:00"),
        ("old-town", 4, -(10**12), 0, "07:55"),
        ("roman", 5, 0, -1000, "12:00"),
    ],
)
def test_an_outside_checker_finds_no_fault(everstreet, tmp_path, pack, seed, east, north, time):
    checker, world = shared_path("tools/check_life.py"), (f"--seed={seed}", f"--pack={pack}")
    plan, lives = tmp_path / "plan.json", [tmp_path / "a.json", tmp_path / "b.json"]
    everstreet("map", plan, *world, f"--at={east},{north}", "--radius=350")
    for out, shift, radius, first in zip(lives, (0, 90), (220, 200), (10, 40), strict=True):
        place = f"--at={east + shift},{north}", f"--radius={radius}"
        everstreet("life", out, *world, *place, f"--from={first}", f"--time={time}")
    assert run_python(checker, plan, *lives).stdout.splitlines()[-1] == "no faults"
