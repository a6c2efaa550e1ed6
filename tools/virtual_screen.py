"""A private X server, for running the real window on a machine with no screen."""

import contextlib
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator


@contextlib.contextmanager
def virtual_screen() -> Iterator[dict[str, str]]:
    """Start Xvfb on a free display, and give the environment that reaches it."""
    if not shutil.which("Xvfb"):
        raise RuntimeError("there is no display, and Xvfb is not installed")
    command = [
        "Xvfb",
        "-displayfd",
        "1",
        "-screen",
        "0",
        "1920x1080x24",
        "-nolisten",
        "tcp",
        "-noreset",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            if not number:
                raise RuntimeError("Xvfb did not start")
            yield {"DISPLAY": f":{number}"}
        finally:
            server.terminate()


def any_screen() -> contextlib.AbstractContextManager[dict[str, str]]:
    """Give the environment of the real screen if there is one, or else of a virtual one."""
    has_screen = sys.platform in ("win32", "darwin") or os.environ.get("DISPLAY")
    return contextlib.nullcontext({}) if has_screen else virtual_screen()
