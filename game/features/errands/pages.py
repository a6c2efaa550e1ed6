"""What the bag shows: a list of errands or of items, or one errand."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from game.core.language import _
from game.core.place_texts import kind_label
from game.core.script_texts import written
from game.features.errands.belongings import Belongings
from game.features.errands.item_entry import ItemEntry
from game.features.errands.offering import Offering
from game.ui.menu.page import Contents, Line
from game.ui.menu.widgets import Action, Button, ListEntry, Text, paragraph, space
from game.ui.shapes import ACCENT, WHITE
from netcode.protocol.quests import GUIDE, MOST_UNDER_WAY, Dress, Errand, Undertake

_MOST_KINDS_NAMED = 3


class Deeds(NamedTuple):
    offerings: Callable[[], list[Offering]]  # of those who are at hand
    find_giver: Callable[[Errand], object]
    call: Callable[[str], object]


def _heading(caption: str) -> Text:
    return Text(caption, ACCENT, 18, height=26)


class Pages:
    def __init__(self, belongings: Belongings, deeds: Deeds, errand: str = "") -> None:
        self._belongings, self._deeds, self._play = belongings, deeds, belongings.client.play
        on_offer = {one.name for one in belongings.with_status("on_offer")}
        self.errand = errand if errand in on_offer else ""  # whose own page is open
        self.shows_items = self.is_over = False
        self._offerings = deeds.offerings()

    def contents(self) -> Contents:
        if errand := next((k for k in self._belongings.bag.errands if k.name == self.errand), None):
            return self._page_of(errand)
        tabs = tuple(
            Button(name, partial(setattr, self, "shows_items", items), is_primary=is_shown)
            for name, items in ((_("Errands"), False), (_("Items"), True))
            for is_shown in [items == self.shows_items]
        )
        body = self._items() if self.shows_items else self._errands()
        return Contents(_("Your bag"), [tabs, *body], [Button(_("Close"), self._closing())])

    def _closing(self, action: Action = tuple) -> Action:
        def act() -> None:
            self.is_over = True
            action()

        return act

    def _errands(self) -> Iterator[Line]:
        headings = {"under_way": _("Under way"), "on_offer": _("On offer"), "done": _("Done")}
        for status, heading in headings.items():
            errands = self._belongings.with_status(status)
            yield from [_heading(heading)] * bool(errands)
            for one in sorted(errands, key=lambda one: not one.is_first):
                is_followed = one.name == self._belongings.bag.followed
                yield ListEntry(
                    written(one.title),
                    partial(setattr, self, "errand", one.name),
                    self._detail(one),
                    key=("errand", one.name),
                    badge=_("Followed") if is_followed else _("Daily") * (one.repeats == "daily"),
                    badge_colour=ACCENT,
                    is_dim=status == "done",
                )
        if locked := len(self._belongings.with_status("locked")):
            yield from (space(2), *paragraph(_("Still to be discovered: {count}", count=locked)))
        elif not self._belongings.bag.errands:
            yield from paragraph(_("This city has no errands."))

    def _card_lines(self, errand: Errand) -> list[str]:
        cards = self._belongings.client.games.cards.cards
        own = (one for one in cards if one.script == f"quests/{errand.name}")
        return [written(line) for card in own for line in card.lines]

    def _detail(self, errand: Errand) -> str:
        if errand.status == "under_way":
            return next(iter(self._card_lines(errand)), "")
        if errand.status == "done":
            return (
                _("There is a new one tomorrow")
                if errand.repeats == "daily"
                else self._reward(errand)
            )
        if GUIDE in errand.givers:
            return _("From your guide")
        kinds = self._belongings.kinds_among(errand.givers)
        names = ", ".join(map(kind_label, kinds[:_MOST_KINDS_NAMED]))
        return _("From keepers: {kinds}", kinds=names + "…" * (len(kinds) > _MOST_KINDS_NAMED))

    def _reward(self, errand: Errand) -> str:
        return ", ".join(self._belongings.counted(*one) for one in errand.reward)

    def _page_of(self, errand: Errand) -> Contents:
        body: list[Line] = [*paragraph(written(errand.offer), WHITE), space()]
        for line in self._card_lines(errand) or [self._detail(errand)] * (errand.status != "done"):
            body += paragraph(line)
        body += [_heading(_("Earned") if errand.status == "done" else _("Reward"))] * bool(
            errand.reward
        )
        for name, count in errand.reward:
            entry = self._entry(name, count, tuple, "")
            entry.takes_focus = False
            body.append(entry)
        if errand.times_done and errand.repeats != "never":
            body += paragraph(_("Times done: {count}", count=errand.times_done))
        buttons = [*self._buttons(errand), Button(_("Back"), partial(setattr, self, "errand", ""))]
        return Contents(written(errand.title), body, buttons, first=buttons[0].identity)

    def _buttons(self, errand: Errand) -> Iterator[Button]:
        giver = next((one for one in self._offerings if errand in one.errands), None)
        has_room = len(self._belongings.with_status("under_way")) < MOST_UNDER_WAY
        if errand.status == "under_way":
            follow = partial(self._play, Undertake("follow", errand.name))
            yield Button(_("Show the way"), self._closing(follow), is_primary=True)
            yield Button(_("Abandon"), partial(self._abandon, errand))
        elif giver and has_room:
            yield Button(
                _("I'll do it"), self._closing(partial(giver.accept, errand)), is_primary=True
            )
        elif errand.status == "on_offer" and not giver and GUIDE not in errand.givers:
            find = partial(self._deeds.find_giver, errand)
            yield Button(_("Show the way"), self._closing(find), is_primary=True)

    def _abandon(self, errand: Errand) -> None:
        self._play(Undertake("abandon", errand.name))
        self.errand = ""

    def _items(self) -> Iterator[Line]:
        belongings, bag, nearest = self._belongings, self._belongings.bag, self._offerings[0]
        for name, count in bag.items.items():
            item = belongings.item(name)
            if nearest.keeper and name in belongings.to_hand_over():
                hand = self._closing(partial(nearest.hand_over, name))
                yield self._entry(name, count, hand, _("Hand over"))
            elif item.garment:
                dress = partial(self._play, Dress(None if name == bag.worn else name))
                yield self._entry(
                    name, count, dress, _("Take off") if name == bag.worn else _("Wear")
                )
            elif item.vehicle:
                call = self._closing(partial(self._deeds.call, item.vehicle))
                yield self._entry(name, count, call, _("Call"))
            else:
                yield self._entry(name, count, tuple, "")
        if not bag.items:
            yield from (
                space(),
                *paragraph(_("It is empty. Errands earn coins, clothes and vehicles.")),
            )

    def _entry(self, name: str, count: int, action: Action, verb: str) -> ItemEntry:
        item, caption = self._belongings.item(name), self._belongings.counted(name, count)
        return ItemEntry(
            caption,
            action,
            item.description,
            key=("item", name),
            hint=item.description,
            badge=verb,
            badge_colour=ACCENT,
            item=item,
        )
