"""settings.toml: reading it a value at a time, and changing it without losing anything."""

import os
import shutil
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from content.documents import Document, locate
from content.files import PackError
from content.languages import find_language
from engine.core.folders import data_folder
from engine.core.permissions import can_write_to
from engine.core.user_files import locked
from engine.grammar.syntax import suggestion
from engine.listening.mrcp.address import is_sip, sip_address
from game.core.errors import printable
from game.core.output import whole_file
from game.core.quality import QUALITIES
from game.input.keys import (
    ACTIONS,
    KEY_NAMES,
    LATER_ACTIONS,
    MOST_KEYS,
    SPARE_KEYS,
    USUAL_KEYS,
    Bindings,
)
from game.storage.settings import (
    FIELDS_OF_VIEW_DEG,
    FRAME_CAPS_FPS,
    LONGEST_SOURCE,
    MOUSE_MODES,
    MOUSE_SPEEDS,
    RESOLUTION_SCALES,
    VIEW_DISTANCES_M,
    VOICES,
    VOLUMES,
    Settings,
    Span,
)
from netcode.protocol.limits import LONGEST_NAME
from netcode.protocol.values import folded, plain

FORMAT = 1
_AUTOMATIC = "auto"  # TOML has no None
_LOWEST_CAP_FPS = 10
_MOST_WARNINGS = 20
_MOST_KEPT_FILES = 100
_LONGEST_SHOWN = 40
_KEY_SPELLINGS = {name.lower(): key for key, name in KEY_NAMES.items()} | {
    key: key for key in KEY_NAMES
}

Check = Callable[[Any], Any]  # gives the value as `Settings` has it, or raises ValueError
Complain = Callable[[tuple[str, ...], str], None]


def _shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}…"


def _name(value: Any) -> str:
    name = plain(value, LONGEST_NAME + 2) if isinstance(value, str) else ""
    if not folded(name) or len(name) > LONGEST_NAME:
        raise ValueError(f"{_shown(value)} is not a name of 1 to {LONGEST_NAME} letters, in quotes")
    return name


def _switch(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"{_shown(value)} is not true or false, without quotes")
    return value


def _number(span: Span) -> Check:
    def check(value: Any) -> float:
        if type(value) not in (int, float) or not span.least <= value <= span.most:
            wanted = f"a number from {span.least:g} to {span.most:g}"
            advice = ", without quotes" if isinstance(value, str) else ""
            raise ValueError(f"{_shown(value)} is not {wanted}{advice}")
        return float(value)

    return check


def _automatic_or(check: Check) -> Check:
    return lambda value: None if str(value).strip().lower() == _AUTOMATIC else check(value)


def _frame_cap(value: Any) -> float:
    fps: float = _number(FRAME_CAPS_FPS)(value)
    if 0 < fps < _LOWEST_CAP_FPS:
        raise ValueError(
            f"{fps:g} is too few to play at; give {_LOWEST_CAP_FPS} or more, or 0 for no cap"
        )
    return fps


def _one_of(*words: str) -> Check:
    def check(value: Any) -> str | None:
        word = str(value).strip().lower()
        if word not in words:
            hint = suggestion(word[:_LONGEST_SHOWN], words)
            raise ValueError(f"{_shown(value)} is not one of {', '.join(words)}{hint}")
        return None if word == _AUTOMATIC else word

    return check


def _voice(value: Any) -> str | None:
    """Read ENGINE or ENGINE:VARIANT. A variant may be a path, so it keeps its case."""
    engine, colon, variant = str(value).strip().partition(":")
    found = _one_of(_AUTOMATIC, *VOICES)(engine)
    return found and f"{found}{colon}{variant}"


def _recogniser(value: Any) -> str:
    if not isinstance(value, str) or not (source := value.strip()) or not source.isprintable():
        raise ValueError(f"{_shown(value)} is not a recogniser's name or address, in quotes")
    if is_sip(source):
        sip_address(source)
    return source


def _language(value: Any) -> str:
    return find_language(str(value)).tag


def _face(value: Any) -> str | None:
    from engine.face.traits import Face

    if str(value).strip().lower() == _AUTOMATIC:
        return None
    try:
        return Face.from_code(str(value)).code
    except ValueError as error:
        raise ValueError(f"{_shown(value)} {error}") from None


