"""The map that a card may ask for. It shows a spot and the player, and takes no keys."""

from engine.core.plane import CM_PER_M
from game.core.language import _
from game.core.place_texts import distance_text
from game.features.base import Context, Feature, Frame
from game.features.card_pictures.postcard import PAPER
from game.features.map.chart import INK, Chart, Line, Pin
from game.features.map.feature import Maps
from game.features.waypoint.marker import WAYPOINT
from game.ui.labels import CENTRE, Label
from game.ui.overlay import Layer
from game.ui.shapes import add_panel
from netcode.protocol.poses import Pose
from netcode.protocol.values import Spot

_FRAME = _LEFT, _RIGHT, _BOTTOM, _TOP = (-165.0, 165.0, -110.0, 150.0)
_BORDER, _CAPTION, _CLEAR = 6.0, 30.0, 36.0
_CLOSEST_CM_PER_UNIT, _WIDEST_CM_PER_UNIT = 140.0, 2000.0
_REDRAW_S = 0.1


class CardMap(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.spot: Spot | None = None
        self._maps, self._due_s = context.get(Maps), 0.0
        self.root = root = context.screen.overlay.anchor(0, 0, Layer.CARDS)
        paper = _LEFT - _BORDER, _RIGHT + _BORDER, _BOTTOM - _CAPTION, _TOP + _BORDER
        add_panel(root, paper, PAPER)
        self.chart = Chart(root, _FRAME, _CLOSEST_CM_PER_UNIT)
        self.caption = Label(root, (0.0, _BOTTOM - 21), 17, INK, CENTRE)
        root.hide()

    def show(self, frame: Frame) -> None:
        spot = next((one.map for one in self.context.client.games.cards.cards if one.map), None)
        if spot and self.context.screen.panels.covers_view:
            spot = None
        if spot != self.spot:
            self.spot, self._due_s = spot, 0.0
            self.root.show() if spot else self.root.hide()
            if spot:
                self._fit(Pose.of(spot).at_cm)
        if spot:
            self._due_s -= frame.elapsed_s
            if self._due_s <= 0.0:
                self._due_s = _REDRAW_S
                self._draw(Pose.of(spot).at_cm)
            self.chart.aim(*self._maps.own_place())

    def _fit(self, at_cm: complex) -> None:
        """A player who is very far away is left off the map."""
        way_cm = self._maps.own_place()[0] - at_cm
        across = abs(way_cm.real) / (_RIGHT - _LEFT - 2 * _CLEAR)
        up = abs(way_cm.imag) / (_TOP - _BOTTOM - 2 * _CLEAR)
        needed = max(across, up, _CLOSEST_CM_PER_UNIT)
        self.chart.cm_per_unit = min(needed, _WIDEST_CM_PER_UNIT)
        self.chart.middle_cm = at_cm + way_cm / 2 * self.chart.cm_per_unit / needed

    def _draw(self, at_cm: complex) -> None:
        own_cm = self._maps.own_place()[0]
        pins = [one for one in self._maps.pins() if one.shape == "person"]
        pins.append(Pin(at_cm, WAYPOINT, "", "waypoint"))
        self.chart.draw(self._maps.renderer, [Line([own_cm, at_cm], WAYPOINT)], pins)
        distance = distance_text(abs(own_cm - at_cm) / CM_PER_M)
        self.caption.set(_("{distance} from you", distance=distance))
