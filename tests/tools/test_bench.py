"""Each scenario runs at a small size and counts rightly. Its times are not for tests."""

import functools
import importlib
import json
import shutil

import pytest

from content.finding import shipped_cities
from engine.core.folders import kernel_folder
from engine.meshing.tiles import WHOLE, TileKey
from engine.render.display import Driver
from engine.sim.position import Position
from engine.streaming.view import View
from game.core.quality import Quality
from tests.lan import no_way_out
from tests.support import ROOT, need_tool, run_python, shared_path
from tools.bench import parse_arguments
from tools.benchmarks import net, swarm
from tools.benchmarks.bots import Impairment, Network
from tools.benchmarks.ceiling import require_null_driver
from tools.benchmarks.conversation import QUESTIONS
from tools.benchmarks.harness import in_new_process
from tools.benchmarks.report import plot, print_results
from tools.benchmarks.stopwatch import Frame, lateness
from tools.benchmarks.town_maps import write_made_up_town
from tools.benchmarks.view_counter import ViewCounter

RUNS = "floor", "still", "walk", "drive", "jet", "hover"
RUN_KEYS = {
    *("fps", "frame_ms_p50", "frame_ms_p99", "frame_ms_max", "python_ms_p50", "python_ms_p99"),
    *("buildings_in_view", "triangles", "draw_calls", "frames_with_holes", "rss_mb"),
    *("late_frames_share", "late_tiles", "late_s_p50", "late_s_p99", "least_view_m"),
}
NORTHWARDS = View(Position.at(0j, 2.0), 0, 0, 0.9, 0.5)
SHORT_SIGHTED = Quality("low", (70, 100, 150), 0, 40 << 20)


def prepared(scenario, *flags, quality=None, **size):
    options = parse_arguments(["--scale=0.01", *flags])
    options.quality = quality
    run = importlib.import_module(f"tools.benchmarks.{scenario}").run
    return functools.partial(run, options, **size)


def bench(scenario, *flags, **size):
    return json.loads(json.dumps(prepared(scenario, *flags, **size)()))


@pytest.fixture
def bench_undrawn(monkeypatch):
    """Run a scenario that opens a display: in a new process, on a driver that draws nothing."""
    monkeypatch.setenv("GALLIUM_NOOP", "1")
    return lambda *arguments, **size: in_new_process(prepared(*arguments, **size))


def test_a_hole_is_a_missing_tile_ahead_and_not_one_behind(city):
    counter = ViewCounter(city, (70, 240, 1000))
    everything = {TileKey(2, i, j) for i in range(-5, 5) for j in range(-5, 5)}
    assert not counter.has_hole(NORTHWARDS, everything - {TileKey(2, 0, -3)})
    assert counter.has_hole(NORTHWARDS, everything - {TileKey(2, 0, 3)})
    assert not counter.has_hole(NORTHWARDS, everything - {TileKey(2, 0, 3)} | {TileKey(1, 1, 7)})


def test_a_wanted_tile_in_view_is_late_until_it_is_drawn(city):
    near, behind, beyond_reach = TileKey(0, 0, 0), TileKey(0, 0, -2), TileKey(0, 0, 3)
    middle, far = near.parent, near.parent.parent
    coarse = {far: WHOLE, behind.parent.parent: WHOLE, beyond_reach.parent.parent: WHOLE}
    finer = coarse | {far: WHOLE & ~(1 << middle.quadrant), middle: WHOLE}
    finest = finer | {middle: WHOLE & ~(1 << near.quadrant), near: WHOLE}
    wanted = [far, middle, near, behind, beyond_reach]
    covers = {0.0: coarse, 1.0: finer, 2.0: finer, 3.0: finest}
    frames = [Frame(at_s, NORTHWARDS, wanted, cover) for at_s, cover in covers.items()]
    counter = ViewCounter(city, (70, 240, 1000))
    late = {"late_frames_share": 0.75, "late_tiles": 2, "late_s_p50": 2.0, "late_s_p99": 2.98}
    assert lateness([frames], counter) == late
    assert lateness([frames[:3]], counter)["late_s_p50"] == 1.5  # one is never drawn
    assert not any(lateness([frames[3:]], counter).values())


