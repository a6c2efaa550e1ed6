"""The player's emotes and everyone else's, joined up."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from engine.body.reels import Reel
from engine.face.traits import Face
from game.company.crowd import Friend
from game.emotes.audience import Audience
from game.emotes.glass import Glass
from game.emotes.library import Emote, Library
from game.emotes.wheel import MIDDLE, Wheel
from game.overlay import Overlay
from game.pilot import Pilot
from netcode.client.client import Client

_CORNER = (-204.0, -14.0, 14.0, 224.0)
_STILL_M_S, _STOPPING_S = 0.5, 0.3


class Emoting:
    def __init__(
        self,
        client: Client,
        overlay: Overlay,
        packs: Sequence[Path],
        notify: Callable[[str], None],
    ) -> None:
        # Reading a long capture takes seconds, and a friend's clip should not wait for that.
        self._reader, self._worker = (ThreadPoolExecutor(1, name) for name in ("emotes", "clips"))
        self.library = Library(packs, self._reader, notify)
        self.audience = Audience(client, self._worker, notify)
        self.playing: Reel | None = None
        self._client, self._overlay, self._corner = client, overlay, overlay.anchor(1, -1)
        self._glass: Glass | None = None  # few games need it
        self._wheel: Wheel | None = None

    @property
    def glass(self) -> Glass:
        self._glass = self._glass or Glass(self._overlay, self._client.key, self._worker)
        return self._glass

    def open_wheel(self) -> Wheel:
        self.library.refresh()
        self.stop()
        self._wheel = Wheel(self._overlay, self.library, self.glass, self.play)
        return self._wheel

    def play(self, emote: Emote) -> None:
        assert emote.reel
        self.playing = emote.reel
        self.glass.play(emote.reel)
        self._client.act(emote.data or emote.name)

    def stop(self) -> None:
        if self.playing:
            self.playing = None
            self._client.act(None)

    def advance(
        self, friends: Iterable[Friend], pilot: Pilot, face: bytes, now_s: float, elapsed_s: float
    ) -> None:
        """Walking off ends an emote that needs the legs."""
        self.audience.watch(friends, now_s)
        if self._wheel and self._wheel.is_open:
            self._wheel.show()
            self._overlay.fit(self._overlay.window_size)
            self.glass.show(elapsed_s, Face(face), self._wheel.root, MIDDLE)
        elif reel := self.playing:
            self.glass.show(elapsed_s, Face(face), self._corner, _CORNER)
            animator = self.glass.body.animator
            is_moving = abs(pilot.player.velocity) > _STILL_M_S and animator.reel_s > _STOPPING_S
            if animator.reel is None or (is_moving and reel.takes_legs):
                self.stop()
        elif self._glass:
            self._glass.hide()

    def close(self) -> None:
        self.library.is_closed = True
        for worker in (self._reader, self._worker):
            worker.shutdown(cancel_futures=True)
        if self._glass:
            self._glass.close()
