"""The system's voice on Windows: pyttsx3's own driver, over a stand-in for SAPI."""

import sys
from types import SimpleNamespace
from unittest.mock import MagicMock

import numpy as np
import pytest
import soundfile

from engine.speech.engines.system import Engine


@pytest.fixture
def sapi(monkeypatch):
    """Like SAPI, it writes the whole file before `Speak` returns."""
    voice, stream, com = MagicMock(), MagicMock(), MagicMock()
    voice.GetVoices.return_value = [voice.Voice]
    voice.Speak.side_effect = lambda _: soundfile.write(
        stream.Open.call_args.args[0], np.sin(np.arange(22_050) / 9) / 2, 22_050
    )
    com.client.CreateObject = {"SAPI.SPVoice": voice, "SAPI.SPFileStream": stream}.get
    fakes = {"comtypes": com, "comtypes.client": com.client, "comtypes.gen": com.gen}
    for name, module in (fakes | {"pythoncom": MagicMock()}).items():
        monkeypatch.setitem(sys.modules, name, module)
    monkeypatch.setattr("pyttsx3.engine.default_engine_by_sys_platform", lambda: "sapi5")
    monkeypatch.setattr("pyttsx3._activeEngines", {})
    monkeypatch.setattr("engine.speech.engines.system._LONGEST_WAIT_S", 0)
    yield SimpleNamespace(voice=voice, stream=stream)
    del sys.modules["pyttsx3.drivers.sapi5"]


def test_a_line_is_taken_though_no_event_says_that_it_is_finished(sapi, tmp_path):
    samples, rate_hz = Engine()("Hello.", tmp_path / "line.wav")
    assert (len(samples) / rate_hz, samples.std() > 5000) == (1.0, True)
    sapi.voice.Speak.assert_called_once_with("Hello.")


def test_an_error_of_the_driver_is_told(sapi, tmp_path):
    sapi.stream.Open.side_effect = OSError("no voice is installed")
    with pytest.raises(RuntimeError, match="no voice is installed"):
        Engine()("Hello.", tmp_path / "line.wav")
