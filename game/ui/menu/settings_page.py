"""The page of settings, which both menus have."""

from content.languages import known_languages
from game.core.language import N_, _, number, pgettext
from game.core.quality import QUALITIES
from game.input.devices import Devices
from game.storage.settings import FIELDS_OF_VIEW_DEG, MOUSE_SPEEDS, VOLUMES
from game.ui.menu.camera_page import camera_buttons
from game.ui.menu.column import Column
from game.ui.menu.editor import Editor
from game.ui.menu.field import Field
from game.ui.menu.graphics_page import GraphicsPage
from game.ui.menu.keys_page import KeysPage
from game.ui.menu.page import Contents, Line
from game.ui.menu.value_widgets import Chooser, Slider, Toggle
from game.ui.menu.widgets import Button, space
from netcode.protocol.limits import LONGEST_NAME
from netcode.protocol.values import folded, plain

_VOICES = {
    None: N_("The best there is"),
    "piper": N_("Natural (Piper)"),
    "espeak": N_("Robotic (eSpeak)"),
    "pyttsx3": N_("The system's"),
    "silent": N_("Subtitles only"),
}
_MOUSE_MODES = {
    "relative": N_("Captured"),
    "confined": N_("Kept in the window"),
    "drag": N_("Drag to look"),
}


class SettingsPage:
    def __init__(self, column: Column, editor: Editor, devices: Devices, *, in_game: bool) -> None:
        self._column, self._editor, self._devices = column, editor, devices
        self._is_in_game = in_game
        self._at_first = settings = editor.settings
        self._name = Field("", LONGEST_NAME, settings.name, is_compact=True, key="Name")
        self._name.placeholder, self._name.change = settings.name, self._rename
        self._languages = {one.tag: one.name for one in known_languages()}

    @property
    def _later(self) -> str:
        return _("Takes effect in the next game.") if self._is_in_game else ""

    def _for_later(self, hint: str) -> str:
        return f"{hint} {self._later}".strip()

    def __call__(self) -> Contents:
        self._name.caption = _("Name")  # in a language that may just have changed
        self._name.hint = self._name.problem or self._for_later(_("What other players see."))
        body = [
            self._name,
            self._language(),
            space(2),
            *self._picture(),
            space(2),
            *self._sound(),
            space(2),
        ]
        keys = Button(_("Keys…"), self._open_keys, hint=_("Choose which key does what."))
        graphics = Button(_("Graphics…"), self._open_graphics, hint=_("Trade looks for speed."))
        foot = (
            self._column.back_button(),
            graphics,
            keys,
            *camera_buttons(self._column, self._editor),
        )
        return Contents(_("Settings"), [*body, *self._mouse()], [foot])

    def _language(self) -> Line:
        chosen = self._editor.settings.language
        names: dict[str | None, str] = {None: _("Automatic")}
        names.update(self._languages.items())
        return Chooser(
            _("Language"),
            chosen if chosen in names else None,
            names,
            lambda value: self._editor.change(language=value),
            key="Language",
            hint=_("Of the menus and your guide. The city stays the same."),
        )

    def _picture(self) -> list[Line]:
        now, change = self._editor.settings, self._editor.change
        qualities: dict[str | None, str] = {None: _("Automatic")}
        qualities |= {one: pgettext("quality", one.title()) for one in QUALITIES}
        return [
            Chooser(
                _("Quality"),
                now.quality,
                qualities,
                lambda value: change(quality=value),
                hint=self._for_later(_("How far you see, and how much detail.")),
            ),
            Slider(
                _("Field of view"),
                now.field_of_view_deg,
                FIELDS_OF_VIEW_DEG,
                f"{now.field_of_view_deg:.0f}°",
                lambda value: change(field_of_view_deg=value),
                hint=_("From side to side of a 16:9 picture."),
            ),
        ]

    def _sound(self) -> list[Line]:
        now, change = self._editor.settings, self._editor.change
        voices = {voice: _(name) for voice, name in _VOICES.items()}
        # The file may name a variant, which is not lost by looking through the others.
        voices.setdefault(self._at_first.voice, str(self._at_first.voice))
        return [
            Slider(
                _("Volume"),
                now.volume,
                VOLUMES,
                f"{now.volume:.0%}",
                lambda value: change(volume=value),
            ),
            Chooser(
                _("Voice"),
                now.voice,
                voices,
                lambda value: change(voice=value),
                hint=self._for_later(_("How the guide speaks.")),
            ),
            Toggle(
                _("Spoken chat"),
                now.speak_chat,
                lambda value: change(speak_chat=value),
                hint=_("Hear what other players type."),
            ),
        ]

    def _mouse(self) -> list[Line]:
        now, change = self._editor.settings, self._editor.change
        return [
            Slider(
                _("Mouse speed"),
                now.mouse_speed,
                MOUSE_SPEEDS,
                number(now.mouse_speed, ".2f"),
                lambda value: change(mouse_speed=value),
            ),
            Toggle(
                _("Invert look"),
                now.invert_look,
                lambda value: change(invert_look=value),
                hint=_("Pushing the mouse away looks down."),
            ),
            Chooser(
                _("Mouse mode"),
                now.mouse_mode,
                {mode: _(name) for mode, name in _MOUSE_MODES.items()},
                lambda value: change(mouse_mode=value),
                hint=_("Try another if the view spins or sticks, as it may on a remote desktop."),
            ),
        ]

    def _rename(self, text: str) -> None:
        name = plain(text, LONGEST_NAME)
        self._editor.change(name=name if folded(name) else self._at_first.name)

    def _open_graphics(self) -> None:
        self._column.open(GraphicsPage(self._column, self._editor, self._devices, self._later))

    def _open_keys(self) -> None:
        self._column.open(KeysPage(_("Keys"), self._column, self._editor, self._devices))
