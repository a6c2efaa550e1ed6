"""Files in a mod that the game never reads, and the likely fix for each."""

import contextlib
import posixpath
import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path, PurePosixPath

from content.archives import unread_in
from content.dialogue_files import DIALOGUE_FILE, FOLDER
from content.documents import locate
from content.files import MANIFEST, MAX_FILE_BYTES, PackError, folded_name, read_bytes
from content.finding import Pack, default_pack, is_matched
from content.intents import EXAMPLES_FILE, INTENTS_FILE
from content.keepers import KEEPERS_FILE
from content.listing import (
    EMOTES_FOLDER,
    IMAGE_SUFFIXES,
    MOTION_SUFFIXES,
    SOUND_SUFFIXES,
    STREAM_SUFFIX,
    SUFFIXES,
    TEXT_SUFFIXES,
    entries_in,
    is_read,
    paths_in,
)
from content.mistakes import hint
from content.motion.emotes import emote_files, name_of
from content.other_files import MAP_SUFFIXES, kind_of
from content.packs import PackStack
from content.schema import COLLECTIONS
from content.scripts import MODES, QUESTS
from content.scripts import SUFFIX as SCRIPT_SUFFIX
from content.start_rules import is_for_rivers_or_towns
from engine.grammar.keys import path_in
from engine.grammar.syntax import nearest

# These are for people, or are kept by editors and file managers.
_NOT_FOR_THE_GAME = re.compile(
    r"(^|/)(readme|licen[cs]e|unlicense|copying|copyright|credits|authors|notice|change(s|log)|todo"
    r"|contributing|screenshot|preview|thumbnail|makefile|docs?/|__pycache__/|#|~\$"
    r"|(thumbs\.db|desktop\.ini|icon\r)$)"
    r"|(~|\.(md|rst|pdf|html?|docx?|odt|rtf|url|license|bak|old|orig|tmp|sw[op]|log|py|sh|bat|iml"
    r"|blend\d*|psd|xcf|kra|aseprite|aup3?|cgb|code-workspace|sublime-\w+))$"
)
_FIXES = (
    (MOTION_SUFFIXES, f"move it to the folder {EMOTES_FOLDER}"),
    ((".yaml", ".yml", ".json", ".ini", ".cfg", ".conf"), "settings are TOML, in a .toml file"),
    ((".fbx", ".dae", ".stl", ".ply", ".3ds", ".usd", ".usdz", ".wrl"), "export it as .glb"),
    ((".vrm",), "rename it to end in .glb"),
    ((".gif", ".dds", ".svg", ".heic", ".avif", ".exr"), "save it as .png"),
    ((".m4a", ".aac", ".wma", ".webm"), "save it as .ogg or .wav"),
    ((".zip", ".7z", ".rar"), "unpack it, or keep it outside the pack"),
)
_OPENINGS = (
    (r"(?m)^\[(districts|materials|landmarks|nodes|land|main_streets|names|traffic)\b", ".toml"),
    (r"(?m)^\[(interiors|rooms|furniture)\.", ".toml"),
    (r"(?m)^\w+ *(\(.*\) *)?-->", ".cga"),
    (r"<speech\b", ".smil"),
    (r"(?m)^(mode|quest) *\{", SCRIPT_SUFFIX),
)
_ALWAYS_READ = (
    (MODES, SCRIPT_SUFFIX),
    (QUESTS, SCRIPT_SUFFIX),
    ("", ".toml"),
    (EMOTES_FOLDER, ".asf"),
)  # by folder and suffix
_MOST_FILES = 200


def _suffix_by_contents(path: Path) -> str:
    with contextlib.suppress(PackError):
        # The signs are ASCII, which this finds in any encoding, and with no complaint about it.
        text = read_bytes(path, MAX_FILE_BYTES).replace(b"\0", b"").decode("ascii", "ignore")
        return next((suffix for sign, suffix in _OPENINGS if re.search(sign, text)), "")
    return ""


def _fix_for_kind(name: PurePosixPath, path: Path) -> str:
    """Return nothing for plain text, which is taken to be the author's notes."""
    suffix = name.suffix.lower()
    if name.stem.lower().endswith(SUFFIXES + MOTION_SUFFIXES) and suffix != ".zip":
        return f"take the {name.suffix} off its name"
    if suffix in MAP_SUFFIXES:
        return kind_of(name)[1]
    if meant := _suffix_by_contents(path):
        return f"rename it to {name.stem}{meant}"
    if fix := next((fix for suffixes, fix in _FIXES if suffix in suffixes), ""):
        return fix
    if suffix in ("", ".txt"):
        return ""
    return f"the game reads no {suffix} files{hint(suffix, SUFFIXES)}"


