"""One player's view of a game: commands and poses out, the shared world and the others in."""

import logging
import secrets
from typing import Literal, NamedTuple, cast

from msgspec.structs import replace

from engine.core.performing import LARGEST_EMOTE_BYTES
from engine.face.cloning import Controls
from netcode.client.clips import Arrived, Clips
from netcode.client.expressions import Expressions
from netcode.client.games import GameView
from netcode.client.link import Link
from netcode.client.outbox import Outbox
from netcode.client.replica import Replica
from netcode.client.tracks import Track
from netcode.protocol import limits, messages, poses
from netcode.protocol.commands import Command, Event
from netcode.protocol.editions import Revised, Revision, edition_of
from netcode.protocol.emotes import ClipId, ClipPart, PlayEmote, WantClip
from netcode.protocol.games import GameRequest, GameState, JournalEntry, Notice, Whereabouts
from netcode.protocol.messages import Declined, Offer, Placed, Presence, Refusal, Welcome
from netcode.protocol.poses import POSES_PER_S, BodyId, Pose
from netcode.protocol.values import Companion, Spot, World
from netcode.protocol.vehicles import Ride
from netcode.protocol.wire import REQUESTS, encode

Status = Literal["joining", "online", "offline", "ended"]
_CLOCK_DRIFT_S = 0.001  # how far each pulse may set the clock back
_LONGEST_GAP_S = 1.0 / POSES_PER_S
_log = logging.getLogger(__name__)


class Joined(NamedTuple):
    player: Presence


class Left(NamedTuple):
    player: Presence


# Each event comes once, in order; those in a `Welcome` are from before the player came.
News = Welcome | Event | Joined | Left | Placed | Declined | Refusal | Notice | JournalEntry


def _is_same_world(one: World, other: World) -> bool:
    """Edits to its packs do not make it another world."""
    return one == replace(other, packs=one.packs, probe=one.probe)


