"""Putting another city in the place of the one that a player stands in."""

from engine.sim.indoors import room_round
from engine.sim.places import nearest_pavement
from engine.sim.surroundings import Surroundings
from engine.streaming.selection import TALLEST_M
from engine.streaming.view import View
from game.features.base import Context
from game.features.guide.feature import Guides
from game.features.guide.words import Words
from game.features.reloading.rebuild import PackEdit
from netcode.transport.mailbox import now_s

_DOWN = (0.0, 0.0, -1.0)


class CitySwitch:
    def __init__(self, context: Context) -> None:
        self._viewer, self._player, self._client = context.viewer, context.player, context.client
        self._talk = context.get(Guides).talk
        self._words: Words | None = None  # that go with the city that is loading
        self._edition: bytes | None = None

    def begin(self, edit: PackEdit) -> None:
        if edit.city:
            self._words, self._edition = edit.words or self._words, edit.edition
            self._viewer.begin_change(edit.city)

    def advance(self, view: View) -> bool:
        """Go on loading the new city, and say whether it has just been switched to.

        Raises `RuntimeError` if the new one cannot be built.
        """
        viewer, before = self._viewer, self._viewer.city
        viewer.advance_change(view, self._may_switch)
        if viewer.city is before:
            return False
        self._settle_in()
        return True

    def _may_switch(self) -> bool:
        return self._edition is None or self._client.may_switch(self._edition, now_s())

    def _settle_in(self) -> None:
        viewer, player, city = self._viewer, self._player, self._viewer.city
        player.surroundings = Surroundings(city.mesher, viewer.pieces_round)
        roof = viewer.pick(player.eye.moved(0j, TALLEST_M), _DOWN, TALLEST_M)
        has_room = room_round(viewer.interiors.floors, player.eye) is not None
        if roof and roof.building is not None and not has_room:  # the player would be walled in
            if player.is_flying:
                player.place(roof.position.moved(0j, 1.0))
            else:
                player.place(nearest_pavement(city, player.eye.world_cm).position)
        if self._words:
            self._talk.use_words(self._words)
        self._words = None
