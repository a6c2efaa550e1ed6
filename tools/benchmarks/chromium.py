"""Headless Chromium, as the viewer of a stream. Only inside `own_network`."""

import contextlib
import shutil
from collections.abc import Iterator

from playwright.sync_api import Browser, sync_playwright

_QUIET = ("--disable-background-networking", "--no-proxy-server", "--disable-gpu")


@contextlib.contextmanager
def chromium() -> Iterator[Browser]:
    if not (program := shutil.which("chromium")):
        raise RuntimeError("it needs Chromium: sudo apt install chromium")
    with (
        sync_playwright() as playwright,
        contextlib.closing(playwright.chromium.launch(executable_path=program, args=_QUIET)) as one,
    ):
        yield one
