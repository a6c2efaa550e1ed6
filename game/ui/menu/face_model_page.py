"""Offering to download the model that finds faces, for the camera and for photographs."""

from engine.tracking import models
from game.core.download import ModelDownload
from game.core.language import _
from game.input.webcam import Webcam
from game.ui.menu import style
from game.ui.menu.column import Column
from game.ui.menu.page import Contents, Line
from game.ui.menu.widgets import Action, Button, paragraph, space
from game.ui.shapes import WHITE


def face_model_download(webcam: Webcam | None) -> ModelDownload:
    """The webcam keeps it, so that it outlasts a page and never runs twice at once."""
    download = ModelDownload(_("the face model"), models.fetch_models)
    if webcam:
        download = webcam.download = webcam.download or download
    return download


def download_offer(download: ModelDownload, reason: str) -> list[Line]:
    caption = _("Download {size}", size=_("{size:.1f} MB", size=models.MODEL_BYTES / 1e6))
    if download.is_running:
        caption = _("{percent}% downloaded. Stop", percent=download.percent)
    return [
        Button(caption, download.toggle, is_primary=True, key="download"),
        space(2),
        *paragraph(reason, WHITE),
        *paragraph(download.outcome, style.WARNING),
    ]


def with_face_model(column: Column, go_on: Action) -> None:
    """Go on at once if the model is here, or else once the player has fetched it."""
    download, is_installed = face_model_download(column.webcam), models.is_installed()

    def finish() -> None:
        column.back()
        go_on()

    def describe() -> Contents:
        title, back = _("The face model"), column.back_button()
        if not is_installed:
            lack = _("Finding faces needs an extra. Install it, and start the game again:")
            command = paragraph("pip install 'everstreet[tracking]'")
            return Contents(title, [*paragraph(lack, WHITE), space(), *command], [back])
        if not download.is_running and models.model_folder():
            button = Button(_("Continue"), finish, is_primary=True, key="download")
            return Contents(title, [button, space(2), *paragraph(_("The model is ready."))], [back])
        reason = _("Measuring a photograph needs MediaPipe's face model, once.")
        return Contents(title, download_offer(download, reason), [back])

    if is_installed and models.model_folder():
        go_on()
    else:
        column.open(describe)
