"""The real models, on a video of one of the game's heads and on real people."""

import contextlib
import json
import subprocess
import sys
import time

import numpy as np
import psutil
import pytest
from PIL import Image

from engine.tracking.calibration import Calibration
from engine.tracking.features import Features
from engine.tracking.following import Follower
from engine.tracking.frames import video_frames
from engine.tracking.landmarks import Landmarker
from engine.tracking.models import MODELS_VARIABLE
from engine.tracking.tracking import Tracker, Trouble
from tests.support import ROOT, run_python, shared_path
from tools.benchmarks.cloning import real_faces

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("face_models")]

FILMING = """
import sys
from engine.face.cloning import Controls as C
from engine.face.figure import FigureFactory
from game.workshop.heads.portraits import portrait_camera
from tools.benchmarks.face_films import SIZE, film

looks = C(), C(smile=1), C(jaw=1), C(blink=1), C(turn_deg=20), C(nod_deg=12), C(tilt_deg=12)
with portrait_camera(FigureFactory().figure(100), SIZE) as camera:
    film(camera, [C()] * 20 + [one for one in looks for _ in range(10)], sys.argv[1])
"""


@pytest.fixture(scope="module")
def video(tmp_path_factory):
    path = tmp_path_factory.mktemp("film") / "head.mp4"
    done = run_python("-c", FILMING, path)
    assert done.returncode == 0, done.stderr
    return path


def wait_for(condition):
    limit_s = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < limit_s
        time.sleep(0.02)


def test_a_video_gives_each_control_with_its_sign(everstreet, video):
    status, out, _ = everstreet("head", "track", video, "--json")
    frames = json.loads(out)["frames"]
    assert (status, len(frames), set(frames[0].values())) == (0, 90, {0})
    least = {"smile": 0.5, "jaw": 0.5, "blink": 0.8, "turn_deg": 14, "nod_deg": 7, "tilt_deg": 9}
    for frame, (name, value) in zip(frames[39::10], least.items(), strict=True):
        assert frame[name] > value, name


def test_pictures_give_null_without_a_face_and_find_a_small_one(everstreet, video, tmp_path):
    frames = [Image.fromarray(one.rgb) for one in video_frames(video)]
    Image.new("RGB", (1, 1)).save(tmp_path / "none.png")
    frames[0].save(tmp_path / "rest.png")
    (far := Image.new("RGB", (1600, 1200), "grey")).paste(frames[39], (1000, 100))
    far.save(tmp_path / "far.jpg")
    out = everstreet("head", "track", "none.png", "rest.png", "far.jpg", "--json")[1]
    none, rest, smile = json.loads(out)["frames"]
    assert (none, rest["smile"], smile["smile"] > 0.4) == (None, 0, True)


def test_bad_files_are_named(everstreet, video, tmp_path):
    (tmp_path / "empty.mp4").touch()
    (tmp_path / "words.jpg").write_text("words")
    (tmp_path / "cut.mp4").write_bytes(video.read_bytes()[:3000])
    for *others, bad in (
        *([name] for name in ("missing.png", "empty.mp4", "words.jpg", "cut.mp4")),
        [video, video],
        [video, "--calibration", "words.jpg"],
        [video, "--models", "nowhere"],
    ):
        status, out, complaint = everstreet("head", "track", *others, bad)
        assert (status, out, complaint.count("\n"), str(bad) in complaint) == (2, "", 1, True)


def test_darkness_no_face_and_a_second_face_are_noticed_and_pass(video, face_models):
    one, follower = next(video_frames(video)).rgb[:, 120:360], Follower(Landmarker(face_models))
    wall = np.full_like(one, 120)

    def trouble(*halves):
        return [follower.follow(np.hstack(halves))[1] for _ in range(25)][-1]

    assert [trouble(one, wall), trouble(one, one)] == [None, Trouble.TWO_FACES]
    assert [trouble(one, wall), trouble(wall, wall)] == [None, Trouble.NO_FACE]
    assert [trouble(wall // 20, wall // 20), trouble(wall, one)] == [Trouble.DARK, None]


def test_the_child_follows_a_video_takes_a_calibration_and_its_death_is_noticed(video):
    before = set(psutil.Process().children())
    with contextlib.closing(Tracker(str(video), None)) as tracker:
        wait_for(lambda: tracker.latest().controls)
        assert len(tracker.latest().features) == len(Features._fields)
        # Any face is wider than this neutral one, and that purses the lips.
        rows = [(0, 0, 9 * (name == "mouth_width"), *[0] * 6) for name in Features._fields]
        tracker.calibrate(Calibration((0.0,) * len(rows), tuple(rows)))
        wait_for(lambda: (now := tracker.latest().controls) and now.pucker == 1)
        (child,) = set(psutil.Process().children()) - before
        child.kill()
        wait_for(lambda: tracker.latest().trouble is Trouble.STOPPED)


def test_a_missing_camera_and_missing_models_are_told(tmp_path, monkeypatch):
    with contextlib.closing(Tracker("no such camera", None)) as tracker:
        wait_for(lambda: tracker.latest().trouble is Trouble.NO_CAMERA)
    monkeypatch.setenv(MODELS_VARIABLE, str(tmp_path))
    with contextlib.closing(Tracker("no such camera", None)) as tracker:
        wait_for(lambda: tracker.latest().trouble is Trouble.NO_MODEL)


def test_the_child_ends_when_the_game_is_killed(video):
    program = (
        "import sys, time; from engine.tracking.tracking import Tracker\n"
        "tracker = Tracker(sys.argv[1], None)\n"
        "while tracker.latest().trouble and tracker.latest().trouble.name == 'STARTING':\n"
        "    time.sleep(0.02)\n"
        "print(flush=True); time.sleep(600)"
    )
    command = [sys.executable, "-c", program, video]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as game:
        game.stdout.readline()
        children = psutil.Process(game.pid).children()
        game.kill()
    (child,) = children
    with contextlib.suppress(psutil.NoSuchProcess):
        wait_for(lambda: child.status() == psutil.STATUS_ZOMBIE)


def test_real_smiles_are_seen_and_an_empty_room_has_no_face(face_models):
    figures = real_faces(Landmarker(face_models), shared_path("data/faces"))
    assert figures["smile_raised_share"] >= 0.9
    assert (figures["single_face_found_share"] >= 0.95, figures["no_face_found_share"]) == (True, 0)
