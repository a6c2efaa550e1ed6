"""Fetching a model in the background."""

import threading
from collections.abc import Callable

from game.core.language import _, from_english

Report = Callable[[float], None]  # hears the share that is done, and may raise to stop


class _StoppedError(Exception):
    """The player has stopped the download, or the game is closing."""


class ModelDownload:
    """A download calls `fetch`, `finish` and `notify` on a thread of its own."""

    def __init__(
        self,
        what: str,
        fetch: Callable[[Report], object],
        finish: Callable[[], None] = lambda: None,
        notify: Callable[[str], None] = lambda _: None,
    ) -> None:
        self._what, self._fetch, self._finish, self._notify = what, fetch, finish, notify
        self._share, self.outcome = 0.0, ""  # how the last run ended
        # Each run has its own, since one that is stopped may wait long for a silent server.
        self._is_over = threading.Event()
        self._is_over.set()
        self.is_done = False

    @property
    def caption(self) -> str:
        if self.is_running:
            return _(
                "Fetching {what}: {percent}%. Esc stops it", what=self._what, percent=self.percent
            )
        return "" if self.is_done else _("Fetch {what}", what=self._what)

    @property
    def is_running(self) -> bool:
        return not self._is_over.is_set()

    @property
    def percent(self) -> int:
        return round(100 * self._share)

    def toggle(self) -> None:
        if not self.stop() and not self.is_done:
            self.outcome = ""
            self._is_over = is_over = threading.Event()
            threading.Thread(target=self._run, args=[is_over], name="download", daemon=True).start()

    def stop(self) -> bool:
        """Return whether it was running. What has come is kept for the next time."""
        if self._is_over.is_set():
            return False
        self.close()
        self._notify(_("Stopped fetching {what}; it will go on from there", what=self._what))
        return True

    def close(self) -> None:
        self._is_over.set()

    def _run(self, is_over: threading.Event) -> None:
        def report(share: float) -> None:
            if is_over.is_set():
                raise _StoppedError
            self._share = share

        try:
            self._fetch(report)
        except (RuntimeError, ValueError, OSError, _StoppedError) as error:
            outcome = "\n".join(map(from_english, str(error).splitlines()))
        else:
            outcome, self.is_done = _("Fetched {what}", what=self._what), True
            self._finish()
        if not is_over.is_set():
            self.outcome = outcome
            is_over.set()
            self._notify(outcome)
