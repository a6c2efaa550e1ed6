"""The menu that Esc brings up in a game."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

from game.core.language import _
from game.input.devices import Devices
from game.input.keys import key_name
from game.input.snapshot import Input
from game.storage.settings import Settings
from game.ui.menu.column import Column
from game.ui.menu.editor import Editor
from game.ui.menu.face_page import FacePage
from game.ui.menu.keys_page import KeysPage
from game.ui.menu.lines import width_of
from game.ui.menu.page import Contents, Line, in_pairs
from game.ui.menu.settings_page import SettingsPage
from game.ui.menu.style import PAD, SMALL
from game.ui.menu.widgets import WIDTH, Action, Button, Item, LongButton, paragraph, space
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import WHITE

Answer = Literal["resume", "leave", "quit"]
# A caption and what it does. With no caption it is hidden, and with no action it only informs.
Extra = tuple[str, Action | None]
_ITEM_HEIGHT, _SHORT_HEIGHT = 36.0, 34.0


class PauseMenu(Panel):
    pauses = True

    def __init__(
        self,
        overlay: Overlay,
        devices: Devices,
        settings: Settings,
        on_change: Callable[[Settings], None],
        extras: Callable[[], Sequence[Extra]],
        leave: Callable[[bool], None],
        losses: Callable[[], Sequence[str]] = list,
    ) -> None:
        """Make the menu, hidden.

        `leave` is told whether to go on to the main menu. If there are `losses`, which are
        sentences on what leaving would end, the player is asked first.
        """
        self._losses = losses
        self._devices, self._extras, self._leave = devices, extras, leave
        # Each stops some work, and says if there was any. Esc does that before it resumes.
        self.stoppers: list[Callable[[], bool]] = []
        # Each gives a caption, an action and a key's name, for a large row after Resume.
        self.items: list[Callable[[], tuple[str, Action, str]]] = []
        self._is_shown = False
        self._answer: Answer | None = None
        self._quit_key = ""
        self._column = Column(overlay, devices, self._first_page, is_titled_large=False)
        self.root = self._column.anchor
        self._editor = Editor(settings, self._column.tell, on_change)

    @property
    def settings(self) -> Settings:
        return self._editor.settings

    def takes(self, _key: str) -> bool:
        return self._column.wants_keys

    def show(self) -> None:
        self._is_shown = True
        self._quit_key = key_name("q", self._devices.key_labels())
        self._column.start_again()
        self._column.draw()

    def open(self, page: Callable[[], Contents]) -> None:
        """Show a feature's own page."""
        self._column.open(page)

    def back(self) -> None:
        self._column.back()

    def handle(self, given: Input) -> bool:
        column, self._answer = self._column, None
        was_on_first_page = column.is_on_first_page
        pressed = column.handle(given.pressed, given.elapsed_s, lambda: self._answer)
        if was_on_first_page and column.is_on_first_page and not self._answer:
            if "q" in pressed:
                self._ask_before("quit")
            elif "escape" in pressed:
                self._answer = None if sum(stop() for stop in self.stoppers) else "resume"
            elif "mouse1" in pressed and column.is_pointer_outside:
                self._answer = "resume"
        if self._answer or not column.is_adjusting:
            self._editor.save()
        column.draw()
        answer: Answer | None = self._answer
        if answer and answer != "resume":
            self._leave(answer == "leave")
        return answer != "resume"

    def close(self) -> None:
        self._is_shown = False
        self._editor.save()
        self._column.clear()

    def destroy(self) -> None:
        self._editor.save()
        self._column.close()

    def _choose(self, answer: Answer) -> None:
        self._answer = answer

    def _ask_before(self, answer: Answer) -> None:
        if not (losses := self._losses()):
            self._choose(answer)
            return
        stay = Button(_("Stay"), self._column.back, is_primary=True)
        go = Button(_("Quit") if answer == "quit" else _("Leave"), partial(self._choose, answer))
        body: list[Line] = [*paragraph(" ".join(losses), WHITE), space(), (stay, go)]
        title = _("Quit the game?") if answer == "quit" else _("Leave the game?")
        self._column.open(lambda: Contents(title, body))

    def _first_page(self) -> Contents:
        items: list[tuple[str, Action, str]] = [
            (_("Resume"), partial(self._choose, "resume"), _("Esc")),
            *(item() for item in self.items),
            (_("Settings"), self._open_settings, ""),
            (_("Controls"), self._open_controls, ""),
            (_("Your face"), self._open_face, ""),
            (_("Main menu"), partial(self._ask_before, "leave"), ""),
            (_("Quit"), partial(self._ask_before, "quit"), self._quit_key),
        ]
        rows = [Item(*one, key=index, height=_ITEM_HEIGHT) for index, one in enumerate(items)]
        return Contents(_("Paused"), [*rows, space(0), *self._extra_lines()])

    def _extra_lines(self) -> list[Line]:
        """Buttons with short captions go side by side, below any others."""
        short: list[Button] = []
        long: list[Line] = []
        for index, (caption, action) in enumerate(self._extras() if self._is_shown else ()):
            key = "extra", index
            if caption and action and width_of(caption, SMALL) < WIDTH / 2 - PAD:
                short.append(Button(caption, action, key=key, height=_SHORT_HEIGHT))
            elif caption and action:
                long.append(LongButton(caption, action, key=key))
            elif caption:
                long += [*paragraph(caption, indent=PAD + 4), space(0)]
        return [*long, *in_pairs(short)]

    def _open_face(self) -> None:
        self._column.open(FacePage(self._column, self._editor))

    def _open_settings(self) -> None:
        self._column.open(SettingsPage(self._column, self._editor, self._devices, in_game=True))

    def _open_controls(self) -> None:
        self._column.open(KeysPage(_("Controls"), self._column, self._editor, self._devices))