def test_the_bots_network_loses_delays_and_reorders_packets():
    network, arrived = Network(), []
    network.impairment = Impairment(loss=0.2, delay_s=0.1, jitter_s=0.03)
    network.carry(range(1000), arrived.extend, 0.0)
    network.carry((), arrived.extend, 0.069)
    assert not arrived
    network.carry((), arrived.extend, 0.131)
    assert len(arrived) == 1000 - network.lost == pytest.approx(800, abs=40)
    assert arrived != sorted(arrived)


def test_the_ceiling_refuses_a_driver_that_would_draw():
    with pytest.raises(RuntimeError, match=r"needs a Mesa driver.*GeForce RTX 3060"):
        require_null_driver(Driver("GeForce RTX 3060", "4.6.0 NVIDIA 550"))


@pytest.mark.slow
def test_the_command_prints_json_with_the_machine_and_draws_a_plot(tmp_path):
    flags = "--scale=0.01", "--json", "--plot", tmp_path / "a.png"
    done = run_python(ROOT / "tools" / "bench.py", "generate", *flags)
    assert done.returncode == 0, done.stderr
    figures = json.loads(done.stdout)["generate"]
    keys = "layout_km2_s", "far_buildings_s", "near_buildings_s", "grid_baseline_buildings_s"
    assert min(figures["machine"]["cores"], *(figures[key] for key in keys)) > 0
    assert (tmp_path / "a.png").stat().st_size > 0


@pytest.mark.slow
def test_flying_reports_every_run_beside_a_floor_of_as_many_buildings(tmp_path, capsys):
    fly = bench("fly", "--scale=0.02", "--replay", quality="low", legs=2)
    assert all(set(fly[run]) == RUN_KEYS for run in RUNS)
    in_view = fly["walk"]["buildings_in_view"]
    assert fly["floor"]["buildings_in_view"] == pytest.approx(in_view, rel=0.01)
    assert (in_view > 1000, fly["size"]) == (True, "1280x720")
    assert fly["drive"]["frames_with_holes"] == fly["drive"]["late_tiles"] == 0
    assert {"Guides", "Maps", "trees", "traffic"} < set(fly["features"])
    assert not {"shadows", "Tutorial"} & set(fly["features"])
    print_results({"fly": fly})
    assert "FPS walking, at low quality" in capsys.readouterr().out
    plot({"fly": fly}, tmp_path / "a.png")
    assert (tmp_path / "a.png").stat().st_size > 0


@pytest.mark.slow
def test_the_ceiling_is_flying_on_a_driver_that_draws_nothing(tmp_path):
    ceiling = bench("ceiling", quality="low", legs=2)
    low = ceiling["low"]
    assert all(set(low[run]) == RUN_KEYS and low[run]["draw_calls"] > 10 for run in RUNS)
    assert (low["renderer"], low["quality"]) == ("NOOP", "low")
    plot({"ceiling": ceiling}, tmp_path / "a.png")
    assert (tmp_path / "a.png").stat().st_size > 0


@pytest.mark.slow
def test_understanding_counts_what_is_right_mistaken_and_accepted(tmp_path):
    rows = "phrase\tintents", "hello\tgreet", "find a park\ttake_me|find", "stop\tyes"
    rows += "qqq\tno", "thanks\t", "zzz\t"
    (tmp_path / "a.tsv").write_text("\n".join(rows))
    figures = bench("understanding", "--scale=1", path=tmp_path / "a.tsv")["examples"]
    shares = [figures[f"{name}_share"] for name in ("right", "mistaken", "unrelated_accepted")]
    assert shares == [0.5, 0.25, 0.5]


@pytest.mark.slow
def test_hearing_is_timed_on_questions_that_are_understood():
    figures = bench("hearing", texts=QUESTIONS[:3])["pocketsphinx"]
    assert set(figures) == {"wait_ms_p50", "wait_ms_max", "understood_share", "load_s", "rss_mb"}
    assert figures["understood_share"] > 0


@pytest.mark.slow
def test_memory_is_sampled_along_a_journey(bench_undrawn):
    memory = bench_undrawn("memory", quality=SHORT_SIGHTED)
    assert min(memory[f"{when}_rss_mb"] for when in ("start", "halfway", "end")) > 0


@pytest.mark.slow
def test_threads_are_measured_beside_processes():
    workers = bench("workers", places=1, radii_cm=(3000, 3000, 3000))
    pools = "one_thread", "two_threads", "two_processes"
    assert min(workers[f"{pool}_tiles_s"] for pool in pools) > 0


