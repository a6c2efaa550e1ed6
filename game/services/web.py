"""Running a web application until it is told to stop, as `serve` and `stream` do."""

import asyncio
import errno
import ipaddress
import logging
import socket
from collections.abc import Callable

from aiohttp import web
from aiohttp.http import HttpProcessingError

from engine.core.signals import signals_calling
from netcode.transport.udp import own_addresses, shown

_IDLE_S, _LAST_REQUESTS_S, _WAKE_S = 15.0, 2.0, 0.25


def listening_socket(bind: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in bind else socket.AF_INET
    try:
        return socket.create_server((bind, port), family=family, backlog=512)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise RuntimeError(f"Port {port} is in use. Choose another with --port.") from None
        raise RuntimeError(f"Cannot listen on {shown((bind, port))}: {error.strerror}.") from None


def urls_of(listener: socket.socket) -> list[str]:
    bind, port = listener.getsockname()[:2]
    is_all = ipaddress.ip_address(bind).is_unspecified
    machines = own_addresses() if is_all and ":" not in bind else ["::1" if is_all else bind]
    return [f"http://{shown((machine, port))}" for machine in machines]


def run(
    application: web.Application, listener: socket.socket, announce: Callable[[], None]
) -> None:
    # aiohttp would log a traceback for each malformed request.
    logging.getLogger("aiohttp.server").addFilter(_is_our_fault)
    asyncio.run(_serve(application, listener, announce))


def _is_our_fault(record: logging.LogRecord) -> bool:
    return not (record.exc_info and isinstance(record.exc_info[1], HttpProcessingError))


async def _serve(
    application: web.Application, listener: socket.socket, announce: Callable[[], None]
) -> None:
    stops: list[int] = []
    runner = web.AppRunner(
        application, access_log=None, keepalive_timeout=_IDLE_S, shutdown_timeout=_LAST_REQUESTS_S
    )
    await runner.setup()
    try:
        with signals_calling(stops.append):
            await web.SockSite(runner, listener, backlog=512).start()
            announce()
            while not stops:
                await asyncio.sleep(_WAKE_S)
    finally:
        await runner.cleanup()
