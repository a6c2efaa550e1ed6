"""Where a card's picture is seen: large for a moment, on its card, and in the Games panel."""

from PIL import Image

from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.card_pictures.feature import CardPictures
from game.features.card_pictures.postcard import PAPER
from game.features.games.cards import GameCards
from game.features.map.chart import INK
from game.features.party.feature import GamesMenu
from game.ui.labels import CENTRE, Label
from game.ui.overlay import Layer
from game.ui.shapes import add_panel, add_texture, texture_of

_FRAME = _LEFT, _RIGHT, _BOTTOM, _TOP = (-240.0, 240.0, -140.0, 180.0)
_BORDER, _CAPTION = 8.0, 32.0
_LARGE_S = 4.0


class ShowingPictures(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.large = context.screen.overlay.anchor(0, 0, Layer.CARDS)
        self._pictures, self._menu = context.get(CardPictures), context.get(GamesMenu)
        self._shown: dict[str, Image.Image] = {}  # by script
        self._left_s = 0.0

    def show(self, frame: Frame) -> None:
        drawn, games = self._pictures.pictures, self.context.client.games
        if not (drawn or self._shown):
            return
        now = {
            one.script: drawn[one.picture]
            for one in games.cards.cards
            if one.picture and one.picture in drawn
        }
        for script in self._shown.keys() | now.keys():
            if now.get(script) is not self._shown.get(script):
                self._change(script, now.get(script))
        self._shown = now
        is_covered = self.context.screen.panels.covers_view
        if not is_covered and games.party.phase != "countdown":
            self._left_s -= frame.elapsed_s
            has_map = any(one.map for one in games.cards.cards)
            self.large.show() if self._left_s > 0.0 and not has_map else self.large.hide()
        else:
            self.large.hide()

    def _change(self, script: str, picture: Image.Image | None) -> None:
        self.context.get(GameCards).set_picture(script, picture)
        texture = texture_of(picture) if picture else None
        is_in_panel = script.startswith("modes/")
        if is_in_panel:
            self._menu.picture = texture
        self.large.node().remove_all_children()
        if texture:
            self._left_s, key = _LARGE_S, self.context.keys.name("hunt")
            paper = _LEFT - _BORDER, _RIGHT + _BORDER, _BOTTOM - _CAPTION, _TOP + _BORDER
            add_panel(self.large, paper, PAPER)
            add_texture(self.large, _FRAME, texture)
            caption = _("{key} shows it again", key=key) * is_in_panel
            Label(self.large, (0.0, _BOTTOM - 22), 17, INK, CENTRE, caption)
