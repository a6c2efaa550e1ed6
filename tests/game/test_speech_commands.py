"""`say` and `lipsync`."""

import json
import re

import pytest
import soundfile

from engine.core.folders import HOME_VARIABLE
from engine.speech import fetch
from game.cli import main
from tests.support import ROOT, run_python


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "home"))


@pytest.mark.slow
def test_what_say_writes_lipsync_reads(tmp_path):
    text = "Bobby moved. Five blue boats!"
    assert main(["say", text, "--out", "É a.WAV", "--cues", "said.json"]) == 0
    assert main(["lipsync", "É a.WAV", "--text", text, "--cues", "heard.json"]) == 0
    duration_s = soundfile.info("É a.WAV").duration
    for name in ("said.json", "heard.json"):
        written = json.loads((tmp_path / name).read_text())
        assert written["duration_s"] == written["cues"][-1]["end_s"] == pytest.approx(duration_s)
        assert list(written["cues"][0]) == ["start_s", "end_s", "viseme", "phoneme"]
        assert (
            "".join(cue["phoneme"] for cue in written["cues"] if cue["viseme"] == "PP") == "bbmbb"
        )
    assert main(["lipsync", "É a.WAV", "--cues", "heard.tsv"]) == 0
    rhubarb = (tmp_path / "heard.tsv").read_text()
    assert re.fullmatch(rf"(\d+\.\d\d\t[A-HX]\n){{6,}}{duration_s:.2f}\tX\n", rhubarb)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["say"], "TEXT is missing"),
        (["say", " 😀 ", "--out", "a.wav"], "TEXT: there are no words"),
        (["say", "a" * 10_001, "--out", "a.wav"], "limit of 10,000 characters"),
        (["say", "Hi", "--out", "a.mp3"], "a.mp3: the name should end in .wav"),
        (["say", "Hi", "--out", "a.wav", "--cues", "no/a.json"], "there is no folder no"),
        (["say", "Hi", "--out", "a.wav", "--voice", "siri"], "--voice siri: the voices are"),
        (["say", "Hi", "--out", "a.wav", "--voice", "espeak:../x"], "has no voice '../x'"),
        (["lipsync", "lost.wav", "--cues", "a.json"], "lost.wav: cannot be read"),
        (["lipsync", ".", "--cues", "a.json"], ".: cannot be read"),
        (["lipsync", __file__, "--cues", "a.json"], "not a sound file"),
        (["lipsync", "lost.wav", "--cues", "a.xml"], "should end in .json or .tsv"),
    ],
)
def test_bad_input_gets_one_message_and_no_file(arguments, cause, capsys, tmp_path):
    status, lines = main(arguments), capsys.readouterr().err.splitlines()
    assert (status, len(lines), list(tmp_path.glob("a.*"))) == (2, 1, [])
    assert cause in lines[0]


def test_a_voice_asked_for_by_name_has_no_stand_in(capsys):
    assert main(["say", "Hi", "--voice", "piper", "--out", "a.wav"]) == 1
    advice = "say --fetch" if fetch.can_fetch_natural_voice() else "pip install"
    assert advice in capsys.readouterr().err


@pytest.mark.slow
def test_say_plays_aloud_or_says_why_not():
    assert run_python("-m", "game", "say", "Hi.", ALSOFT_DRIVERS="null").returncode == 0
    done = run_python("-m", "game", "say", "Hi.", ALSOFT_DRIVERS="none")
    assert (done.returncode, done.stderr.count("\n"), "--out" in done.stderr) == (1, 1, True)


@pytest.mark.slow
def test_the_benchmark_measures_each_voice_or_says_why_not():
    bench = ROOT / "tools" / "bench.py"
    done = run_python(bench, "speech", "--scale=0.01", "--json", ALSOFT_DRIVERS="null")
    figures = json.loads(done.stdout)["speech"]
    assert min(figures["espeak"]["first_sound_ms_p50"], figures["weights_us"]) > 0
    assert list(figures["piper"]) == ["unavailable"]
