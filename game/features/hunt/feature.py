"""Playing a hunt: starting it, following what the host says of it, and keeping its finds."""

import datetime
import functools
from collections.abc import Callable
from concurrent.futures import Future

from PIL import Image

from engine.dialogue.postcards import PITCH_DEG, postcards
from engine.sim.places import Address, Stance, address_of
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides
from game.features.hud.help import Help
from game.features.hunt.corner import Corner
from game.features.hunt.journal import Journal
from game.features.hunt.panel import HuntPage, HuntPanel
from game.features.hunt.postcard_camera import PostcardCamera
from game.storage.notebook import Find
from game.storage.viewpoints import code_at
from netcode.protocol.hunts import (
    FOUND_WITHIN_M,
    HINT_POINTS,
    HINTS,
    ROUNDS,
    Hunt,
    Hunter,
    PlayHunt,
    StartHunt,
)
from netcode.protocol.poses import Pose
from netcode.protocol.values import Spot

_RULES = (
    "You get a picture of a place a few streets away.",
    f"Find where it was taken, to within {FOUND_WITHIN_M:.0f} metres.",
    "The sooner you do, the more points you get.",
    f"Your guide has hints, for {HINT_POINTS} points each. Flying halves your points.",
    f"There are {ROUNDS} postcards, and friends can race you.",
)


def _ranked(hunt: Hunt) -> list[Hunter]:
    return sorted(hunt.hunters, key=lambda hunter: -hunter.score)


