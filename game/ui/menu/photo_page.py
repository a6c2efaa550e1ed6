"""Choosing a photograph, and what came of measuring it."""

from collections.abc import Callable
from pathlib import Path

from engine.face.traits import Face
from game.core.language import _
from game.storage.found_files import is_picture
from game.storage.photographs import SMILE_NOTE, Likeness, PhotoReading, Refusal
from game.ui.menu.column import Column
from game.ui.menu.face_model_page import with_face_model
from game.ui.menu.face_preview import USUAL_VIEW_DEG, PreviewedFace
from game.ui.menu.file_page import FileKind, FilePage
from game.ui.menu.page import Contents, Line
from game.ui.menu.widgets import Button, paragraph, space
from game.ui.shapes import WHITE


def photograph_buttons(
    column: Column, caption: str, face: Face, use: Callable[[Face], None]
) -> list[Button]:
    """Return the button that starts, or none for a player who is not at this machine.

    What the picture does not show, such as the hairstyle, stays as it is in `face`.
    """
    hint = _("Take the sizes and colours of a face in a picture.")
    return [Button(caption, lambda: _choose(column, face, use), hint=hint)] * column.is_local


def _choose(column: Column, face: Face, use: Callable[[Face], None]) -> None:
    kind = FileKind(
        is_picture,
        _("A photograph"),
        _("Choose a picture of one face, from the front. It is measured here, and is not kept."),
        _("Pictures in your Pictures and Downloads folders will be listed here."),
        _("A JPEG, PNG, WebP or BMP file. Ctrl+V pastes its path."),
    )

    def measure(path: Path) -> None:
        column.open(_PhotoPage(column, path, face, use))

    with_face_model(column, lambda: column.open(FilePage(column, kind, measure)))


class _PhotoPage:
    def __init__(self, column: Column, path: Path, face: Face, use: Callable[[Face], None]) -> None:
        """It lies over the page that chose the file."""
        self._column, self._face, self._use = column, face, use
        self._reading = PhotoReading(path)

    def __call__(self) -> Contents:
        answer, back = self._reading.answer, self._column.back_button()
        if isinstance(answer, Refusal):
            return Contents(_("That did not work"), paragraph(_(answer.value), WHITE), [back])
        if answer is None:
            waiting = paragraph(_("Measuring the face…"), WHITE)
            return Contents(_("A photograph"), waiting, [back], leave=self._reading.cancel)
        return self._outcome(answer)

    def _outcome(self, likeness: Likeness) -> Contents:
        face = self._face.changed(**likeness.traits)

        def accept() -> None:
            self._column.back()
            self._column.back()
            self._use(face)

        found = _("This face has the sizes and colours that the picture shows.")
        rest = _("The hairstyle, beard, glasses, age and profile are yours to choose.")
        body: list[Line] = [*paragraph(found, WHITE), space(), *paragraph(rest), space()]
        body += paragraph(_(SMILE_NOTE), WHITE) if likeness.is_smiling else []
        use = Button(_("Use it"), accept, is_primary=True)
        foot, shown = (self._column.back_button(), use), PreviewedFace(face, USUAL_VIEW_DEG)
        return Contents(_("A photograph"), body, [foot], use.identity, face=shown)
