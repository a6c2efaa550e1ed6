"""Small still pictures of faces, and a button that shows one."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

from panda3d.core import GraphicsOutput, Texture

from engine.face.animation import HeadState
from engine.face.traits import Face
from engine.render.close_up import CloseUp
from engine.render.display import image_of
from game.ui.menu import style
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.widgets import Button, State
from game.ui.portrait import BuiltFace, build_face, subject_of
from game.ui.shapes import ACCENT, WHITE, texture_of

_SIDE, _MOST_KEPT = 384, 24
_HEIGHT_M, _LEVEL_M, _LEFT_DEG = 0.26, -0.002, 14.0


class FacePictures:
    """Heads are built on a thread, and drawn one at a time in a buffer that is otherwise absent."""

    def __init__(self, output: GraphicsOutput) -> None:
        self._output, self._worker = output, ThreadPoolExecutor(1, "face pictures")
        self._pictures: dict[Face, Texture | None] = {}
        self._building: Future[BuiltFace] | None = None
        self._drawing: tuple[Face, GraphicsOutput, CloseUp] | None = None

    def picture(self, face: Face) -> Texture | None:
        """Return None until the picture is ready. Ask again each frame."""
        if face in self._pictures:
            self._pictures[face] = self._pictures.pop(face)  # The last to be asked for are kept.
        elif not self._building and not self._drawing:
            self._building = self._worker.submit(build_face, face)
        return self._pictures.get(face)

    def advance(self) -> None:
        if self._drawing and (drawn := self._drawing[1].get_texture()).has_ram_image():
            self._pictures[self._drawing[0]] = texture_of(image_of(drawn))
            self._pictures = dict(list(self._pictures.items())[-_MOST_KEPT:])
            self.stop()
        elif self._building and self._building.done():
            built, self._building = self._building.result(), None
            self._draw(built)

    def stop(self) -> None:
        if self._drawing:
            _face, buffer, camera = self._drawing
            camera.close()
            buffer.engine.remove_window(buffer)
        self._building = self._drawing = None

    def close(self) -> None:
        self.stop()
        self._worker.shutdown(cancel_futures=True)

    def _draw(self, built: BuiltFace) -> None:
        buffer = self._output.make_texture_buffer("face", _SIDE, _SIDE, Texture(), to_ram=True)
        if buffer is None:  # The driver has no more buffers, so the button stays blank.
            self._pictures[built.face] = None
            return
        camera, (subject, head) = CloseUp(buffer), subject_of(built)
        head.show(HeadState({}))
        camera.watch(subject)
        camera.aim(_LEFT_DEG, _LEVEL_M, _HEIGHT_M)
        self._drawing = built.face, buffer, camera


@dataclass(eq=False)
class PictureButton(Button):
    picture: Texture | None

    def draw(self, canvas: Canvas, box: Box, state: State) -> None:
        canvas.fill(box, style.RESTING)
        if self.picture:
            canvas.paste(box, self.picture)
        if state.has_focus or state.is_hovered:
            canvas.outline(box, ACCENT if state.has_focus else WHITE)
