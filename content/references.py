"""Which of its own files a pack names, found without compiling anything.

A file is matched by the last part of its path, so this errs towards finding a reference.
"""

import contextlib
import fnmatch
import functools
import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from content.files import MANIFEST, PackError, folded_name
from content.finding import Pack
from content.listing import IMAGE_SUFFIXES, MODEL_PART_SUFFIXES, paths_in, read_file

_SHORTEST_START = 3
# Comments are matched too, so that the quotes in them are passed over.
_IN_RULES = re.compile(r'(?://|#)[^\n]*|/\*.*?(?:\*/|\Z)|"((?:\\.|[^"\\\n])*)"(\s*\+)?', re.DOTALL)
_IN_GLTF = re.compile(r'"uri"\s*:\s*"(?!data:)([^"]*)"')
_IN_MODELS = {
    ".obj": re.compile(r"(?m)^[ \t]*mtllib[ \t](.*)"),
    ".mtl": re.compile(r"(?m)^[ \t]*map_\w+[ \t](.*)"),
    ".gltf": _IN_GLTF,
    ".glb": _IN_GLTF,
}
_IN_OTHERS = {
    ".toml": re.compile(r"""#[^\n]*|"((?:\\.|[^"\\\n])*)"|'([^'\n]*)'"""),
    ".smil": re.compile(r"""\bfile\s*=\s*(?:"([^"]*)"|'([^']*)')"""),
}


def _patterns_in_rules(text: str) -> Iterator[str]:
    """A rule may put a name together, or search with wildcards."""
    for written, goes_on in _IN_RULES.findall(text):
        if goes_on or written.endswith(("/", "_")):
            yield from [f"{written}*"] * (len(written) >= _SHORTEST_START)
        else:
            yield from written.split(";")


def _patterns_in(suffix: str, text: str) -> Iterator[str]:
    if suffix == ".cga":
        yield from _patterns_in_rules(text)
        return
    for found in (_IN_MODELS | _IN_OTHERS)[suffix].finditer(text):
        written = "".join(found.groups("")).strip()
        if suffix in _IN_MODELS:  # Options or other files may come first, and URIs are escaped.
            yield from (*written.split(), unquote(written))
        yield written


class _Names:
    """The names that one file holds."""

    def __init__(self, path: Path) -> None:
        text, suffix = "", path.suffix.lower()
        with contextlib.suppress(PackError):  # Whatever uses the file reports it.
            text = folded_name(read_file(path).decode(errors="ignore"))
        written = {re.sub(r"\\+", "/", one) for one in _patterns_in(suffix, text)}
        self._plain = {posixpath.basename(one) for one in written}
        wild = (one for one in written if "*" in one and suffix == ".cga")
        self._wild = [f"*/{one.lstrip('./')}" for one in wild]

    def __contains__(self, file: str) -> bool:
        return posixpath.basename(file) in self._plain or any(
            fnmatch.fnmatchcase(f"/{file}", pattern) for pattern in self._wild
        )


class References:
    """Paths are from the pack's top, in lower case and with / only."""

    def __init__(self, pack: Pack) -> None:
        self._pack = pack
        self._names_in = functools.cache(lambda file: _Names(self._files[file]))

    @functools.cached_property
    def _files(self) -> dict[str, Path]:
        return paths_in(self._pack.folder)

    def referrers(self, file: str) -> list[str]:
        """Return the pack's other files that name this one."""
        suffixes = (".cga", *_IN_OTHERS)
        if file.endswith(IMAGE_SUFFIXES + MODEL_PART_SUFFIXES):  # Models are slow to read.
            suffixes += tuple(_IN_MODELS)
        others = (one for one in self._files if one not in (file, MANIFEST))
        return [one for one in others if one.endswith(suffixes) and file in self._names_in(one)]

    def is_needed(self, file: str) -> bool:
        """Return whether the pack's settings or dialogue lead to a file, by any others."""
        seen, pending = {file}, [file]
        while pending:
            referrers = set(self.referrers(pending.pop())) - seen
            if any(one.endswith(".toml") for one in referrers):
                return True
            seen |= referrers
            pending += referrers
        return False
