"""The card that lists the keys, and the first hint that leads to it."""

from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.input.keys import ACTIONS, Keys
from game.ui.labels import CENTRE, RIGHT, Label
from game.ui.shapes import ACCENT, MUTED, PANEL, WHITE, add_panel

_MOVES = ("forward", "left", "back", "right")
_LONGEST_SEED = 30
_ROWS_HEIGHT = 405  # which the rows share, so that the card keeps to half the window


def _move_keys(keys: Keys) -> str:
    return " ".join(filter(None, map(keys.name, _MOVES)))


class Help(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions, self.is_wanted = {"help": self._toggle}, False
        self._card = context.screen.overlay.anchor(0, 0).attach_new_node("help")
        self._listed: Keys | None = None
        keys = context.keys
        if "help" not in context.player_file.remembered.known_actions:
            is_new = context.player_file.remembered.known_actions.isdisjoint(_MOVES)
            hints = [
                _("{keys} to walk", keys=_move_keys(keys)),
                _("{key} to fly", key=keys.name("fly")),
            ] * is_new
            context.notices.tell("  ·  ".join([*hints, _("{key} for help", key=keys.name("help"))]))

    def show(self, frame: Frame) -> None:
        keys = self.context.keys if self.is_wanted and not frame.is_paused else None
        if keys is not self._listed:
            self._listed = keys
            self._card.node().remove_all_children()
            if keys:
                self._draw(keys, self.context.city.seed)

    def _toggle(self) -> None:
        self.is_wanted = not self.is_wanted

    def _draw(self, keys: Keys, seed: str) -> None:
        card = self._card
        seed = seed if len(seed) <= _LONGEST_SEED else f"{seed[: _LONGEST_SEED - 1]}…"
        others = [
            (keys.name(name), _(one.caption)) for name, one in ACTIONS.items() if name not in _MOVES
        ]
        rows = [
            (_move_keys(keys), _("Move")),
            (_("Mouse"), _("Look round")),
            *others,
            (_("Esc"), _("Pause")),
        ]
        length = (len(rows) + 1) // 2
        top, row_height = _ROWS_HEIGHT / 2 + 65, _ROWS_HEIGHT / length
        size = min(row_height * 2 / 3, 18)
        add_panel(card, (-410, 410, 3 - top, top), (*PANEL[:3], 0.86))
        Label(card, (0, top - 42), 32, WHITE, CENTRE, _("Controls"))
        Label(card, (0, 23 - top), 18, MUTED, CENTRE, _("Seed: {seed}", seed=seed))
        inside = _(
            "Walk in at any door  ·  {ride} in a lift chooses a floor  ·  {call} takes you out",
            **{action: keys.name(action) for action in ("ride", "call")},
        )
        Label(card, (0, top - 70), 17, MUTED, CENTRE).set(inside, widest=780)
        for row, (key, caption) in enumerate(rows):
            column, place = divmod(row, length)
            left, level = -250 + 390 * column, top - 102 - row_height * place
            Label(card, (left, level), size, ACCENT, RIGHT).set(key, widest=140)
            Label(card, (left + 20, level), size, WHITE).set(caption, widest=235)
