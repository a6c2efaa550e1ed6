"""The page of settings that trade looks for speed."""

from collections.abc import Callable, Iterable

from game.core.language import _
from game.input.devices import Devices
from game.ui.menu.column import Column
from game.ui.menu.editor import Editor
from game.ui.menu.page import Contents, Line
from game.ui.menu.value_widgets import Chooser, Toggle
from game.ui.menu.widgets import Button

_SCALES = (0.5, 0.6, 0.75, 0.9, 1.0)
_DISTANCES_M = (700.0, 1000.0, 2000.0, 4000.0, 6000.0, 10_000.0)
_CAPS_FPS = (0.0, 30.0, 60.0, 90.0, 120.0, 144.0, 240.0)


def _choices(
    usual: Iterable[float], own: float | None, caption: Callable[[float], str]
) -> dict[float | None, str]:
    """The file may have a value of its own, which is not lost by looking through the others."""
    return {one: caption(one) for one in sorted(usual if own is None else {*usual, own})}


class GraphicsPage:
    def __init__(self, column: Column, editor: Editor, devices: Devices, later: str) -> None:
        self._devices = devices
        self._column, self._editor, self._later, now = column, editor, later, editor.settings
        automatic: dict[float | None, str] = {None: _("Automatic")}
        self._scales = automatic | _choices(_SCALES, now.resolution_scale, "{:.0%}".format)
        self._distances = automatic | _choices(
            _DISTANCES_M, now.view_distance_m, lambda one: _("{distance:g} km", distance=one / 1000)
        )
        self._caps = _choices(
            _CAPS_FPS,
            now.frame_cap_fps,
            lambda one: _("{rate:.0f} FPS", rate=one) if one else _("None"),
        )

    def __call__(self) -> Contents:
        now, change = self._editor.settings, self._editor.change
        body: list[Line] = [
            Chooser(
                _("Resolution"),
                now.resolution_scale,
                self._scales,
                lambda value: change(resolution_scale=value),
                hint=_("Of the city; text stays sharp. Automatic quality may lower it."),
            ),
            Chooser(
                _("View distance"),
                now.view_distance_m,
                self._distances,
                lambda value: change(view_distance_m=value),
                hint=f"{_('Where the fog closes in.')} {self._later}".strip(),
            ),
            Chooser(
                _("Frame cap"),
                now.frame_cap_fps,
                self._caps,
                lambda value: change(frame_cap_fps=value),
                hint=_("A lower one saves power, and keeps fans quiet."),
            ),
            Toggle(
                _("Vsync"),
                now.vsync,
                lambda value: change(vsync=value),
                hint=_("Keeps the picture from tearing. Takes effect at the next launch."),
            ),
        ]
        full_screen = Button(
            _("Full screen"), self._devices.toggle_full_screen, hint=_("On or off.")
        )
        return Contents(_("Graphics"), body, [(self._column.back_button(), full_screen)])