@pytest.mark.slow
def test_the_first_launch_compiles_what_its_home_lacks(tmp_path):
    need_tool("Xvfb")
    shutil.copytree(kernel_folder(), tmp_path, dirs_exist_ok=True)
    for folder in tmp_path.glob("*cross_boxes-*"):
        shutil.rmtree(folder)
    startup = bench("startup", repeats=1, home=str(tmp_path))
    assert any(tmp_path.glob("*cross_boxes-*/**/*.nbc"))
    assert min(startup[key] for key in ("bare_window_s", "warm_s", "cold_s")) > 0


@pytest.mark.slow
def test_a_longer_reach_has_ten_times_the_buildings_in_view(monkeypatch):
    monkeypatch.setenv("GALLIUM_NOOP", "1")
    reach = bench("reach", places=1, usual=Quality("low", (70, 120, 400), 0, 40 << 20))
    assert min(run["buildings_in_view"] for run in reach["growth"].values()) >= 10
    assert reach["far_hover"]["frames_with_holes"] == 0


@pytest.mark.slow
def test_the_soak_has_a_guide_who_talks_and_bots_who_come_and_go(bench_undrawn):
    soak = bench_undrawn("soak", quality=SHORT_SIGHTED, visit_s=2.0, duration_s=100.0)
    assert soak["bots_seen"] > 4
    assert soak["talking_share"] > 0 < min(soak["rss_mb_by_tenths"])


@pytest.mark.slow
def test_reloading_is_measured_beside_a_restart():
    need_tool("Xvfb")
    modding = in_new_process(prepared("modding", quality=SHORT_SIGHTED))
    assert min(modding[key] for key in ("rule_s", "streets_s", "mistake_s", "restart_s")) > 0
    assert {"good_mod", "zip_bomb", "path_out"} < modding["check"].keys()
    assert all(one["seconds"] > 0 < one["rss_mb"] for one in modding["check"].values())


@pytest.mark.slow
def test_the_network_is_measured_beside_its_baselines_and_on_poor_links(monkeypatch):
    need_tool("Xvfb")
    monkeypatch.setenv("GALLIUM_NOOP", "1")
    size = net.Size(crowd=32, groups=(1, 3), copies=2, settling_s=1.0, joins=1)
    size = size._replace(poor_links=("20_percent_lost",), contestants=4, modes=("tag",))
    figures = bench("net", "--scale=0.075", quality="low", size=size)
    assert (figures["players"], figures["scattered"]["players"]) == (32, 8)
    assert 0 < figures["up_bytes_s"] < figures["down_bytes_s"]
    assert figures["down_bytes_s"] < figures["unthinned"]["down_bytes_s"]
    assert max(figures["bytes_by_message"], key=figures["bytes_by_message"].get) == "PoseBatch"
    assert min(figures["host_core_share"], figures["join"]["joined_s"]) > 0
    assert figures["gathered"]["players"] == 8
    assert min(figures["scattered"][key] for key in ("host_ticks_s", "fewest_poses_heard_s")) > 0
    assert figures["lost_share"] == 0
    assert figures["modes"]["tag"]["players"] == 4
    assert {"tick_ms_without", "added_ms", "scripts_ms"} < figures["modes"]["tag"].keys()
    poor = figures["20_percent_lost"]
    assert poor["lost_share"] == pytest.approx(0.2, abs=0.05)
    assert poor["nearest_lag_ms_p50"] > 2000 * poor["delay_s"]
    assert poor["nearest_behind_cm_p99"] > poor["nearest_miss_cm_p99"] > 0


@pytest.mark.slow
def test_sharing_is_measured_with_every_upload_capped(monkeypatch):
    monkeypatch.setattr(swarm, "UPLOAD_MBIT_S", 8)
    figures = bench("swarm", clients=3, pack_bytes=1_000_000, real_pairs=[swarm.DEFAULT_PAIR])
    assert figures["saved_share"] > figures["host_only"]["saved_share"]
    assert 0 < figures["busiest_player_mbit_s"] < 1.1 * figures["player_upload_mbit_s"]
    assert 0 < figures["fairness"] <= 1
    assert figures["simulation"]["one_room"][swarm.DEFAULT_PAIR]["mean_saved_share"] > 0


