"""The address or room and the frame rate in the window's corners, and the crosshair."""

from engine.sim.places import address_of
from game.core.interval import Interval
from game.core.language import N_, _
from game.features.base import Context, Feature, Frame
from game.features.indoors.feature import Indoors
from game.features.indoors.names import floor_name, place_name, room_name
from game.ui.labels import CENTRE, Label
from game.ui.shapes import ACCENT, MUTED, PANEL, add_panel

_COMPASS = (N_("N"), N_("NE"), N_("E"), N_("SE"), N_("S"), N_("SW"), N_("W"), N_("NW"))
_MARGIN = 14.0
_EVERY_S = 0.4


class Readout(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        overlay, self._indoors = context.screen.overlay, context.get(Indoors)
        self._place = corner = overlay.anchor(-1, 1).attach_new_node("place")
        corner.set_pos(_MARGIN, 0, -_MARGIN)
        self._place_panel = add_panel(corner, (0, 1, -82, 0), PANEL)
        self.street = Label(corner, (12, -30), 24)
        self.neighbourhood = Label(corner, (12, -52), 15, ACCENT)
        self.coordinates = Label(corner, (12, -72), 14, MUTED)
        corner, middle = overlay.anchor(1, 1), overlay.anchor(0, 0)
        add_panel(corner, (-_MARGIN - 82, -_MARGIN, -_MARGIN - 28, -_MARGIN), PANEL)
        self.frame_rate = Label(corner, (-_MARGIN - 41, -_MARGIN - 19), 14, MUTED, CENTRE)
        add_panel(middle, (-2.5, 2.5, -2.5, 2.5), (*PANEL[:3], 0.35))
        add_panel(middle, (-1.5, 1.5, -1.5, 1.5), (1.0, 1.0, 1.0, 0.8))
        self._address = address_of(context.city, context.player.eye.world_cm)
        self._next_address = context.worker.submit(lambda: self._address)
        self._frames, self._interval = 0, Interval(_EVERY_S)
        self._show_place()

    def show(self, frame: Frame) -> None:
        if self._place.is_hidden() != frame.is_paused:
            self._place.hide() if frame.is_paused else self._place.show()
        self._frames += 1
        if passed_s := self._interval.tick(frame.elapsed_s):
            self.frame_rate.set(_("{rate:.0f} FPS", rate=self._frames / passed_s))
            self._frames, context = 0, self.context
            if self._next_address.done():
                self._address, at_cm = self._next_address.result(), frame.view.eye.world_cm
                self._next_address = context.worker.submit(address_of, context.city, at_cm)
            self._show_place()

    def _show_place(self) -> None:
        player = self.context.player
        feet = player.state.position
        east, north = round(feet.world_cm.real / 100), round(feet.world_cm.imag / 100)
        up_m = max(round(feet.height_m - player.surroundings.ground_m(feet)), 0)
        facing = _(_COMPASS[round(player.heading_deg / 45) % len(_COMPASS)])
        height = _("{height} m up", height=up_m)
        title, within = self._address
        if here := self._indoors.whereabouts:
            floor = floor_name(here.floor.shell, here.floor.plan.storey.level)
            title, within = place_name(here) or title, f"{room_name(here)}  ·  {floor}"
        self.street.set(title)
        self.neighbourhood.set(within)
        self.coordinates.set(f"{east}, {north}  ·  {height}  ·  {facing}")
        widest = max(self.street.width, self.neighbourhood.width, self.coordinates.width, 190)
        self._place_panel.set_sx(widest + 24)
