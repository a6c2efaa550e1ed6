"""The page that shows which key does what, and changes it."""

from collections.abc import Sequence
from functools import partial

from game.core.language import N_, _
from game.input.devices import Devices
from game.input.keys import ACTIONS, KEY_NAMES, MOST_KEYS, USUAL_KEYS, Bindings, key_name, rebound
from game.ui.menu.column import Column
from game.ui.menu.editor import Editor
from game.ui.menu.page import Contents, Line
from game.ui.menu.style import WARNING
from game.ui.menu.widgets import Button, Text
from game.ui.shapes import WHITE

_HEIGHT, _CAPTION_WEIGHT = 34.0, 1.6
_FIXED = ((N_("Look round"), N_("Mouse")), (N_("Pause"), N_("Esc")))


class KeysPage:
    def __init__(self, title: str, column: Column, editor: Editor, devices: Devices) -> None:
        self._title, self._column, self._editor = title, column, editor
        self._labels = devices.key_labels()
        self._waiting: tuple[str, int] | None = None  # the action and the slot that wait for a key
        self._before_reset: Bindings | None = None

    def __call__(self) -> Contents:
        body = [self._line(action) for action in ACTIONS]
        body += [
            (
                Text(_(caption), WHITE, height=_HEIGHT, weight=_CAPTION_WEIGHT),
                Text(_(key), height=_HEIGHT, weight=MOST_KEYS, indent=14),
            )
            for caption, key in _FIXED
        ]
        if self._waiting:
            cancel = Button(_("Cancel"), partial(self._catch, "escape"))
            clear = Button(_("No key"), partial(self._bind, *self._waiting, None))
            return Contents(self._title, body, [(cancel, clear)], catch_key=self._catch)
        caption = _("Undo the reset") if self._before_reset else _("Reset all")
        reset = Button(caption, self._reset, key="reset")
        return Contents(self._title, body, [(self._column.back_button(), reset)])

    def _line(self, action: str) -> Line:
        names = [key_name(key, self._labels) for key in self._editor.settings.keys[action]]
        colour = WHITE if names else WARNING
        caption = Text(_(ACTIONS[action].caption), colour, height=_HEIGHT, weight=_CAPTION_WEIGHT)
        names += [""] * MOST_KEYS
        return (caption, *(self._slot(action, slot, names[slot]) for slot in range(MOST_KEYS)))

    def _slot(self, action: str, slot: int, name: str) -> Button:
        is_waiting = self._waiting == (action, slot)
        hint = _("Enter or a click changes it, and Delete clears it.")
        return Button(
            _("Press a key") if is_waiting else name,
            partial(self._wait, action, slot),
            erase=partial(self._bind, action, slot, None),
            is_primary=is_waiting,
            key=(action, slot),
            hint=_("Press the new key, or Esc to keep the old one.") if self._waiting else hint,
            height=_HEIGHT,
        )

    def _wait(self, action: str, slot: int) -> None:
        self._waiting = action, slot
        self._column.tell("")

    def _catch(self, key: str) -> None:
        assert self._waiting
        if key == "escape":
            self._stop_waiting(*self._waiting)
        elif key in KEY_NAMES:
            self._bind(*self._waiting, key)
        elif not key.startswith("wheel"):
            self._column.tell(_("That one cannot be used. Press another, or Esc."))

    def _stop_waiting(self, action: str, slot: int) -> None:
        self._waiting = None
        self._column.tell("")
        self._column.page.focus((action, slot))

    def _bind(self, action: str, slot: int, key: str | None) -> None:
        self._stop_waiting(action, slot)
        before = self._editor.settings.keys
        after = rebound(before, action, slot, key)
        self._editor.change(keys=after)
        self._before_reset = None
        for other, keys in after.items():
            if key and other != action and keys != before[other]:
                self._column.tell(self._loss(key, other, keys))

    def _loss(self, key: str, action: str, left: Sequence[str]) -> str:
        names = [key_name(one, self._labels) for one in left]
        wordings = (
            N_("{key} was for “{action}”, which now has no key."),
            N_("{key} was for “{action}”, which now has {first}."),
            N_("{key} was for “{action}”, which now has {first} and {second}."),
        )
        fields = dict(zip(("first", "second"), names, strict=False))
        caption = _(ACTIONS[action].caption)
        return _(wordings[len(names)], key=key_name(key, self._labels), action=caption, **fields)

    def _reset(self) -> None:
        now = self._editor.settings.keys
        self._editor.change(keys=self._before_reset or USUAL_KEYS.copy())
        self._before_reset = None if self._before_reset or now == USUAL_KEYS else now
