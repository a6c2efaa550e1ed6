"""Playing other players' emotes on their bodies. Their clips are decoded off the frame thread."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future

from engine.body.animations import Animation
from engine.body.emotes import EmoteDecoder
from engine.body.gestures import EMOTES, gesture
from engine.body.joints import RIGHT
from engine.core.performing import LONGEST_EMOTE_S
from game.core.language import _
from game.features.multiplayer.avatars import Avatar
from netcode.client.client import Client
from netcode.protocol.emotes import ClipId
from netcode.protocol.messages import Presence

NEAR_M = 60.0  # a clip is fetched only from within this
_KEPT_ANIMATIONS = 48  # the longest takes 0.9 MB


class _Viewing:
    def __init__(self) -> None:
        self.decoder, self.fed_bytes, self.fault = EmoteDecoder(), 0, ""
        self.decoding: Future[None] | None = None


class RemoteEmotes:
    def __init__(self, client: Client, worker: Executor, notify: Callable[[str], None]) -> None:
        self._client, self._worker, self._notify = client, worker, notify
        # By player too, since the start of a clip cannot be checked against its digest.
        self._viewings: dict[tuple[bytes, ClipId], _Viewing] = {}

    def watch(self, friends: Iterable[Avatar], now_s: float) -> None:
        for friend in friends:
            acting, animator = friend.player.acting, friend.body.animator
            if acting is friend.acting or acting == friend.acting:
                if friend.is_awaiting_clip:
                    self._animation_for(friend, now_s)
                if friend.is_pointing:
                    animator.aim(RIGHT, friend.pose.heading_deg, friend.pose.pitch_deg)
                continue
            if friend.acting:
                animator.play(None)
            friend.acting, friend.is_awaiting_clip, friend.is_pointing = None, False, False
            gone_s = self._client.clock_s(now_s) - acting.since_ms / 1000 if acting else 0.0
            if acting and gone_s > LONGEST_EMOTE_S:
                friend.acting = acting
            elif acting and (animation := self._animation_for(friend, now_s)):
                friend.acting, friend.is_pointing = acting, acting.emote == "point"
                animator.play(animation, max(gone_s, 0.0))

    def _animation_for(self, friend: Avatar, now_s: float) -> Animation | None:
        player = friend.player
        assert player.acting
        if isinstance(emote := player.acting.emote, str):
            return gesture(emote) if emote in EMOTES else None
        if (viewing := self._viewings.pop((player.key, emote), None)) is None:
            if friend.distance_m > NEAR_M:
                return None
            viewing = _Viewing()
        self._viewings[player.key, emote] = viewing
        if len(self._viewings) > _KEPT_ANIMATIONS:
            del self._viewings[next(iter(self._viewings))]
        friend.is_awaiting_clip = self._feed(viewing, player, emote, now_s)
        if viewing.fault:
            friend.body.animator.play(None)
        return None if viewing.fault else viewing.decoder.animation

    def _feed(self, viewing: _Viewing, player: Presence, clip: ClipId, now_s: float) -> bool:
        """Decode what has arrived of a clip, and say whether there is more to come."""
        if viewing.decoding:
            if not viewing.decoding.done():
                return True
            error, viewing.decoding = viewing.decoding.exception(), None
            if error:
                self._fail(viewing, player, str(error))
        if viewing.fault or viewing.fed_bytes == clip.size:
            return False
        data, is_whole, is_false = self._client.clip_of(player, now_s)
        if is_false:
            self._fail(viewing, player, "is not the clip that its digest names")
        elif len(data) > viewing.fed_bytes:
            viewing.fed_bytes = len(data)
            viewing.decoding = self._worker.submit(viewing.decoder.feed, data, is_whole=is_whole)
        return not is_false

    def _fail(self, viewing: _Viewing, player: Presence, cause: str) -> None:
        viewing.fault = cause
        self._notify(
            _("{name}'s emote cannot be played: {error}.", name=player.name, error=f"it {cause}")
        )
