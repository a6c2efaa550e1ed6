"""The benchmark runs and counts rightly. Its times are for people to read, not for tests."""

import json

import pytest

from content.finding import shipped_folders
from engine.meshing.tiles import TileKey
from engine.sim.position import Position
from engine.streaming.view import View
from tests.lan import no_way_out
from tests.support import ROOT, need_tool, run_python, shared_path
from tools.benchmarks.view_counter import ViewCounter

RUN_KEYS = {
    *("fps", "frame_ms_p50", "frame_ms_p99", "frame_ms_max", "python_ms_p50", "python_ms_p99"),
    *("buildings_in_view", "triangles", "frames_with_holes", "rss_mb"),
}


def bench(*arguments):
    done = run_python(ROOT / "tools" / "bench.py", *arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_a_hole_is_a_missing_tile_ahead_and_not_one_behind(city):
    counter, view = ViewCounter(city, 2, 1000), View(Position.at(0j, 2.0), 0, 0, 0.9, 0.5)
    everything = {TileKey(2, i, j) for i in range(-5, 5) for j in range(-5, 5)}
    assert not counter.has_hole(view, everything - {TileKey(2, 0, -3)})
    assert counter.has_hole(view, everything - {TileKey(2, 0, 3)})
    assert not counter.has_hole(view, everything - {TileKey(2, 0, 3)} | {TileKey(1, 1, 7)})


@pytest.mark.slow
def test_flying_reports_every_run_beside_a_floor_of_as_many_buildings(tmp_path):
    flags = "--quality=low", "--scale=0.1", "--replay", "--plot", tmp_path / "a.png"
    fly = bench("fly", *flags)["fly"]
    assert all(
        set(fly[run]) == RUN_KEYS for run in ("floor", "still", "walk", "drive", "jet", "hover")
    )
    in_view = fly["walk"]["buildings_in_view"]
    assert fly["floor"]["buildings_in_view"] == pytest.approx(in_view, rel=0.15)
    assert (in_view > 1000, fly["size"], fly["drive"]["frames_with_holes"]) == (True, "1280x720", 0)
    assert (tmp_path / "a.png").stat().st_size > 0


@pytest.mark.slow
def test_hearing_is_timed_on_questions_that_are_understood():
    figures = bench("hearing", "--scale=0.1")["hearing"]["pocketsphinx"]
    assert set(figures) == {"wait_ms_p50", "wait_ms_max", "understood_share", "load_s", "rss_mb"}
    assert figures["understood_share"] > 0


@pytest.mark.slow
def test_the_other_scenarios_report_their_figures():
    need_tool("Xvfb")
    results = bench("generate", "memory", "startup", "workers", "--scale=0.01")
    for scenario, keys in {
        "generate": "layout_km2_s far_buildings_s near_buildings_s grid_baseline_buildings_s",
        "memory": "start_rss_mb halfway_rss_mb end_rss_mb",
        "workers": "one_thread_tiles_s two_threads_tiles_s two_processes_tiles_s",
        "startup": "bare_window_s warm_s cold_s",
    }.items():
        assert all(results[scenario][key] > 0 for key in keys.split())
        assert results[scenario]["machine"]["cores"] > 0


@pytest.mark.slow
def test_a_longer_reach_has_ten_times_the_buildings_in_view():
    reach = bench("reach", "--scale=0.05")["reach"]
    assert min(run["buildings_in_view"] for run in reach["growth"].values()) >= 10
    assert reach["far_hover"]["frames_with_holes"] == 0


@pytest.mark.slow
def test_the_soak_has_a_guide_who_talks_and_bots_who_come_and_go():
    soak = bench("soak", "--scale=0.015")["soak"]
    assert soak["bots_seen"] > 4
    assert soak["talking_share"] > 0 < min(soak["rss_mb_by_tenths"])


@pytest.mark.slow
def test_reloading_is_measured_beside_a_restart():
    need_tool("Xvfb")
    modding = bench("modding", "--scale=0.1")["modding"]
    assert min(modding[key] for key in ("rule_s", "streets_s", "mistake_s", "restart_s")) > 0
    assert {"good_mod", "zip_bomb", "path_out"} < modding["check"].keys()
    assert all(one["seconds"] > 0 < one["rss_mb"] for one in modding["check"].values())


@pytest.mark.slow
def test_the_network_is_measured_beside_its_baselines():
    need_tool("Xvfb")
    net = bench("net", "--scale=0.2")["net"]
    assert (net["players"], net["scattered"]["players"]) == (64, 256)
    assert 0 < net["up_bytes_s"] < net["down_bytes_s"] < net["unthinned"]["down_bytes_s"]
    assert max(net["bytes_by_message"], key=net["bytes_by_message"].get) == "Crowd"
    assert min(net["host_core_share"], net["join"]["joined_s"]) > 0


@pytest.mark.slow
def test_picking_is_measured_beside_panda3d_on_the_same_million_triangles():
    pick = bench("pick", "--scale=0.05")["pick"]
    assert min(pick["pick_ms"], pick["panda_ms"]) > 0
    assert (pick["triangles"] >= 1_000_000, pick["same_share"] > 0.8) == (True, True)


@pytest.mark.slow
def test_each_shipped_pack_is_measured_beside_the_default_one():
    results = bench("packs", "--scale=0.01")["packs"]
    for name in shipped_folders():
        assert 1000 < results[name]["pavement_triangles"] < results[name]["60_m_triangles"]
        assert results[name]["400_m_frame_ms"] > 0


@pytest.mark.slow
def test_the_reduction_finds_the_papers_error_and_none_of_kmeans_starts_beats_it():
    visemes = bench("visemes", "--scale=0.1")["visemes"]
    assert min(visemes["reduce_s"], visemes["speedup"]) > 0
    assert visemes["error_mm"] == visemes["paper_error_mm"] <= visemes["kmeans_best_error_mm"]
    assert visemes["bytes_after"] < visemes["bytes_before"]


@pytest.mark.slow
def test_scanned_heads_are_aligned_beside_rigid_icp_and_rigged_like_their_own_jaw():
    shared_path("data/heads/ict")
    faces = bench("faces", "--scale=0.25")["faces"]
    assert (faces["flawed_faces"], faces["teeth_on_the_right_jaw_share"]) == (0, 1)
    assert faces["align_ratio_worst"] <= 0.5
    assert (faces["aa_likeness"] > 0.9, faces["aa_opens_mm"] > 15) == (True, True)


@pytest.mark.slow
def test_motion_is_packed_beside_the_papers_codec():
    shared_path("data/mocap")
    motion = bench("motion", "--scale=0.01")["motion"]
    assert motion["ratio"] > motion["sparsed_ratio"] > motion["xz_ratio"] > 1
    assert motion["max_error_cm"] <= 1 < motion["clips"]["02_01"]["sparsed_max_error_cm"]
    assert motion["search"]["best_def_cm"] < motion["clips"]["02_01"]["sparsed_def_cm"]
    assert motion["avatars"]["in_view"] == 32
    assert motion["avatars"]["playing_emotes"] >= 8


@pytest.mark.slow
def test_the_services_are_measured_beside_their_baselines():
    need_tool("chromium")
    with no_way_out():  # which skips where the benchmark could make no such network
        serve, stream = bench("serve", "stream", "--scale=0.1").values()
    assert serve["walk"]["new"]["mb"] == serve["walk"]["cached"]["mb"] > 0
    assert (
        min(serve["cached_speedup"], serve["ray_speedup"], serve["local"]["tiles"]["speedup"]) > 0
    )
    assert min(stream[key] for key in ("key_to_picture_ms", "browser_alone_ms", "mbit_s")) > 0
