"""The heads that packs give their guides."""

import posixpath

from content.files import folded_name
from content.packs import PackStack
from engine.dialogue.graph import Dialogue
from engine.face.head import Head


def heads_of(stack: PackStack, dialogue: Dialogue) -> tuple[Head, ...]:
    """Read the heads of the packs, or raise `PackError`."""
    if not dialogue.heads:
        return ()
    from content.heads.reading import HeadFile  # which takes half a second, for SciPy

    return tuple(
        HeadFile(*stack.read_bytes(path), stack, posixpath.dirname(folded_name(path))).head()
        for path in dialogue.heads
    )
