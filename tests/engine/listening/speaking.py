"""Labelled phrases, synthetic speech, and stand-ins for a microphone and a Vosk server."""

import asyncio
import contextlib
import io
import json
import subprocess
import threading
import tomllib
from pathlib import Path

import soundfile
from aiohttp import web

from engine.listening.sound import Converter
from tests.support import need_tool


def labelled(name):
    """Pairs of a phrase and its label, which is None for an unrelated phrase."""
    data = tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text("utf-8"))
    commands = [(text, label) for label, texts in data["commands"].items() for text in texts]
    return commands + [(text, None) for text in data["unrelated"]]


def label_of(understanding):
    return understanding and " ".join([understanding.intent, *understanding.slots.values()])


def is_right(label, understanding):
    """A label with no kind is about the intent alone."""
    return label in (label_of(understanding), understanding and understanding.intent)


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
def web_server(respond):
    """Serve requests on loopback from another thread, and yield a WebSocket address."""
    loop, app = asyncio.new_event_loop(), web.Application()
    app.router.add_get("/", respond)
    runner = web.AppRunner(app, shutdown_timeout=0.1)
    loop.run_until_complete(runner.setup())
    loop.run_until_complete(web.TCPSite(runner, "127.0.0.1", 0).start())
    (thread := threading.Thread(target=loop.run_forever, daemon=True)).start()
    try:
        yield f"ws://127.0.0.1:{runner.addresses[0][1]}"
    finally:
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.run_until_complete(runner.cleanup())
        loop.close()


def socket_server(converse):
    """`converse` is a generator: `message = yield reply` answers, if `reply` is not None, and
    takes the next message. The server hangs up when it ends."""

    async def respond(request):
        socket, replies = web.WebSocketResponse(), converse()
        await socket.prepare(request)
        next(replies)
        with contextlib.suppress(StopIteration):
            async for message in socket:
                if (reply := replies.send(message.data)) is not None:
                    await socket.send_str(reply)
        return socket

    return web_server(respond)


def replying(*replies):
    """A conversation that takes the greeting, then gives one reply to each message."""

    def converse():
        for reply in (None, None, *replies):  # noqa: UP028  # a tuple has no `send`
            yield reply

    return converse


def vosk_protocol(model):
    """The server's side of the protocol, over the real Vosk."""
    import vosk

    def converse():
        settings = json.loads((yield))["config"]
        grammar = json.dumps(settings["phrase_list"], ensure_ascii=False)
        recogniser, reply = vosk.KaldiRecognizer(model, settings["sample_rate"], grammar), None
        while (message := (yield reply)) != '{"eof" : 1}':
            has_paused = recogniser.AcceptWaveform(message)
            reply = recogniser.Result() if has_paused else recogniser.PartialResult()
        yield recogniser.FinalResult()

    return converse
