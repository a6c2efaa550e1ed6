"""The lines that commands write to the terminal."""

import logging
from collections import deque

from game.core.errors import printable

_latest = deque[str](maxlen=50)


class _Formatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:  # noqa: N802 - logging's name
        _latest.append(line := f"everstreet: {printable(record.message)}")
        return line


def latest_lines() -> list[str]:
    return list(_latest)


def start_logging(*, debug: bool) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter())
    logging.basicConfig(handlers=[handler], force=True)
    for package in ("engine", "game", "netcode"):
        logging.getLogger(package).setLevel(logging.DEBUG if debug else logging.INFO)