class Client:
    """Once there is an `offer`, generate its world and `enter`. Then `advance` every frame."""

    def __init__(self, link: Link, key: bytes, now_s: float) -> None:
        self.key, self.slot, self.name = key, -1, ""
        self.status: Status = "joining"
        self.trouble = ""  # why it is not online, or why the host cannot save
        self.offer: Offer | None = None
        self.players: dict[int, Presence] = {}  # by slot, with this one too
        self.confirmed = Replica()
        self.games = GameView(key)
        self.controls: Controls | None = None  # of the player's face; they go with each pose
        self.expressions = Expressions()  # of the others
        self.revision: Revision | None = None  # the latest, if the host has edited its packs
        self._told_revised: Revision | None = None
        self._probes: set[bytes] = set()  # that the host has named while this player was joining
        self._link, self._run = link, secrets.randbits(62)
        self._outbox, self._clips = Outbox(now_s), Clips(now_s)
        self._expected: Replica | None = None
        self._tracks: dict[BodyId, Track] = {}
        self._entry: tuple[bytes, Spot] | None = None  # the probe, and the latest place
        self._is_offered = False
        self._companion: Companion | None = None
        self._ride: Ride | None = None
        self._told_face, self._face_due_s = b"", now_s
        self._placing, self._move_due_s, self._clock_offset_s = 0, now_s, 0.0

    @property
    def world(self) -> Replica:
        """It includes the player's own unanswered commands, and is a new object after a change."""
        if self._expected is None:
            waiting = (Event(0, self.key, self.name, one.command) for one in self._outbox.waiting)
            self._expected = self.confirmed.after(waiting)
        return self._expected

    @property
    def unanswered(self) -> int:
        return len(self._outbox.waiting)

    def clock_s(self, now_s: float) -> float:
        """The world's clock is the same for every player but for their latency."""
        return now_s + self._clock_offset_s

    def enter(self, probe: bytes, pose: Pose) -> None:
        self._entry = probe, pose.quantised()
        self._send_ready()

    def do(self, command: Command) -> bool:
        """It happens exactly once, online or not. Returns False if too many are waiting."""
        # A bad command is refused here, or it would cost every connection to come.
        REQUESTS.decode(encode(messages.Do(0, command)))
        if self.unanswered >= limits.MOST_WAITING_COMMANDS:
            return False
        self._outbox.add(command)
        self._expected = None
        return True

    def move(self, pose: Pose, guide: Pose | None, now_s: float) -> None:
        """Call it every frame; it sends twenty a second."""
        if now_s < self._move_due_s or self._entry is None:
            return
        self._move_due_s = max(self._move_due_s, now_s - _LONGEST_GAP_S) + 1.0 / POSES_PER_S
        self._entry = self._entry[0], (spot := pose.quantised())
        stamp_ms = round(now_s * 1000) & 0xFFFF
        guide_spot = guide and guide.quantised()
        how = pose.is_jumping, pose.is_riding, pose.fine_heading
        fields = self._placing, stamp_ms, spot, guide_spot, *how
        if self.controls:
            self._ask(messages.ExpressiveMove(*fields, self.controls.packed()))
        else:
            self._ask(messages.Move(*fields))

    def accompany(self, companion: Companion | None) -> None:
        """The player's own `Presence` tells whether it was granted."""
        if companion != self._companion:
            self._companion = companion
            self._ask(messages.Accompany(companion))

    def ride(self, ride: Ride) -> None:
        """The player's own `Presence` tells what was granted."""
        if ride != self._ride:
            self._ride = ride
            self._ask(ride)

    def wear(self, face: bytes, now_s: float) -> None:
        """Call it every frame. While a slider is dragged, the host hears only now and then."""
        if face != self._told_face and self.status == "online" and now_s >= self._face_due_s:
            self._told_face, self._face_due_s = face, now_s + 1 / limits.FACES_PER_S
            self._ask(messages.Wear(face))

    def act(self, emote: str | bytes | None) -> None:
        """Play a named gesture or a clip, or stop with None. A clip is sent only on request."""
        if isinstance(emote, bytes) and len(emote) > LARGEST_EMOTE_BYTES:
            raise ValueError(f"a clip of {len(emote)} bytes; the limit is {LARGEST_EMOTE_BYTES}")
        self._ask(PlayEmote(self._clips.offer(emote) if isinstance(emote, bytes) else emote))

    def clip_of(self, player: Presence, now_s: float) -> Arrived:
        """Return what has come of the clip that a player is playing, and ask for the rest."""
        assert player.acting and isinstance(player.acting.emote, ClipId)
        if request := self._clips.want(player.slot, player.acting, now_s):
            self._ask(request)
        return self._clips.of(player.slot, player.acting.emote)

    def visit(self, slot: int) -> None:
        """The host answers this, and `teleport`, with `Placed` or `Declined`."""
        self._ask(messages.Visit(slot))

    def teleport(self, pose: Pose) -> None:
        self._ask(messages.Teleport(pose.quantised()))

    def play(self, request: GameRequest) -> None:
        """The host answers with a change in `games`, or with `Declined`."""
        self._ask(request)

    def may_switch(self, edition: bytes, now_s: float) -> bool:
        """Call it every frame once that edition's city is loaded, until it says to show it."""
        revision = self.revision
        if revision is None or edition != edition_of(revision.packs):
            return False
        if revision.at_ms is not None:
            return self.clock_s(now_s) * 1000 >= revision.at_ms
        if self._told_revised is not revision and self.status == "online":
            self._told_revised = revision
            self._ask(Revised(edition))
        return False

    def leave(self, reason: str) -> None:
        self._link.close()
        self._disconnect(Refusal(reason))

    def bodies(self, now_s: float) -> dict[BodyId, Pose]:
        """Return where to draw those who are in sight."""
        tracks = self._tracks
        for body in [body for body, track in tracks.items() if track.is_stale(now_s)]:
            del tracks[body]
        return {body: track.pose(now_s) for body, track in tracks.items()}

    def advance(self, now_s: float) -> list[News]:
        news = []
        for message, at_s in self._link.poll():
            if isinstance(message, messages.PoseBatch):
                self._track_poses(message, at_s)
            elif self.status != "ended" and (item := self._receive(message, at_s)):
                news.append(item)
        if self.status == "online":
            for request in self._outbox.due(now_s):
                self._link.send(request)
            for part in self._clips.due(now_s):
                self._link.send(part)
        return news

    def close(self) -> None:
        self._link.close()

    def _ask(self, request: messages.Request) -> None:
        if self.status == "online":
            self._link.send(request)

    def _send_ready(self) -> None:
        if self._entry and self._is_offered and self.offer:
            probe, spot = self._entry
            if probe in self._probes:  # of the world before or after an edit, which is as good
                probe = self.offer.world.probe
            self._is_offered, had = False, self.confirmed
            commands, cells = (self._run, self._outbox.count), tuple(sorted(had.cells))
            self._link.send(messages.Ready(probe, spot, *commands, had.seen, cells))

    def _track_poses(self, batch: messages.PoseBatch, at_s: float) -> None:
        if isinstance(batch, messages.ExpressiveBatch):
            self.expressions.receive(batch.expressions, self.players, at_s)
        for body, stamp_ms, pose in poses.unpack(batch):
            if body.slot not in self.players:
                continue
            track = self._tracks.get(body)
            if track is None or track.is_stale(at_s):
                self._tracks[body] = Track(stamp_ms, pose, at_s)
            else:
                track.add(stamp_ms, pose, at_s)

    def _receive(self, message: messages.Reply, at_s: float) -> News | None:
        match message:
            case Offer() if self.offer and not _is_same_world(self.offer.world, message.world):
                self._link.close()
                return self._disconnect(Refusal(messages.ANOTHER_WORLD))
            case Offer():
                self._take_offer(message)
            case Revision():
                self.revision = message
                if self._entry is None:
                    self._probes.add(message.probe)
            case Welcome():
                self._take_welcome(message, at_s)
            case Refusal():
                return self._disconnect(message)
            case Presence() | messages.Absence():
                return self._note_player(message)
            case messages.Pulse(clock_ms, trouble) if self.status == "online":
                earlier_s = self._clock_offset_s - _CLOCK_DRIFT_S
                self._clock_offset_s = max(clock_ms / 1000 - at_s, earlier_s)
                self.trouble = trouble
            case WantClip() | ClipPart():
                self._clips.receive(message)
            case Placed():
                self._placing = message.placing
            case Event() | messages.CellContents() | messages.Leave() | messages.Done():
                self._change_world(message)
            case _ if isinstance(message, GameState):
                self.games.take(message)
        is_news = isinstance(message, Welcome | Event | Placed | Declined | Notice | JournalEntry)
        return cast("News", message) if is_news else None

    def _take_offer(self, offer: Offer) -> None:
        world = offer.world
        if self.revision or (self.offer and self.offer.world.packs != world.packs):
            self.revision = Revision(world.packs, world.probe, at_ms=0)  # it may have missed one
        if self.offer is None or self._entry is None:
            self._probes.add(world.probe)
        self.offer, self._is_offered = offer, True
        self._send_ready()

    def _take_welcome(self, welcome: Welcome, at_s: float) -> None:
        if self.status == "offline":
            _log.info("back in the game")
        self.status, self.trouble, self.slot, self.name = "online", "", welcome.slot, welcome.name
        self._placing, self._clock_offset_s = 0, welcome.clock_ms / 1000 - at_s
        if not welcome.is_resumed:
            self.confirmed = Replica()
        self.confirmed.seen, self.confirmed.minute = welcome.seen, welcome.minute
        self._outbox.answer(welcome.answered)
        self._outbox.start_again()
        self._expected, self._told_face = None, b""
        if self._companion:
            self._ask(messages.Accompany(self._companion))
        if self._ride:
            self._ask(self._ride)

    def _disconnect(self, refusal: Refusal) -> Refusal:
        if not refusal.is_final and refusal.reason != self.trouble:
            _log.warning("%s Trying again.", refusal.reason)
        self.status = "ended" if refusal.is_final else "offline"
        self.trouble, self._is_offered = refusal.reason, False
        self.players.clear()
        self.games.take(Whereabouts())
        self._tracks.clear()
        self._clips.forget()
        return refusal

    def _note_player(self, message: Presence | messages.Absence) -> Joined | Left | None:
        before = self.players.pop(message.slot, None)
        if isinstance(message, Presence):
            self.players[message.slot] = message
            if before and before.key == message.key:
                return None
        self._clips.forget(message.slot)
        self.expressions.forget(message.slot)
        for is_guide in (False, True):
            self._tracks.pop(BodyId(message.slot, is_guide), None)
        if isinstance(message, Presence):
            return Joined(message) if message.key != self.key else None
        return Left(before) if before else None

    def _change_world(
        self, message: Event | messages.CellContents | messages.Leave | messages.Done
    ) -> None:
        self._expected = None
        match message:
            case Event():
                _log.debug("%s: %r", message.name, message.command)
                self.confirmed.seen = message.number
                self.confirmed.apply(message)
            case messages.CellContents():
                self.confirmed.enter(message)
            case messages.Leave(cells):
                self.confirmed.leave(cells)
            case messages.Done(number):
                self._outbox.answer(number)
