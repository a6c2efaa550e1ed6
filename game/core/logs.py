"""The lines that commands write to the terminal."""

import logging

from game.core.errors import printable


class _Formatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:  # noqa: N802 - logging's name
        return f"everstreet: {printable(record.message)}"


def start_logging(*, debug: bool) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter())
    logging.basicConfig(handlers=[handler], force=True)
    for package in ("engine", "game", "netcode"):
        logging.getLogger(package).setLevel(logging.DEBUG if debug else logging.INFO)
