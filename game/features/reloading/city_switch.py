"""Putting another city in the place of the one that a player stands in."""

from engine.city import City
from engine.sim.places import nearest_pavement
from engine.sim.surroundings import Surroundings
from engine.streaming.selection import TALLEST_M
from engine.streaming.view import View
from game.features.guide.talk import Talk
from game.features.guide.words import Words
from game.features.reloading.rebuild import PackEdit
from game.scene.local_player import LocalPlayer
from game.scene.viewer import Viewer
from netcode.client.client import Client
from netcode.transport.mailbox import now_s

_DOWN = (0.0, 0.0, -1.0)


def _same_streets(one: City, other: City) -> bool:
    return bool(one.layout.rules == other.layout.rules)


class CitySwitch:
    def __init__(self, viewer: Viewer, pilot: LocalPlayer, talk: Talk, client: Client) -> None:
        self.viewer = viewer
        self._pilot, self._talk, self._client = pilot, talk, client
        self._words: Words | None = None  # that go with the city that is loading
        self._edition: bytes | None = None

    def begin(self, edit: PackEdit) -> None:
        if edit.city:
            self._words, self._edition = edit.words or self._words, edit.edition
            self.viewer.begin_change(edit.city)

    def advance(self, view: View) -> bool:
        """Each frame, before the viewer's update. Says whether the city has just changed.

        Raises `RuntimeError` if the new one cannot be built.
        """
        viewer, before = self.viewer, self.viewer.city
        viewer.advance_change(view, self._may_switch)
        if viewer.city is before:
            return False
        self._settle_in(has_new_streets=not _same_streets(before, viewer.city))
        return True

    def _may_switch(self) -> bool:
        return self._edition is None or self._client.may_switch(self._edition, now_s())

    def _settle_in(self, *, has_new_streets: bool) -> None:
        viewer, pilot, city = self.viewer, self._pilot, self.viewer.city
        pilot.surroundings = Surroundings(city.mesher, lambda _: viewer.streamer.pieces())
        roof = viewer.pick(pilot.eye.moved(0j, TALLEST_M), _DOWN, TALLEST_M)
        if roof and roof.building is not None:  # the player would be walled in
            if pilot.is_flying:
                pilot.place(roof.position.moved(0j, 1.0))
            else:
                pilot.place(nearest_pavement(city, pilot.eye.world_cm).position)
        self._talk.follow_city(self._words, has_new_streets=has_new_streets)
        self._words = None
