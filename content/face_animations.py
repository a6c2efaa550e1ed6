"""Reading MPEG-4 facial animation streams, from a file or from a pack."""

from pathlib import Path

from content.dialogue_files import key_in_guide
from content.files import PackError, check_is_file, clean_text, read_bytes
from content.packs import PackStack
from engine.dialogue.script import ScriptError
from engine.face.animation import FaceAnimation
from engine.face.fap.fitting import animation_of
from engine.face.fap.streams import LARGEST_BYTES, FapError, read_stream


class MissingAnimationError(ScriptError):
    """The message has no place, since the fault is with whatever names the file."""


def read_animation(path: Path, shown: str = "") -> FaceAnimation:
    """`shown` is its name in messages. A bad file raises `PackError`."""
    check_is_file(path)
    text = clean_text(Path(shown or path), read_bytes(path, 2 * LARGEST_BYTES))  # for UTF-16
    try:
        return animation_of(read_stream(text, shown or str(path)))
    except FapError as error:
        raise PackError(str(error)) from None


class PackAnimations:
    """Each stream is read and fitted once."""

    def __init__(self, stack: PackStack) -> None:
        self.read: dict[str, FaceAnimation] = {}  # by the names that scripts have for them
        self._stack = stack

    def __call__(self, name: str) -> FaceAnimation:
        if name not in self.read:
            stack, key = self._stack, key_in_guide(name)
            try:
                self.read[name] = read_animation(stack.path_of(key), stack.shown(key))
            except FileNotFoundError:
                raise MissingAnimationError(stack.lack_of(key)) from None
            except PackError as error:
                raise ScriptError(str(error)) from None
        return self.read[name]
