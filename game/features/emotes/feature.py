"""The player's emotes and everyone else's."""

from concurrent.futures import ThreadPoolExecutor

from engine.body.animations import Animation
from game.features.base import Context, Feature, Frame
from game.features.emotes.body_preview import BodyPreview
from game.features.emotes.library import Emote, EmoteLibrary
from game.features.emotes.remote_emotes import RemoteEmotes
from game.features.emotes.wheel import MIDDLE, Wheel
from game.features.multiplayer.feature import Players

_CORNER = (-204.0, -14.0, 14.0, 224.0)
_STILL_M_S, _STOPPING_S = 0.5, 0.3


class Emotes(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions, self._players = {"emote": self._open_wheel}, context.get(Players)
        client, overlay, notify = context.client, context.screen.overlay, context.notices.post
        # Reading a long capture takes seconds, and a friend's clip should not wait for that.
        self._reader, self._worker = (ThreadPoolExecutor(1, name) for name in ("emotes", "clips"))
        self.library = EmoteLibrary(context.game.folders, self._reader, notify)
        self.remote = RemoteEmotes(client, self._worker, notify)
        self.playing: Animation | None = None
        self._client, self._overlay, self._corner = client, overlay, overlay.anchor(1, -1)
        self._preview: BodyPreview | None = None  # few games need it
        self._wheel: Wheel | None = None

    @property
    def preview(self) -> BodyPreview:
        self._preview = self._preview or BodyPreview(self._overlay, self._client.key, self._worker)
        return self._preview

    def _open_wheel(self) -> None:
        self.library.refresh()
        self.stop()
        self.preview.body.dress(self.context.viewer.city.design.wardrobe)
        self._wheel = Wheel(self._overlay, self.library, self.preview, self.play)
        self.context.screen.panels.open(self._wheel)

    def play(self, emote: Emote) -> None:
        assert emote.animation
        self.playing = emote.animation
        self.preview.play(emote.animation)
        if own := self._players.avatars.own:
            own.body.animator.play(emote.animation)
        self._client.act(emote.data or emote.name)

    def stop(self) -> None:
        if self.playing:
            self.playing = None
            self._client.act(None)
            if own := self._players.avatars.own:
                own.body.animator.play(None)

    def show(self, frame: Frame) -> None:
        players, player, face = self._players, self.context.player, self.context.face
        elapsed_s, self.preview.body.controls = players.elapsed_s, self._client.controls
        self.remote.watch(players.avatars.friends.values(), players.time_s)
        if self._wheel and self._wheel.is_open:
            self._wheel.show()
            self.preview.show(elapsed_s, face, self._wheel.root, MIDDLE)
        elif animation := self.playing:
            self.preview.show(elapsed_s, face, self._corner, _CORNER)
            animator = self.preview.body.animator
            is_moving = (
                abs(player.state.velocity) > _STILL_M_S and animator.animation_s > _STOPPING_S
            )
            if animator.animation is None or (is_moving and animation.takes_legs):
                self.stop()  # walking off ends an emote that needs the legs
        elif self._preview:
            self._preview.hide()

    def close(self) -> None:
        self.library.is_closed = True
        for worker in (self._reader, self._worker):
            worker.shutdown(cancel_futures=True)
        if self._preview:
            self._preview.close()
