"""Child processes that run this engine's own code, and asking them things under a time limit."""

import contextlib
import ctypes
import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterator
from io import BufferedReader
from pathlib import Path
from typing import IO, Any

from engine.core.signals import uninterrupted

if sys.platform == "win32":
    import msvcrt

NO_CONSOLE: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_SCRATCH_VARIABLE = "EVERSTREET_SCRATCH"
_NICENESS = 10
_STANDARD_INPUT, _MAY_SET_PRIORITY = -10, 0x200  # Windows' own numbers


@contextlib.contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A child inherits this from its first instruction. On Windows it has no console to hear."""
    with contextlib.ExitStack() as stack:
        if sys.platform != "win32":
            before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, before)
        yield


def start_python(
    *arguments: str,
    pipes: int = subprocess.DEVNULL,
    errors: int | None = subprocess.DEVNULL,
    scratch: str = "",
) -> subprocess.Popen[bytes]:
    # -P and the path make the child import this very engine, wherever the game was started.
    paths = [str(Path(__file__).parents[2]), *(str(Path(one).absolute()) for one in sys.path)]
    own = {"PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"}
    with _deaf_to_ctrl_c():
        return subprocess.Popen(
            [sys.executable, "-P", *arguments],
            env=os.environ | own | {_SCRATCH_VARIABLE: scratch},
            stdin=pipes,
            stdout=pipes,
            stderr=errors,
            creationflags=NO_CONSOLE,
        )


def lower_priority(pid: int) -> None:
    if sys.platform == "win32":
        system = ctypes.windll.kernel32
        process = ctypes.c_void_p(system.OpenProcess(_MAY_SET_PRIORITY, False, pid))
        system.SetPriorityClass(process, subprocess.BELOW_NORMAL_PRIORITY_CLASS)
        system.CloseHandle(process)
    else:
        with contextlib.suppress(OSError):  # it has ended, or is lower still
            os.setpriority(os.PRIO_PROCESS, pid, _NICENESS)


def scratch_folder() -> tempfile.TemporaryDirectory[str]:
    """Make a temporary folder. A `Child`'s is removed by its parent, if the child is killed."""
    prefix = os.environ.get(_SCRATCH_VARIABLE) or None
    return tempfile.TemporaryDirectory(prefix=prefix, ignore_cleanup_errors=True)  # files in use


def _end(process: subprocess.Popen[bytes], scratch: str) -> None:
    process.kill()
    process.wait()
    with contextlib.suppress(OSError):
        for folder in Path(tempfile.gettempdir()).glob(f"{scratch}*"):
            shutil.rmtree(folder, ignore_errors=True)


class Child:
    """A process that answers pickled requests. One thread asks; any may `kill`."""

    def __init__(self, *arguments: str) -> None:
        scratch = f"everstreet-{os.urandom(8).hex()}-"
        with uninterrupted():
            self._process = start_python(*arguments, pipes=subprocess.PIPE, scratch=scratch)
            # This also runs at exit, for a child of a thread that never gets to close it.
            self._end = weakref.finalize(self, _end, self._process, scratch)
        self._is_killed = False

    @property
    def is_alive(self) -> bool:
        return not self._is_killed and self._process.poll() is None

    def ask(self, request: object, timeout_s: float) -> Any:
        """Get the answer. After a TimeoutError or a ChildProcessError the child is gone."""
        requests, answers, is_late = self._process.stdin, self._process.stdout, threading.Event()
        assert requests and answers

        def give_up() -> None:  # pipes have no timeouts on Windows, but they break when it dies
            is_late.set()
            self.kill()

        watchdog = threading.Timer(timeout_s, give_up)
        watchdog.daemon = True
        watchdog.start()
        try:
            pickle.dump(request, requests)
            requests.flush()
            return pickle.load(answers)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError) as error:
            self.close()
            raise (TimeoutError if is_late.is_set() else ChildProcessError) from error
        finally:
            watchdog.cancel()

    def kill(self) -> None:
        self._is_killed = True  # it may take a moment to die
        self._process.kill()

    def close(self) -> None:
        self.kill()
        self._process.wait()
        self._end()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()


def pipe_to_parent() -> IO[bytes]:
    """Reserve a child's standard output for its answers. A child calls this as it starts."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to act on
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # libraries print
    return answers


def reserve_input(descriptor: int = 0) -> BufferedReader:
    """Take the standard input for one reader, and leave an empty one in its place.

    On Windows a library that looks at it as it loads, as SciPy's do, waits for any read under way.
    """
    own = os.fdopen(os.dup(descriptor), "rb")
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), descriptor)
    if sys.platform == "win32":  # `dup2` does this only in a program with a console
        handle = ctypes.c_void_p(msvcrt.get_osfhandle(descriptor))
        ctypes.windll.kernel32.SetStdHandle(_STANDARD_INPUT, handle)
    return own


def serve_parent(answer: Callable[[Any], object]) -> None:
    """Answer the parent's requests until it closes the pipe or dies."""
    answers, requests = pipe_to_parent(), reserve_input()
    with contextlib.suppress(EOFError):
        while True:
            pickle.dump(answer(pickle.load(requests)), answers)
            answers.flush()
    os._exit(0)  # some libraries hang or crash while they unload
