"""What the player can do with a key, and which keys do it."""

import string
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from game.core.language import N_, _, pgettext


class Action(NamedTuple):
    caption: str
    keys: tuple[str, ...]  # at first; by their place on a US keyboard, as Panda3D names them


# Hints name an action's first key, and macOS keeps F11 and F12 for itself.
_MAC_ORDER = -1 if sys.platform == "darwin" else 1
ACTIONS = {
    "forward": Action(N_("Forward"), ("w", "arrow_up")),
    "back": Action(N_("Back"), ("s", "arrow_down")),
    "left": Action(N_("Left"), ("a", "arrow_left")),
    "right": Action(N_("Right"), ("d", "arrow_right")),
    "run": Action(N_("Run, or fly faster"), ("lshift", "rshift")),
    "up": Action(N_("Jump, or fly up"), ("space",)),
    "down": Action(N_("Fly down"), ("c", "lcontrol")),
    "fly": Action(N_("Fly or land"), ("f",)),
    "ride": Action(N_("Get in or out"), ("r",)),
    "call": Action(N_("Call a vehicle, or find the road"), ("y",)),
    "camera": Action(N_("View from behind"), ("z",)),
    "talk": Action(N_("Talk to your guide"), ("e",)),
    "ask_aloud": Action(N_("Ask aloud (hold)"), ("v",)),
    "ask_way": Action(N_("Ask a passer-by the way"), ("u",)),
    "chat": Action(N_("Chat"), ("enter",)),
    "players": Action(N_("Players"), ("tab",)),
    "emote": Action(N_("Emotes"), ("q",)),
    "mark": Action(N_("Put or take a marker"), ("g",)),
    "inspect": Action(N_("About a building"), ("i",)),
    "paint": Action(N_("Paint a building"), ("p",)),
    "map": Action(N_("Map, to set a waypoint"), ("m",)),
    "search": Action(N_("Find a place"), ("n",)),
    "clear_waypoint": Action(N_("Clear the waypoint"), ("backspace",)),
    "bookmark": Action(N_("Bookmark this view"), ("b",)),
    "hunt": Action(N_("Games"), ("j",)),
    "later": Action(N_("An hour later"), ("t",)),
    "photo": Action(N_("Photo mode"), ("o",)),
    "album": Action(N_("Album of places"), ("l",)),
    "bag": Action(N_("Bag and errands"), ("k",)),
    "help": Action(N_("Help"), ("h", "f1")),
    "frame_times": Action(N_("Frame times"), ("f3",)),
    "full_screen": Action(N_("Full screen"), ("f11", "f9")[::_MAC_ORDER]),
    "screenshot": Action(N_("Screenshot"), ("f12", "f2")[::_MAC_ORDER]),
}
# A settings file from before these actions may use their keys. They then take spare ones, in the
# order of ACTIONS. List a new action after these there, so that they keep the spares that they had.
LATER_ACTIONS = (
    "ride",
    "call",
    "camera",
    "search",
    "clear_waypoint",
    "ask_way",
    "photo",
    "album",
    "bag",
)
SPARE_KEYS = "xkl;,.[]'/-="
MOST_KEYS = 2  # for one action
USUAL_KEYS = {name: action.keys for name, action in ACTIONS.items()}

Bindings = Mapping[str, tuple[str, ...]]

# Every key that can be bound, and what it is called. The other two mouse buttons look round.
KEY_NAMES = {
    **{key: key.upper() for key in string.ascii_lowercase + string.digits + string.punctuation},
    **{f"f{number}": f"F{number}" for number in range(1, 17)},
    **{f"arrow_{way}": way.title() for way in ("up", "down", "left", "right")},
    **{
        key: key.replace("_", " ").title()
        for key in (
            *("space", "enter", "tab", "backspace", "insert", "delete", "home", "end", "menu"),
            *("page_up", "page_down", "caps_lock", "num_lock", "scroll_lock", "print_screen"),
            *("pause", "help"),
        )
    },
    "lshift": "Shift",
    "rshift": "Right Shift",
    "lcontrol": "Ctrl",
    "rcontrol": "Right Ctrl",
    "lalt": "Alt",
    "ralt": "Right Alt",
    "lmeta": "Meta",
    "rmeta": "Right Meta",
    "mouse2": "Middle button",
    "mouse4": "Mouse 4",
    "mouse5": "Mouse 5",
}


def add_action(name: str, caption: str, *keys: str) -> str:
    """List a further action in the help, on the Keys page and in the settings. Returns its name."""
    if name in ACTIONS or any(key in usual for usual in USUAL_KEYS.values() for key in keys):
        raise ValueError(f"the action '{name}', or one of its keys, is taken")
    ACTIONS[name], USUAL_KEYS[name] = Action(caption, keys), keys
    return name


def key_name(key: str, labels: Mapping[str, str]) -> str:
    """Name a key as the player's own keyboard does. `labels` are from `Devices.key_labels`."""
    label = labels.get(key, "") if len(key) == 1 else ""
    if len(label) == 1 and label.isprintable() and not label.isspace():
        return label.upper() if len(label.upper()) == 1 else label
    return pgettext("key", KEY_NAMES.get(key, key))


def rebound(bindings: Bindings, action: str, slot: int, key: str | None) -> Bindings:
    """Return the bindings with one of an action's keys changed, or cleared.

    Another action that had the key gets the old one in exchange, if it would be left with none.
    """
    own = list(bindings[action])
    old = own[slot : slot + 1]
    if key in own:
        place = own.index(key)
        own[place : place + 1] = old or [key]
    own[slot : slot + 1] = [key] if key else []
    others = {
        name: tuple(one for one in keys if one != key) or tuple(old if keys else ())
        for name, keys in bindings.items()
    }
    return others | {action: tuple(dict.fromkeys(own))}


class Keys:
    """The actions of a player's keys. Esc always pauses, and cannot be bound."""

    def __init__(
        self,
        bindings: Mapping[str, Sequence[str]] | None = None,
        labels: Mapping[str, str] | None = None,
    ) -> None:
        own = {name: tuple(keys) for name, keys in (bindings or {}).items()}
        taken = {key for keys in own.values() for key in keys}
        self._keys = {
            name: own.get(name, tuple(key for key in usual if key not in taken))
            for name, usual in USUAL_KEYS.items()
        }
        self._actions = {key: name for name, keys in self._keys.items() for key in keys}
        self._actions |= {f"pad_{name}": name for name in ACTIONS}  # see gamepad.py
        self._actions["escape"] = "pause"
        self._labels = labels or {}

    def actions(self, keys: Iterable[str]) -> list[str]:
        return [self._actions[key] for key in keys if key in self._actions]

    def label(self, key: str) -> str:
        return key_name(key, self._labels)

    def name(self, action: str) -> str:
        """Name an action's first key, or its button on a touch screen, for a hint."""
        first = next(map(self.label, self._keys[action]), _("no key"))
        return self._labels.get(f"pad_{action}", first)
