"""A blocking WebSocket client, over aiohttp and an event loop of its own."""

import asyncio
import contextlib

import aiohttp

_CLOSE_TIMEOUT_S = 0.1


async def _refuse_redirect(*_: object) -> None:
    raise ConnectionError("it redirects to another address")


class WebSocket:
    """Talks only to `address`, with no proxy or redirect, so a voice goes where the player says."""

    def __init__(self, address: str, greeting: str, max_reply_bytes: int) -> None:
        self._address, self._greeting, self._max_reply_bytes = address, greeting, max_reply_bytes
        self._loop = asyncio.new_event_loop()
        self._session: aiohttp.ClientSession | None = None
        self._socket: aiohttp.ClientWebSocketResponse | None = None

    def ask(self, message: bytes | str, timeout_s: float) -> str | bytes:
        """Send a message, connecting first if need be, and return the reply or raise OSError."""
        try:
            return self._loop.run_until_complete(asyncio.wait_for(self._ask(message), timeout_s))
        except aiohttp.InvalidURL as error:
            raise ConnectionError("that is not a valid address") from error
        except aiohttp.ClientError as error:
            raise ConnectionError(error) from error

    def close(self) -> None:
        self._loop.run_until_complete(self._close())
        self._loop.close()

    async def _ask(self, message: bytes | str) -> str | bytes:
        if (socket := self._socket) is None:
            hooks = aiohttp.TraceConfig()
            hooks.on_request_redirect.append(_refuse_redirect)
            self._session = aiohttp.ClientSession(trace_configs=[hooks], trust_env=False)
            self._socket = socket = await self._session.ws_connect(
                self._address, max_msg_size=self._max_reply_bytes
            )
            await socket.send_str(self._greeting)
        await (socket.send_str(message) if isinstance(message, str) else socket.send_bytes(message))
        reply = await socket.receive()
        if reply.type is aiohttp.WSMsgType.ERROR:
            raise ConnectionError(reply.data)
        if not isinstance(reply.data, str | bytes):
            raise ConnectionError("it closed the connection")
        return reply.data

    async def _close(self) -> None:
        if self._socket is not None:
            with contextlib.suppress(OSError):
                await asyncio.wait_for(self._socket.close(), _CLOSE_TIMEOUT_S)
        if self._session is not None:
            await self._session.close()
