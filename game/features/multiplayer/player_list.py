"""The players list: who is here, and going to them. A host can also kick and ban from it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from panda3d.core import NodePath

from game.core.abilities import REFUSALS
from game.core.language import N_, _
from game.features.multiplayer.moderation import Moderator
from game.input.snapshot import Input
from game.ui.labels import CENTRE, RIGHT, Label
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, BACKING, MUTED, WHITE, Frame, add_panel
from game.ui.text import ink_of
from netcode.client.client import Client
from netcode.protocol.messages import Presence
from netcode.protocol.values import folded

ROWS = 10
_HALF, _TOP, _ROW = 330.0, 214.0, 32.0
_BUTTON_WIDTH, _BUTTON_STEP = 150.0, 160.0
_FIRST_ROW, _BUTTONS_TOP = _TOP - 52, _TOP - 90 - ROWS * _ROW
_PLAIN, _LIT = (1.0, 1.0, 1.0, 0.12), (*ACCENT[:3], 0.3)
_HOW_TO_CHOOSE = N_("Choose a player with the arrows or the mouse")
_DOINGS = {
    "stand": N_("with {guide}"),
    "talk": N_("talking to {guide}"),
    "lead": N_("led by {guide}"),
    "follow": N_("followed by {guide}"),
}


class PlayerRow(NamedTuple):
    key: bytes
    name: str
    guide: str
    distance: str


class ListButton(NamedTuple):
    key: str  # as it is typed
    caption: str
    press: Callable[[], bool]  # says whether the list stays open


def _row_frame(row: int) -> Frame:
    return 10 - _HALF, _HALF - 10, _FIRST_ROW - (row + 1) * _ROW, _FIRST_ROW - row * _ROW


def _button_frame(index: int, count: int) -> Frame:
    middle = (index - (count - 1) / 2) * _BUTTON_STEP
    return middle - _BUTTON_WIDTH / 2, middle + _BUTTON_WIDTH / 2, _BUTTONS_TOP - 32, _BUTTONS_TOP


class PlayerList(Panel):
    def __init__(
        self,
        overlay: Overlay,
        client: Client,
        distance_m: Callable[[int], float | None],
        moderator: Moderator | None,
    ) -> None:
        self._overlay, self._client, self._moderator = overlay, client, moderator
        self._distance_m = distance_m
        self.root = overlay.anchor(0, 0)
        self._sheet = _Sheet(self.root)
        self._chosen: bytes | None = None  # by key, since rows move as players come and go
        self._is_asking = False
        self._first = 0
        self.rows: list[PlayerRow] = []
        self.buttons: list[ListButton] = []
        self._refresh(1)

    def handle(self, given: Input) -> bool:
        def is_under(frame: Frame) -> bool:
            return self._overlay.holds(self.root, frame, given.pointer)

        is_click, buttons = "mouse1" in given.pressed, self.buttons
        under = [one for k, one in enumerate(buttons) if is_under(_button_frame(k, len(buttons)))]
        keyed = [one for one in buttons if one.key in given.typed.lower()]
        for button in (under if is_click else keyed)[:1]:
            if not button.press():
                return False
        for index, row in enumerate(self.rows if is_click else ()):
            if is_under(_row_frame(index)):
                self._chosen, self._is_asking = row.key, False
        self._refresh(given.steps("arrow_up", "arrow_down"), under[0].key if under else "")
        return "players" not in given.actions

    def _refresh(self, steps: int, pointed_at: str = "") -> None:
        client = self._client
        players = sorted(
            client.players.values(), key=lambda one: (one.key != client.key, folded(one.name))
        )
        keys = [one.key for one in players]
        is_here = self._chosen in keys
        self._is_asking &= is_here and not steps
        # When the chosen one leaves, the choice goes to nobody else: a key may be on its way down.
        index = keys.index(self._chosen) if self._chosen and is_here else 0
        index = max(min(index + steps, len(players) - 1), 0)
        self._chosen = keys[index] if keys else None
        self._first = max(min(self._first, index, len(players) - ROWS), index - ROWS + 1, 0)
        self.rows = [self._row(one) for one in players[self._first : self._first + ROWS]]
        friend = players[index] if index else None
        self.buttons = self._buttons_for(friend) if friend else []
        remark = _(_HOW_TO_CHOOSE) if len(players) > 1 else _("Nobody else is here")
        if friend:
            remark = _("Ban {name} from this world?", name=friend.name) if self._is_asking else ""
        if friend and not (remark or client.games.may("travel")):
            remark = _(REFUSALS["travel"])
        self._sheet.show_rows(self.rows, index - self._first, self._first, len(players))
        self._sheet.show_buttons(remark, self.buttons, pointed_at)

    def _row(self, player: Presence) -> PlayerRow:
        guide, distance_m = player.companion, self._distance_m(player.slot)
        distance = (
            _("out of sight") if distance_m is None else _("{distance:.0f} m", distance=distance_m)
        )
        games = self._client.games
        if games.hides(player.key) or not games.may("look"):
            distance = _("hidden")
        return PlayerRow(
            player.key,
            player.name,
            _(_DOINGS[guide.mode], guide=guide.name) if guide else "",
            _("you") if player.key == self._client.key else distance,
        )

    def _buttons_for(self, friend: Presence) -> list[ListButton]:
        def go() -> bool:
            self._client.visit(friend.slot)
            return False

        def press(order: Callable[[str], object] | None = None, *, asks: bool = False) -> bool:
            self._is_asking = asks
            if order:
                order(friend.name)
            return True

        visit, moderator = ListButton("\r", _("Enter   Go to them"), go), self._moderator
        games = self._client.games
        visits = [visit] if games.may("travel") and not games.hides(friend.key) else []
        if moderator is None:
            return visits
        if self._is_asking:
            ban = ListButton("y", _("Y   Ban"), partial(press, moderator.ban))
            return [ban, ListButton("n", _("N   No"), press)]
        kick = ListButton("k", _("K   Kick"), partial(press, moderator.kick))
        return [*visits, kick, ListButton("b", _("B   Ban…"), partial(press, asks=True))]


class _Sheet:
    def __init__(self, root: NodePath) -> None:
        add_panel(root, (-_HALF, _HALF, _BUTTONS_TOP - 46, _TOP), BACKING)
        Label(root, (22 - _HALF, _TOP - 36), 26, text=_("Players"))
        self._count = Label(root, (_HALF - 22, _TOP - 34), 16, MUTED, RIGHT)
        self._remark = Label(root, (0, _BUTTONS_TOP + 12), 17, ACCENT, CENTRE)
        self._light = add_panel(root, _row_frame(0), _LIT)
        self._lines = [_Line(root, _row_frame(row)[2] + 10) for row in range(ROWS)]
        self._buttons = root.attach_new_node("buttons")
        self._captions: list[tuple[str, bool]] = []

    def show_rows(self, rows: list[PlayerRow], chosen: int, first: int, total: int) -> None:
        part = _(
            "{first} to {last} of {total}", first=first + 1, last=first + len(rows), total=total
        )
        self._count.set(part if total > ROWS else str(total))
        self._light.set_z(-chosen * _ROW)
        for line, row in zip(
            self._lines, [*rows, *[PlayerRow(b"", "", "", "")] * ROWS], strict=False
        ):
            line.show(row)

    def show_buttons(self, remark: str, buttons: list[ListButton], pointed_at: str) -> None:
        self._remark.set(remark)
        captions = [(one.caption, one.key == pointed_at) for one in buttons]
        if captions != self._captions:
            self._captions = captions
            self._buttons.node().remove_all_children()
            for index, (caption, is_lit) in enumerate(captions):
                left, right, bottom, _top = frame = _button_frame(index, len(captions))
                add_panel(self._buttons, frame, _LIT if is_lit else _PLAIN)
                label = Label(self._buttons, ((left + right) / 2, bottom + 10), 16, WHITE, CENTRE)
                label.set(caption, widest=_BUTTON_WIDTH - 8)


class _Line:
    def __init__(self, root: NodePath, level: float) -> None:
        self._name = Label(root, (22 - _HALF, level), 19)
        self._guide = Label(root, (-30, level), 16, MUTED)
        self._distance = Label(root, (_HALF - 22, level), 16, MUTED, RIGHT)

    def show(self, row: PlayerRow) -> None:
        self._name.set(row.name, widest=265)
        self._guide.set(row.guide, widest=235)
        self._distance.set(row.distance)
        if row.key:
            self._name.path.set_color_scale(ink_of(row.key))
