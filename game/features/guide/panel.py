"""The conversation on screen: a close-up and subtitles, or when open, a transcript and choices.

It keeps to a bottom corner, since the guide herself is usually in the middle of the picture.
"""

from collections.abc import Sequence

from panda3d.core import NodePath

from engine.render.close_up import CloseUp
from game.core.language import _
from game.features.guide.transcript import TranscriptView
from game.ui.labels import CENTRE, Label
from game.ui.overlay import Layer, Overlay
from game.ui.shapes import ACCENT, MUTED, PANEL, WHITE, Frame, add_panel
from game.ui.text import tail, wrapped

MOST_CHOICES = 6
MICROPHONE, DOWNLOAD = -1, -2  # what `button_at` gives for them
_WIDTH, _MARGIN, _PAD = 530.0, 14.0, 12.0
_MIDDLE_GAP = 70.0  # from the window's middle, for the guide
_TALL_WINDOW = 1500.0  # in which the whole panel is below her
_SHUT_SIDE, _OPEN_SIDE, _CONTROLS = 140.0, 240.0, 166.0  # heights: the close-up's, and the rest
_TEXT_SIZES, _LEADING = (20.0, 18.0, 16.0, 14.0, 12.0), 1.22
_BUTTON, _HOVERED = (1.0, 1.0, 1.0, 0.1), (1.0, 0.8, 0.36, 0.35)
_BACKING = (*PANEL[:3], 0.86)
_LINE: Frame = (_PAD, _WIDTH - 142, _PAD, _PAD + 32)
_TOP = _CONTROLS + _OPEN_SIDE
_TRANSCRIPT: Frame = (_OPEN_SIDE + _PAD, _WIDTH - _PAD, _CONTROLS + 4, _TOP - 36)
_OFFER: Frame = (0, _WIDTH, _TOP + 3, _TOP + 43)
_TALK: Frame = (_WIDTH - 134, _WIDTH - _PAD, _PAD, _PAD + 32)


def _choice_frame(index: int) -> Frame:
    width = (_WIDTH - 2 * _PAD + 8) / 2
    left, top = _PAD + index // 3 * width, _CONTROLS - _PAD - index % 3 * 34
    return left, left + width - 8, top - 29, top


def _fitted(text: str, width: float, height: float) -> tuple[list[str], float]:
    """Return a text's rows, and the largest size at which they fit."""
    for size in _TEXT_SIZES:
        rows, most = wrapped(text, width / size), int(height / size / _LEADING)
        if len(rows) <= most:
            return rows, size
    return [*rows[: most - 1], f"{rows[most - 1]}…"], size


class _Pointer:
    def __init__(self, overlay: Overlay, side: int) -> None:
        self._root = overlay.anchor(side, 0, Layer.CARDS)
        add_panel(self._root, (-150, 150, -14, 28), PANEL)
        self._label = Label(self._root, (-side * 75, 0), 24, ACCENT, CENTRE)
        self._root.hide()

    def set(self, text: str) -> None:
        if text != self._label.text:
            self._label.set(text, widest=130)
            self._root.show() if text else self._root.hide()


