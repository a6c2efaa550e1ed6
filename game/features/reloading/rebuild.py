"""Making another city for a running game, of packs that have changed."""

import gc
import logging
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from content.bundles import Bundle
from content.design import draft_design
from content.dialogue import heads_of, load_dialogue
from content.dialogue_files import FOLDER
from content.files import MANIFEST
from content.intents import load_phrasebook
from content.keepers import load_keepers
from content.language_file import spoken_language
from content.mistakes import Mistakes
from content.packs import PackStack
from content.translated_stack import in_language
from content.trial import try_rules
from content.warnings.placing import misfits
from engine.city import City
from game.core.language import current_language
from game.features.guide.words import Words
from game.features.reloading.diagnostics import Diagnostic, diagnostics_of

_SAMPLE_LOTS = 1  # enough to find a rule that never ends, which would take seconds for each tile
_log = logging.getLogger(__name__)


class PackEdit(NamedTuple):
    """An edit that has no city leaves the one that is shown."""

    city: City | None = None
    words: Words | None = None  # if the guide's files have changed
    mistakes: Sequence[Diagnostic] = ()
    warnings: Sequence[Diagnostic] = ()
    edition: bytes | None = None  # if all players are to change to it together
    has_new_scripts: bool = False  # and nothing else is new


def guide_files(bundles: Sequence[Bundle]) -> list[tuple[str, bytes]]:
    """Return what the guide's words come from. The manifests say which of them count."""
    files = (item for bundle in bundles for item in sorted(bundle.files.items()))
    return [one for one in files if one[0].startswith(f"{FOLDER}/") or one[0] == MANIFEST]


def rebuild(
    stack: PackStack, seed: str, mistakes: Mistakes, sources: Sequence[Path], *, has_new_words: bool
) -> PackEdit | None:
    """Make the city of edited packs, or return None if they have mistakes."""
    gc.collect()  # earlier cities: too few objects to be collected soon, but tens of megabytes
    design, words = draft_design(stack, mistakes), None
    if has_new_words:
        with mistakes.noting():
            own = in_language(stack, current_language())
            dialogue, language = (
                load_dialogue(own, is_strict=True),
                spoken_language(own.guide_packs()),
            )
            load_keepers(own)  # for its mistakes; keepers read it again with the new words
            words = Words(dialogue, load_phrasebook(own), heads_of(own, dialogue), language, stack)
    warnings = [] if mistakes else try_rules(design, stack.settings, mistakes, _SAMPLE_LOTS)
    if mistakes:
        return None
    city = City(seed, design)
    warnings += misfits(city)
    for warning in warnings:
        _log.warning("%s", warning)
    return PackEdit(city, words, warnings=diagnostics_of(warnings, sources))
