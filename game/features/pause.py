"""Pausing: on Esc, and when the window loses the focus."""

from collections.abc import Callable, Iterable

from game.core.language import _, ngettext
from game.features.base import Context, Feature, Frame
from game.ui.menu.pause import Extra, PauseMenu


class Pause(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"pause": self._open}
        # Other features add to this, to have rows of their own in the menu.
        self.extras: list[Callable[[], Iterable[Extra]]] = []
        # And to this, to have the player asked before leaving. Each gives a sentence, or "".
        self.losses: list[Callable[[], str]] = [self._others_loss]
        self.menu = PauseMenu(
            context.screen.overlay,
            context.devices,
            context.settings,
            context.use_settings,
            lambda: [row for rows in self.extras for row in rows()],
            self._leave,
            lambda: [text for loss in self.losses if (text := loss())],
        )
        self._had_focus = False
        self._after_resuming: Callable[[], object] | None = None

    def resuming(self, action: Callable[[], object]) -> Callable[[], None]:
        """Make a row's action that first closes the menu, once that has done with the frame."""
        return lambda: setattr(self, "_after_resuming", action)

    def advance(self, frame: Frame) -> None:
        if action := self._after_resuming:
            self._after_resuming = None
            self.context.screen.panels.close(self.menu)
            action()
        devices = self.context.devices
        if self._had_focus and not devices.has_focus:
            devices.held.clear()  # a key that is let go in another window would stay down here
            self._open()
        self._had_focus = devices.has_focus

    def close(self) -> None:
        self.menu.destroy()

    def _open(self) -> None:
        if self.menu not in self.context.screen.panels:
            self.menu.show()
            self.context.screen.panels.open(self.menu)

    def _leave(self, wants_menu: bool) -> None:
        self.context.is_over, self.context.wants_menu = True, wants_menu

    def _others_loss(self) -> str:
        client = self.context.client
        if not self.context.game.hosting:
            return _("The others will play on without you.") * (len(client.players) > 1)
        guests = [one.name for one in client.players.values() if one.slot != client.slot]
        if len(guests) <= 1:
            return (
                _("You are the host, so this ends the game for {name}.", name=guests[0])
                if guests
                else ""
            )
        return ngettext(
            "You are the host, so this ends the game for your {count} guest.",
            "You are the host, so this ends the game for all {count} of your guests.",
            len(guests),
        )
