"""A window in which a head's landmarks are clicked on, one after another."""

import contextlib
import logging
from dataclasses import replace

from engine.face.head import M_PER_CM, Head
from engine.face.making import build_head
from engine.face.pieces import Floats, paint
from engine.face.traits import Face
from engine.morphing.landmarks import LANDMARKS, NEEDED, Landmarks
from engine.render.display import Display
from engine.rigging.painting import without_films
from engine.rigging.scans import Scan, own_landmarks
from engine.rigging.sculpt import Sculpt
from game.input.devices import WindowDevices
from game.ui.labels import CENTRE, Label
from game.ui.overlay import Overlay
from game.ui.shapes import ACCENT, MUTED, PANEL, WHITE, add_panel
from game.workshop.heads.turntable import Turntable

_ORDER = (*NEEDED, *(name for name in LANDMARKS if name not in NEEDED))
_SIZE, _EXAMPLE_SHARE = (1200, 760), 0.28
_CLICK_PIXELS, _DEG_PER_PIXEL, _ZOOM_STEP = 4.0, 0.4, 1.2
_CLAY = paint("#c9b8a8", 0.2)
_HELP = "Drag: turn     Right drag: move     Wheel: zoom     Backspace: undo     Esc: give up"
_log = logging.getLogger(__name__)


def _as_it_is(sculpt: Sculpt) -> Head:
    vertices = sculpt.vertices.copy()
    vertices["colour"][~vertices["is_painted"]] = _CLAY
    model = replace(sculpt, vertices=vertices, targets={}).modelled()[0]
    nothing = model.with_only(model.triangles[:0].ravel(), model.triangles[:0])
    return Head(model, {}, nothing, "", (), sculpt.pictures)


class _Picker:
    def __init__(self, display: Display, sculpt: Sculpt) -> None:
        self._display, self._sculpt = display, sculpt
        self._devices = WindowDevices(display.output, "drag")
        self._table = Turntable(display.output, _as_it_is(without_films(sculpt)))
        example = build_head(Face().changed(hair="Cropped", earrings="None"))
        self._example = Turntable(display.output, example, mark_size=1.5)
        self._example.camera.region.dimensions = 0.0, _EXAMPLE_SHARE, 0.0, 1.0
        self._example.zoom(0.58)
        self._table.camera.region.dimensions = _EXAMPLE_SHARE, 1.0, 0.0, 1.0
        self._overlay = Overlay(display.output)
        top, bottom = self._overlay.anchor(0, 1), self._overlay.anchor(0, -1)
        add_panel(top, (-9999, 9999, -84, 0), PANEL)
        add_panel(bottom, (-9999, 9999, 0, 40), PANEL)
        self._ask = Label(top, (0, -38), 27, WHITE, CENTRE)
        self._note = Label(top, (0, -68), 18, ACCENT, CENTRE)
        Label(bottom, (0, 14), 17, MUTED, CENTRE, _HELP)
        self._places: list[Floats | None] = []  # none for one that was skipped
        self._pointer = self._pressed_at = 0j
        self._is_clicking = False
        self._show()

    def _landmarks(self) -> Landmarks:
        return {name: at for name, at in zip(_ORDER, self._places, strict=False) if at is not None}

    def _show(self, complaint: str = "") -> None:
        count, widest = len(self._places), self._overlay.width - 30
        names = _ORDER[count : count + 1]
        ask = f"Click {LANDMARKS[names[0]].where}" if names else "That is all of them"
        note = (
            f"{count + 1} of {len(NEEDED)}. Right and left are the face's own, as in the example."
        )
        if count >= len(NEEDED):
            note = "Enter finishes." + " More points fit better; Space skips this one." * len(names)
        self._ask.set(ask, widest)
        self._note.set(complaint or note, widest)
        self._table.mark(list(self._landmarks().values()))
        self._example.mark([own_landmarks()[name] * M_PER_CM for name in names])
        _log.debug("picked %d", count)

    def _click(self, pixel: complex) -> None:
        width, height = self._display.size
        across = (pixel.real / width - _EXAMPLE_SHARE) / (1 - _EXAMPLE_SHARE)
        place = self._table.place_at(complex(2 * across - 1, 1 - 2 * pixel.imag / height))
        if across >= 0 and place is not None and len(self._places) < len(_ORDER):
            self._places.append(place)
            self._show()

    def _use_mouse(self, pressed: list[str]) -> None:
        held, pointer = self._devices.held, self._devices.position() or self._pointer
        moved, self._pointer = pointer - self._pointer, pointer
        if "mouse1" in pressed:
            self._is_clicking, self._pressed_at = True, pointer
        self._is_clicking &= abs(pointer - self._pressed_at) < _CLICK_PIXELS
        if "mouse1" not in held and self._is_clicking:
            self._is_clicking = False
            self._click(self._pressed_at)
        elif "mouse1" in held and not self._is_clicking:
            self._table.turn(moved * _DEG_PER_PIXEL)
        elif held & {"mouse2", "mouse3"} and not pressed:
            self._table.slide(moved / self._display.size[1])
        self._table.zoom(_ZOOM_STEP ** (pressed.count("wheel_up") - pressed.count("wheel_down")))

    def _is_sound(self) -> bool:
        try:
            Scan.of(self._sculpt, self._landmarks())
        except ValueError as error:
            self._show(f"Go back with Backspace: {error}.")
            return False
        return True

    def run(self) -> Landmarks | None:
        while True:
            pressed, has_enough = self._devices.poll(), len(self._places) >= len(NEEDED)
            if "escape" in pressed or not self._devices.is_open:
                return None
            if "enter" in pressed and has_enough and self._is_sound():
                return self._landmarks()
            if "backspace" in pressed and self._places:
                self._places.pop()
                self._show()
            elif "space" in pressed and has_enough and len(self._places) < len(_ORDER):
                self._places.append(None)
                self._show()
            self._use_mouse(pressed)
            width, height = self._display.size
            self._overlay.fit((width, height))
            self._example.aim(_EXAMPLE_SHARE * width / height)
            self._table.aim((1 - _EXAMPLE_SHARE) * width / height)
            self._display.draw()
            self._display.tidy()


def pick_landmarks(sculpt: Sculpt, name: str) -> Landmarks | None:
    """Return None if the window is closed before the landmarks are picked."""
    with contextlib.closing(Display(for_window=True)) as display:
        display.open(_SIZE, 0, f"Everstreet: landmarks of {name}")
        return _Picker(display, sculpt).run()
