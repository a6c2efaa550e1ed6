"""Keeping the finds and the scores that scripts give, and opening the journal."""

import contextlib
import datetime
from concurrent.futures import Future

from engine.sim.places import Address, address_of
from game.core.language import _, number
from game.features.base import Context, Feature, Frame
from game.features.card_pictures.feature import CardPictures
from game.features.journal.pages import Pages
from game.features.journal.panel import JournalPanel
from game.features.party.feature import GamesMenu
from game.storage.notebook import Find
from game.storage.place_codes import viewpoint_of
from netcode.client.client import News
from netcode.protocol.games import MOST_KNOWN, JournalFind, JournalScore, KnownPlaces
from netcode.protocol.messages import Welcome
from netcode.protocol.poses import Pose
from netcode.protocol.token_bucket import TokenBucket
from netcode.transport.mailbox import now_s


class Journal(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._notebook, self._pictures = context.notebook, context.get(CardPictures)
        self._unkept: list[tuple[JournalFind, Future[Address]]] = []
        self._allowance = TokenBucket(per_s=0.2, burst=20, now_s=now_s())  # or a host fills a disk
        self._is_host_told = False  # of the places in the journal
        self._pictures.wishes.append(lambda: [find.at for find, _address in self._unkept])
        context.get(GamesMenu).extras.append(lambda: [(_("Journal"), self.open)])

    def open(self) -> None:
        screen = self.context.screen
        screen.panels.open(JournalPanel(screen.overlay, Pages(self.context).page))

    def receive(self, news: News) -> None:
        if isinstance(news, Welcome):
            self._is_host_told = False
        elif isinstance(news, JournalFind) and self._allowance.spend(now_s()):
            at_cm, context = Pose.of(news.at).at_cm, self.context
            self._unkept.append((news, context.worker.submit(address_of, context.city, at_cm)))
        elif isinstance(news, JournalScore) and self._allowance.spend(now_s()):
            self._keep_score(news)

    def advance(self, frame: Frame) -> None:
        if self._unkept:
            find, address = self._unkept[0]
            if address.done() and find.at in self._pictures.pictures:
                self._keep_find(*self._unkept.pop(0))
        if not self._is_host_told and self.context.client.status == "online":
            self._is_host_told = True
            self._tell_the_host()

    def close(self) -> None:
        """A find whose picture is not ready is kept without it."""
        while self._unkept:
            self._keep_find(*self._unkept.pop(0))

    def _keep_find(self, find: JournalFind, address: Future[Address]) -> None:
        code, date = self.context.code_at(Pose.of(find.at)), datetime.date.today().isoformat()
        picture = self._pictures.pictures.get(find.at)
        self._notebook.add_find(Find(*address.result(), code, find.points, date), picture)
        self._is_host_told = False

    def _keep_score(self, score: JournalScore) -> None:
        if self._notebook.note_score(score.title.wording, score.points):
            points = number(score.points, ",")
            self.context.notices.tell(_("Your best here: {points}", points=points))

    def _tell_the_host(self) -> None:
        places = []
        for find in self._notebook.pages.finds[-MOST_KNOWN:]:
            with contextlib.suppress(ValueError):  # the notebook may have been edited by hand
                at_cm = viewpoint_of(find.code).at_cm
                places.append((int(at_cm.real), int(at_cm.imag)))
        if places:
            self.context.client.play(KnownPlaces(tuple(places)))
