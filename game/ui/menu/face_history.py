"""The face that is being edited, and the faces that it was before."""

from engine.face.traits import Face
from game.core.language import _
from game.storage.settings import face_of
from game.ui.menu.editor import Editor
from game.ui.menu.widgets import Button


class FaceHistory:
    def __init__(self, editor: Editor) -> None:
        self.face, self._editor = face_of(editor.settings), editor
        self._earlier: list[Face] = []
        self._last_trait = ""

    def use(self, face: Face, trait: str = "") -> None:
        """Changes in a row to one `trait`, such as a slider's steps, are undone together."""
        if face == self.face:
            return
        if not trait or trait != self._last_trait:
            self._earlier.append(self.face)
        self._show(face, trait)

    def undo_button(self) -> Button:
        return Button(_("Undo"), self._undo, hint=_("Take back the last change."))

    def _undo(self) -> None:
        if self._earlier:
            self._show(self._earlier.pop(), "")

    def _show(self, face: Face, trait: str) -> None:
        self.face, self._last_trait = face, trait
        self._editor.change(face=face.code)
