"""The WebRTC connection to one tab, on a thread of its own."""

import asyncio
import contextlib
import logging
import re
import threading
import time
from collections.abc import Callable, Mapping, Sequence

import aioice.ice
import msgspec
import numpy as np
from aiortc import (
    RTCConfiguration,
    RTCDataChannel,
    RTCIceServer,
    RTCPeerConnection,
    RTCRtpSender,
    RTCSessionDescription,
)
from aiortc.codecs import vpx
from numpy.typing import NDArray

from engine.render.mixing import SoftwareMixer
from game.services.browser.devices import BrowserDevices
from game.services.browser.messages import PageUpdate
from game.services.browser.tracks import SoundTrack, VideoTrack

GONE_S = 20.0  # After this much silence, the tab counts as gone.
_BITS_A_PIXEL_S = 8.0  # at most; the browser asks for fewer if the network needs it
_WATCH_S, _PARTING_S = 0.1, 1.0
_log = logging.getLogger(__name__)


def _tune_libraries(address: str, pixels: int) -> None:
    """Patch what aioice and aiortc have no setting for. This process serves only one tab."""
    aioice.ice.get_host_addresses = lambda *_, **__: [address]  # or it would listen on every one
    vpx.MAX_BITRATE = max(round(_BITS_A_PIXEL_S * pixels), vpx.MAX_BITRATE)
    vpx.DEFAULT_BITRATE = vpx.MAX_BITRATE // 2


def _without_candidates(sdp: str, *, keeps_relayed: bool) -> str:
    """Drop candidates, whose .local names need multicast. The browser's call tells its address."""
    kind = r".* typ host" if keeps_relayed else ""
    return re.sub(rf"(?m)^a=(candidate:{kind}|end-of-candidates).*\n", "", sdp)


def _with_sound_apart(sdp: str) -> str:
    """Give sound its own stream, or a browser would delay pictures for its longer buffer."""
    parts = re.split(r"(?m)^(?=m=)", sdp)
    return "".join(
        re.sub(r"\b(msid|cname):", r"\1:sound-", part) if part.startswith("m=audio") else part
        for part in parts
    )


async def _wait_until(condition: Callable[[], object], most_s: float) -> None:
    deadline_s = time.monotonic() + most_s
    while not condition() and time.monotonic() < deadline_s:
        await asyncio.sleep(_WATCH_S)


class WebRtcLink:
    """A link's methods are for the game's thread."""

    def __init__(self, devices: BrowserDevices, mixer: SoftwareMixer) -> None:
        self._devices, self._mixer, self._pictures = devices, mixer, VideoTrack()
        self._connection: RTCPeerConnection | None = None
        self._channel: RTCDataChannel | None = None
        self._mouse = PageUpdate(mouse="free")
        self._loop = asyncio.new_event_loop()
        threading.Thread(target=self._loop.run_forever, name="link", daemon=True).start()

    def answer(
        self, sdp: str, address: str, servers: Sequence[Mapping[str, str]], pixels: int
    ) -> str:
        """Listen on `address`, and answer the offer. Raise ValueError if it is not the page's."""
        _tune_libraries(address, pixels)
        offer = _without_candidates(sdp, keeps_relayed=bool(servers))
        answering = asyncio.run_coroutine_threadsafe(self._answer(offer, servers), self._loop)
        try:
            return _with_sound_apart(answering.result())
        except Exception as error:  # aiortc's parser raises whatever it trips on
            raise ValueError(f"the offer cannot be answered: {error!r}") from error

    def show(self, pixels: NDArray[np.uint8]) -> None:
        self._loop.call_soon_threadsafe(self._pictures.put, pixels)

    def tell(self, word: PageUpdate) -> None:
        self._loop.call_soon_threadsafe(self._send, word)

    def close(self, farewell: str) -> None:
        with contextlib.suppress(TimeoutError):
            parting = asyncio.run_coroutine_threadsafe(self._part(farewell), self._loop)
            parting.result(3 * _PARTING_S)

    async def _answer(self, sdp: str, servers: Sequence[Mapping[str, str]]) -> str:
        # With no list at all, aiortc would ask a public STUN server.
        known = [RTCIceServer(**one) for one in servers]
        self._connection = connection = RTCPeerConnection(RTCConfiguration(known))
        connection.on("datachannel", self._open)
        connection.addTrack(self._pictures)
        connection.addTrack(SoundTrack(self._mixer))
        codecs = RTCRtpSender.getCapabilities("video").codecs
        connection.getTransceivers()[0].setCodecPreferences(
            [one for one in codecs if one.mimeType in ("video/VP8", "video/rtx")]
        )
        await connection.setRemoteDescription(RTCSessionDescription(sdp, "offer"))
        if connection.sctp is None:
            raise ValueError("it has no data channel")
        await connection.setLocalDescription(await connection.createAnswer())
        self._watching = asyncio.create_task(self._watch(connection))
        return str(connection.localDescription.sdp)

    def _open(self, channel: RTCDataChannel) -> None:
        self._channel = channel
        channel.on("message", self._receive)
        channel.on("close", self._devices.close)
        self._send(self._mouse)

    def _receive(self, message: str | bytes) -> None:
        try:
            self._devices.receive(message)
        except ValueError as error:
            _log.debug("the page sent what is not a report: %s", error)

    def _send(self, word: PageUpdate) -> None:
        self._mouse = word if word.mouse else self._mouse
        if self._channel and self._channel.readyState == "open":
            self._channel.send(msgspec.json.encode(word).decode())

    async def _watch(self, connection: RTCPeerConnection) -> None:
        while connection.connectionState not in ("failed", "closed"):
            if time.monotonic() - self._devices.heard_s > GONE_S:
                break
            await asyncio.sleep(_WATCH_S)
        self._devices.close()

    async def _part(self, farewell: str) -> None:
        """The page hangs up once it has read the farewell."""
        if self._connection is None:
            return
        await _wait_until(lambda: self._channel is not None, _PARTING_S)
        self._send(PageUpdate(farewell=farewell))
        await _wait_until(
            lambda: not self._channel or self._channel.readyState != "open", _PARTING_S
        )
        await self._connection.close()
