"""The countdown, scripts' banners and notices, and their sounds."""

import math

from engine.render.audio import Effects
from engine.render.chimes import RATE, chime
from game.core.language import _
from game.core.script_texts import written
from game.features.base import Context, Feature, Frame
from game.ui.labels import CENTRE, Label
from game.ui.overlay import Layer, Overlay
from game.ui.shapes import ACCENT, CLOSED, OPEN, PANEL, WHITE, Colour, add_fade
from game.ui.text import wrapped
from netcode.client.client import News
from netcode.protocol.games import Notice

_COUNTS_FROM = 3
_BANNER_S, _MORE_PER_LETTER_S, _POP_S, _FADE_S = 2.0, 0.04, 0.14, 0.3
_WIDEST, _MOST_ROWS = 700.0, 3
_INKS = {"good": OPEN, "bad": CLOSED}


class Banner:
    """Large words pop up on a dark band, stay for a while, and fade."""

    def __init__(self, overlay: Overlay, level: float) -> None:
        self.text, self._age_s, self._lasts_s = "", 0.0, 0.0
        self._root = overlay.anchor(0, 0, Layer.CARDS).attach_new_node("banner")
        self._root.set_z(level)

    def say(self, text: str, size: float, ink: Colour, lasts_s: float) -> None:
        self.text, self._age_s, self._lasts_s = text, 0.0, lasts_s
        self._root.node().remove_all_children()
        if len(wrapped(text, _WIDEST / size)) > 1:
            size *= 0.62
        rows, words = wrapped(text, _WIDEST / size)[:_MOST_ROWS], self._root.attach_new_node("", 1)
        half_height, half_width = 0.6 * size * len(rows) + 6, 0.0
        for index, row in enumerate(rows):
            level = half_height - 6 - size * (0.95 + 1.2 * index)
            Label(words, (size / 30, level - size / 30), size, (0, 0, 0, 0.7), CENTRE, row)
            half_width = max(Label(words, (0, level), size, ink, CENTRE, row).width / 2, half_width)
        for side in (1, -1):
            frame = 0.0, side * (1.5 * half_width + 90), -half_height, half_height
            add_fade(self._root, frame, (*PANEL[:3], 0.8)).set_two_sided(True)

    def advance(self, elapsed_s: float) -> None:
        if not self.text:
            return
        self._age_s += min(elapsed_s, _FADE_S)  # so that a stall does not swallow it
        self._root.set_scale(1.0 + 0.35 * max(1.0 - self._age_s / _POP_S, 0.0) ** 2)
        self._root.set_alpha_scale(min((self._lasts_s - self._age_s) / _FADE_S, 1.0))
        if self._age_s >= self._lasts_s:
            self.text = ""
            self._root.node().remove_all_children()


class Announcements(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        overlay = context.screen.overlay
        self.banner, self.count = Banner(overlay, 182.0), Banner(overlay, 25.0)
        self._effects: Effects | None = None  # until there is something to play
        self._counted: int | None = None  # while the countdown is on

    def receive(self, news: News) -> None:
        if not isinstance(news, Notice):
            return
        text = written(news.text)
        if text and news.style == "notice":
            self.context.notices.tell(text)
        elif text and news.style == "banner":
            lasts_s = _BANNER_S + min(_MORE_PER_LETTER_S * len(text), 4.0)
            self.banner.say(text, 44.0, _INKS.get(news.sound, WHITE), lasts_s)
        if news.sound:
            self.play(news.sound)

    def show(self, frame: Frame) -> None:
        games = self.context.client.games
        party = games.party
        if party.phase == "countdown" and party.due_ms is not None and games.seat:
            left = max(math.ceil(party.due_ms / 1000 - self.context.viewer.clock_s), 1)
            if left != self._counted and left <= _COUNTS_FROM and not frame.is_paused:
                self.count.say(str(left), 110.0, ACCENT, 1.1)
                self.play("count")
            self._counted = left
        elif self._counted is not None:  # "Go" waits for the host, since only then may one move
            self._counted = None
            if party.phase == "playing":
                self.count.say(_("Go!"), 110.0, OPEN, 0.9)
                self.play("go")
        self.banner.advance(frame.elapsed_s)
        self.count.advance(frame.elapsed_s)
        if self._effects:
            self._effects.advance()

    def play(self, sound: str) -> None:
        """Play one of `CHIMES`."""
        self._effects = self._effects or Effects(chime, RATE)
        self._effects.play(sound)

    def close(self) -> None:
        if self._effects:
            self._effects.close()
