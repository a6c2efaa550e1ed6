"""Frame strips of a player's body, drawn offscreen as the game draws it."""

import contextlib
from collections.abc import Iterator

from PIL import Image, ImageDraw, ImageFont

from content.fonts import own_font
from engine.body import joints
from engine.body.animations import Animation
from engine.face.making import build_head
from engine.face.traits import Face
from engine.render.body_camera import BodyCamera
from engine.render.display import Display
from engine.render.walkers import WalkerNode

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


def strip_of(animation: Animation, face: Face, count: int) -> Image.Image:
    """Draw each frame from the front, and under that from the side."""
    width, height = _CELL
    row_height = height * len(_VIEWS_DEG)
    sheet = Image.new("RGB", (width * min(COLUMNS, count), row_height * -(-count // COLUMNS)))
    draw, font = ImageDraw.Draw(sheet), ImageFont.truetype(own_font(), 15)
    with contextlib.closing(Display(for_window=False)) as display:
        display.open((width * _OVERSAMPLING, height * _OVERSAMPLING), samples=4)
        camera, body = BodyCamera(display.output), WalkerNode(_KEY, face)
        body.wear((face, build_head(face)))
        body.path.reparent_to(camera.root)
        for index, time_s in enumerate(_poses(animation, body, count)):
            left, top = index % COLUMNS * width, index // COLUMNS * row_height
            root = complex(*body.animator.places[joints.ROOT, :2])
            for view, left_deg in enumerate(_VIEWS_DEG):
                camera.aim(left_deg, root, width / height)
                sheet.paste(display.picture().reduce(_OVERSAMPLING), (left, top + view * height))
            draw.text((left + 6, top + 4), f"{time_s:.1f} s", _INK, font)
    return sheet