def misnamed_files(pack: Pack) -> Iterator[str]:
    """Yield a warning for each file of a kind that is no part of a pack."""
    if pack.source.is_file():
        names = unread_in(pack.source)
    else:
        names = [one.relative_to(pack.folder).as_posix() for one in entries_in(pack.folder)]
    names = [one for one in names if not is_read(folded_name(one))]
    for name in [one for one in names if not _NOT_FOR_THE_GAME.search(one.lower())][:_MOST_FILES]:
        if fix := _fix_for_kind(PurePosixPath(name), pack.folder / name):
            yield f"{pack.source / name}: is not read; {fix}"


def _fix_for_place(file: str, wanted: Collection[str]) -> str:
    """`wanted` are the files that the game reads from other packs."""
    base, suffix = posixpath.basename(file), posixpath.splitext(file)[1]
    if namesake := min((one for one in wanted if posixpath.basename(one) == base), default=""):
        return f"; move it to {namesake}"
    if base == MANIFEST:
        return "; a pack cannot hold another"
    if suffix in MOTION_SUFFIXES:
        return f"; move it to the folder {EMOTES_FOLDER}, at the top of the pack"
    if suffix == ".toml" and not file.startswith(f"{FOLDER}/"):
        return "; settings are read only at the top of the pack"
    stems = {PurePosixPath(one).stem: one for one in sorted(wanted) if one.endswith(suffix)}
    if close := nearest(base.removesuffix(suffix), stems):
        return f"; did you mean '{stems[close]}'?"
    uses = (
        ((".toml",), "settings are read only at the top of the pack"),
        ((SCRIPT_SUFFIX,), f"move it to the folder {MODES} or {QUESTS}, at the top of the pack"),
        ((".cga",), "import it, or give it as a district's rules"),
        ((".rpk",), "give it as a district's or a landmark's rules"),
        ((STREAM_SUFFIX,), f"give it as a node's animation in {DIALOGUE_FILE}"),
        ((".smil",), f"give it as a node's script in {DIALOGUE_FILE}"),
        (SOUND_SUFFIXES, f"give it as a speech's file, in a script in {FOLDER}/"),
        (IMAGE_SUFFIXES, "give it as a material's image, or to texture() in a rule"),
        ((".mtl", ".bin"), "no model that is used names it"),
    )
    return "; " + next(
        (use for ends, use in uses if suffix in ends), "insert it with i() in a rule"
    )


def unused_files(
    stack: PackStack, pack: Pack, files: Sequence[str], read: Collection[str]
) -> Iterator[str]:
    """Yield a warning for each unused file, since a misnamed one silently replaces nothing.

    `read` has the keys that the city and the guide need. An image that an unused rule file names
    is excused.
    """
    emotes = emote_files([pack.folder])
    used = {DIALOGUE_FILE, INTENTS_FILE, EXAMPLES_FILE, KEEPERS_FILE, *read}
    used |= {one for one in stack.used if not one.endswith(TEXT_SUFFIXES)}
    used |= {folded_name(one.relative_to(pack.folder).as_posix()) for one in emotes.values()}
    used |= {owner.partition("/")[2] for owner in stack.lookup.packages}
    wanted = {path_in(one) for one in used}.difference(files)
    for file in files:
        folder, suffix = posixpath.dirname(file), posixpath.splitext(file)[1]
        key, is_always_read = stack.own_key(pack, file), (folder, suffix) in _ALWAYS_READ
        is_always_read |= pack == default_pack() and is_for_rivers_or_towns(file)
        if is_always_read or file in used or key in used:
            continue
        if folder == EMOTES_FOLDER and (twin := emotes.get(name_of(Path(file)))):
            yield f"{stack.shown(key)}: nothing uses this file; {twin.name} is that emote"
        elif suffix in TEXT_SUFFIXES or not _NOT_FOR_THE_GAME.search(file):
            yield f"{stack.shown(key)}: nothing uses this file{_fix_for_place(file, wanted)}"


def idle_streams(pack: Pack, files: Collection[str]) -> Iterator[str]:
    """Yield a warning for each .fap file that is left out of `files`, the pack's own."""
    for file, path in paths_in(pack.folder).items():
        if file.endswith(STREAM_SUFFIX) and file not in files:
            cause = "nothing in this pack names this file, so worlds and copies lack it"
            yield f"{pack.shown(path)}: {cause}; give it as a node's animation in {DIALOGUE_FILE}"


def idle_replacements(pack: Pack, files: Sequence[str]) -> Iterator[str]:
    """Yield a warning for each path in `replaces` that is none of the pack's files."""
    for index, entry in enumerate(pack.replaces):
        if entry not in COLLECTIONS and not any(is_matched(file, entry) for file in files):
            place = locate([pack.manifest], ("replaces", index))
            yield f"{place}: there is no file {entry} in the pack{hint(entry, files)}"
