"""The game as it is shared: what the client hears is shown, and what the player does is sent."""

from engine.sim.position import Position
from game.company.arrival import Arrival
from game.company.crowd import Crowd
from game.hud import Hud
from game.pilot import Pilot
from game.viewer import Viewer
from netcode.client.client import Client, News
from netcode.protocol.deeds import SetTime
from netcode.protocol.messages import Declined, Placed
from netcode.protocol.poses import Pose
from netcode.transport.mailbox import now_s


class Company:
    def __init__(
        self, client: Client, news: list[News], viewer: Viewer, pilot: Pilot, hud: Hud
    ) -> None:
        self.crowd = Crowd(viewer.scene.root)
        self._client, self._viewer, self._pilot, self._hud = client, viewer, pilot, hud
        self._arrival = Arrival(viewer, pilot, hud.overlay)
        self._minute = round(viewer.scene.lighting.hours * 60)
        self._shown_s = now_s()
        offer = client.offer
        if offer and offer.is_newcomer and offer.spot == self._pose().quantised():
            self._arrival.begin(Placed(0, offer.spot, "visit"))
        self._read(news)

    def exchange(self) -> None:
        """Hear from the host, and tell it where the player is. Every frame, paused or not."""
        client, time_s = self._client, now_s()
        self._read(client.advance(time_s))
        client.move(self._pose(), None, time_s)
        if client.world.minute != self._minute:
            self._minute = client.world.minute
            self._viewer.scene.lighting.set_time(self._minute / 60)

    def show(self, eye: Position, elapsed_s: float) -> None:
        """After the viewer's update."""
        client, time_s = self._client, now_s()
        self.crowd.show(client.bodies(time_s), client.players, eye, time_s - self._shown_s)
        self._shown_s = time_s
        self._arrival.advance(elapsed_s)
        is_offline = client.status == "offline"
        self._hud.warn(
            f"Offline, and trying again. {client.trouble}" if is_offline else client.trouble
        )

    def pass_an_hour(self) -> None:
        minute = (self._client.world.minute + 60) % (24 * 60)
        self._client.do(SetTime(minute))
        self._hud.tell("{:02}:{:02}".format(*divmod(minute, 60)))

    def _pose(self) -> Pose:
        pilot, feet = self._pilot, self._pilot.feet
        return Pose(
            feet.world_cm, feet.height_m, pilot.heading_deg, pilot.pitch_deg, pilot.is_flying
        )

    def _read(self, news: list[News]) -> None:
        for item in news:
            match item:
                case Placed():
                    self._arrival.begin(item)
                case Declined(reason):
                    self._hud.tell(reason)
