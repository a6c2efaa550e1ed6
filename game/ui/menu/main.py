"""The first thing that a player sees."""

from collections.abc import Callable, Sequence
from functools import partial

from game.core.language import _, from_english
from game.input.devices import Devices
from game.storage.settings import Settings, login_name
from game.ui.camera_sign import CameraSign
from game.ui.menu.calibration_page import CalibrationPage
from game.ui.menu.camera_page import CameraPage
from game.ui.menu.choices import Choice, Play, Quit, Sources
from game.ui.menu.column import Column
from game.ui.menu.editor import Editor
from game.ui.menu.face_page import FacePage
from game.ui.menu.join_pages import GamesPage, JoinForm
from game.ui.menu.name_page import NamePage
from game.ui.menu.page import Contents, Line
from game.ui.menu.settings_page import SettingsPage
from game.ui.menu.widgets import Button, Item, paragraph, space
from game.ui.menu.world_pages import HostPage, NewWorldPage, worlds_page
from game.ui.overlay import Overlay
from game.ui.shapes import WHITE


class MainMenu:
    def __init__(
        self,
        overlay: Overlay,
        devices: Devices,
        settings: Settings,
        sources: Sources,
        message: str = "",
    ) -> None:
        self._devices, self._sources = devices, sources
        self._worlds = sources.worlds()
        self._choice: Choice | None = None
        self._has_chosen = False
        self._column = Column(overlay, devices, self._first_page)
        self._editor = Editor(settings, self._column.tell)
        webcam = devices.webcam
        self._sign = CameraSign(overlay, webcam, self._tell_of_camera) if webcam else None
        self._remembered = sources.player_file.remembered
        if not self._worlds:
            self._with_name(lambda: None)
        self._column.tell(message)

    @property
    def settings(self) -> Settings:
        return self._editor.settings

    @property
    def backdrop(self) -> tuple[str, ...]:
        return self._column.backdrop

    def tell(self, notice: str) -> None:
        self._column.tell(notice)

    def frame(self, pressed: Sequence[str], elapsed_s: float) -> Choice | None:
        """The menu stays on its page after a choice, in case that fails."""
        self._choice = None
        if self._sign:
            self._sign.advance(elapsed_s, self.settings)
        self._column.handle(pressed, elapsed_s, lambda: self._choice)
        if self._sign and self._choice:  # the loading screen has no sign
            self._sign.stop()
        if self._choice or not self._column.is_adjusting:
            self._editor.save()
        self._column.draw()
        return self._choice

    def show_error(self, message: str, retry: Choice | None = None, caption: str = "") -> None:
        """With `retry`, a button answers that choice. A failed password can be typed again."""
        column = self._column
        self._worlds = self._sources.worlds()  # the attempt may have made one
        if isinstance(form := column.page.describe, JoinForm) and retry is None:
            form.fail(message)
            return
        buttons = [column.back_button()]
        if retry:
            buttons.append(Button(caption or _("Try again"), partial(self._retry, retry), weight=2))
        title = _("That did not work") if self._has_chosen else _("The game ended")
        contents = Contents(title, paragraph(from_english(message), WHITE), [tuple(buttons)])
        column.open(lambda: contents)

    def close(self) -> None:
        self._editor.save()
        self._column.close()
        if self._sign:
            self._sign.close()

    def _tell_of_camera(self, reason: str) -> None:
        if not isinstance(self._column.page.describe, CameraPage | CalibrationPage):  # which say it
            self._column.tell(reason)

    def _choose(self, choice: Choice) -> None:
        self._choice, self._has_chosen = choice, True

    def _with_name(self, action: Callable[[], None]) -> None:
        """Do something, once a player who has only their login's name has been asked for one."""

        def go_on() -> None:
            self._sources.player_file.change(lambda one: setattr(one, "was_asked_name", True))
            self._column.back()
            action()

        if self._remembered.was_asked_name or self.settings.name != login_name():
            action()
        else:
            self._column.open(NamePage(self._editor, go_on))

    def _retry(self, choice: Choice) -> None:
        self._column.back()
        self._choose(choice)

    def _first_page(self) -> Contents:
        latest = self._worlds[0].name if self._worlds else None
        body: list[Line] = [
            Item(
                _("Continue") if latest else _("Play"),
                partial(self._choose, Play(latest)),
                latest or "",
                hint=_("Go on from where you left off.")
                if latest
                else _("Step into an endless city."),
            ),
            Item(_("Worlds"), self._open_worlds, hint=_("The cities that you have saved.")),
            Item(
                _("New world"), self._open_new_world, hint=_("Another endless city, from any seed.")
            ),
            space(),
            Item(
                _("Host"),
                partial(self._with_name, self._open_host),
                hint=_("Let friends on your network into your city."),
            ),
            Item(
                _("Join"),
                partial(self._with_name, self._open_join),
                hint=_("Visit a friend's city."),
            ),
            space(),
            Item(_("Your face"), self._open_face, hint=_("How friends see you.")),
            Item(_("Settings"), self._open_settings, hint=_("Your name, keys, picture and sound.")),
            Item(_("Quit"), partial(self._choose, Quit())),
        ]
        return Contents("Everstreet", body)

    def _open_worlds(self) -> None:
        self._column.open(worlds_page(self._column, self._worlds, self._choose))

    def _open_new_world(self) -> None:
        self._column.open(NewWorldPage(self._column, self._worlds, self._choose))

    def _open_host(self) -> None:
        passwords = self._remembered.host_passwords
        self._column.open(HostPage(self._column, self._worlds, self._choose, passwords))

    def _open_join(self) -> None:
        games = self._sources.games
        self._column.open(GamesPage(self._column, games, self._choose, self._remembered))

    def _open_face(self) -> None:
        self._column.open(FacePage(self._column, self._editor))

    def _open_settings(self) -> None:
        self._column.open(SettingsPage(self._column, self._editor, self._devices, in_game=False))
