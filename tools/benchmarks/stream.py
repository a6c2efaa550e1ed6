"""The time from a key in the browser to its effect on the screen, and what such a player costs."""

import argparse
import contextlib
import functools
import random
import shutil
import statistics
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright

from tools.benchmarks.dedicated import spare_home
from tools.benchmarks.isolation import own_network
from tools.benchmarks.report import Figures, note
from tools.benchmarks.services import Service, running, wait_for

_QUIET = ("--disable-background-networking", "--no-proxy-server", "--disable-gpu")
_WIDTH, _HEIGHT = 640, 360
_PRESSES, _STROLL_S, _SETTLING_MS = 40, 20, 5000
# H shows or hides the help card, which darkens the picture's middle. For the baseline, a canvas in
# the page turns dark by itself, and is played by a second video with no network between.
_WATCH = """(isLocal) => {
  const probe = new OffscreenCanvas(8, 8).getContext("2d", { willReadFrequently: true });
  let video = document.getElementById("picture");
  if (isLocal) {
    const canvas = Object.assign(document.createElement("canvas"), { width: 640, height: 360 });
    const pen = canvas.getContext("2d");
    let isDark = false;
    const paint = () => {
      pen.fillStyle = isDark ? "black" : "white";
      pen.fillRect(0, 0, 640, 360);
    };
    addEventListener("keydown", () => paint((isDark = !isDark)));
    setInterval(paint, 33);
    video.srcObject = canvas.captureStream();
    video.play();
  }
  let pressed = null, before = 0, last = 0;
  window.delays = [];
  addEventListener("keydown", (event) => {
    if (event.code === "KeyH") [pressed, before] = [event.timeStamp, last];
  });
  function look(_, { expectedDisplayTime, width, height }) {
    probe.drawImage(video, width / 4, height / 4, width / 2, height / 2, 0, 0, 8, 8);
    last = probe.getImageData(0, 0, 8, 8).data.reduce((sum, value) => sum + value) / 256;
    if (pressed !== null && Math.abs(last - before) > 25) {
      // A late callback is told of an earlier frame than it reads, even one from before the key.
      delays.push(Math.max(expectedDisplayTime, performance.now()) - pressed);
      pressed = null;
    }
    video.requestVideoFrameCallback(look);
  }
  video.requestVideoFrameCallback(look);
}"""
_KEEP_CONNECTION = """window.RTCPeerConnection = class extends RTCPeerConnection {
  constructor(...settings) { super(...settings); window.connection = this; }
}"""
_RECEIVED = """async () => Object.fromEntries([...(await connection.getStats()).values()]
  .filter((one) => one.type === "inbound-rtp").map((one) => [one.kind, one]))"""


@contextlib.contextmanager
def chromium() -> Iterator[Browser]:
    """Start headless Chromium, only inside `own_network`."""
    if not (program := shutil.which("chromium")):
        raise RuntimeError("it needs Chromium: sudo apt install chromium")
    with (
        sync_playwright() as playwright,
        contextlib.closing(playwright.chromium.launch(executable_path=program, args=_QUIET)) as one,
    ):
        yield one


def expose_connection(page: Page) -> None:
    """Call this before the page is loaded, so that `received` can read its connection."""
    page.add_init_script(_KEEP_CONNECTION)


def received(page: Page) -> Any:
    """Return the browser's statistics of "video" and "audio"."""
    return page.evaluate(_RECEIVED)


def _delays_ms(page: Page, presses: int, *, is_local: bool) -> list[float]:
    page.evaluate(_WATCH, is_local)
    pauses = random.Random(0)
    for count in range(presses):
        sideways = "ad"[count % 2]  # so that the whole picture is moving
        if not is_local:
            page.keyboard.down(sideways)
        page.wait_for_timeout(pauses.uniform(300, 400))
        page.keyboard.press("h")
        page.wait_for_timeout(300)  # since asking would get in its way
        wait_for(functools.partial(page.evaluate, f"delays.length > {count}"), "the help card", 30)
        page.keyboard.up(sideways)
    return list(page.evaluate("delays"))


def _cost(page: Page, service: Service, seconds: float) -> Figures:
    """Measure the cost of a player who walks to and fro."""
    before, cpu_s, start_s = received(page), service.cpu_s(), time.monotonic()
    for key in "ws":
        page.keyboard.down(key)
        page.wait_for_timeout(500 * seconds)
        page.keyboard.up(key)
    after, cpu_s, seconds = received(page), service.cpu_s() - cpu_s, time.monotonic() - start_s

    def per_s(kind: str, key: str) -> float:
        return float(after[kind][key] - before[kind][key]) / seconds

    size = sum(
        per_s(kind, key) for kind in after for key in ("bytesReceived", "headerBytesReceived")
    )
    return {
        "frames_s": round(per_s("video", "framesDecoded"), 1),
        "mbit_s": round(8 * size / 1e6, 2),
        "cores": round(cpu_s / seconds, 2),
        "rss_mb": round(service.memory_mb()),
    }


def run(options: argparse.Namespace) -> Figures:
    note("stream")
    presses = 2 * max(round(_PRESSES * options.scale / 2), 2)
    flags = [f"--seed={options.seed}", f"--quality={options.quality or 'low'}", "--time=13:00"]
    with (
        spare_home() as home,
        own_network(),
        running("stream", *flags, "--no-announce", "--debug", environment=home) as service,
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": _WIDTH, "height": _HEIGHT})
        expose_connection(page)
        start_s = time.monotonic()
        page.goto(service.url)
        service.wait_for_line("first frame")
        start_s = time.monotonic() - start_s
        page.wait_for_timeout(_SETTLING_MS)
        delays_ms = _delays_ms(page, presses, is_local=False)
        cost = _cost(page, service, max(_STROLL_S * options.scale, 2))
        page.close()
        service.wait_for_line("has left")
        page = browser.new_page(viewport={"width": _WIDTH, "height": _HEIGHT})
        page.set_content('<video id="picture" muted></video>')
        local_ms = _delays_ms(page, presses, is_local=True)
    return {
        "size": f"{_WIDTH}x{_HEIGHT}",
        "key_to_picture_ms": round(statistics.median(delays_ms), 1),
        "key_to_picture_p95_ms": round(float(np.percentile(delays_ms, 95)), 1),
        "browser_alone_ms": round(statistics.median(local_ms), 1),
        "start_s": round(start_s, 1),
        **cost,
    }
