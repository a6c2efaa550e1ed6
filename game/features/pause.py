"""The pause menu, with what a game adds to it: where it is hosted, and things to fetch."""

from collections.abc import Callable, Sequence

from game.features.guide.downloads import offers
from game.features.guide.talk import Talk
from game.input.devices import Devices
from game.storage.settings import Settings
from game.ui.menu.pause import PauseMenu
from game.ui.menu.widgets import Action
from game.ui.overlay import Overlay

_MOST_ADDRESSES = 3


class Pause:
    def __init__(
        self,
        overlay: Overlay,
        devices: Devices,
        talk: Talk,
        settings: Settings,
        on_change: Callable[[Settings], None],
    ) -> None:
        self.addresses: Sequence[str] = ()
        self.errand: tuple[str, Action | None] = "", None  # about the host's packs
        self._downloads = offers(talk.speaker, talk.notify)
        self.menu = PauseMenu(overlay, devices, settings, on_change, self._extras)

    def close(self) -> None:
        self.menu.close()
        for download in self._downloads:
            download.close()

    def _extras(self) -> list[tuple[str, Action | None]]:
        where = " or ".join(self.addresses[:_MOST_ADDRESSES])
        hosting = where and f"You are hosting. Friends choose Join, or type {where}"
        return [
            (hosting, None),
            self.errand,
            *((one.caption, one.start) for one in self._downloads),
        ]
