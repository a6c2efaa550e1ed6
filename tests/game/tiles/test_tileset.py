"""`everstreet export OUT.json`."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
import shapely

from engine.exporting.tileset import roots_of
from engine.meshing.styles import Detail
from tests.lan import no_way_out
from tests.models import bounds_of, load_model, validator_complaints
from tests.support import ROOT, run_python
from tools.benchmarks.dedicated import GAME
from tools.benchmarks.services import kill_family, ray_cluster, wait_for

FLAGS = ("--seed=7", "--radius=200", "--at=-3100,-1700")


def files_under(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")}


def square_of(node):
    at, half = node.centre_cm, node.half_cm
    return shapely.box(at.real - half, at.imag - half, at.real + half, at.imag + half)


@pytest.mark.parametrize("radius_cm", [100, 51_200, 51_201, 123_456])
def test_every_level_covers_the_square_once(radius_cm):
    nodes = [node for root in roots_of(5 - 7j, radius_cm) for node in root.family(Detail.NEAR)]
    for detail in Detail:
        squares = [square_of(node) for node in nodes if node.detail == detail]
        whole = shapely.union_all(squares)
        assert whole.area == sum(square.area for square in squares)
        assert whole.covers(shapely.Point(5, -7).buffer(radius_cm, cap_style="square"))
    assert len({node.name for node in nodes}) == len(nodes)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    assert run_python("-m", "game", "export", folder / "a.json", *FLAGS).returncode == 0
    return folder


@pytest.mark.slow
def test_each_model_is_valid_and_lies_in_its_own_volume_and_its_parents(whole):
    def check(tile, outer):
        box = np.reshape(tile["boundingVolume"]["box"], (4, 3))
        low, high = box[0] - box[1:].sum(axis=0), box[0] + box[1:].sum(axis=0)
        if outer:
            assert (low >= outer[0] - 0.01).all() and (high <= outer[1] + 0.01).all()
            assert tile["geometricError"] < outer[2]
            corners = bounds_of(load_model(whole / tile["content"]["uri"]))[:, [0, 2, 1]]
            assert ((low <= corners * (1, -1, 1)) & (corners * (1, -1, 1) <= high)).all()
        own = low, high, tile["geometricError"]
        return 1 + sum(check(child, own) for child in tile.get("children", ()))

    assert check(json.loads((whole / "a.json").read_text())["root"], None) == 1 + 1 + 4 + 16
    for name in ("far_0_0", "middle_1_0", "near_3_2"):
        assert validator_complaints(whole / "a_tiles" / f"{name}.glb") == []


@pytest.mark.slow
def test_a_killed_export_goes_on_where_it_was(everstreet, tmp_path, whole):
    command = [*GAME, "export", tmp_path / "a.json", *FLAGS, "--workers=1"]
    process = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL)
    wait_for(lambda: len(list(tmp_path.glob("a_tiles/*.glb"))) > 3, "models")
    kill_family(process)
    assert not Path("a.json").exists()
    kept, cut, *_ = tmp_path.glob("a_tiles/*.glb")
    written_ns = kept.stat().st_mtime_ns
    cut.write_bytes(cut.read_bytes()[:-9])
    status, _, error = everstreet("export", "a.json", *FLAGS, "--seed=8")
    assert (status, "differs in seed" in error) == (2, True)
    status, _, error = everstreet("export", "a.json", *FLAGS)
    assert (status, "of 21 models are there already" in error) == (0, True)
    assert (kept.stat().st_mtime_ns, files_under(tmp_path)) == (written_ns, files_under(whole))


@pytest.mark.slow
def test_ray_writes_the_same_files(tmp_path, whole):
    with no_way_out():
        nobody = run_python(
            "-m", "game", "export", tmp_path / "a.json", *FLAGS, "--ray=127.0.0.1:9"
        )
        assert (nobody.returncode, "no Ray cluster answers" in nobody.stderr) == (1, True)
        with ray_cluster() as cluster:
            for name in ("a.json", "b.glb"):
                flags = tmp_path / name, *FLAGS, "--ray", cluster.address
                done = run_python("-m", "game", "export", *flags)
                assert done.returncode == 0, done.stderr
    model = (tmp_path / "b.glb").read_bytes()
    assert run_python("-m", "game", "export", tmp_path / "b.glb", *FLAGS).returncode == 0
    assert files_under(tmp_path) == files_under(whole) | {Path("b.glb"): model}


@pytest.mark.slow
def test_an_origin_puts_it_on_the_earth(everstreet):
    from pyproj import Transformer

    flags = "--radius=5", "--detail=far", "--origin=-33.87,151.21"
    assert everstreet("export", "a.json", *flags)[0] == 0
    matrix = np.reshape(json.loads(Path("a.json").read_text())["root"]["transform"], (4, 4))
    degrees = Transformer.from_crs("EPSG:4978", "EPSG:4979").transform
    assert degrees(*((0, 0, 50, 1) @ matrix)[:3]) == pytest.approx((-33.87, 151.21, 50))
    latitude, longitude, _ = degrees(*((100, 1000, 0, 1) @ matrix)[:3])
    assert (latitude + 33.87, longitude - 151.21) == pytest.approx((0.00902, 0.00108), rel=0.01)
