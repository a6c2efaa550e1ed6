"""The face editor, which both menus have."""

import secrets
from functools import partial

from engine.face.traits import TRAITS, random_face
from game.core.language import _, number, pgettext
from game.storage.settings import Span
from game.ui.menu.camera_page import camera_buttons
from game.ui.menu.column import Column
from game.ui.menu.editor import Editor
from game.ui.menu.face_history import FaceHistory
from game.ui.menu.face_preview import USUAL_VIEW_DEG, PreviewedFace
from game.ui.menu.feature_page import FeaturePage
from game.ui.menu.page import Contents, Line
from game.ui.menu.photo_page import photograph_buttons
from game.ui.menu.value_widgets import Chooser, Slider
from game.ui.menu.widgets import Button, space

_GROUPS = ("Style", "Colours", "Face", "Eyes", "Nose", "Mouth")
_BYTES = Span(0, 255, 5)
# These traits would hardly be seen to change from the front.
_VIEWS_DEG = {
    **dict.fromkeys(("nose_depth", "nose_tilt", "nose_bridge", "chin_depth"), 68.0),
    **dict.fromkeys(("hair", "earrings"), 34.0),
}


class FacePage:
    def __init__(self, column: Column, editor: Editor) -> None:
        self._column, self._editor = column, editor
        self._history, self._group = FaceHistory(editor), _GROUPS[0]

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
            self._history.undo_button(),
            Button(_("Random"), self._randomise, hint=_("Somebody else altogether.")),
            *camera_buttons(self._column, self._editor),
        )
        view_deg = _VIEWS_DEG.get(str(self._column.page.focused.identity), USUAL_VIEW_DEG)
        body: list[Line] = [tuple(tabs[:3]), tuple(tabs[3:]), space(), *controls]
        shown = PreviewedFace(self._history.face, view_deg)
        return Contents(_("Your face"), body, [self._other_faces(), buttons], face=shown)

    def _other_faces(self) -> Line:
        column, history = self._column, self._history
        return (
            *photograph_buttons(column, _("From a photograph…"), history.face, history.use),
            Button(
                _("Take a feature…"),
                lambda: column.open(FeaturePage(column, history)),
                hint=_("Only the nose, say, or the eyes of another face."),
            ),
        )

    def _control(self, name: str) -> Line:
        face = self._history.face
        trait, value, change = TRAITS[name], face[name], partial(self._change, name)
        label = pgettext("face", trait.label)
        if trait.choices:
            choices = {index: pgettext("face", one) for index, one in enumerate(trait.choices)}
            return Chooser(label, value, choices, change, key=name)
        size_mm = face.measurements_mm().get(name)
        readout = f"{face.share(name):.0%}" if size_mm is None else number(size_mm, ".1f")
        hint = "" if size_mm is None else _("In millimetres.")
        return Slider(label, value, _BYTES, readout, change, key=name, hint=hint)

    def _turn_to(self, group: str) -> None:
        self._group = group

    def _change(self, name: str, value: float) -> None:
        self._history.use(self._history.face.changed(**{name: int(value)}), name)

    def _randomise(self) -> None:
        self._history.use(random_face(secrets.randbits(62)))
