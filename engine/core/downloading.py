"""Downloading files whose size and digest are known beforehand."""

import hashlib
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

_TIMEOUT_S = 60
_BLOCK_BYTES = 256 * 1024


class RemoteFile(NamedTuple):
    name: str
    size: int
    sha256: str


def download_files(
    source: str, downloads: Sequence[RemoteFile], folder: Path, report: Callable[[float], None]
) -> None:
    """Fetches what `folder` lacks: all of it, or none and an OSError.

    `report` hears the share that is done, and may raise to abandon the download.
    """
    wanted = [one for one in downloads if not _is_intact(folder / one.name, one)]
    done, total = 0, sum(one.size for one in wanted)
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as partial:
        for one in wanted:
            path = Path(partial, one.name)
            with path.open("wb") as file:
                for block in _blocks(f"{source}/{one.name}", one.size):
                    done += file.write(block)
                    report(done / total)
            if not _is_intact(path, one):
                raise OSError(f"{one.name} arrived incomplete or changed")
        for one in wanted:
            Path(partial, one.name).replace(folder / one.name)


def _is_intact(path: Path, download: RemoteFile) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() == download.sha256


def _blocks(url: str, most_bytes: int) -> Iterator[bytes]:
    from http.client import HTTPException
    from urllib.request import urlopen

    try:
        with urlopen(url, timeout=_TIMEOUT_S) as reply:
            while block := reply.read(min(_BLOCK_BYTES, most_bytes)):
                most_bytes -= len(block)
                yield block
    except HTTPException as error:
        raise OSError(error) from error
