"""The keyboard, the mouse, a gamepad and the window's own state."""

import abc
import time
from contextlib import AbstractContextManager

from panda3d.core import (
    ButtonThrower,
    DataGraphTraverser,
    EventQueue,
    GraphicsWindow,
    ModifierButtons,
    MouseAndKeyboard,
    NodePath,
    WindowProperties,
)

from engine.listening.microphone import Deliver, system_microphone
from game.input.clipboard import COPY, CUT, PASTE, SELECT_ALL, Clipboard, SystemClipboard
from game.input.gamepad import Gamepad
from game.input.mouse_look import MouseLook
from game.input.webcam import Webcam

_PANDA_MODES = {
    "relative": WindowProperties.M_relative,
    "confined": WindowProperties.M_confined,
    "drag": WindowProperties.M_absolute,
}
_NEXT_MODE = {"relative": "confined", "confined": "drag"}
_COMMAND_KEYS = {"a": SELECT_ALL, "c": COPY, "v": PASTE, "x": CUT}  # macOS's
_PAD_DEG_S, _LONGEST_POLL_S = 170.0, 0.1
_SETTLING_FRAMES = 3  # for the system to grant or refuse a mouse mode


class Devices:
    """This base class has no devices at all, for a game that is drawn offscreen."""

    is_open = True
    has_focus = True
    is_local = True  # The player is at this machine, so its pictures are theirs.

    def __init__(self) -> None:
        self.held: set[str] = set()  # keys, by their place on a US keyboard
        self.typed = ""  # since the last poll, as the keyboard's layout has it
        self.stick = 0j  # a gamepad's, for moving
        self.pedal = 0.0  # a gamepad's right trigger, less its left
        self.is_driving = False  # which gives some of its buttons other uses
        self.mouse_mode = "drag"
        self.mouse_speed = 1.0
        self.inverts_look = False
        self.clipboard = Clipboard()
        self.webcam: Webcam | None = None  # only a player at this machine may use its camera

    def poll(self) -> list[str]:
        """Return the keys and buttons pressed since the last call, and the wheel's steps."""
        return []

    def turn(self) -> complex:
        return 0j

    def position(self) -> complex | None:
        """Return the pointer's position in pixels: right + i down."""
        return None

    def capture_mouse(self, *, captured: bool) -> None:
        pass

    def use_mouse_mode(self, mode: str) -> None:
        self.mouse_mode = mode

    def key_labels(self) -> dict[str, str]:
        """Return what the keyboard's layout has on each key, where the system says."""
        return {}

    def toggle_full_screen(self) -> None:
        pass

    def microphone(self, deliver: Deliver) -> AbstractContextManager[object]:
        return system_microphone(deliver)


class PadDevices(Devices, abc.ABC):
    """These devices have a gamepad beside the keyboard and the mouse."""

    def __init__(self, gamepad: Gamepad) -> None:
        super().__init__()
        self.gamepad, self._polled_s, self._pad_turn = gamepad, time.monotonic(), 0j
        self._is_captured = False

    @abc.abstractmethod
    def move_to(self, position: complex) -> bool: ...

    @abc.abstractmethod
    def _size(self) -> tuple[int, int]: ...

    def _poll_gamepad(self) -> list[str]:
        """The gamepad's right stick looks round, or else moves the pointer."""
        pad, now_s, was_held = self.gamepad, time.monotonic(), self.gamepad.held
        elapsed_s, self._polled_s = min(now_s - self._polled_s, _LONGEST_POLL_S), now_s
        pressed = pad.poll(now_s, has_pointer=not self._is_captured, is_driving=self.is_driving)
        self.held -= was_held - pad.held
        if not self.has_focus:
            self.stick, self._pad_turn, self.pedal = 0j, 0j, 0.0
            return []
        self.held |= pad.held
        self.pedal = pad.pedal
        push = pad.right.conjugate() * abs(pad.right) * elapsed_s
        self.stick, self._pad_turn = pad.left, push * _PAD_DEG_S * self._is_captured
        if push and not self._is_captured:
            middle = complex(*self._size()) / 2
            self.move_to((self.position() or middle) + push * 2 * middle.imag + (0.5 + 0.5j))
        return pressed

    def _as_set(self, mouse_turn: complex) -> complex:
        """Add the gamepad's turn to the mouse's, and apply the player's settings."""
        turn = (mouse_turn + self._pad_turn) * self.mouse_speed
        return turn.conjugate() if self.inverts_look else turn


