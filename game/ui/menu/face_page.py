"""The face editor, which both menus have."""

import secrets
from functools import partial

from engine.face.traits import TRAITS, Face, random_face
from game.core.language import _, number, pgettext
from game.storage.settings import Span, face_of
from game.ui.menu.camera_page import camera_buttons
from game.ui.menu.column import Column
from game.ui.menu.editor import Editor
from game.ui.menu.face_preview import PreviewedFace
from game.ui.menu.page import Contents, Line
from game.ui.menu.value_widgets import Chooser, Slider
from game.ui.menu.widgets import Button, space

_GROUPS = ("Style", "Colours", "Face", "Eyes", "Nose", "Mouth")
_BYTES = Span(0, 255, 5)
_USUAL_VIEW_DEG = 12.0
# These traits would hardly be seen to change from the front.
_VIEWS_DEG = {
    **dict.fromkeys(("nose_depth", "nose_tilt", "nose_bridge", "chin_depth"), 68.0),
    **dict.fromkeys(("hair", "earrings"), 34.0),
}


class FacePage:
    def __init__(self, column: Column, editor: Editor) -> None:
        self._column, self._editor = column, editor
        self._face, self._group = face_of(editor.settings), _GROUPS[0]
        self._earlier: list[Face] = []
        self._last_changed = ""

    def __call__(self) -> Contents:
        tabs = [
            Button(
                pgettext("face", name),
                partial(self._turn_to, name),
                is_primary=name == self._group,
                height=34,
            )
            for name in _GROUPS
        ]
        controls = [self._control(name) for name, one in TRAITS.items() if one.group == self._group]
        buttons = (
            self._column.back_button(),
            Button(_("Undo"), self._undo, hint=_("Take back the last change.")),
            Button(_("Random"), self._randomise, hint=_("Somebody else altogether.")),
            *camera_buttons(self._column, self._editor),
        )
        view_deg = _VIEWS_DEG.get(str(self._column.page.focused.identity), _USUAL_VIEW_DEG)
        body: list[Line] = [tuple(tabs[:3]), tuple(tabs[3:]), space(), *controls]
        return Contents(_("Your face"), body, [buttons], face=PreviewedFace(self._face, view_deg))

    def _control(self, name: str) -> Line:
        trait, value, change = TRAITS[name], self._face[name], partial(self._change, name)
        label = pgettext("face", trait.label)
        if trait.choices:
            choices = {index: pgettext("face", one) for index, one in enumerate(trait.choices)}
            return Chooser(label, value, choices, change, key=name)
        size_mm = self._face.measurements_mm().get(name)
        readout = f"{self._face.share(name):.0%}" if size_mm is None else number(size_mm, ".1f")
        hint = "" if size_mm is None else _("In millimetres.")
        return Slider(label, value, _BYTES, readout, change, key=name, hint=hint)

    def _turn_to(self, group: str) -> None:
        self._group = group

    def _change(self, name: str, value: float) -> None:
        """All the steps of one slider are undone together."""
        if name != self._last_changed:
            self._earlier.append(self._face)
        self._use(self._face.changed(**{name: int(value)}), name)

    def _randomise(self) -> None:
        self._earlier.append(self._face)
        self._use(random_face(secrets.randbits(62)))

    def _undo(self) -> None:
        if self._earlier:
            self._use(self._earlier.pop())

    def _use(self, face: Face, changed: str = "") -> None:
        self._face, self._last_changed = face, changed
        self._editor.change(face=face.code)
