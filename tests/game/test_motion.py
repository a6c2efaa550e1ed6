"""`motion pack` and `unpack`, judged by posing the files before and after with other code."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest

from tests.mocap import ASF, amc_text, bvh_text, posed_amc, posed_bvh, waves, worst_errors
from tests.support import shared_path


def round_trip(everstreet, source, *flags):
    status, out, errors = everstreet("motion", "pack", source, "a.clip", "--json", *flags)
    assert status == 0, errors
    assert everstreet("motion", "unpack", "a.clip", "again.bvh")[0] == 0
    result = json.loads(out)
    assert result["packed_bytes"] == Path("a.clip").stat().st_size
    return result, posed_bvh(Path("again.bvh").read_text())


def check_bound(result, before, after, bound_cm=1.0):
    apart, degrees = worst_errors(before, after)
    assert apart * result["unit_cm"] == pytest.approx(result["max_error_cm"], abs=1e-3)
    assert (apart * result["unit_cm"] <= bound_cm, degrees <= 3) == (True, True)


@pytest.mark.parametrize("order", ["".join(one) for one in itertools.permutations("XYZ")])
def test_every_order_of_rotation_keeps_the_bound_with_six_channels_on_any_joint(everstreet, order):
    Path("a.bvh").write_text(text := bvh_text(waves(60, 15), order))
    result, after = round_trip(everstreet, "a.bvh")
    check_bound(result, posed_bvh(text), after)
    assert (result["frames"], result["raw_bytes"], result["unit_cm"]) == (60, 3600, 1)


@pytest.mark.parametrize("bound_cm", [0.01, 1, 50])
@pytest.mark.parametrize("kind", ["spinning", "noise", "glitch", "far", "one frame"])
def test_the_bound_holds_whatever_the_motion(everstreet, kind, bound_cm):
    values = waves(1 if kind == "one frame" else 250, 15)
    if kind == "spinning":
        values[:, 3:6] = (np.outer(range(250), (7, -13, 29)) + 180) % 360 - 180
    values += (kind == "noise") * np.random.default_rng(0).uniform(-400, 400, values.shape)
    values[100:101, 9] += 170 * (kind == "glitch")
    values[:, 0] += 9e6 * (kind == "far")
    Path("a.bvh").write_text(text := bvh_text(values))
    result, after = round_trip(everstreet, "a.bvh", f"--max-error-cm={bound_cm}")
    check_bound(result, posed_bvh(text), after, bound_cm)


def test_angles_that_wrap_round_cost_no_more_than_those_that_do_not(everstreet):
    sizes, values = [], waves(200, 15)
    values[:, 4] = 9 * np.arange(200)
    for angles in (values[:, 4].copy(), values[:, 4] % 360):
        values[:, 4] = angles
        Path("a.bvh").write_text(bvh_text(values))
        sizes.append(round_trip(everstreet, "a.bvh")[0]["packed_bytes"])
    assert sizes[0] == pytest.approx(sizes[1], abs=8)


def test_an_amc_finds_its_skeleton_and_comes_back_in_centimetres(everstreet):
    Path("07.ASF").write_text(ASF)
    Path("07_01.amc").write_text(amc_text())
    result, after = round_trip(everstreet, "07_01.amc", "--fps=60")
    check_bound(result, posed_amc(ASF, amc_text()), after)
    assert (result["raw_bytes"], "Frame Time: 0.01666" in Path("again.bvh").read_text()) == (
        1760,
        True,
    )


@pytest.mark.slow
def test_cmus_clips_are_twenty_times_smaller_within_a_centimetre(everstreet):
    sizes = []
    for path in sorted(shared_path("data/mocap/amc").glob("*.amc")):
        skeleton = path.with_name(path.stem.partition("_")[0] + ".asf")
        result, after = round_trip(everstreet, path, "--skeleton", skeleton)
        check_bound(result, posed_amc(skeleton.read_text(), path.read_text()), after)
        sizes.append((result["raw_bytes"], result["packed_bytes"]))
    raw, packed = np.sum(sizes, axis=0)
    assert (len(sizes), raw > 20 * packed) == (5, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "unit_cm"), [("cmu_10_03", 1), ("pymo_walk", 2.54), ("fair_dab", 3.86)]
)
def test_real_bvh_files_keep_the_bound_in_their_own_units(everstreet, name, unit_cm):
    result, after = round_trip(everstreet, path := shared_path(f"data/mocap/bvh/{name}.bvh"))
    check_bound(result, posed_bvh(path.read_text()), after)
    assert result["unit_cm"] == pytest.approx(unit_cm, abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("pack a.bvh a.bvh", "would be taken for motion capture"),
        ("pack a.fbx out.clip", "should end in .bvh or .amc"),
        ("pack none.bvh out.clip", "none.bvh: cannot be read"),
        ("pack a.amc out.clip", "give --skeleton"),
        ("pack a.bvh out.clip --fps=30", "are for AMC"),
        ("pack a.bvh out.clip --max-error-cm=0", "0.01"),
        ("pack a.bvh out.clip --max-error-cm=nan", "0.01"),
        ("unpack a.bvh out.bvh", "a.bvh: is not a packed clip"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_lost(everstreet, arguments, cause):
    Path("a.bvh").write_text(text := bvh_text(waves(3, 15)))
    Path("a.amc").write_text(amc_text())
    status, _, errors = everstreet("motion", *arguments.split())
    assert (status, cause in errors) == (2, True), errors
    assert (Path("a.bvh").read_text(), list(Path().glob("out.*"))) == (text, [])
