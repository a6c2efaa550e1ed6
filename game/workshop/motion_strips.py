"""Frame strips of a player's body, drawn offscreen as the game draws it."""

import contextlib
from collections.abc import Iterable, Iterator

from PIL import Image, ImageDraw, ImageFont

from engine.body import joints
from engine.body.animations import Animation
from engine.face.making import build_head
from engine.face.traits import Face
from engine.render.body_camera import BodyCamera
from engine.render.display import Display
from engine.render.walkers import WalkerNode
from game.core.fonts import own_font

COLUMNS = 10
_CELL, _OVERSAMPLING = (170, 250), 2
_VIEWS_DEG = (25.0, -90.0)
_STEP_S, _INK = 1 / 60, "#ffcc5c"
_KEY = bytes([150] * 32)


def _poses(animation: Animation, body: WalkerNode, count: int) -> Iterator[float]:
    """Pose the body at even times, and yield each time."""
    body.animator.play(animation)
    now_s = 0.0
    for index in range(count):
        while now_s < (index + 0.7) / (count + 0.4) * animation.duration_s:
            body.animate(_STEP_S, 0j, 0.0, 0.0)
            now_s += _STEP_S
        yield now_s


def _sheet(rows: Iterable[list[tuple[str, Image.Image]]]) -> Image.Image:
    (width, height), frames = _CELL, list(rows)
    size = width * min(COLUMNS, len(frames)), height * len(_VIEWS_DEG) * -(-len(frames) // COLUMNS)
    sheet = Image.new("RGB", size)
    draw, font = ImageDraw.Draw(sheet), ImageFont.truetype(own_font(), 15)
    for index, views in enumerate(frames):
        for view, (caption, picture) in enumerate(views):
            left, top = index % COLUMNS * width, (index // COLUMNS * len(views) + view) * height
            sheet.paste(picture.reduce(_OVERSAMPLING), (left, top))
            draw.text((left + 6, top + 4), caption, _INK, font)
    return sheet


def strip_of(animation: Animation, face: Face, count: int) -> Image.Image:
    """Draw each frame from the front, and under that from the side."""
    with contextlib.closing(Display(for_window=False)) as display:
        display.open((_CELL[0] * _OVERSAMPLING, _CELL[1] * _OVERSAMPLING), samples=4)
        body_camera, body = BodyCamera(display.output), WalkerNode(_KEY, face)
        body.wear((face, build_head(face)))
        body.path.reparent_to(body_camera.root)

        def views(time_s: float) -> list[tuple[str, Image.Image]]:
            pictures: list[tuple[str, Image.Image]] = []
            for left_deg in _VIEWS_DEG:
                body_camera.aim(
                    left_deg, complex(*body.animator.places[joints.ROOT, :2]), _CELL[0] / _CELL[1]
                )
                pictures.append(("" if pictures else f"{time_s:.1f} s", display.picture()))
            return pictures

        return _sheet(map(views, _poses(animation, body, count)))