class PostcardHunt(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"hunt": self._open_panel}
        self.picture: Image.Image | None = None  # of this round's postcard, once it is taken
        self.corner = Corner(context.screen.overlay)
        self._client, self._viewer, self._worker = context.client, context.viewer, context.worker
        self._notebook, self._tell = context.notebook, context.notices.tell
        self._talk, self._help = context.get(Guides).talk, context.get(Help)
        self._hunt: Hunt | None = None  # as it was last heard of
        self._choosing: Future[list[Stance]] | None = None
        self._sought: Spot | None = None
        self._address: Future[Address] | None = None
        self._camera: PostcardCamera | None = None
        self._journal: Journal | None = None
        self._is_open = False

    def _open_panel(self) -> None:
        self._journal, self._is_open = None, True
        self.context.screen.panels.open(HuntPanel(self.context.screen.overlay, self._page))

    def show(self, frame: Frame) -> None:
        if self._choosing and self._choosing.done():
            stances, self._choosing = self._choosing.result(), None
            poses = (Pose(at.world_cm, at.height_m, way, PITCH_DEG) for at, way in stances)
            self._client.play(StartHunt(tuple(pose.quantised() for pose in poses)))
        if (hunt := self._client.hunt) is not self._hunt:
            before, self._hunt = self._hunt, hunt
            if hunt:
                is_same = before and before.started_ms == hunt.started_ms
                self._notice(before if is_same else None, hunt)
            self._seek(hunt.postcards[hunt.round] if hunt and self._own(hunt) else None)
        if self._camera and (picture := self._camera.advance()):
            self.close()
            self.picture = picture
        if hunt and (own := self._own(hunt)):
            is_covered = self.context.screen.panels.covers_view or self._help.is_wanted
            self.corner.show(None if is_covered else self.picture, *self._standing(hunt, own))

    def close(self) -> None:
        if self._camera:
            self._camera.close()
        self._camera = None

    def _own(self, hunt: Hunt) -> Hunter | None:
        return hunt.hunter(self._client.key) if hunt.is_on else None

    def _standing(self, hunt: Hunt, own: Hunter) -> tuple[str, str]:
        clock_ms = int(1000 * self._viewer.clock_s)
        left = "{}:{:02}".format(*divmod(max(hunt.round_ends_ms - clock_ms, 0) // 1000, 60))
        worth = f"worth {hunt.worth(own, clock_ms)}" if hunt.is_seeking(own) else "waiting"
        return f"{hunt.round + 1} of {ROUNDS}  ·  {left}", worth

    def _seek(self, spot: Spot | None) -> None:
        if spot != self._sought:
            self.close()
            self._sought, self.picture = spot, None
            self.corner.show(None)
            if spot:
                pose = Pose.of(spot)
                self._camera = PostcardCamera(self._viewer, pose)
                self._address = self._worker.submit(address_of, self._viewer.city, pose.at_cm)

    def _notice(self, before: Hunt | None, hunt: Hunt) -> None:
        own, key = hunt.hunter(self._client.key), self.context.keys.name("hunt")
        if own is None:
            if before is None and hunt.is_on:
                self._tell(f"{hunt.hunters[0].name} is on a Postcard Hunt  ·  {key} to join")
            return
        if before is None or (was := before.hunter(own.key)) is None:
            return
        if own.hints > was.hints:
            self._talk.announce(f"hint_{own.hints}", Pose.of(hunt.postcards[hunt.round]).at_cm)
        for other in hunt.hunters:
            earlier = before.hunter(other.key)
            if other is not own and earlier and other.score > earlier.score:
                self._tell(f"{other.name} has found it!")
        if len(own.points) > len(was.points):
            self._end_round(own.points[len(was.points)])
        if before.is_on and not hunt.is_on:
            self._end_hunt(hunt, own)

    def _end_round(self, points: int) -> None:
        self._talk.announce("postcard_found" if points else "postcard_missed")
        if not (self._sought and self._address):
            return
        address = self._address.result()
        if not points:
            self._tell(f"That one was on {address.street}")
        else:
            self._tell(f"Found it: {address.street}, for {points} points!")
            code, date = code_at(self._viewer.city, Pose.of(self._sought)), datetime.date.today()
            self._notebook.add_find(Find(*address, code, points, date.isoformat()), self.picture)

    def _end_hunt(self, hunt: Hunt, own: Hunter) -> None:
        pages, winner = self._notebook.pages, _ranked(hunt)[0]
        news = f"The hunt is over: {own.score:,} points"
        if own.score > pages.best_score:
            pages.best_score, news = own.score, f"{news}, your best here"
            self._notebook.save()
        if len(hunt.hunters) > 1:
            news += ". You win!" if own.score == winner.score else f". {winner.name} wins"
        self._tell(news)
        self._talk.announce("hunt_over")

    def _start(self) -> None:
        at = self.context.player.eye.world_cm
        self._choosing = self._choosing or self._worker.submit(
            postcards, self._viewer.city, at, ROUNDS
        )

    def _move(self, request: PlayHunt, *, closes: bool = False) -> Callable[[], None]:
        def play() -> None:
            self._client.play(request)
            self._is_open = not closes

        return play

    def _open_journal(self, *, is_open: bool) -> None:
        back = functools.partial(self._open_journal, is_open=False)
        self._journal = Journal(self._notebook, self._worker, back) if is_open else None

    def _page(self) -> HuntPage | None:
        if not self._is_open:
            return None
        if self._journal:
            return self._journal.page()
        hunt, journal = self._hunt, {"Journal": functools.partial(self._open_journal, is_open=True)}
        rows = [(one.name, f"{one.score:,}") for one in _ranked(hunt)] if hunt else []
        if not hunt or not (own := self._own(hunt)):
            present = self._client.players.values()
            is_on = hunt and hunt.is_on and any(hunt.hunter(one.key) for one in present)
            join = self._move(PlayHunt("join", 0))
            begin = {"Join the hunt": join} if is_on else {"Start a hunt": self._start}
            caption = "Choosing five good views…" if self._choosing else ""
            heading = "Scores" if is_on else "The last hunt" * bool(rows)
            return HuntPage("Postcard Hunt", None, _RULES, caption, heading, rows, begin | journal)
        choices: dict[str, Callable[[], object]] = {}
        if hunt.is_seeking(own):
            choices["Go and look"] = self._move(PlayHunt("join", hunt.round), closes=True)
            if own.hints < HINTS:
                hint = f"Hint, for {HINT_POINTS}"
                choices[hint] = self._move(PlayHunt("hint", hunt.round), closes=True)
            choices["Skip this one"] = self._move(PlayHunt("skip", hunt.round))
        choices["Leave the hunt"] = self._move(PlayHunt("leave", hunt.round))
        caption = "Where was this taken?" if hunt.is_seeking(own) else "Waiting for the others"
        title = f"Postcard {hunt.round + 1} of {ROUNDS}"
        return HuntPage(
            title, self.picture, ["Developing…"], caption, "Scores", rows, choices | journal
        )
