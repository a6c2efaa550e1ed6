"""Downloading files, whole and unchanged or not at all."""

import hashlib
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import ssl

_TIMEOUT_S = 60
_BLOCK_BYTES = 256 * 1024
_PARTIAL_CONTENT, _NOT_FOUND = 206, 404


class RemoteFile(NamedTuple):
    name: str
    size: int
    sha256: str | None  # with none, only the size is checked


def hub_sources(repository: str, commit: str, folder: str = "") -> tuple[str, ...]:
    """A mirror of Hugging Face may have only the main branch. The digests hold there too."""
    root = f"https://huggingface.co/{repository}/resolve"
    return tuple(f"{root}/{revision}/{folder}".rstrip("/") for revision in (commit, "main"))


def unpinned_file(sources: Sequence[str], name: str) -> RemoteFile:
    """Ask the size of a file that a pack names, and whose digest the game cannot know."""
    with _open([f"{source}/{name}" for source in sources], 0) as reply:
        size = str(reply.headers.get("Content-Length", ""))
    if not size.isdecimal():
        raise OSError(f"the size of {name} is not given")
    return RemoteFile(name, int(size), None)


def tls_context() -> "ssl.SSLContext":
    """Trust certifi's roots beside the system's, which some builds of Python cannot find."""
    import ssl

    import certifi

    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


def download_files(
    sources: Sequence[str],
    downloads: Sequence[RemoteFile],
    folder: Path,
    report: Callable[[float], None],
) -> None:
    """Fetch what `folder` lacks, each from the first source that has it, or raise OSError.

    `report` hears the share that is done, and may raise to stop. What has come is kept in
    NAME.part, and the next call goes on from there.
    """
    done, total = 0, sum(one.size for one in downloads)
    folder.mkdir(parents=True, exist_ok=True)

    def report_size(size: int) -> None:
        report((done + size) / total)

    for one in downloads:
        if not _is_intact(folder / one.name, one):
            _download([f"{source}/{one.name}" for source in sources], one, folder, report_size)
        done += one.size


def _download(
    urls: Sequence[str], wanted: RemoteFile, folder: Path, report: Callable[[int], None]
) -> None:
    path, part = folder / wanted.name, folder / f"{wanted.name}.part"
    kept = part.stat().st_size if part.is_file() else 0
    for start in dict.fromkeys((kept, 0)):  # a kept part may be damaged, as by a power cut
        if start < wanted.size:
            report(start)
            _fill(part, urls, start, wanted.size, report)
        if _is_intact(part, wanted):
            part.replace(path)
            return
        if _is_intact(path, wanted):  # another running game has finished it
            return
        part.unlink(missing_ok=True)
    raise OSError(f"{wanted.name} arrived changed")


def _is_intact(path: Path, download: RemoteFile) -> bool:
    if not path.is_file():
        return False
    if download.sha256 is None:
        return path.stat().st_size == download.size
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() == download.sha256


def _open(urls: Sequence[str], start: int) -> Any:
    from urllib.error import HTTPError
    from urllib.request import Request, urlopen

    request = Request(urls[0], headers={"Range": f"bytes={start}-"} if start else {})
    context = tls_context() if request.type == "https" else None
    try:
        return urlopen(request, timeout=_TIMEOUT_S, context=context)
    except HTTPError as error:
        error.close()
        if error.code != _NOT_FOUND or len(urls) == 1:
            raise
    return _open(urls[1:], start)


def _fill(
    part: Path, urls: Sequence[str], start: int, size: int, report: Callable[[int], None]
) -> None:
    """Each byte is written at its own place, so two games that fetch at once do no harm."""
    from http.client import HTTPException

    flags = os.O_WRONLY | os.O_CREAT | getattr(os, "O_BINARY", 0)
    try:
        with _open(urls, start) as reply, os.fdopen(os.open(part, flags, 0o666), "wb") as file:
            at = file.seek(start if reply.status == _PARTIAL_CONTENT else 0)
            while at < size and (block := reply.read1(min(_BLOCK_BYTES, size - at))):
                at += file.write(block)
                report(at)
    except HTTPException as error:
        raise OSError(error) from error
    if at < size:
        raise OSError(f"{part.stem} broke off after {at:,} of {size:,} bytes; try again to go on")