def camera_source(value: Any) -> str:
    text = str(value) if type(value) in (int, str) else ""
    if not text.strip() or "\0" in text or len(text) > LONGEST_SOURCE:
        raise ValueError(f"{_shown(value)} is not a camera's number or name, or a video's path")
    return text


_CHECKS: dict[str, Check] = {
    "name": _name,
    "face": _face,
    "language": _automatic_or(_language),
    "quality": _one_of(_AUTOMATIC, *QUALITIES),
    "field_of_view_deg": _number(FIELDS_OF_VIEW_DEG),
    "vsync": _switch,
    "frame_cap_fps": _frame_cap,
    "resolution_scale": _automatic_or(_number(RESOLUTION_SCALES)),
    "view_distance_m": _automatic_or(_number(VIEW_DISTANCES_M)),
    "volume": _number(VOLUMES),
    "voice": _voice,
    "recogniser": _automatic_or(_recogniser),
    "speak_chat": _switch,
    "mouse_mode": _one_of(*MOUSE_MODES),
    "mouse_speed": _number(MOUSE_SPEEDS),
    "invert_look": _switch,
    "camera": _switch,
    "camera_source": camera_source,
    "mirror": _switch,
}


def _keys(value: Any) -> tuple[str, ...]:
    spellings = [value] if isinstance(value, str) else value
    if not isinstance(spellings, list) or len(spellings) > MOST_KEYS:
        raise ValueError(f'{_shown(value)} is not a list of up to {MOST_KEYS} keys, such as ["w"]')
    words = [str(one).strip().lower() for one in spellings]
    for word in words:
        if word not in _KEY_SPELLINGS:
            hint = suggestion(word[:_LONGEST_SHOWN], _KEY_SPELLINGS)
            raise ValueError(f"{_shown(word)} is not a key that can be bound{hint}")
    return tuple(dict.fromkeys(_KEY_SPELLINGS[word] for word in words))


def _known(
    table: Mapping[str, Any], names: Collection[str], place: tuple[str, ...], complain: Complain
) -> Iterator[tuple[str, tuple[str, ...], Any]]:
    """Yield the name, the place as it is spelt, and the value of each entry that is in `names`."""
    seen, unknown = set(), 0
    for spelt, value in table.items():
        name = spelt.lower()
        if name in seen:
            complain((*place, spelt), "is given twice; the first is used")
        elif name in names:
            seen.add(name)
            yield name, (*place, spelt), value
        elif (unknown := unknown + 1) <= _MOST_WARNINGS:
            complain((*place, spelt), f"unknown key{suggestion(name[:_LONGEST_SHOWN], names)}")


def _bindings(table: Mapping[str, Any], place: tuple[str, ...], complain: Complain) -> Bindings:
    given: dict[str, tuple[str, ...]] = {}
    owners: dict[str, str] = {}
    for action, here, value in _known(table, ACTIONS, place, complain):
        try:
            keys = _keys(value)
            if taken := next((key for key in keys if key in owners), None):
                raise ValueError(f"'{taken}' is already the key for {owners[taken]}")
        except ValueError as error:
            complain(here, f"{error}; the default is used")
        else:
            given[action] = keys
            owners |= dict.fromkeys(keys, action)
    for action in [name for name in USUAL_KEYS if name not in given]:
        keys = tuple(key for key in USUAL_KEYS[action] if key not in owners)
        if not keys and action in LATER_ACTIONS:
            keys = tuple(key for key in SPARE_KEYS if key not in owners)[:1]
        if not keys:
            complain(place, f"{action} is left with no key; give it one, or []")
        given[action] = keys
        owners |= dict.fromkeys(keys, action)  # a spare may be a later action's usual key
    return {action: given[action] for action in USUAL_KEYS}


def _is_newer(data: Mapping[str, Any]) -> bool:
    found = data.get(_spelling(data, "format"), FORMAT)
    return isinstance(found, int | float) and found > FORMAT


def _spelling(table: Mapping[str, Any], name: str) -> str:
    return next((spelt for spelt in table if spelt.lower() == name), name)


def settings_path() -> Path:
    return data_folder() / "settings.toml"