class TalkPanel:
    def __init__(self, overlay: Overlay) -> None:
        self.close_up, self._overlay = CloseUp(overlay.output), overlay
        self.anchor = overlay.anchor(-1, -1, Layer.CARDS)
        self._root = self.anchor.attach_new_node("talk")  # from the panel's bottom left corner
        self._words, self._open = (self._root.attach_new_node(one) for one in ("words", "open"))
        add_panel(self._open, (0, _WIDTH, 0, _CONTROLS), _BACKING)
        self._frames = {index: _choice_frame(index) for index in range(MOST_CHOICES)}
        self._frames[MICROPHONE] = _TALK
        self._buttons = {
            key: add_panel(self._open, frame, _BUTTON) for key, frame in self._frames.items()
        }
        self._choices = [
            Label(self._open, (frame[0] + 10, frame[2] + 9), 16)
            for frame in map(_choice_frame, range(MOST_CHOICES))
        ]
        add_panel(self._open, _LINE, (0.0, 0.0, 0.0, 0.5))
        self._prompt = Label(self._open, (_LINE[0] + 10, _LINE[2] + 10), 16, (*MUTED[:3], 0.6))
        self._typed = Label(self._open, (_LINE[0] + 10, _LINE[2] + 10), 17)
        middle = (_TALK[0] + _TALK[1]) / 2
        self._hold = Label(self._open, (middle, _TALK[2] + 11), 14, WHITE, CENTRE)
        self.transcript = TranscriptView(self._open, _TRANSCRIPT)
        self._offer, self._offered = self._open.attach_new_node("download"), ""
        self._meter = add_panel(self._root, (0, _WIDTH, -5, 0), ACCENT)
        self._frames[DOWNLOAD] = _OFFER
        self._pointers = [_Pointer(overlay, side) for side in (-1, 1)]
        self.frame: Frame | None = None  # from the window's bottom left corner, while it is shown
        self._choice_count = 0
        self._laid_out: tuple[object, ...] = ()
        self.hide()

    def hide(self) -> None:
        if not self._root.is_hidden():
            self.frame, self._laid_out, self.close_up.region.active = None, (), False
            self._root.hide()

    def show(
        self, subject: NodePath, name: str, subtitle: str, hint: str, *, is_open: bool, side: int
    ) -> None:
        """Show the panel at the window's left, if `side` is -1, or else at its right."""
        overlay = self._overlay
        wanted = subject, name, subtitle, hint, is_open, side, overlay.size
        if wanted == self._laid_out:
            return
        self._laid_out, self.close_up.region.active = wanted, True
        room = overlay.width / 2 - _MIDDLE_GAP - _MARGIN
        scale = 1.0 if overlay.height > _TALL_WINDOW else min(room / _WIDTH, 1.0)
        self._root.set_scale(scale)
        self._root.set_pos(
            _MARGIN if side < 0 else overlay.width - _MARGIN - scale * _WIDTH, 0, _MARGIN
        )
        self._root.show()
        self._open.show() if is_open else self._open.hide()
        bottom, edge = (_CONTROLS, _OPEN_SIDE) if is_open else (0.0, _SHUT_SIDE)
        self.frame = self._placed((0, _WIDTH, 0, bottom + edge))
        self.close_up.watch(subject)
        window = self._placed((0, edge, bottom, bottom + edge))
        self.close_up.region.set_dimensions(*overlay.shares(self.anchor, window))
        self._write((edge, _WIDTH, bottom, bottom + edge), name, subtitle, hint)

    def _placed(self, frame: Frame) -> Frame:
        x, y, scale = self._root.get_x(), self._root.get_z(), self._root.get_sx()
        left, right, bottom, top = (scale * one for one in frame)
        return x + left, x + right, y + bottom, y + top

    def _write(self, frame: Frame, name: str, subtitle: str, hint: str) -> None:
        self._words.node().remove_all_children()
        add_panel(self._words, frame, _BACKING)
        left, width, top = frame[0] + _PAD, frame[1] - frame[0] - 2 * _PAD, frame[3] - 32
        Label(self._words, (left, top + 8), 18, ACCENT).set(name, widest=width)
        Label(self._words, (left, frame[2] + 9), 14, MUTED).set(hint, widest=width)
        rows, size = _fitted(subtitle, width, top - frame[2] - (26 if hint else 8))
        for number, row in enumerate(rows, start=1):
            Label(self._words, (left, top + 5 - number * size * _LEADING), size, text=row)

    def point_to(self, name: str, right_deg: float) -> None:
        """Point towards a guide who is out of sight, or with no name, stop pointing."""
        self._pointers[0].set(f"« {name}" if name and right_deg < 0 else "")
        self._pointers[1].set(f"{name} »" if name and right_deg >= 0 else "")

    def offer(self, choices: Sequence[str]) -> None:
        self._choice_count = min(len(choices), MOST_CHOICES)
        for index, label in enumerate(self._choices):
            is_used, (left, right) = index < len(choices), self._frames[index][:2]
            label.set(f"{index + 1}   {choices[index]}" if is_used else "", right - left - 20)
            self._buttons[index].show() if is_used else self._buttons[index].hide()

    def offer_download(self, caption: str) -> None:
        """Show a button over the panel, or with no caption, take it away."""
        if caption == self._offered:
            return
        self._offered = caption
        self._offer.node().remove_all_children()
        self._buttons.pop(DOWNLOAD, None)
        if caption:
            add_panel(self._offer, _OFFER, _BACKING)
            self._buttons[DOWNLOAD] = add_panel(self._offer, _OFFER, _BUTTON)
            label = Label(self._offer, (_WIDTH / 2, _OFFER[2] + 15), 16, ACCENT, CENTRE)
            label.set(caption, widest=_WIDTH - 2 * _PAD)

    def show_input(self, typed: str, pointer: complex | None, level: float | None) -> None:
        """Show what is typed and pointed at, and the microphone's level while it listens."""
        self._typed.set(typed and tail(f"{typed}|", (_LINE[1] - _LINE[0] - 20) / 17))
        self._prompt.set(
            "" if typed else _("Type a question, or Esc to leave"), _LINE[1] - 2 * _PAD
        )
        self._hold.set(_("Hold Tab to talk"), _TALK[1] - _TALK[0] - 8)
        hovered = MICROPHONE if level is not None else self.button_at(pointer)
        for key, button in self._buttons.items():
            button.set_color(_HOVERED if key == hovered else _BUTTON)
        self._meter.hide() if level is None else self._meter.show()
        self._meter.set_sx(max(level or 0.0, 0.02))

    def button_at(self, pointer: complex | None) -> int | None:
        """Return the index of the choice, `MICROPHONE` or `DOWNLOAD` that is under the pointer."""
        for key in (*range(self._choice_count), MICROPHONE, *[DOWNLOAD] * bool(self._offered)):
            if self._overlay.holds(self.anchor, self._placed(self._frames[key]), pointer):
                return key
        return None

    def close(self) -> None:
        self.close_up.close()
