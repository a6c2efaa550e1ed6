"""All that can be found wrong with a mod, without playing it."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from content.bundles import Bundle
from content.design import draft_design
from content.dialogue import DIALOGUE_FILE, heads_of, load_dialogue
from content.files import PackError
from content.finding import Pack
from content.intents import INTENTS_FILE, load_phrasebook
from content.listing import TEXT_SUFFIXES, entries_in, strays
from content.mistakes import Mistakes, hint
from content.motion.emotes import emote_files, read_emote
from content.packs import PackStack
from content.trial import try_rules
from engine.city import Design
from engine.grammar.syntax import RuleError

_SAMPLE_LOTS = 12


class Findings(NamedTuple):
    mistakes: list[str]
    warnings: list[str]


def check_guide(stack: PackStack, mistakes: Mistakes) -> None:
    with mistakes.noting():
        heads_of(stack, load_dialogue(stack, is_strict=True))
    with mistakes.noting():
        load_phrasebook(stack)


def _check_emotes(pack: Pack, mistakes: Mistakes) -> None:
    for path in emote_files([pack.folder]).values():
        try:
            read_emote(path)
        except PackError as error:
            mistakes.add(str(error).replace(str(path), str(pack.shown(path))))


def _check_entries(pack: Pack, mistakes: Mistakes) -> Iterator[str]:
    for entry in entries_in(pack.folder):
        if strays(entry, pack.folder):
            mistakes.add(f"{pack.shown(entry)}: is a link to no file within the pack")
        elif entry.suffix.lower() == ".txt" and entry.stem.lower().endswith(TEXT_SUFFIXES):
            yield f"{pack.shown(entry)}: is not read; take the .txt off its name"


def _check_unused(
    stack: PackStack, design: Design, files: Sequence[str], mistakes: Mistakes
) -> Iterator[str]:
    """Yield a warning for each unused file, since a misnamed one silently replaces nothing."""
    used = {*stack.used, DIALOGUE_FILE, INTENTS_FILE}
    can_tell = not mistakes  # A broken file's imports may not have been read.
    for file in files:
        is_settings = file.endswith(".toml") and "/" not in file
        if file.endswith(TEXT_SUFFIXES) and file not in used and not is_settings:
            shown = stack.shown(file)
            if can_tell:
                yield f"{shown}: nothing uses this file{hint(file, used)}"
            try:
                if file.endswith(".cga"):
                    design.dressing.rule_book.start_address(file, "Lot")
            except (RuleError, PackError) as error:
                mistakes.add(error)


def check_mod(
    pack: Pack, below: Sequence[str | Path], prepare: Callable[[Mistakes], bool]
) -> Findings:
    """`prepare` gets the kernels ready, and returns whether it succeeded."""
    mistakes, warnings, files = Mistakes(), list[str](), list[str]()
    with mistakes.noting():
        files += Bundle.read(pack.folder, pack.source).files
    with mistakes.noting():
        warnings += _check_entries(pack, mistakes)
        stack = PackStack([*below, pack.source], mistakes)
        design = draft_design(stack, mistakes)
        check_guide(stack, mistakes)
        _check_emotes(pack, mistakes)
        warnings += _check_unused(stack, design, sorted(files), mistakes)
        if prepare(mistakes):
            warnings += try_rules(design, stack.settings, mistakes, _SAMPLE_LOTS)
        warnings += design.dressing.rule_book.warnings
    return Findings(list(mistakes), list(dict.fromkeys(warnings)))
