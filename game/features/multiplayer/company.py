"""The game as it is shared: what the client hears is shown, and what the player does is sent."""

import math
from collections.abc import Callable
from concurrent.futures import Executor

from engine.core.day import MINUTES, clock_face
from engine.dialogue.directory import look_up
from engine.streaming.view import View
from game.features.chat.feature import Chat
from game.features.emotes.feature import Emoting
from game.features.guide.talk import Talk
from game.features.inspect.card import BuildingCard
from game.features.multiplayer.avatars import Avatars
from game.features.multiplayer.player_list import Moderator, PlayerList
from game.features.multiplayer.teleport import Teleporting
from game.features.multiplayer.things import Things
from game.features.shared_guides.other_guides import OtherGuides
from game.features.shared_guides.own_guide import OwnGuide
from game.scene.local_player import LocalPlayer
from game.scene.viewer import Viewer
from game.ui.hud import Hud
from game.ui.panels import Input, Panel
from game.ui.prompt import TextPrompt
from netcode.client.client import Client, Joined, Left, News
from netcode.client.replica import Replica
from netcode.protocol import limits
from netcode.protocol.commands import Command, Event, GuideSays, Say, SetTime
from netcode.protocol.messages import Declined, Placed, Welcome
from netcode.protocol.poses import Pose
from netcode.transport.mailbox import now_s

_SUN_STEP_MINUTES = 0.1


