"""Pictures of a head, drawn offscreen as the game draws it."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

from PIL import Image, ImageDraw, ImageFont

from content.fonts import own_font
from engine.core.performing import EXPRESSIONS, VISEMES
from engine.face.animation import HeadState
from engine.face.figure import Figure
from engine.face.head import Head
from engine.face.key_shapes import VISEME_PREFIX
from engine.render.close_up import CloseUp
from engine.render.display import Display
from engine.render.figures import Portrait

Frame = tuple[str, HeadState]  # with its caption

_THREE_QUARTERS_DEG = 32.0
_CELL = (200, 230)
_CAPTION_HEIGHT = 28
_HEAD_M = 0.25
_OVERSAMPLING = 2
_PAPER, _INK = "#1b2330", "#ffcc5c"
_SOUNDS = (
    *("rest", "p b m", "f v", "th", "t d", "k g", "ch j sh", "s z", "n l", "r"),
    *("car", "bed", "tip", "toe", "boot"),
)


class PortraitCamera:
    def __init__(self, display: Display, figure: Figure) -> None:
        self._display, self._camera = display, CloseUp(display.output)
        self.set_figure(figure)

    def set_figure(self, figure: Figure) -> None:
        self._node = Portrait(figure)
        self._camera.watch(self._node.path)

    def picture(self, state: HeadState, left_deg: float, height_m: float) -> Image.Image:
        """The eyes turn most of the way to a camera at the side."""
        width, height = self._display.size
        self._node.head.show(replace(state, eyes_deg=state.eyes_deg + 0.65 * left_deg))
        self._camera.aim(left_deg, -0.002, height_m, width / height)
        return self._display.picture()


@contextlib.contextmanager
def portrait_camera(figure: Figure, size: tuple[int, int]) -> Iterator[PortraitCamera]:
    with contextlib.closing(Display(for_window=False)) as display:
        display.open(size, samples=4)
        yield PortraitCamera(display, figure)


def height_for(head: Head) -> float:
    """A modder's head may be taller than the game's own, whose hair may be cropped."""
    crown_m = max(float(one.shape[:, 2].max(initial=0.0)) for one in (head.face, head.hair))
    return _HEAD_M if head.eyes else max(_HEAD_M, 2.25 * crown_m)


def contact_sheet(figure: Figure, frames: Sequence[Frame], columns: int) -> Image.Image:
    """Draw each frame from the front, and under that at three quarters."""
    (width, height), columns = _CELL, min(columns, len(frames))
    row_height, height_m = 2 * height + _CAPTION_HEIGHT, height_for(figure.head)
    sheet = Image.new("RGB", (width * columns, row_height * -(-len(frames) // columns)), _PAPER)
    draw, font = ImageDraw.Draw(sheet), ImageFont.truetype(own_font(), 17)
    with portrait_camera(figure, (width * _OVERSAMPLING, height * _OVERSAMPLING)) as camera:
        for index, (caption, state) in enumerate(frames):
            left, top = index % columns * width, index // columns * row_height
            draw.text((left + width / 2, top + _CAPTION_HEIGHT / 2), caption, _INK, font, "mm")
            for row, left_deg in enumerate((0.0, _THREE_QUARTERS_DEG)):
                picture = camera.picture(state, left_deg, height_m).reduce(_OVERSAMPLING)
                sheet.paste(picture, (left, top + _CAPTION_HEIGHT + row * height))
    return sheet


def crowd_sheet(figures: Sequence[Figure], columns: int) -> Image.Image:
    """Draw each head with a little smile, turned one way or the other."""
    (width, height), columns = _CELL, min(columns, len(figures))
    sheet = Image.new("RGB", (width * columns, height * -(-len(figures) // columns)), _PAPER)
    with portrait_camera(figures[0], (width * _OVERSAMPLING, height * _OVERSAMPLING)) as camera:
        for index, figure in enumerate(figures):
            camera.set_figure(figure)
            picture = camera.picture(HeadState({"smile": 0.45}), 18.0 * (index % 3 - 1), 0.33)
            corner = index % columns * width, index // columns * height
            sheet.paste(picture.reduce(_OVERSAMPLING), corner)
    return sheet


def key_shape_frames() -> list[Frame]:
    visemes = [
        (f"{name}  ·  {sounds}", HeadState({VISEME_PREFIX + name: 1.0}))
        for name, sounds in zip(VISEMES, _SOUNDS, strict=True)
    ]
    return visemes + [
        (name, HeadState({name: 1.0})) for name in (*EXPRESSIONS, "blink", "brows_up")
    ]
