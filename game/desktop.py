"""The game as a double click starts it: with no terminal, so with a log file and a message box."""

import contextlib
import ctypes
import faulthandler
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from engine.core.folders import data_folder, is_writable
from game.cli import main

_TITLE, _ERROR_ICON = "Everstreet", 0x10
_FAILURES = (1, 2)
_LINUX_BOXES = {
    "zenity": ("--error", "--no-markup", f"--title={_TITLE}", "--text"),
    "kdialog": ("--title", _TITLE, "--error"),
    "xmessage": ("-center",),
}


def _start_log() -> Path:
    """Send all output to a new log, that of C libraries too. The last run's log is kept."""
    folder = data_folder() if is_writable(data_folder()) else Path(tempfile.gettempdir())
    path = folder / "everstreet.log"
    with contextlib.suppress(OSError):  # there is none, or on Windows another game has it open
        path.replace(path.with_suffix(".old.log"))
    log = path.open("a", buffering=1, encoding="utf-8", errors="backslashreplace")
    sys.stdout = sys.stderr = log
    for descriptor in (1, 2):
        os.dup2(log.fileno(), descriptor)
    faulthandler.enable(log)
    return path


def _show_error(message: str) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, message, _TITLE, _ERROR_ICON)
    elif program := next(filter(shutil.which, _LINUX_BOXES), None):
        subprocess.run([program, *_LINUX_BOXES[program], message], check=False)


def run() -> int:
    log = _start_log()
    try:
        status = main()
    except SystemExit as stop:
        status = int(stop.code or 0)
    except Exception:  # noqa: BLE001 - or the game would vanish without a word
        sys.excepthook(*sys.exc_info())
        status = 1
    if status in _FAILURES:
        last_line = log.read_text("utf-8", "replace").strip().rpartition("\n")[2]
        _show_error(f"{_TITLE} has stopped.\n\n{last_line}\n\nIts log is {log}")
    return status


if __name__ == "__main__":
    sys.exit(run())
