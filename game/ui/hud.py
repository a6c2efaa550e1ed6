"""What is drawn over the city: where you are, the frame rate, notices and help."""

from panda3d.core import NodePath

from engine.sim.places import Address
from engine.sim.position import Position
from game.input.keys import ACTIONS, Keys
from game.ui.labels import CENTRE, RIGHT, Label
from game.ui.overlay import Overlay
from game.ui.shapes import ACCENT, MUTED, PANEL, WHITE, add_panel

_MOVES = ("forward", "left", "back", "right")
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_MARGIN = 14.0
_WARNING = (0.55, 0.12, 0.1, 0.88)
_NOTICE_S = 6.0
_MENU_WIDTH = 490.0
_NOTICE_TOP, _BELOW_MINIMAP = -106.0, -234.0
_WIDEST_NOTICE = 840.0


def _help_card(parent: NodePath, footer: str) -> NodePath:
    card = parent.attach_new_node("help")
    add_panel(card, (-410, 410, -215, 218), (*PANEL[:3], 0.86))
    Label(card, (0, 176), 32, WHITE, CENTRE, "Controls")
    Label(card, (0, -195), 18, MUTED, CENTRE, footer)
    card.hide()
    return card


class Hud:
    def __init__(self, overlay: Overlay, seed: str) -> None:
        self.overlay, self.keys = overlay, Keys()
        self._place = corner = overlay.anchor(-1, 1).attach_new_node("place")
        corner.set_pos(_MARGIN, 0, -_MARGIN)
        self._place_panel = add_panel(corner, (0, 1, -82, 0), PANEL)
        self.street = Label(corner, (12, -30), 24)
        self.neighbourhood = Label(corner, (12, -52), 15, ACCENT)
        self.coordinates = Label(corner, (12, -72), 14, MUTED)
        corner = overlay.anchor(1, 1)
        add_panel(corner, (-_MARGIN - 82, -_MARGIN, -_MARGIN - 28, -_MARGIN), PANEL)
        self.frame_rate = Label(corner, (-_MARGIN - 41, -_MARGIN - 19), 14, MUTED, CENTRE)
        self._messages = overlay.anchor(0, 1).attach_new_node("messages")
        self._notice_line = self._messages.attach_new_node("notice")
        self._notice_panel = add_panel(self._notice_line, (-0.5, 0.5, -140, _NOTICE_TOP), PANEL)
        self.notice = Label(self._notice_line, (0, -129), 17, WHITE, CENTRE)
        self._notice_left_s = 0.0
        self._banner = self._messages.attach_new_node("banner")
        self._banner_panel = add_panel(self._banner, (-0.5, 0.5, -178, -146), _WARNING)
        self.warning = Label(self._banner, (0, -168), 17, WHITE, CENTRE)
        self._banner.hide()
        middle, shown_seed = overlay.anchor(0, 0), seed if len(seed) <= 30 else f"{seed[:29]}…"
        add_panel(middle, (-2.5, 2.5, -2.5, 2.5), (*PANEL[:3], 0.35))  # to aim markers and paint by
        add_panel(middle, (-1.5, 1.5, -1.5, 1.5), (1.0, 1.0, 1.0, 0.8))
        self._help = _help_card(overlay.anchor(0, 0), f"Seed: {shown_seed}")
        self._controls, self._listed_keys = self._help.attach_new_node("controls"), Keys()

    @property
    def move_keys(self) -> str:
        return " ".join(filter(None, map(self.keys.name, _MOVES)))

    def show_place(
        self, address: Address, position: Position, heading_deg: float, ground_m: float = 0.0
    ) -> None:
        east, north = position.world_cm.real / 100, position.world_cm.imag / 100
        facing = _COMPASS[round(heading_deg / 45) % len(_COMPASS)]
        self.street.set(address.street)
        self.neighbourhood.set(address.neighbourhood)
        up_m = max(round(position.height_m - ground_m), 0)
        self.coordinates.set(f"{round(east)}, {round(north)}  ·  {up_m} m up  ·  {facing}")
        widest = max(self.street.width, self.neighbourhood.width, self.coordinates.width, 190)
        self._place_panel.set_sx(widest + 24)

    @property
    def has_notice(self) -> bool:
        return self._notice_left_s > 0.0

    def tell(self, text: str) -> None:
        self.notice.set(text, widest=_WIDEST_NOTICE)
        self._notice_panel.set_sx(self.notice.width + 32)
        self._notice_left_s = _NOTICE_S

    def warn(self, text: str) -> None:
        """A banner that stays until it is given no text."""
        if text != self.warning.text:
            self.warning.set(text, widest=_WIDEST_NOTICE)
            self._banner_panel.set_sx(self.warning.width + 32)
            self._banner.show() if text else self._banner.hide()

    def update(self, elapsed_s: float, *, is_paused: bool, wants_help: bool) -> None:
        self._notice_left_s -= elapsed_s
        if is_paused or self._place.is_hidden():
            self._make_way(_MENU_WIDTH if is_paused else 0.0)
        if wants_help and self.keys is not self._listed_keys:
            self._list_controls()
        for node, is_shown in (
            (self._notice_line, self.has_notice),
            (self._place, not is_paused),
            (self._help, wants_help and not is_paused),
        ):
            if node.is_hidden() == is_shown:
                node.show() if is_shown else node.hide()

    def _make_way(self, left_width: float) -> None:
        widest = max(self.notice.width, self.warning.width) + 32 + 2 * _MARGIN
        scale = min((self.overlay.width - left_width) / widest, 1.0)
        drop = _BELOW_MINIMAP - scale * _NOTICE_TOP if left_width else 0.0
        self._messages.set_pos(left_width / 2, 0, drop)
        self._messages.set_scale(scale)

    def _list_controls(self) -> None:
        keys = self._listed_keys = self.keys
        others = [
            (keys.name(name), one.caption) for name, one in ACTIONS.items() if name not in _MOVES
        ]
        rows = [(self.move_keys, "Move"), ("Mouse", "Look round"), *others, ("Esc", "Pause")]
        self._controls.node().remove_all_children()
        for row, (key, caption) in enumerate(rows):
            column, place = divmod(row, (len(rows) + 1) // 2)
            left, level = -250 + 390 * column, 130 - 28 * place
            Label(self._controls, (left, level), 18, ACCENT, RIGHT).set(key, widest=140)
            Label(self._controls, (left + 20, level), 18, WHITE, text=caption)


class LoadingScreen:
    def __init__(self, overlay: Overlay) -> None:
        self._root = overlay.anchor(0, 0)
        add_panel(self._root, (-1e4, 1e4, -1e4, 1e4), (*PANEL[:3], 1.0))
        self._front = front = self._root.attach_new_node("front")
        Label(front, (0, 40), 64, WHITE, CENTRE, "Everstreet")
        self._task = Label(front, (0, -62), 18, MUTED, CENTRE)
        add_panel(front, (-220, 220, -22, -16), (1.0, 1.0, 1.0, 0.15))
        self._bar = add_panel(front, (0, 440, -22, -16), ACCENT)
        self._bar.set_x(-220)

    def show(self, task: str, share: float) -> None:
        self._task.set(task)
        self._bar.set_sx(max(share, 0.01))
        self._front.show()

    def hide(self) -> None:
        """All but the background, until it is next shown."""
        self._front.hide()

    def close(self) -> None:
        self._root.detach_node()
