"""The routes of `stream`: the page, and the offer that starts a game."""

import argparse
import asyncio
import secrets
from pathlib import Path

import msgspec
from aiohttp import web
from aiohttp.typedefs import Handler

from game.services.browser.launcher import GameLauncher, LaunchRequest
from game.services.browser.messages import SdpOffer

_PAGE = Path(__file__).with_name("page")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_LARGEST_OFFER_BYTES = 64 << 10
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",  # the token is in the address
    "X-Content-Type-Options": "nosniff",
}
_NO_TOKEN = "This needs the whole link that 'everstreet stream' printed. It is new at each start."


def _text(text: str, status: int = 200, content_type: str = "text/plain") -> web.Response:
    return web.Response(text=text, status=status, content_type=content_type, headers=_HEADERS)


def _file(path: Path) -> Handler:
    async def send(_: web.Request) -> web.Response:
        return _text(path.read_text("utf-8"), content_type=_TYPES[path.suffix])

    return send


class StreamService:
    def __init__(self, options: argparse.Namespace, launcher: GameLauncher) -> None:
        self.token = secrets.token_urlsafe(16)
        self._options, self._launcher, self._is_launching = options, launcher, False
        self.application = web.Application(client_max_size=_LARGEST_OFFER_BYTES)
        router = self.application.router
        router.add_get("/", self._guarded(_file(_PAGE / "index.html")))
        router.add_get("/servers", self._guarded(self._servers))
        router.add_post("/offer", self._guarded(self._offer))
        for path in (*_PAGE.glob("*.js"), *_PAGE.glob("*.css")):
            router.add_get(f"/{path.name}", _file(path))

    def _guarded(self, handle: Handler) -> Handler:
        async def check(request: web.Request) -> web.StreamResponse:
            given = request.query.get("token", "").encode(errors="replace")
            if not secrets.compare_digest(given, self.token.encode()):
                return _text(_NO_TOKEN, 403)
            return await handle(request)

        return check

    async def _servers(self, _: web.Request) -> web.Response:
        return web.json_response(self._options.ice_server, headers=_HEADERS)

    async def _offer(self, request: web.Request) -> web.Response:
        address = request.get_extra_info("sockname", ("127.0.0.1",))[0]
        body = await request.read()
        if self._is_launching:
            return _text("Another tab is just starting the game.", 429)
        self._is_launching = True
        try:
            launch = LaunchRequest(self._options, msgspec.json.decode(body, type=SdpOffer), address)
            answer = await asyncio.to_thread(self._launcher.give, launch, str(request.remote))
        except (ValueError, RuntimeError) as error:
            return _text(f"Sorry: {error}.", 400 if isinstance(error, ValueError) else 500)
        finally:
            self._is_launching = False
        return _text(answer, content_type="application/sdp")
