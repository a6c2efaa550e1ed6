"""All that can be found wrong with a mod, without playing it."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from content.blame import lacks_a_material, laid_to_mods
from content.bundles import Bundle
from content.catalogues import CATALOGUE_FILE
from content.design import draft_design
from content.dialogue import heads_of, load_dialogue
from content.files import PackError, find_file
from content.finding import Pack
from content.intents import load_phrasebook
from content.interiors import LEFT_OUT
from content.keepers import idle_keepers, load_keepers
from content.language_file import LANGUAGE_FILE, read_language_file
from content.languages import catalogue_of
from content.listing import entries_in, strays
from content.mistakes import Mistakes
from content.motion.emotes import emote_files, read_emote
from content.overrides import Override, overrides_in
from content.packs import PackStack
from content.start_rules import MONUMENT_FILE, MONUMENT_RULES, TOWN_FILE, TOWN_RULES
from content.trial import try_rules
from content.warnings.files import idle_replacements, idle_streams, misnamed_files, unused_files
from content.warnings.guide import loose_ends
from content.warnings.names import unused_definitions, unused_insides, unused_materials
from content.warnings.placing import misfits
from content.warnings.settings import doubtful_settings
from engine.city import City, Design
from engine.grammar.compiler import RuleBook
from engine.grammar.syntax import RuleError

_SAMPLE_LOTS = 12


class Findings(NamedTuple):
    mistakes: list[str]
    warnings: list[str]
    overrides: list[Override]


def _check_guide(stack: PackStack, pack: Pack, mistakes: Mistakes) -> None:
    dialogue = None
    with mistakes.noting():
        dialogue = load_dialogue(stack, is_strict=True, warn=mistakes.warnings.append)
        heads_of(stack, dialogue)
    with mistakes.noting():
        phrasebook = load_phrasebook(stack)
        if dialogue:
            mistakes.warnings += loose_ends(stack, pack, dialogue, phrasebook)


def _check_keepers(stack: PackStack, pack: Pack, design: Design, mistakes: Mistakes) -> None:
    with mistakes.noting():
        load_keepers(stack)
        mistakes.warnings += idle_keepers(stack, pack, design.places.kinds)


def _check_language(stack: PackStack, pack: Pack, mistakes: Mistakes) -> None:
    with mistakes.noting():
        read_language_file([pack])
    catalogue_of(pack, mistakes)
    for path in (LANGUAGE_FILE, *[CATALOGUE_FILE] * pack.is_translation):
        if find_file(pack.folder, path):
            stack.path_of(stack.own_key(pack, path))  # which counts it as used


def _check_town_rules(design: Design, files: Sequence[str], mistakes: Mistakes) -> None:
    """A pack may restyle real towns and have none, so its city has not compiled those rules."""
    if any(file.startswith(TOWN_FILE.removesuffix(".cga")) for file in files):
        try:
            for file, rules in ((TOWN_FILE, TOWN_RULES), (MONUMENT_FILE, MONUMENT_RULES)):
                for rule in rules:
                    design.dressing.rule_book.start_address(file, rule)
        except (RuleError, PackError) as error:
            mistakes.add(error)


def _check_emotes(pack: Pack, mistakes: Mistakes) -> None:
    for path in emote_files([pack.folder]).values():
        try:
            read_emote(path)
        except PackError as error:
            mistakes.add(str(error).replace(str(path), str(pack.shown(path))))


def _check_links(pack: Pack, mistakes: Mistakes) -> None:
    for entry in entries_in(pack.folder):
        if strays(entry, pack.folder):
            mistakes.add(f"{pack.shown(entry)}: is a link to no file within the pack")


def _read_the_rest(design: Design, files: Iterable[str], mistakes: Mistakes) -> None:
    for file in files:
        try:
            if file.endswith(".cga"):
                design.dressing.rule_book.module(file)
        except (RuleError, PackError) as error:
            mistakes.add(error)


def _harmless_mistakes(book: RuleBook) -> list[str]:
    """Broken furniture has its warning already, unless it only lacks what a mod has dropped."""
    said = tuple(one.removesuffix(LEFT_OUT) for one in book.warnings if one.endswith(LEFT_OUT))
    found = book.harmless_mistakes()
    return [one for one in found if not (one.startswith(said) or lacks_a_material(one))]


def check_mod(
    pack: Pack,
    below: Sequence[str | Path],
    prepare: Callable[[Mistakes], bool],
    seeds: Sequence[str] = (),
) -> Findings:
    """`prepare` gets the kernels ready, and returns whether it succeeded.

    Fixed streets and landmarks are tried in the city of each of the `seeds`.
    """
    mistakes, files, overrides = Mistakes(), list[str](), list[Override]()
    warnings = mistakes.warnings
    with mistakes.noting():
        files += sorted(Bundle.read(pack.folder, pack.source).files)
    with mistakes.noting():
        _check_links(pack, mistakes)
        warnings += misnamed_files(pack)
        stack = PackStack([*below, pack.source], mistakes)
        overrides += overrides_in(stack)
        design = draft_design(stack, mistakes)
        _check_guide(stack, pack, mistakes)
        _check_keepers(stack, pack, design, mistakes)
        _check_language(stack, pack, mistakes)
        _check_emotes(pack, mistakes)
        _check_town_rules(design, files, mistakes)
        is_whole = not mistakes  # What is broken may be all that uses a name or a file.
        if is_whole:
            warnings += doubtful_settings(stack, pack)
            warnings += unused_insides(stack, pack)
            warnings += unused_definitions(stack, pack, design.dressing.rule_book)
        read = set(stack.used)
        keys = (stack.own_key(pack, file) for file in files)
        _read_the_rest(design, (key for key in keys if key not in read), mistakes)
        if is_whole:
            warnings += idle_replacements(pack, files)
            warnings += idle_streams(pack, files)
            warnings += unused_files(stack, pack, files, read)
            warnings += unused_materials(stack, pack, design.dressing.rule_book)
        if prepare(mistakes):
            warnings += try_rules(design, stack.settings, mistakes, _SAMPLE_LOTS)
            for seed in seeds if is_whole else ():
                warnings += misfits(City(seed, design))
        book = design.dressing.rule_book
        warnings += _harmless_mistakes(book) if is_whole else ()
        warnings = laid_to_mods([*warnings, *book.warnings], stack)
        mistakes.reword(lambda lines: laid_to_mods(lines, stack))
    return Findings(list(mistakes), list(dict.fromkeys(warnings)), overrides)