class Company:
    """Each frame, paused or not: `exchange`, then the viewer's update, then `show`."""

    def __init__(
        self,
        client: Client,
        news: list[News],
        viewer: Viewer,
        pilot: LocalPlayer,
        hud: Hud,
        talk: Talk,
        errands: Executor,
    ) -> None:
        self.clock_s: Callable[[float], float] = client.clock_s  # from this machine's own
        self.speak_chat, self.face = False, b""
        self.moderator: Moderator | None = None
        self.dialog: Panel | None = None
        self.crowd = Avatars(viewer.scene.root, viewer.quality)
        self.chat = Chat(hud.overlay, self.crowd, talk.speaker)
        self.things = Things(viewer, hud, self._do)
        self.guides = OtherGuides(viewer.scene.root, hud.overlay, talk)
        self.emoting = Emoting(client, hud.overlay, talk.packs, talk.notify)
        self._client, self._viewer, self._pilot, self._hud = client, viewer, pilot, hud
        self._talk, self._errands = talk, errands
        self._own_guide = OwnGuide(client, talk)
        self._arrival = Teleporting(viewer, pilot, hud.overlay)
        self._world: Replica | None = None
        self._shown_s = now_s()
        offer = client.offer
        # A newcomer is offered the very spot where another player stands.
        spot = offer.spot if offer and offer.is_newcomer else None
        if spot and Pose.of(spot).at_cm == pilot.player.position.world_cm:
            self._arrival.begin(Placed(0, spot, "visit"))
        self._read(news)

    @property
    def is_chatting(self) -> bool:
        """Or typing a marker's note."""
        return isinstance(self.dialog, TextPrompt)

    @property
    def needs_pointer(self) -> bool:
        return self.dialog is not None and self.dialog.needs_pointer

    def act(self, action: str, view: View) -> None:
        """Those of `game.input.keys.ACTIONS` that are about playing together; others do nothing."""
        overlay, corner = self._hud.overlay, self.chat.log.corner
        match action:
            case "chat":
                prompt = "Say something, then Enter  ·  Esc to leave"
                self.dialog = TextPrompt(corner, prompt, limits.LONGEST_CHAT, self.say)
            case "players":
                self.dialog = PlayerList(overlay, self._client, self._distance_m, self.moderator)
            case "emote":
                self.dialog = self.emoting.open_wheel()
            case "mark":
                self.dialog = self.things.mark(view, corner)
            case "paint":
                self.dialog = self.things.paint(view)
            case "later":
                first_minute = (self._client.world.minute + 60) % MINUTES
                self._hud.tell(clock_face(self._minute(first_minute)))
                self._do(SetTime(first_minute))
            case "inspect":
                self._inspect(view)

    def handle(self, given: Input) -> None:
        dialog = self.dialog
        if dialog and ("escape" in given.pressed or not dialog.handle(given)):
            dialog.close()
            if self.dialog is dialog:  # or else it has opened another
                self.dialog = None

    def suspend(self) -> None:
        """For a pause. What is half typed is kept."""
        if self.needs_pointer:
            self._close_dialog()

    def exchange(self, *, is_talking: bool) -> None:
        """Hear from the host, and tell it where the player is. `is_talking` is to the guide."""
        client, time_s = self._client, now_s()
        self._read(client.advance(time_s))
        self._viewer.clock_s = self.clock_s(time_s)
        pose, is_watched = self.pose, bool(self.crowd.friends)
        guide = self._own_guide.share(pose, is_talking=is_talking, is_watched=is_watched)
        client.move(pose, guide, time_s)
        client.wear(self.face, time_s)
        lighting, minute = self._viewer.scene.lighting, self._minute(client.world.minute)
        if abs(minute - 60 * lighting.hours) >= _SUN_STEP_MINUTES:
            lighting.set_time(minute / 60)
        if (world := client.world) is not self._world:
            self._world = world
            self.things.set(world.things)

    def show(self, view: View, elapsed_s: float, floor: float) -> None:
        """`floor` is how much of the bottom of the overlay the guide's panel takes."""
        client, eye, time_s = self._client, view.eye, now_s()
        poses, players = client.bodies(time_s), client.players
        # Poses go by the wall clock, so speeds must too.
        passed_s, self._shown_s = time_s - self._shown_s, time_s
        self.chat.advance(elapsed_s, eye, view.heading_deg)
        self.crowd.show(poses, players, eye, passed_s)
        self.emoting.advance(self.crowd.friends.values(), self._pilot, self.face, time_s, passed_s)
        self.chat.log.show(elapsed_s, floor, is_open=self.is_chatting)
        self.guides.speak(poses, players, eye, view.heading_deg, elapsed_s)
        self.guides.show(poses, players, eye, passed_s)
        self.things.markers.show(eye)
        self._arrival.advance(elapsed_s)
        offline = "Offline, and trying again. " if client.status == "offline" else ""
        self._hud.warn(offline + client.trouble)

    def close(self) -> None:
        self.chat.voice.close()
        self.guides.close()
        self.emoting.close()
        self.crowd.close()

    def _close_dialog(self) -> None:
        if self.dialog:
            self.dialog.close()
        self.dialog = None

    def _minute(self, first_minute: int) -> float:
        return self._viewer.city.design.day.minute(first_minute, self._viewer.clock_s)

    def _inspect(self, view: View) -> None:
        hit = self._viewer.looked_at(view)
        if hit and hit.building is not None:
            listing = self._errands.submit(look_up, self._viewer.city, hit.building)
            choices = {
                "Ask the guide": self._talk.ask_about_the_building,
                "Paint it": lambda: self.act("paint", view),
            }
            self.dialog = BuildingCard(self._hud.overlay, listing, choices)

    def _do(self, command: Command) -> None:
        if not self._client.do(command):
            self._hud.tell("Too much is waiting for the host already, so that was not done.")

    def say(self, text: str) -> None:
        if text:
            if self._client.trouble:
                self._hud.tell("That will be said as soon as the host can take it.")
            self._do(Say(text))

    @property
    def pose(self) -> Pose:
        pilot, feet = self._pilot, self._pilot.feet
        look = pilot.heading_deg, pilot.pitch_deg
        return Pose(feet.world_cm, feet.height_m, *look, pilot.is_flying, pilot.is_jumping)

    def _distance_m(self, slot: int) -> float | None:
        if (friend := self.crowd.friends.get(slot)) is None:
            return None
        feet, pose = self._pilot.feet, friend.pose
        return math.hypot(abs(feet.metres_from(pose.at_cm)), pose.height_m - feet.height_m)

    def _read(self, news: list[News]) -> None:
        for item in news:
            match item:
                case Welcome():
                    self.chat.welcome(item)
                case Joined(player) | Left(player):
                    self.chat.tell_of(player, has_come=isinstance(item, Joined))
                case Event():
                    self._witness(item)
                case Placed():
                    self._arrival.begin(item)
                case Declined(reason):
                    self._hud.tell(reason)

    def _witness(self, event: Event) -> None:
        is_own = event.author == self._client.key
        match event.command:
            case Say(text):
                self.chat.hear(event, text, aloud=self.speak_chat and not is_own)
            case GuideSays() as line if not is_own:
                self.guides.hear(event.author, line, self._client.players, self._pilot.eye)
            case SetTime(minute) if not is_own:
                change = f"made it {clock_face(self._minute(minute))}"
                self.chat.log.add(event.author, event.name, change, is_said=False)
