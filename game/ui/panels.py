"""Panels, and the stack that decides which of them has the keys and the pointer."""

from panda3d.core import NodePath

from game.input.clicks import DoubleClicks
from game.input.devices import Devices
from game.input.snapshot import Input
from game.ui.overlay import Layer, Overlay


class Panel:
    """Something that takes the keys while it is on top: a line to type in, a list, a map."""

    root: NodePath  # an anchor of the overlay
    needs_pointer = True
    covers_view = True
    has_board = False  # It is a menu's column, with a board in the rest of the window.
    pauses = False  # the game stands still, and the panel decides for itself what Esc does

    def handle(self, given: Input) -> bool:
        """Act on one frame's input, and say whether the panel stays open."""
        raise NotImplementedError

    def takes(self, key: str, /) -> bool:
        """Say whether a key is withheld even from the actions that work everywhere."""
        return len(key) == 1

    def step_back(self) -> bool:
        """Use Esc to leave a part of the panel, and say so. Otherwise Esc closes it."""
        return False

    def close(self) -> None:
        self.root.detach_node()


class PanelStack:
    def __init__(self, overlay: Overlay, devices: Devices) -> None:
        self._overlay, self._devices = overlay, devices
        self._panels: list[Panel] = []
        self._has_pointer, self._clicks = False, DoubleClicks()
        devices.capture_mouse(captured=True)

    def __contains__(self, panel: object) -> bool:
        return panel in self._panels

    @property
    def top(self) -> Panel | None:
        return self._panels[-1] if self._panels else None

    @property
    def pauses(self) -> bool:
        return any(panel.pauses for panel in self._panels)

    @property
    def has_board(self) -> bool:
        return any(panel.has_board for panel in self._panels)

    @property
    def covers_view(self) -> bool:
        return any(panel.covers_view for panel in self._panels)

    def open(self, panel: Panel) -> None:
        """Put a panel on top. A pause closes the others, all but a half-typed line."""
        others, self._panels = self._panels, [*self._panels, panel]
        self._clicks = DoubleClicks()
        self._overlay.set_layer(panel.root, Layer.PANELS + len(others))
        for other in others:
            if panel.pauses and other.needs_pointer:
                self.close(other)
        self._hand_over_pointer()

    def close(self, panel: Panel) -> None:
        if panel in self._panels:
            self._panels.remove(panel)
            self._overlay.set_layer(panel.root, Layer.CARDS)  # for one that shows when closed too
            panel.close()
            self._hand_over_pointer()

    def handle(self, given: Input) -> None:
        """Give the input to the top panel. Esc closes it."""
        if panel := self.top:
            given = given if panel.pauses else self._without_second_clicks(given)
            is_dismissed = "escape" in given.pressed and not panel.pauses
            typed = given.typed.partition("\x1b")[0]
            is_open = panel.handle(given._replace(typed=typed))
            if not is_open or (is_dismissed and not panel.step_back()):
                self.close(panel)

    def _without_second_clicks(self, given: Input) -> Input:
        """A double click counts once: its first click may have put another button there."""
        is_clicked = "mouse1" in given.pressed
        if self._clicks.is_second(given.pointer, given.elapsed_s, is_clicked=is_clicked):
            return given._replace(pressed=[key for key in given.pressed if key != "mouse1"])
        return given

    def _hand_over_pointer(self) -> None:
        devices, is_needed = self._devices, bool(self.top and self.top.needs_pointer)
        if is_needed != self._has_pointer:
            self._has_pointer, held = is_needed, set(devices.held)
            devices.capture_mouse(captured=not is_needed)
            if devices.has_focus:
                devices.held |= held  # or the repeats of a held key would count as presses
