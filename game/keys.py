"""What the player can do with a key, and which keys do it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple


class Action(NamedTuple):
    caption: str
    keys: tuple[str, ...]  # at first; by their place on a US keyboard, as Panda3D names them


ACTIONS = {
    "forward": Action("Forward", ("w", "arrow_up")),
    "back": Action("Back", ("s", "arrow_down")),
    "left": Action("Left", ("a", "arrow_left")),
    "right": Action("Right", ("d", "arrow_right")),
    "run": Action("Run, or fly faster", ("lshift", "rshift")),
    "up": Action("Jump, or fly up", ("space",)),
    "down": Action("Fly down", ("c", "lcontrol")),
    "fly": Action("Fly or land", ("f",)),
    "talk": Action("Talk to your guide", ("e",)),
    "ask_aloud": Action("Ask aloud (hold)", ("v",)),
    "chat": Action("Chat", ("enter",)),
    "players": Action("Players", ("tab",)),
    "mark": Action("Put or take a marker", ("g",)),
    "paint": Action("Paint a building", ("p",)),
    "later": Action("An hour later", ("t",)),
    "help": Action("Help", ("h", "f1")),
    "full_screen": Action("Full screen", ("f11",)),
    "screenshot": Action("Screenshot", ("f12",)),
}


class Keys:
    """Esc always pauses, and cannot be bound."""

    def __init__(self, bindings: Mapping[str, Sequence[str]] | None = None) -> None:
        usual = {name: action.keys for name, action in ACTIONS.items()}
        self._keys = usual | {name: tuple(keys) for name, keys in (bindings or {}).items()}
        self._actions = {key: name for name, keys in self._keys.items() for key in keys}

    def actions(self, keys: Iterable[str]) -> list[str]:
        return [self._actions[key] for key in keys if key in self._actions]

    def name(self, action: str) -> str:
        """Of its first key, for a hint on the screen."""
        return next(iter(self._keys[action]), "no key").replace("_", " ").title()
