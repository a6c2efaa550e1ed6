"""Keys of files. A key is a path from a pack's top, after `OWNER|` if several packs have it."""

import posixpath
from collections.abc import Callable

Locate = Callable[[str, str], str]  # a path, and the key of the file that names it -> its key


def same_path(path: str, _referrer: str) -> str:
    return path


def folder_of(key: str) -> str:
    return posixpath.dirname(key.rpartition("|")[2])
