"""What keepers know: the packs' lines, and the way to places. It is all read on a worker."""

from collections.abc import Callable, Sequence
from pathlib import Path

from content.files import PackError
from content.packs import PackStack
from content.translated_stack import in_language
from engine.city import City
from engine.dialogue.directions import LocalKnowledge
from engine.dialogue.keepers import KeeperTalk, Premises
from game.core.language import _, current_language, kind_names
from game.features.guide.words import Words


class Memory:
    def __init__(
        self, city: City, words: Words, folders: Sequence[Path], notify: Callable[[str], None]
    ) -> None:
        from content.keepers import load_keepers  # which is slow to import

        try:
            world = words.packs or (PackStack.of(folders) if folders else PackStack())
            self._lines = load_keepers(in_language(world, current_language()))
        except PackError as error:
            notify(_("{error}; keepers keep to the default pack's words.", error=error))
            self._lines = load_keepers(in_language(PackStack(), current_language()))
        kinds = kind_names(city.design.places.kinds)
        own = {name: (kind.label, *kind.words) for name, kind in kinds.items()}
        self.knowledge = LocalKnowledge(city, words.dialogue, words.phrasebook, own)
        self._dialogue = words.dialogue

    def talk(self, premises: Premises, key: int) -> KeeperTalk:
        return KeeperTalk(self._lines, self._dialogue, self.knowledge, premises, key)
