"""Push-to-talk, with recordings for a microphone and the real child process."""

import contextlib
import sys
import threading
import types
from concurrent.futures import Future

import numpy as np
import psutil
import pytest

from engine.listening import child
from engine.listening.child import check_recogniser
from engine.listening.listener import MAX_WAITING_QUESTIONS, Listener
from engine.listening.microphone import check_microphone
from engine.listening.sound import ListeningError
from tests.engine.listening.speaking import (
    label_of,
    microphone_playing,
    replying,
    socket_server,
    spoken,
)
from tests.support import need_tool, run_python

pytestmark = pytest.mark.usefixtures("empty_home")
WAIT_S = 60
QUESTION = "where is the tallest building"


def recognisers():
    running = [one for one in psutil.Process().children() if one.status() != psutil.STATUS_ZOMBIE]
    return [one for one in running if child.__name__ in one.cmdline()]


def press(listener):
    listener.start()
    return listener.stop()


@pytest.fixture
def listen(phrasebook):
    """Makes a listener, and a list of what it says."""
    with contextlib.ExitStack() as stack:

        def make(*microphone, source=None):
            told = []
            listener = Listener(phrasebook, source, told.append, *microphone)
            return stack.enter_context(contextlib.closing(listener)), told

        yield make


@pytest.mark.slow
def test_questions_are_heard_by_a_child_that_starts_on_first_use(listen, phrasebook):
    listener, told = listen(microphone_playing(spoken(QUESTION), spoken("what street am I on")))
    assert recognisers() == []
    texts = [press(listener).result(WAIT_S) for _ in range(2)]
    labels = [label_of(phrasebook.understand(text)) for text in texts]
    assert (labels, told, len(recognisers())) == (["find tallest", "what_street"], [], 1)
    listener.close()
    assert (recognisers(), press(listener).result(0)) == ([], "")


def test_the_meter_follows_the_microphone_and_closing_ends_a_question(listen):
    delivered = threading.Event()

    @contextlib.contextmanager
    def microphone(deliver):
        deliver(np.full(4000, 10**-1.5), 16000)  # -30 dB
        delivered.set()
        yield

    listener, told = listen(microphone)
    listener.start()
    assert delivered.wait(WAIT_S)
    assert listener.level == pytest.approx(0.5, abs=0.01)
    text = listener.stop()
    listener.close()
    assert (listener.level, text.result(WAIT_S), told, recognisers()) == (0, "", [], [])


def test_presses_past_the_limit_are_dropped(listen):
    opened = threading.Event()
    listener, _ = listen(lambda _: contextlib.nullcontext(opened.wait(WAIT_S)))
    texts = [press(listener) for _ in range(MAX_WAITING_QUESTIONS + 1)]
    assert [text.done() for text in texts] == [False] * MAX_WAITING_QUESTIONS + [True]
    opened.set()
    assert {text.result(WAIT_S) for text in texts} == {""}


def sounddevice_with_no_device():
    def query_devices(**_):
        raise RuntimeError("Error querying device -1")

    return types.SimpleNamespace(query_devices=query_devices, PortAudioError=RuntimeError)


@pytest.mark.parametrize(
    ("module", "cause"), [(None, "libportaudio2"), (sounddevice_with_no_device(), "no microphone")]
)
def test_no_portaudio_or_microphone_is_said_once(listen, monkeypatch, module, cause):
    monkeypatch.setitem(sys.modules, "sounddevice", module)
    listener, told = listen()
    assert [press(listener).result(WAIT_S) for _ in range(3)] == [""] * 3
    assert ([cause in message for message in told], recognisers()) == ([True], [])
    with pytest.raises(ListeningError, match=cause):
        check_microphone()


@pytest.mark.slow
def test_a_muted_microphone_is_said_once(listen):
    listener, told = listen(microphone_playing(*[(np.zeros(32000), 16000)] * 2))
    assert [press(listener).result(WAIT_S) for _ in range(2)] == [""] * 2
    assert ["silent" in message for message in told] == [True]


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["no such folder", "the Vosk server failed"])
def test_pocketsphinx_takes_over_from_a_source_that_fails(listen, phrasebook, tmp_path, fault):
    with socket_server(replying()) as address:
        source = address if "server" in fault else str(tmp_path / "absent")
        listener, told = listen(microphone_playing(*[spoken(QUESTION)] * 2), source=source)
        texts = [press(listener).result(WAIT_S) for _ in range(2)]
    assert [label_of(phrasebook.understand(text)) for text in texts] == ["find tallest"] * 2
    assert [fault in message for message in told] == [True]


@pytest.mark.slow
@pytest.mark.parametrize("fault", [psutil.Process.kill, psutil.Process.suspend])
def test_a_child_that_dies_or_hangs_is_replaced(listen, monkeypatch, fault):
    monkeypatch.setattr(child, "REPLY_TIMEOUT_S", 3)
    listener, told = listen(microphone_playing(*[spoken(QUESTION)] * 3))
    first = press(listener).result(WAIT_S)
    fault(*recognisers())
    assert first
    assert [press(listener).result(WAIT_S) for _ in range(2)] == ["", first]
    assert ["stopped answering" in message for message in told] == [True]


@pytest.mark.slow
def test_the_doctor_tries_the_recogniser(phrasebook, tmp_path):
    assert check_recogniser(phrasebook) == "PocketSphinx"
    with pytest.raises(ListeningError, match="not a Vosk model"):
        check_recogniser(phrasebook, str(tmp_path))
    assert recognisers() == []


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs ALSA")
def test_portaudio_delivers_what_an_alsa_device_hears(tmp_path):
    tone = np.sin(np.arange(48_000) / 10).astype("<f4") * 10**-1.5 * 2**0.5  # -30 dB
    tone.tofile(tmp_path / "tone.raw")
    (tmp_path / "alsa.conf").write_text(
        f'pcm.default {{ type file; slave.pcm {{ type null }}; file "/dev/null"; '
        f'infile "{tmp_path}/tone.raw" }}'
    )
    program = """
import queue
from engine.listening.microphone import system_microphone
from engine.listening.sound import loudness
blocks = queue.SimpleQueue()
with system_microphone(lambda samples, rate: blocks.qsize() or blocks.put(samples)):
    while blocks.empty():
        pass
print(loudness(blocks.get()))
"""
    done = run_python("-c", program, timeout_s=WAIT_S, ALSA_CONFIG_PATH=tmp_path / "alsa.conf")
    if "PortAudio cannot be loaded" in done.stderr:
        need_tool("libportaudio2")
    assert float(done.stdout or "nan") == pytest.approx(0.5, abs=0.01), done.stderr


@pytest.mark.slow
def test_a_name_is_heard_once_it_is_expected(listen):
    said = spoken("take me to Walnut Compass")
    listener, told = listen(microphone_playing(said, said))
    unexpected, names = press(listener).result(WAIT_S), Future()
    names.set_result(["Walnut Compass", "Badger Table"])
    listener.start(names)
    assert "walnut compass" in listener.stop().result(WAIT_S)
    assert ("walnut" in unexpected, told) == (False, [])
