"""The column at the left of the window, and the stack of pages that it shows."""

from collections.abc import Callable, Sequence

from game.core.language import _
from game.input.clicks import DoubleClicks
from game.input.devices import Devices
from game.ui.menu import style
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.face_pictures import FacePictures
from game.ui.menu.face_preview import FacePreview
from game.ui.menu.field import Field
from game.ui.menu.lines import fitted, wrapped
from game.ui.menu.page import Contents, Page
from game.ui.menu.strokes import REPEATING, Strokes
from game.ui.menu.style import PAD, SMALL
from game.ui.menu.widgets import WIDTH, Button, Widget
from game.ui.overlay import Overlay
from game.ui.shapes import ACCENT, WHITE

_MARGIN = 44.0
_BACKING = Box(0, -1e4, WIDTH + 2 * _MARGIN, 2e4)
_FIRST_AREA = Box(_MARGIN, 200, WIDTH, 446)
_AREA = Box(_MARGIN, 128, WIDTH, 518)
_HINT_TOP = 668.0
_NOTICE_WIDTH, _MOST_NOTICE_LINES = 370.0, 28
_DASHES = 9


class Column:
    def __init__(
        self,
        overlay: Overlay,
        devices: Devices,
        first: Callable[[], Contents],
        *,
        is_titled_large: bool = True,
    ) -> None:
        self.backdrop: tuple[str, ...] = ()  # the packs of the city to show behind it
        self._notice, self._is_titled_large = "", is_titled_large
        self._devices, self._strokes = devices, Strokes(devices)
        self._canvas, self.webcam = Canvas(overlay), devices.webcam
        self.is_local = devices.is_local
        self.anchor = self._canvas.anchor
        self.canvas = self._canvas  # for what is drawn beside the column
        self._face_preview = FacePreview(overlay, self._canvas.anchor, _BACKING.right)
        self.face_pictures = FacePictures(overlay.output)
        self._pages = [Page(first)]
        self._pointer: complex | None = None
        self._is_pointing = False  # the mouse was used more lately than the keys
        self._idle_s = 0.0
        self._clicks = DoubleClicks()
        self._clicked: object = None

    @property
    def page(self) -> Page:
        return self._pages[-1]

    @property
    def attended(self) -> Widget:
        """Return the widget under the pointer if the mouse is in use, or else the focused one."""
        page = self.page
        return page.widget_at(self._pointer if self._is_pointing else None) or page.focused

    @property
    def is_on_first_page(self) -> bool:
        return len(self._pages) == 1

    @property
    def wants_keys(self) -> bool:
        return bool(self.page.contents.catch_key) or isinstance(self.page.focused, Field)

    @property
    def is_pointer_outside(self) -> bool:
        return self._pointer is not None and not _BACKING.holds(self._pointer)

    @property
    def is_adjusting(self) -> bool:
        """Return whether a slider may be moving, so that its value is not yet worth saving."""
        return "mouse1" in self._devices.held or not REPEATING.isdisjoint(self._devices.held)

    def tell(self, notice: str) -> None:
        """Show a notice beside the column, until the page changes."""
        self._notice = notice

    def open(self, describe: Callable[[], Contents]) -> None:
        self.page.release()
        self._pages.append(Page(describe))
        self._notice = ""

    def back(self) -> None:
        if not self.is_on_first_page and (leave := self._pages.pop().contents.leave):
            leave()
        self._notice = ""

    def start_again(self) -> None:
        del self._pages[1:]
        self.page.focus(None)
        self.page.refresh()
        self._notice = ""

    def back_button(self) -> Button:
        return Button(_("Back"), self.back)

    def handle(
        self, pressed: Sequence[str], elapsed_s: float, is_over: Callable[[], object]
    ) -> Sequence[str]:
        """Return the keys that counted. Strokes after one that makes `is_over` true are dropped."""
        before, self._pointer = self._pointer, self._canvas.point(self._devices.position())
        pressed = self._without_stray_clicks(pressed, elapsed_s)
        strokes = self._strokes.read(pressed, elapsed_s)
        self._idle_s = 0.0 if strokes else self._idle_s + elapsed_s
        self._is_pointing |= self._pointer != before
        catch_key = self.page.contents.catch_key
        if catch_key and "mouse1" not in pressed:
            strokes = []
            self._strokes.forget()
            if pressed:
                catch_key(pressed[0])
        self.page.refresh()
        for stroke in strokes:
            self._act(stroke)
            self.page.refresh()
            if is_over():
                break
        if "mouse1" not in self._devices.held:
            self.page.release()
        elif self._pointer is not None and self._pointer != before:
            self.page.drag(self._pointer)
            self.page.refresh()
        self._face_preview.advance(elapsed_s, self.page.contents.face)
        self.face_pictures.advance()
        return pressed

    def draw(self) -> None:
        canvas, page = self._canvas, self.page
        canvas.fill(_BACKING, style.BACKING)
        if page.contents.face is None:
            canvas.fill(_BACKING._replace(left=_BACKING.right, width=90), style.SHADOW, fades=True)
        self._draw_title()
        pointer = self._pointer if self._is_pointing else None
        page.draw(canvas, _FIRST_AREA if self._has_large_title else _AREA, pointer, self._idle_s)
        hint = self.attended.hint
        for row, line in enumerate(wrapped(hint, SMALL, WIDTH)[:2]):
            canvas.write(line, complex(_MARGIN, _HINT_TOP + 20 * row), SMALL, style.FAINT)
        if notice := self._notice or page.contents.note:
            self._draw_notice(notice)
        canvas.finish()

    def clear(self) -> None:
        self._canvas.finish()
        self._face_preview.advance(0.0, None)
        self.face_pictures.stop()

    def close(self) -> None:
        self._face_preview.close()
        self.face_pictures.close()
        self._canvas.close()

    @property
    def _has_large_title(self) -> bool:
        return self._is_titled_large and self.is_on_first_page

    def _without_stray_clicks(self, pressed: Sequence[str], elapsed_s: float) -> list[str]:
        """Drop the second click of a double click, if the first has changed what is under it."""
        widget, first = self.page.widget_at(self._pointer), self._clicked
        pixel, is_clicked = self._devices.position(), "mouse1" in pressed
        if is_clicked:
            self._clicked = self.page, widget and (widget.identity, widget.caption)
        is_second = self._clicks.is_second(pixel, elapsed_s, is_clicked=is_clicked)
        is_stray = is_second and self._clicked != first
        return [key for key in pressed if not (is_stray and key == "mouse1")]

    def _act(self, stroke: str) -> None:
        self._is_pointing = stroke.startswith(("mouse", "wheel"))
        if stroke == "escape":
            self.back()
        elif stroke in ("copy", "cut", "paste"):
            if isinstance(field := self.page.focused, Field):
                field.use_clipboard(stroke, self._devices.clipboard)
        elif stroke != "mouse1":
            self.page.press(stroke)
        elif self._pointer is not None:
            self.page.click(self._pointer)

    def _draw_title(self) -> None:
        size, level, road = (84, 106, 160) if self._has_large_title else (42, 66, 102)
        title, title_size = fitted(self.page.contents.title, size, WIDTH)
        self._canvas.write(title, complex(_MARGIN - size / 20, level), title_size, WHITE)
        period = WIDTH / (_DASHES - 0.4)
        for dash in range(_DASHES):
            box = Box(_MARGIN + dash * period, road, 0.6 * period, size // 20)
            self._canvas.fill(box, (*ACCENT[:3], 1.0 - dash / _DASHES))

    def _draw_notice(self, notice: str) -> None:
        lines = wrapped(notice, 17, _NOTICE_WIDTH - 2 * PAD - 4)[:_MOST_NOTICE_LINES]
        card = Box(_BACKING.right + 22, _MARGIN, _NOTICE_WIDTH, 22 * len(lines) + 24)
        self._canvas.fill(card, style.BACKING)
        self._canvas.fill(card._replace(width=4), ACCENT)
        for row, line in enumerate(lines):
            at = complex(card.left + PAD + 4, card.top + 23 + 22 * row)
            self._canvas.write(line, at, 17, WHITE)
