"""Friends who are out of sight, on the maps."""

from game.features.base import Context, Feature
from game.features.map.chart import Pin
from game.features.map.feature import Maps
from game.features.multiplayer.feature import Players
from game.ui.text import ink_of


class FarFriends(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._avatars = context.get(Players).avatars
        context.get(Maps).more_pins.append(self.pins)

    def pins(self) -> list[Pin]:
        client, pins = self.context.client, []
        for slot, x_cm, y_cm in client.games.whereabouts.players:
            player = client.players.get(slot)
            if player and slot not in self._avatars.friends and not client.games.hides(player.key):
                style = self._avatars.styles.get(player.key)
                ink = (style and (style.mark or style.ink)) or ink_of(player.key)
                pins.append(Pin(complex(x_cm, y_cm), ink, player.name, "person"))
        return pins