@pytest.mark.slow
def test_picking_finds_the_same_point_as_panda3d_for_every_ray():
    pick = bench("pick", "--scale=1", least_triangles=300_000)
    assert min(pick["pick_ms"], pick["panda_ms"]) > 0
    assert (pick["triangles"] >= 300_000, pick["rays"], pick["same_share"]) == (True, 1000, 1)
    assert pick["hit_share"] > 0.5


@pytest.mark.slow
def test_each_shipped_pack_is_measured_beside_the_default_one(bench_undrawn):
    results = bench_undrawn("packs")
    for name in shipped_cities():
        assert 1000 < results[name]["pavement_triangles"] < results[name]["60_m_triangles"]
        assert results[name]["400_m_frame_ms"] > 0


@pytest.mark.slow
def test_the_reduction_finds_the_papers_error_and_none_of_kmeans_starts_beats_it():
    visemes = bench("visemes", triangle_count=300)
    assert min(visemes["reduce_s"], visemes["speedup"]) > 0
    assert visemes["error_mm"] == visemes["paper_error_mm"] <= visemes["kmeans_best_error_mm"]
    assert visemes["bytes_after"] < visemes["bytes_before"]


@pytest.mark.slow
def test_scanned_heads_are_aligned_beside_rigid_icp_and_rigged_like_their_own_jaw(face_models):
    shared_path("data/heads/ict")
    faces = bench("faces", "--scale=0.1")
    assert (faces["flawed_faces"], faces["teeth_on_the_right_jaw_share"]) == (0, 1)
    assert faces["align_ratio_worst"] <= 0.5
    assert faces["cloning_error_after"] < faces["cloning_error_at_rest"]
    assert faces["cloning_error_before_deg"] < faces["cloning_error_at_rest_deg"] / 2
    assert (faces["aa_likeness"] > 0.9, faces["aa_opens_mm"] > 15) == (True, True)


@pytest.mark.slow
def test_motion_is_packed_beside_the_papers_codec(bench_undrawn):
    shared_path("data/mocap")
    motion = bench_undrawn("motion", quality=SHORT_SIGHTED, timed_s=0.5)
    assert motion["ratio"] > motion["sparsed_ratio"] > motion["xz_ratio"] > 1
    assert motion["max_error_cm"] <= 1 < motion["clips"]["02_01"]["sparsed_max_error_cm"]
    assert motion["search"]["best_def_cm"] < motion["clips"]["02_01"]["sparsed_def_cm"]
    assert motion["avatars"]["in_view"] == 32
    assert motion["avatars"]["playing_emotes"] >= 8


@pytest.mark.slow
def test_the_tile_service_is_measured_beside_its_baselines():
    with no_way_out():  # which skips where the benchmark could make no such network
        serve = bench("serve")
    assert serve["walk"]["new"]["mb"] == serve["walk"]["cached"]["mb"] > 0
    speedups = serve["cached_speedup"], serve["ray_speedup"], serve["local"]["tiles"]["speedup"]
    assert min(speedups) > 0


@pytest.mark.slow
def test_streaming_is_measured_beside_the_browser_alone():
    need_tool("chromium")
    with no_way_out():
        stream = bench("stream")
    assert min(stream[key] for key in ("key_to_picture_ms", "browser_alone_ms", "mbit_s")) > 0


@pytest.mark.slow
def test_insides_are_measured_beside_a_sealed_street(monkeypatch):
    monkeypatch.setenv("GALLIUM_NOOP", "1")
    insides = bench("insides", quality="low")
    assert insides["floor"]["ms_p50"] > 0 < insides["low"]["street_over_sealed"]
    assert {"street_sealed", "street", "entering", "indoors"} < set(insides["low"])
    assert len(insides["memory"]["rss_mb_by_fifths"]) == 5


@pytest.mark.slow
def test_a_town_is_imported_held_against_its_map_and_walked(tmp_path, monkeypatch):
    monkeypatch.setenv("GALLIUM_NOOP", "1")
    write_made_up_town(path := tmp_path / "grid.osm.pbf", size=2)
    town = bench("town", f"--map={path}", quality=SHORT_SIGHTED, copies=2, legs=1, rounds=1)
    assert town["many"]["buildings"] == 2 * town["one"]["buildings"] == 32
    assert town["buildings_share"] == town["named_streets_share"] == 1
    assert min(town["walk_over_default"], town["time_growth"], town["one"]["load_s"]) > 0
