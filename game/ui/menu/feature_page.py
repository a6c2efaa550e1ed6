"""Taking one feature from another face: a random one, a code's or a photograph's."""

import secrets
from functools import partial

from engine.face.features import FEATURES, with_feature
from engine.face.traits import Face, random_face
from game.core.language import _, pgettext
from game.ui.menu.column import Column
from game.ui.menu.face_history import FaceHistory
from game.ui.menu.face_pictures import PictureButton
from game.ui.menu.face_preview import USUAL_VIEW_DEG, PreviewedFace
from game.ui.menu.field import Field
from game.ui.menu.page import Contents, Line, with_problem
from game.ui.menu.photo_page import photograph_buttons
from game.ui.menu.value_widgets import Chooser
from game.ui.menu.widgets import GAP, WIDTH, Button

_ACROSS, _COUNT, _LONGEST_CODE = 3, 6, 200
_PICTURE_SIDE = (WIDTH - GAP * (_ACROSS - 1)) / _ACROSS
_VIEWS_DEG = {"Nose": 34.0, "Chin": 34.0, "Hair": 34.0}


class FeaturePage:
    def __init__(self, column: Column, history: FaceHistory) -> None:
        self._column, self._history, self._feature = column, history, "Nose"
        self._code = Field(_("A face's code"), _LONGEST_CODE, is_compact=True, submit=self._read)
        self._code.hint = _("Ctrl+V pastes a friend's code, and Enter takes the feature.")
        self.others: list[Face] = []
        self._shuffle()

    def __call__(self) -> Contents:
        names = {name: pgettext("face", name) for name in FEATURES}
        chooser = Chooser(_("Feature"), self._feature, names, self._choose)
        chooser.hint = _("Choose a feature, and then the face to take it from.")
        pictures = [self._picture(place, face) for place, face in enumerate(self.others)]
        photograph = photograph_buttons(
            self._column, _("A photograph…"), self._history.face, self._add
        )
        body: list[Line] = [
            chooser,
            *(tuple(pictures[start : start + _ACROSS]) for start in range(0, _COUNT, _ACROSS)),
            (Button(_("Other faces"), self._shuffle), *photograph),
            *with_problem(self._code),
        ]
        foot = (self._column.back_button(), self._history.undo_button())
        shown = PreviewedFace(self._history.face, _VIEWS_DEG.get(self._feature, USUAL_VIEW_DEG))
        return Contents(_("Take a feature"), body, [foot], face=shown)

    def _picture(self, place: int, face: Face) -> PictureButton:
        picture, take = self._column.face_pictures.picture(face), partial(self._take, face)
        hint = _("Take only this from this face: {name}", name=pgettext("face", self._feature))
        return PictureButton("", take, picture, key=place, hint=hint, height=_PICTURE_SIDE)

    def _choose(self, feature: str) -> None:
        self._feature = feature

    def _shuffle(self) -> None:
        self.others = [random_face(secrets.randbits(62)) for _place in range(_COUNT)]

    def _take(self, other: Face) -> None:
        self._history.use(with_feature(self._history.face, self._feature, other))

    def _add(self, other: Face) -> None:
        """The face joins the pictures, so that more can be taken from it."""
        self.others = list(dict.fromkeys([other, *self.others]))[:_COUNT]
        self._take(other)

    def _read(self) -> None:
        try:
            other = Face.from_code(self._code.text)
        except ValueError:
            self._code.problem = _("That code has a mistake, or is from a newer game.")
        else:
            self._add(other)