def load_settings(warn: Callable[[str], None]) -> Settings:
    """This never fails: what cannot be read is warned of, and takes its default."""
    if not os.path.lexists(path := settings_path()):
        return Settings()
    try:
        document = Document.read(path)
    except PackError as error:
        warn(printable(f"{error}; the default settings are used"))
        return Settings()

    def complain(place: tuple[str, ...], cause: str) -> None:
        warn(printable(f"{locate([document], place)}: {cause}").replace("\n", " "))

    values: dict[str, Any] = {}
    for name, here, value in _known(document.data, ["format", "keys", *_CHECKS], (), complain):
        if name in _CHECKS:
            try:
                values[name] = _CHECKS[name](value)
            except ValueError as error:
                complain(here, f"{error}; the default is used")
        elif name == "keys" and isinstance(value, dict):
            values[name] = _bindings(value, here, complain)
        elif name == "keys":
            complain(here, "is not a table, [keys]; the default is used")
        elif _is_newer(document.data):
            cause = f"is {_shown(value)}, and this game knows {FORMAT}"
            complain(here, f"{cause}, so some settings may be missed; update the game")
        elif value != FORMAT:
            complain(here, f"{_shown(value)} is not a format; write {FORMAT}")
    return Settings(**values)


def _keep(path: Path) -> Path:
    for number in range(1, _MOST_KEPT_FILES + 1):
        kept = path.with_name(f"{path.stem}.kept-{number}{path.suffix}")
        if not os.path.lexists(kept):
            with path.open("rb") as old, whole_file(kept) as copy:
                shutil.copyfileobj(old, copy)
            return kept
    raise OSError(f"{path}: there are {_MOST_KEPT_FILES} kept copies already; delete some")


def _put(table: Any, values: Mapping[str, Any], stored: Mapping[str, Any]) -> None:
    for name, value in values.items():
        if name not in stored or stored[name] != value:
            table[_spelling(table, name)] = _AUTOMATIC if value is None else value


def _write_values(path: Path, values: Mapping[str, Any], stored: Mapping[str, Any]) -> Path | None:
    """Only the lines whose values are not as `stored` are touched. A new file gets them all."""
    import tomlkit

    document, kept = tomlkit.document(), None
    if path.exists():
        if not can_write_to(path):  # replacing it would get round that
            raise OSError(f"{path}: is read-only")
        try:
            document = tomlkit.parse(Document.read(path).text)
        except (ValueError, RecursionError, tomlkit.exceptions.TOMLKitError):
            kept = _keep(path)
        if _is_newer(document):
            kept = _keep(path)
    if not document:
        stored = {}
    _put(document, {"format": FORMAT}, {})
    _put(document, {name: values[name] for name in _CHECKS}, stored)
    if values["keys"] != stored.get("keys"):
        keys = _spelling(document, "keys")
        if not isinstance(document.get(keys), dict):
            document[keys] = tomlkit.table()
        # A line that clashes reads as its default, and might stop clashing, so all are written.
        table: Any = document[keys]
        now = {spelt.lower(): tuple(one) for spelt, one in table.items() if isinstance(one, list)}
        _put(table, values["keys"], now)
    target = Path(os.path.realpath(path))  # so that a link stays a link
    target.parent.mkdir(parents=True, exist_ok=True)
    with whole_file(target) as file:
        file.write(tomlkit.dumps(document).encode())
        file.flush()
        os.fsync(file.fileno())
    return kept


def _changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in after.items() if value != before.get(name)}


def save_settings(settings: Settings, since: Settings | None = None) -> Path | None:
    """Return where the old file is kept, if it was damaged or is newer, or raise `OSError`.

    With `since`, only what differs from that is written. So neither a flag of this run nor an old
    value replaces what someone has put in the file meanwhile.
    """
    with locked(settings_path()):
        stored = load_settings(lambda _: None)
        before = since or stored
        values = vars(stored) | _changes(vars(before), vars(settings))
        rebound = _changes(before.keys, settings.keys)
        taken = {key for keys in rebound.values() for key in keys}
        others = {
            name: tuple(k for k in keys if k not in taken) for name, keys in stored.keys.items()
        }
        return _write_values(settings_path(), values | {"keys": others | rebound}, vars(stored))
