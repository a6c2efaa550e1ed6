"""Keys of files. A key is a path from a pack's top, after `OWNER|` if several packs have it."""

import posixpath
from collections.abc import Callable

Locate = Callable[[str, str], str]  # a path, and the key of the file that names it -> its key

_SEPARATOR = "|"  # which no file's name may hold


def same_path(path: str, _referrer: str) -> str:
    return path


def path_in(key: str) -> str:
    return key.rpartition(_SEPARATOR)[2]


def owner_in(key: str) -> str:
    return key.rpartition(_SEPARATOR)[0]


def key_of(owner: str | int, path: str) -> str:
    return path if owner == "" else f"{owner}{_SEPARATOR}{path}"


def folder_of(key: str) -> str:
    return posixpath.dirname(path_in(key))
