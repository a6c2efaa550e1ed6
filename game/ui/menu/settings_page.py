"""The page of settings, which both menus have."""

from game.core.quality import QUALITIES
from game.input.devices import Devices
from game.storage.settings import FIELDS_OF_VIEW_DEG, MOUSE_SPEEDS, VOLUMES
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

_QUALITIES: dict[str | None, str] = {None: "Automatic"} | {one: one.title() for one in QUALITIES}
_VOICES = {
    None: "The best there is",
    "piper": "Natural (Piper)",
    "espeak": "Robotic (eSpeak)",
    "pyttsx3": "The system's",
    "silent": "Subtitles only",
}
_MOUSE_MODES = {"relative": "Captured", "confined": "Kept in the window", "drag": "Drag to look"}


class SettingsPage:
    def __init__(self, column: Column, editor: Editor, devices: Devices, *, in_game: bool) -> None:
        self._column, self._editor, self._devices = column, editor, devices
        self._later = " Takes effect in the next game." if in_game else ""
        self._at_first = settings = editor.settings
        self._name = Field("Name", LONGEST_NAME, settings.name, is_compact=True)
        self._name.placeholder, self._name.change = settings.name, self._rename
        # The file may name a variant, which is not lost by looking through the others.
        self._voices = _VOICES | {settings.voice: _VOICES.get(settings.voice, f"{settings.voice}")}

    def __call__(self) -> Contents:
        self._name.hint = self._name.problem or f"What other players see.{self._later}"
        body = [self._name, space(2), *self._picture(), space(2), *self._sound(), space(2)]
        keys = Button("Keys…", self._open_keys, hint="Choose which key does what.")
        graphics = Button("Graphics…", self._open_graphics, hint="Trade looks for speed.")
        foot = self._column.back_button(), graphics, keys
        return Contents("Settings", [*body, *self._mouse()], [foot])

    def _picture(self) -> list[Line]:
        now, change = self._editor.settings, self._editor.change
        return [
            Chooser(
                "Quality",
                now.quality,
                _QUALITIES,
                lambda value: change(quality=value),
                hint=f"How far you see, and how much detail.{self._later}",
            ),
            Slider(
                "Field of view",
                now.field_of_view_deg,
                FIELDS_OF_VIEW_DEG,
                f"{now.field_of_view_deg:.0f}°",
                lambda value: change(field_of_view_deg=value),
                hint="From side to side of a 16:9 picture.",
            ),
        ]

    def _sound(self) -> list[Line]:
        now, change = self._editor.settings, self._editor.change
        return [
            Slider(
                "Volume",
                now.volume,
                VOLUMES,
                f"{now.volume:.0%}",
                lambda value: change(volume=value),
            ),
            Chooser(
                "Voice",
                now.voice,
                self._voices,
                lambda value: change(voice=value),
                hint=f"How the guide speaks.{self._later}",
            ),
            Toggle(
                "Spoken chat",
                now.speak_chat,
                lambda value: change(speak_chat=value),
                hint="Hear what other players type.",
            ),
        ]

    def _mouse(self) -> list[Line]:
        now, change = self._editor.settings, self._editor.change
        return [
            Slider(
                "Mouse speed",
                now.mouse_speed,
                MOUSE_SPEEDS,
                f"{now.mouse_speed:.2f}",
                lambda value: change(mouse_speed=value),
            ),
            Toggle(
                "Invert look",
                now.invert_look,
                lambda value: change(invert_look=value),
                hint="Pushing the mouse away looks down.",
            ),
            Chooser(
                "Mouse mode",
                now.mouse_mode,
                _MOUSE_MODES,
                lambda value: change(mouse_mode=value),
                hint="Try another if the view spins or sticks, as it may on a remote desktop.",
            ),
        ]

    def _rename(self, text: str) -> None:
        name = plain(text, LONGEST_NAME)
        self._editor.change(name=name if folded(name) else self._at_first.name)

    def _open_graphics(self) -> None:
        self._column.open(GraphicsPage(self._column, self._editor, self._devices, self._later))

    def _open_keys(self) -> None:
        self._column.open(KeysPage("Keys", self._column, self._editor, self._devices))
