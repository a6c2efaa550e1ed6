"""The player's emotes and everyone else's, joined up."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from engine.body.animations import Animation
from engine.face.traits import Face
from game.features.emotes.body_preview import BodyPreview
from game.features.emotes.library import Emote, EmoteLibrary
from game.features.emotes.remote_emotes import RemoteEmotes
from game.features.emotes.wheel import MIDDLE, Wheel
from game.features.multiplayer.avatars import Avatar
from game.scene.local_player import LocalPlayer
from game.ui.overlay import Overlay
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
        self.library = EmoteLibrary(packs, self._reader, notify)
        self.remote = RemoteEmotes(client, self._worker, notify)
        self.playing: Animation | None = None
        self._client, self._overlay, self._corner = client, overlay, overlay.anchor(1, -1)
        self._preview: BodyPreview | None = None  # few games need it
        self._wheel: Wheel | None = None

    @property
    def preview(self) -> BodyPreview:
        self._preview = self._preview or BodyPreview(self._overlay, self._client.key, self._worker)
        return self._preview

    def open_wheel(self) -> Wheel:
        self.library.refresh()
        self.stop()
        self._wheel = Wheel(self._overlay, self.library, self.preview, self.play)
        return self._wheel

    def play(self, emote: Emote) -> None:
        assert emote.animation
        self.playing = emote.animation
        self.preview.play(emote.animation)
        self._client.act(emote.data or emote.name)

    def stop(self) -> None:
        if self.playing:
            self.playing = None
            self._client.act(None)

    def advance(
        self,
        friends: Iterable[Avatar],
        pilot: LocalPlayer,
        face: bytes,
        now_s: float,
        elapsed_s: float,
    ) -> None:
        """Walking off ends an emote that needs the legs."""
        self.remote.watch(friends, now_s)
        if self._wheel and self._wheel.is_open:
            self._wheel.show()
            self._overlay.fit(self._overlay.window_size)
            self.preview.show(elapsed_s, Face(face), self._wheel.root, MIDDLE)
        elif animation := self.playing:
            self.preview.show(elapsed_s, Face(face), self._corner, _CORNER)
            animator = self.preview.body.animator
            is_moving = (
                abs(pilot.player.velocity) > _STILL_M_S and animator.animation_s > _STOPPING_S
            )
            if animator.animation is None or (is_moving and animation.takes_legs):
                self.stop()
        elif self._preview:
            self._preview.hide()

    def close(self) -> None:
        self.library.is_closed = True
        for worker in (self._reader, self._worker):
            worker.shutdown(cancel_futures=True)
        if self._preview:
            self._preview.close()