class WindowDevices(PadDevices):
    def __init__(self, window: GraphicsWindow, mouse_mode: str) -> None:
        super().__init__(Gamepad())
        self.mouse_mode = self._wanted_mode = mouse_mode
        self._window, self.clipboard = window, SystemClipboard()
        self._look, self.webcam = MouseLook(self), Webcam()
        self._settling = 0
        self._windowed_size = window.get_properties().size
        thrower = ButtonThrower("buttons")
        thrower.set_specific_flag(False)
        thrower.set_modifier_buttons(ModifierButtons())
        # Raw events go by a key's place, so W A S D lie the same on every layout.
        thrower.raw_button_down_event, thrower.raw_button_up_event = "key-down", "key-up"
        thrower.button_down_event, thrower.button_up_event = "button-down", "button-up"
        thrower.keystroke_event = "typed"
        self._graph = NodePath("input")
        self._graph.attach_new_node(MouseAndKeyboard(window, 0, "window")).attach_new_node(thrower)
        self._traverser = DataGraphTraverser()

    def poll(self) -> list[str]:
        properties = self._window.get_properties()
        self.is_open = not self._window.is_closed()
        self.has_focus = properties.foreground and not properties.minimized
        self._check_mouse_mode(properties)
        self._traverser.traverse(self._graph.node())
        pressed, events = [], EventQueue.get_global_event_queue()
        self.typed = ""
        while not events.is_queue_empty():
            event = events.dequeue_event()
            if event.name == "typed":
                letter = event.get_parameter(0).get_wstring_value()
                is_command = not self.held.isdisjoint(("lmeta", "rmeta"))
                self.typed += _COMMAND_KEYS.get(letter, letter) if is_command else letter
            source, _, change = event.name.partition("-")
            if source not in ("key", "button"):
                continue
            name = event.get_parameter(0).get_string_value()
            if name.startswith(("mouse", "wheel")) != (source == "button"):
                continue
            if change == "up":
                self.held.discard(name)
            elif name not in self.held:
                self.held.add(name)
                pressed.append(name)
                if name == "insert" and not self.held.isdisjoint(("lshift", "rshift")):
                    self.typed += PASTE
        return pressed + self._poll_gamepad()

    def turn(self) -> complex:
        is_held = self.mouse_mode != "drag" or not self.held.isdisjoint(("mouse1", "mouse3"))
        is_looking = self._is_captured and self.has_focus and is_held and not self._settling
        return self._as_set(self._look.turn(self.mouse_mode, self._size(), is_looking=is_looking))

    def capture_mouse(self, *, captured: bool) -> None:
        self._is_captured, self._settling = captured, _SETTLING_FRAMES
        mode = self.mouse_mode if captured else "drag"
        request = WindowProperties(mouse_mode=_PANDA_MODES[mode], cursor_hidden=mode != "drag")
        self._window.request_properties(request)
        self.held.clear()  # a key that is let go in another window would stay down here

    def use_mouse_mode(self, mode: str) -> None:
        if mode != self._wanted_mode:  # or one that was refused would be asked for again
            self.mouse_mode = self._wanted_mode = mode
            if self._is_captured:
                self.capture_mouse(captured=True)

    def key_labels(self) -> dict[str, str]:
        layout = self._window.get_keyboard_map()
        return {
            layout.get_raw_button(index).name: layout.get_mapped_button_label(index)
            or layout.get_mapped_button(index).name
            for index in range(layout.get_num_buttons())
        }

    def toggle_full_screen(self) -> None:
        properties, pipe = self._window.get_properties(), self._window.pipe
        if not properties.fullscreen:
            self._windowed_size = tuple(properties.size)
        screen = pipe.get_display_width(), pipe.get_display_height()
        size = self._windowed_size if properties.fullscreen else screen
        self._window.request_properties(
            WindowProperties(fullscreen=not properties.fullscreen, size=size)
        )

    def position(self) -> complex | None:
        pointer = self._window.get_pointer(0)
        return complex(pointer.x, pointer.y) if pointer.in_window else None

    def move_to(self, position: complex) -> bool:
        return bool(self._window.move_pointer(0, int(position.real), int(position.imag)))

    def _size(self) -> tuple[int, int]:
        return self._window.get_x_size(), self._window.get_y_size()

    def _check_mouse_mode(self, properties: WindowProperties) -> None:
        if self._settling:
            self._settling -= 1
            is_refused = properties.mouse_mode != _PANDA_MODES[self.mouse_mode]
            is_final = self._is_captured and not self._settling
            if is_final and is_refused and self.mouse_mode in _NEXT_MODE:
                self.mouse_mode = _NEXT_MODE[self.mouse_mode]
                self.capture_mouse(captured=True)
