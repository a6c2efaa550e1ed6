"""A world's packs as one player's guide reads them: with that player's language laid over."""

from collections.abc import Sequence

from content.finding import Pack, default_pack
from content.languages import Language
from content.lookup import FileLookup
from content.merging import merged_data, without_edits
from content.mistakes import Mistakes
from content.packs import GuideFile, PackStack
from content.precedence import Precedence
from engine.core.spoken_language import code_of

_SHARED_TABLE = "names"  # Friends must know guides and parks by the same names.


def _names_in(files: Sequence[GuideFile]) -> object:
    return without_edits(merged_data([one.document for one in files])).get(_SHARED_TABLE)


class _TranslatedStack(PackStack):
    """The settings stay the world's own, so no language can change the city."""

    def __init__(self, world: PackStack, language: Language) -> None:
        vars(self).update(vars(world))
        vars(self).pop("_paths", None)  # which is cached
        self._world, self._code = world, code_of(language.tag)
        self._added = [pack for pack in language.packs if pack not in world.packs]
        self.packs = [*world.packs, *self._added]
        self.precedence = Precedence(self.packs)
        self.lookup = FileLookup(self.precedence, world.lookup.spare)

    def guide_packs(self) -> list[Pack]:
        return sorted(super().guide_packs(), key=self._rank)

    def guide_files(self, path: str, mistakes: Mistakes) -> list[GuideFile]:
        files = sorted(super().guide_files(path, mistakes), key=lambda one: self._rank(one.pack))
        names = _names_in(self._world.guide_files(path, Mistakes()))
        for file in files:
            file.document.data.pop(_SHARED_TABLE, None)
        if names:
            files[0].document.data[_SHARED_TABLE] = names
        return files

    def _rank(self, pack: Pack) -> int:
        """Order the guide's words.

        A language translates this release's default pack, so that goes over a world's older one.
        A world's own packs that are written in the language know their city better, and go last.
        """
        if pack in self._added:
            return 3
        if pack == default_pack():
            return 1
        if pack == self.packs[0]:
            return 0
        return 4 if code_of(pack.language) == self._code else 2


def in_language(stack: PackStack, language: Language) -> PackStack:
    """Return the stack that the guide's words are to be read from."""
    return _TranslatedStack(stack, language) if language.packs else stack
