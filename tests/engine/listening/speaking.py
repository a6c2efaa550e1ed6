"""Labelled phrases, synthetic speech, and stand-ins for a microphone and a Vosk server."""

import contextlib
import io
import json
import subprocess
import threading
import tomllib
from pathlib import Path

import soundfile
from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

from engine.listening.sound import Converter
from tests.support import need_tool


def labelled(name):
    """Pairs of a phrase and its label, which is None for an unrelated phrase."""
    data = tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text("utf-8"))
    commands = [(text, label) for label, texts in data["commands"].items() for text in texts]
    return commands + [(text, None) for text in data["unrelated"]]


def label_of(understanding):
    return understanding and " ".join([understanding.intent, *understanding.slots.values()])


def spoken(text, voice="en-us"):
    """Samples and their rate."""
    need_tool("espeak-ng")
    command = ["espeak-ng", "-v", voice, "-s", "150", "--stdout", text]
    wav = subprocess.run(command, capture_output=True, check=True, timeout=30).stdout
    return soundfile.read(io.BytesIO(wav), dtype="float32")


def pcm_of(samples, rate):
    return Converter(rate).convert(samples, last=True)


def microphone_playing(*recordings):
    """Each press of the key hears the next recording, in blocks of 50 ms."""
    waiting = list(recordings)

    @contextlib.contextmanager
    def microphone(deliver):
        samples, rate = waiting.pop(0)
        for start in range(0, len(samples), rate // 20):
            deliver(samples[start : start + rate // 20], rate)
        yield

    return microphone


@contextlib.contextmanager
def socket_server(handle):
    """Yields its address, on loopback."""

    def handle_until_closed(connection):
        with contextlib.suppress(ConnectionClosed):
            handle(connection)

    with serve(handle_until_closed, "127.0.0.1", 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"ws://127.0.0.1:{server.socket.getsockname()[1]}"


def vosk_protocol(model):
    """The server's side of the protocol, over the real Vosk."""
    import vosk

    def handle(connection):
        settings = json.loads(connection.recv())["config"]
        grammar = json.dumps(settings["phrase_list"], ensure_ascii=False)
        recogniser = vosk.KaldiRecognizer(model, settings["sample_rate"], grammar)
        while (message := connection.recv()) != '{"eof" : 1}':
            has_paused = recogniser.AcceptWaveform(message)
            connection.send(recogniser.Result() if has_paused else recogniser.PartialResult())
        connection.send(recogniser.FinalResult())

    return handle
