"""The conversation on screen: a close-up and subtitles, and when open, choices and typing."""

import textwrap
from collections.abc import Sequence

from panda3d.core import NodePath

from engine.render.close_up import CloseUp
from game.ui.labels import CENTRE, RIGHT, Label
from game.ui.overlay import Layer, Overlay
from game.ui.shapes import ACCENT, MUTED, PANEL, WHITE, Frame, add_panel

MOST_CHOICES = 6
MICROPHONE = -1  # what `button_at` gives for it
_LEFT, _RIGHT, _BOTTOM = -436.0, 436.0, 14.0
_SHUT_SIDE, _OPEN_SIDE = 124.0, 280.0  # of the close-up, which is as high as the panel
_PAD = 16.0
_ROWS, _ROW_HEIGHT, _TEXT_SIZE, _LETTER_WIDTH = 3, 25.0, 20.0, 9.3
_BUTTON, _HOVERED = (1.0, 1.0, 1.0, 0.1), (1.0, 0.8, 0.36, 0.35)
_TEXT_LEFT = _LEFT + _OPEN_SIDE + _PAD
_LINE: Frame = (_TEXT_LEFT, 290.0, _BOTTOM + 12, _BOTTOM + 44)
_TALK: Frame = (298.0, _RIGHT - _PAD, _BOTTOM + 12, _BOTTOM + 44)
_LONGEST_SHOWN = 44  # of what is typed


def _choice_frame(index: int) -> Frame:
    width = (_RIGHT - _PAD - _TEXT_LEFT + 8) / 2
    left, top = _TEXT_LEFT + index // 3 * width, _BOTTOM + 154 - index % 3 * 34
    return left, left + width - 8, top - 29, top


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
        self.close_up = CloseUp(overlay.output)
        self._overlay = overlay
        self.anchor = overlay.anchor(0, -1, Layer.CARDS)
        self._root = self.anchor.attach_new_node("talk")
        self._backing = add_panel(self._root, (-1, 0, 0, 1), (*PANEL[:3], 0.82))
        self._backing.set_pos(_RIGHT, 0, _BOTTOM)
        self._words = self._root.attach_new_node("words")
        self._name = Label(self._words, (0, -28), 18, ACCENT)
        self._rows = [
            Label(self._words, (0, -56 - k * _ROW_HEIGHT), _TEXT_SIZE) for k in range(_ROWS)
        ]
        self._shut = self._words.attach_new_node("shut")
        end = _RIGHT - _LEFT - _SHUT_SIDE - 2 * _PAD
        self._hint = Label(self._shut, (end, -27), 14, MUTED, RIGHT)
        self._open = self._root.attach_new_node("open")
        self._frames = {index: _choice_frame(index) for index in range(MOST_CHOICES)}
        self._frames[MICROPHONE] = _TALK
        self._buttons = {
            key: add_panel(self._open, frame, _BUTTON) for key, frame in self._frames.items()
        }
        self._choices = [
            Label(self._open, (left + 10, bottom + 9), 16)
            for left, _, bottom, _ in map(_choice_frame, range(MOST_CHOICES))
        ]
        add_panel(self._open, _LINE, (0.0, 0.0, 0.0, 0.5))
        self._prompt = Label(self._open, (_LINE[0] + 10, _LINE[2] + 10), 16, (*MUTED[:3], 0.6))
        self._typed = Label(self._open, (_LINE[0] + 10, _LINE[2] + 10), 17)
        middle = (_TALK[0] + _TALK[1]) / 2
        Label(self._open, (middle, _TALK[2] + 11), 14, WHITE, CENTRE, "Hold Tab to talk")
        self._meter = add_panel(self._root, (0, _RIGHT - _LEFT, _BOTTOM - 5, _BOTTOM), ACCENT)
        self._meter.set_x(_LEFT)
        self._pointers = [_Pointer(overlay, side) for side in (-1, 1)]
        self.top = 0.0  # above the bottom of the window
        self._choice_count = 0
        self._laid_out: tuple[object, ...] = ()
        self.hide()

    def hide(self) -> None:
        if not self._root.is_hidden():
            self.top = 0.0
            self._root.hide()
            self.close_up.region.active = False

    def show(
        self, subject: NodePath, name: str, subtitle: str, hint: str, *, is_open: bool
    ) -> None:
        side = _OPEN_SIDE if is_open else _SHUT_SIDE
        self.top = _BOTTOM + side
        self._root.show()
        self.close_up.region.active = True
        wanted = subject, name, subtitle, hint, is_open, self._overlay.size
        if wanted == self._laid_out:
            return
        self._laid_out = wanted
        self.close_up.watch(subject)
        window = self._overlay.shares(self._root, (_LEFT, _LEFT + side, _BOTTOM, _BOTTOM + side))
        self.close_up.region.set_dimensions(*window)
        self._backing.set_scale(_RIGHT - _LEFT - side, 1, side)
        self._words.set_pos(_LEFT + side + _PAD, 0, _BOTTOM + side)
        self._open.show() if is_open else self._open.hide()
        self._shut.hide() if is_open else self._shut.show()
        self._name.set(name)
        self._hint.set(hint)
        width = _RIGHT - _LEFT - side - 2 * _PAD
        rows = textwrap.wrap(subtitle, int(width / _LETTER_WIDTH), max_lines=_ROWS, placeholder="…")
        for label, row in zip(self._rows, [*rows, *[""] * _ROWS], strict=False):
            label.set(row, widest=width)

    def point_to(self, name: str, right_deg: float) -> None:
        """Point towards a guide who is out of sight, or with no name, stop pointing."""
        self._pointers[0].set(f"« {name}" if name and right_deg < 0 else "")
        self._pointers[1].set(f"{name} »" if name and right_deg >= 0 else "")

    def offer(self, choices: Sequence[str]) -> None:
        self._choice_count = min(len(choices), MOST_CHOICES)
        for index, label in enumerate(self._choices):
            is_used, (left, right, _, _) = index < len(choices), self._frames[index]
            label.set(f"{index + 1}   {choices[index]}" if is_used else "", right - left - 20)
            self._buttons[index].show() if is_used else self._buttons[index].hide()

    def show_input(self, typed: str, pointer: complex | None, level: float | None) -> None:
        """Show what is typed and pointed at, and the microphone's level while it listens."""
        self._typed.set(typed and f"{typed[-_LONGEST_SHOWN:]}|", widest=_LINE[1] - _LINE[0] - 20)
        self._prompt.set("" if typed else "Type a question, or Esc to leave")
        hovered = MICROPHONE if level is not None else self.button_at(pointer)
        for key, button in self._buttons.items():
            button.set_color(_HOVERED if key == hovered else _BUTTON)
        self._meter.hide() if level is None else self._meter.show()
        self._meter.set_sx(max(level or 0.0, 0.02))

    def button_at(self, pointer: complex | None) -> int | None:
        """Return the index of the choice, or `MICROPHONE`, that is under the pointer."""
        for key in (*range(self._choice_count), MICROPHONE):
            if self._overlay.holds(self._root, self._frames[key], pointer):
                return key
        return None

    def close(self) -> None:
        self.close_up.close()
