"""The scripts' cards, under the address, and the number keys that press their buttons."""

from collections.abc import Iterator

from panda3d.core import Texture
from PIL import Image

from game.core.language import _
from game.core.script_texts import written
from game.features.base import Context, Feature, Frame
from game.features.chat.feature import Chat
from game.features.games.card_view import CardContent, CardView
from game.features.hud.help import Help
from game.ui.overlay import Layer
from game.ui.shapes import texture_of
from netcode.protocol.games import MOST_BUTTONS, Act

_LEFT, _TOP, _GAP = 14.0, 104.0, 6.0
_KEYS = [str(number + 1) for number in range(MOST_BUTTONS)]


def fitted(contents: list[CardContent], room: float) -> list[CardContent]:
    """Shorten the later cards, and then leave them out, until all fit. The first stays whole."""
    contents = list(contents)

    def is_too_tall() -> bool:
        return sum(one.height + _GAP for one in contents) > room

    for most_lines in (1, 0):
        for index, one in reversed(list(enumerate(contents))[1:]):
            if is_too_tall():
                contents[index] = one._replace(lines=one.lines[:most_lines], picture=None)
    while len(contents) > 1 and is_too_tall():
        contents.pop()
    return contents


class GameCards(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.views: list[CardView] = []
        self._root = context.screen.overlay.anchor(-1, 1, Layer.CARDS)
        self._chat, self._help = context.get(Chat).log, context.get(Help)
        self._pictures: dict[str, tuple[Image.Image, Texture]] = {}
        self._drawn_from: object = None

    def set_picture(self, script: str, picture: Image.Image | None) -> None:
        """Show a picture on a script's card whenever that has one, or with None, forget it."""
        if picture is not self._pictures.get(script, (None,))[0]:
            self._pictures.pop(script, None)
            if picture:
                self._pictures[script] = picture, texture_of(picture)
            self._drawn_from = None

    def advance(self, frame: Frame) -> None:
        for key in frame.input.pressed:
            if press := key in _KEYS and self._presses().get(key):
                self.context.client.play(press)

    def show(self, frame: Frame) -> None:
        context, screen, games = self.context, self.context.screen, self.context.client.games
        cards = () if frame.is_paused or self._help.is_wanted else games.cards.cards
        if not (cards or self.views):
            return
        room = screen.overlay.height - _TOP - screen.floor - self._chat.height
        source = cards, games.rules, room, context.keys  # new settings make new keys
        if source != self._drawn_from:
            self._drawn_from = source
            self._lay_out(fitted(list(self._contents()), room) if cards else [])
        for view, card in zip(self.views, cards, strict=False):
            if card.timer:
                view.show_time(card.timer, round(1000 * context.viewer.clock_s))

    def _presses(self) -> dict[str, Act]:
        """The buttons are numbered on from one card to the next."""
        cards = self.context.client.games.cards.cards
        presses = (Act("press", one.name, card.script) for card in cards for one in card.buttons)
        return dict(zip(_KEYS, presses, strict=False))

    def _contents(self) -> Iterator[CardContent]:
        context, games, keys = self.context, self.context.client.games, iter(_KEYS)
        for index, card in enumerate(games.cards.cards):
            buttons = [
                (key, written(one.label)) for one, key in zip(card.buttons, keys, strict=False)
            ]
            if index == 0 and games.rules.takes_paint and games.may("paint"):
                key = context.keys.name("paint")
                if context.devices.mouse_mode != "drag":
                    key = _("{key} or click", key=key)
                buttons.append((key, _("Paint a building")))
            picture = self._pictures.get(card.script) if card.picture or card.map else None
            lines = [written(line) for line in card.lines]
            if card.picture and not picture:
                lines.insert(0, _("Developing…"))
            texture = picture[1] if picture else None
            yield CardContent(written(card.title), bool(card.timer), texture, lines, buttons)

    def _lay_out(self, contents: list[CardContent]) -> None:
        before, self.views, top = self.views, [], -_TOP
        for content in contents:
            kept = next((one for one in before if one.content == content), None)
            if kept:
                before.remove(kept)
            self.views.append(view := kept or CardView(self._root, content))
            view.root.set_pos(_LEFT, 0.0, top)
            top -= view.height + _GAP
        for view in before:
            view.root.remove_node()
