"""The part of a conversation that is about errands, with the guide or with a keeper."""

import functools
from collections.abc import Sequence

from engine.dialogue.directions import spaced
from engine.dialogue.graph import MAX_CHOICES
from engine.dialogue.keepers import Premises
from game.core.language import _
from game.core.script_texts import written
from game.features.errands.belongings import Belongings
from game.features.guide.side_talk import SideTalk
from netcode.protocol import quests
from netcode.protocol.quests import MOST_UNDER_WAY, Errand, Meet, Undertake

_MOST_HANDED = 2
_KEPT_AT_THE_END = 2  # of the usual choices, such as "Goodbye"; those before them give way


@functools.cache
def _phrases(listed: str) -> tuple[str, ...]:
    return tuple(map(spaced, listed.split(",")))


def asks_for_an_errand(text: str) -> bool:
    cues = _(
        "errand, errands, quest, quests, for me to do, any jobs, any work, a job for me, "
        "work for me to, a task for me, you need any help, you need help, you need a hand, "
        "can i help, can i do for you, i can do for you, give me a job, give me a task, "
        "give me something to do"
    )
    words = spaced(text)
    return any(cue in words for cue in _phrases(cues))


def _is_among(text: str, phrases: str) -> bool:
    return spaced(text) in _phrases(phrases)


def premises_of(keeper: Premises) -> quests.Premises:
    return quests.Premises(keeper.kind.name, keeper.name)


class Offering(SideTalk):
    def __init__(self, belongings: Belongings, keeper: Premises | None = None) -> None:
        self.keeper, self._belongings = keeper, belongings
        self._pending = ""  # the errand that has been offered, and not yet answered

    @property
    def errands(self) -> list[Errand]:
        return self._belongings.offered_by(self.keeper.kind if self.keeper else None)

    def choices(self, usual: Sequence[str], *, is_at_rest: bool) -> Sequence[str]:
        errands = self.errands
        if any(one.name == self._pending for one in errands):
            return [_("I'll do it"), *[_("Anything else?")] * (len(errands) > 1), _("Not now")]
        own = [*self._handings(), *[_("Anything for me to do?")] * bool(errands)]
        if not (own and is_at_rest):
            return usual
        first, last = usual[:-_KEPT_AT_THE_END], usual[-_KEPT_AT_THE_END:]
        return [*first[: MAX_CHOICES - len(last) - len(own)], *own, *last]

    def hear(self, text: str) -> Sequence[str] | None:
        errands, pending, self._pending = self.errands, self._pending, ""
        turn = next((k for k, one in enumerate(errands) if one.name == pending), None)
        if turn is not None:
            yes = _("yes, yes please, yeah, ok, okay, sure, of course, all right, I will")
            if text == _("I'll do it") or _is_among(text, yes):
                return [self.accept(errands[turn])]
            if text == _("Not now") or _is_among(text, _("no, no thanks, later, not now")):
                return [_("Another time, then.")]
            if text == _("Anything else?"):
                return [self.offer(errands[(turn + 1) % len(errands)])]
        if item := self._handings().get(text):
            self.hand_over(item)
            return []
        if text == _("Anything for me to do?") or asks_for_an_errand(text):
            return [self.offer(errands[0]) if errands else self._regret()]
        return None

    def offer(self, errand: Errand) -> str:
        self._pending = errand.name
        return written(errand.offer)

    def accept(self, errand: Errand) -> str:
        if len(self._belongings.with_status("under_way")) >= MOST_UNDER_WAY:
            return _("You have your hands full. Finish one of your errands first.")
        giver = premises_of(self.keeper) if self.keeper else None
        self._belongings.client.play(Undertake("accept", errand.name, giver))
        self.is_settled = True
        return _("Thank you! Off you go, then.")

    def hand_over(self, item: str) -> None:
        if self.keeper:
            self._belongings.client.play(Meet(premises_of(self.keeper), item))

    def _handings(self) -> dict[str, str]:
        belongings = self._belongings
        names = belongings.to_hand_over()[:_MOST_HANDED] if self.keeper else ()
        return {_("Hand over: {item}", item=belongings.item(one).label): one for one in names}

    def _regret(self) -> str:
        if self._belongings.client.games.is_playing:
            return _("Errands wait until the game is over.")
        if self.keeper:
            return _("Nothing just now, thank you. Ask your guide, or next door.")
        return _("Nothing just now. Try the keepers of shops and cafés.")
