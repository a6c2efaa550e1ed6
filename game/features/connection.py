"""Telling the host where the player is, and the player when the host is in trouble."""

from game.core.language import _, from_english
from game.features.base import Context, Feature, Frame
from game.features.shared_guides.feature import SharedGuides
from netcode.client.client import News
from netcode.protocol.messages import Declined
from netcode.transport.mailbox import now_s


class Connection(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._guides = context.get(SharedGuides)

    def receive(self, news: News) -> None:
        if isinstance(news, Declined):
            self.context.notices.tell(from_english(news.reason))

    def advance(self, frame: Frame) -> None:
        context, client, time_s = self.context, self.context.client, now_s()
        pose = context.player.pose
        client.move(pose, self._guides.share_own(pose), time_s)
        client.wear(context.face.data, time_s)
        trouble = from_english(client.trouble)
        if client.status == "offline":
            trouble = _("Offline, and trying again. {error}", error=trouble)
        context.notices.warn(trouble)
