"""CityEngine's rule packages: 7z archives of compiled rules, assets, and perhaps sources.

The project's own `rules` and `assets` are at the top. Those of other projects that it uses are
under `.ws/PROJECT`, and the compiled rules are .cgb files, which only Esri's runtime can run.
"""

import io
import posixpath
import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import py7zr
from py7zr.archiveinfo import HeaderStreamsInfo, SignatureHeader, StreamsInfo
from py7zr.io import BytesIOFactory
from py7zr.properties import PROPERTY
from py7zr.properties import CompressionMethod as Method

from content.archives import (
    LARGEST_ARCHIVE_BYTES,
    LARGEST_INDEX_BYTES,
    check_size,
    is_junk,
    path_of_entry,
)
from content.bundles import Bundle, check_totals
from content.files import MANIFEST, PackError, folded_name, read_bytes
from content.finding import Pack
from content.listing import IMAGE_SUFFIXES, MODEL_PART_SUFFIXES, MODEL_SUFFIXES, canonical
from content.references import References
from content.unpacking import unpacked

_SUFFIXES = (".cga", *IMAGE_SUFFIXES, *MODEL_SUFFIXES, *MODEL_PART_SUFFIXES)
_METHODS = {Method.COPY, Method.LZMA, Method.LZMA2}
_OTHER_PROJECTS = ".ws/"
_SIGNATURE_BYTES = 32
_MOST_ENTRIES = 20_000
_MOST_NAMED = 5


class RulePackage(NamedTuple):
    pack: Pack  # its files, unpacked into the cache
    main: str  # the path of the rule file that it was made of


def _check_methods(path: Path, streams: StreamsInfo | None) -> None:
    """Allow only what the standard library decodes, since a package may be a stranger's."""
    folders = streams.unpackinfo.folders if streams and streams.unpackinfo else ()
    methods = {coder["method"] for folder in folders for coder in folder.coders}
    if Method.CRYPT_AES256_SHA256 in methods:
        raise PackError(f"{path}: has a password; save it without one")
    if not methods <= _METHODS:
        raise PackError(f"{path}: is not compressed with LZMA, the usual method; save it with that")


def _check_index(path: Path, data: bytes) -> None:
    """Refuse a huge index, which py7zr would unpack and parse at once."""
    start = SignatureHeader.retrieve(io.BytesIO(data))
    offset, size = _SIGNATURE_BYTES + start.nextheaderofs, start.nextheadersize
    index = io.BytesIO(data[offset : offset + LARGEST_INDEX_BYTES])
    if index.read(1) == PROPERTY.ENCODED_HEADER:
        _check_methods(path, streams := HeaderStreamsInfo.retrieve(index))
        size += sum(sum(folder.unpacksizes) for folder in streams.unpackinfo.folders)
    if size > LARGEST_INDEX_BYTES:
        raise PackError(f"{path}: lists too many files")


def _listing(path: Path, entries: Sequence[py7zr.FileInfo]) -> dict[str, py7zr.FileInfo]:
    """Return the files by their folded paths. Nothing has been unpacked yet."""
    if len(entries) > _MOST_ENTRIES:
        raise PackError(f"{path}: lists too many files")
    # Even the files that are not wanted are unpacked, if a wanted one follows in the same stream.
    if sum(entry.uncompressed for entry in entries) > LARGEST_ARCHIVE_BYTES:
        raise PackError(f"{path}: unpacks past the limit of {LARGEST_ARCHIVE_BYTES >> 20} MiB")
    listing: dict[str, py7zr.FileInfo] = {}
    for entry in entries:
        name = folded_name(path_of_entry(path, entry.filename))
        if entry.is_symlink:
            raise PackError(f"{path}: {entry.filename}: is a link, which could leave the pack")
        if entry.is_directory or is_junk(name.removeprefix(_OTHER_PROJECTS)):
            continue
        if listing.setdefault(name, entry) is not entry:
            raise PackError(f"{path}: {name}: is there twice, in one letter case or another")
    return listing


def _read(path: Path, data: bytes) -> tuple[Collection[str], dict[str, bytes]]:
    """Return the paths of all files, and the contents of those that the game reads."""
    _check_index(path, data)
    with py7zr.SevenZipFile(io.BytesIO(data)) as archive:
        _check_methods(path, archive.header.main_streams)
        listing = _listing(path, archive.list())
        wanted = {name: entry for name, entry in listing.items() if name.endswith(_SUFFIXES)}
        for entry in wanted.values():
            check_size(path, entry.filename, entry.uncompressed)
        check_totals(path, len(wanted), sum(entry.uncompressed for entry in wanted.values()))
        buffers = BytesIOFactory(LARGEST_ARCHIVE_BYTES)
        archive.extract(targets={one.filename for one in wanted.values()}, factory=buffers)
    files = {}
    for written, buffer in buffers.products.items():
        buffer.seek(0)
        name = folded_name(path_of_entry(path, written))
        files[name] = canonical(path / name, buffer.read())
    return listing, files


def _stem(path: str) -> str:
    return posixpath.splitext(posixpath.basename(path))[0]


def _main_file(pack: Pack, sources: Mapping[str, bytes], compiled: Collection[str]) -> str:
    """No entry says which it is, so narrow the choice by each sign of it in turn."""
    references, candidates = References(pack), sorted(sources)
    for is_likely in (
        lambda file: _stem(file) in compiled,
        lambda file: not references.referrers(file),
        lambda file: _stem(file) == folded_name(pack.source.stem),
        lambda file: re.search(rb"(?m)^\s*@StartRule\b", sources[file]),
    ):
        candidates = list(filter(is_likely, candidates)) or candidates
    if len(candidates) > 1:
        cause = f"any of {', '.join(candidates[:_MOST_NAMED])} may be its main rule file"
        raise PackError(f"{pack.source}: {cause}; unpack it with 7-Zip, and give that file")
    return candidates[0]


def open_package(path: Path, shown: Path | None = None) -> RulePackage:
    """Raise `PackError` if it cannot be used. `shown` is its name in messages."""
    data, path = read_bytes(path, LARGEST_ARCHIVE_BYTES), shown or path
    if not py7zr.is_7zfile(io.BytesIO(data)):
        raise PackError(f"{path}: not a rule package, which is a 7z archive made by CityEngine")
    try:
        listing, files = _read(path, data)
    except PackError:
        raise
    except Exception as error:  # noqa: BLE001 - py7zr passes on whatever its parser or a codec raises
        raise PackError(
            f"{path}: is damaged or cut short: {error or type(error).__name__}"
        ) from None
    own = [name for name in listing if not name.startswith(_OTHER_PROJECTS)]
    sources = {name: files[name] for name in files.keys() & own if name.endswith(".cga")}
    compiled = {_stem(name) for name in own if name.endswith(".cgb")}
    if not sources:
        cause = "only compiled rules (.cgb), which need Esri's runtime" if compiled else "no rules"
        raise PackError(f"{path}: holds {cause}; ask its author for one with the .cga files")
    # Rules name another project's file as /PROJECT/rules/x.cga.
    files = {name.removeprefix(_OTHER_PROJECTS): contents for name, contents in files.items()}
    pack = Pack(unpacked(Bundle(str(path), files | {MANIFEST: b""})), path)
    return RulePackage(pack, _main_file(pack, sources, compiled))
