"""A recogniser in a process of its own, so that its GIL, memory and crashes are not the game's."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from pathlib import Path

from engine.listening.intents import Phrasebook
from engine.listening.recognise import finish_question, open_recogniser
from engine.listening.sound import ListeningError

LOAD_TIMEOUT_S = 120.0  # the largest Vosk models are gigabytes
REPLY_TIMEOUT_S = 15.0


class ChildRecogniser:
    """For one thread, but any thread may close it. After a ListeningError it is closed."""

    def __init__(self) -> None:
        # -P and the path make the child import this very engine, wherever the game was started.
        paths = [str(Path(__file__).parents[2]), *filter(None, sys.path)]
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
        except OSError as error:
            raise ListeningError(f"the recogniser cannot be started: {error}") from error

    def load(self, phrasebook: Phrasebook, source: str) -> None:
        self._ask((phrasebook, source), LOAD_TIMEOUT_S)

    def feed(self, pcm: bytes) -> None:
        self._ask(pcm, REPLY_TIMEOUT_S)

    def finish(self) -> str:
        """Only words that are understood."""
        return self._ask(None, REPLY_TIMEOUT_S)

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()

    def _ask(self, request: object, timeout_s: float) -> str:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests
        assert replies
        # Pipes have no timeouts on Windows, but they all break when the child dies.
        watchdog = threading.Timer(timeout_s, self._process.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            pickle.dump(request, requests)
            requests.flush()
            reply = pickle.load(replies)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            reply = ListeningError("the recogniser has stopped answering")
        finally:
            watchdog.cancel()
        if isinstance(reply, ListeningError):
            self.close()
            raise reply
        return str(reply)


def _serve() -> None:
    """Runs until the game closes the pipe, which it also does by dying."""
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # libraries print

    def reply(answer: str | ListeningError) -> None:
        pickle.dump(answer, replies)
        replies.flush()

    try:
        phrasebook, source = pickle.load(sys.stdin.buffer)
        recogniser = open_recogniser(phrasebook, source)
        reply("")
        while True:
            pcm = pickle.load(sys.stdin.buffer)
            if pcm is None:
                reply(finish_question(recogniser, phrasebook))
            else:
                recogniser.feed(pcm)
                reply("")
    except ListeningError as error:
        reply(error)
    except EOFError:
        pass


if __name__ == "__main__":
    _serve()
