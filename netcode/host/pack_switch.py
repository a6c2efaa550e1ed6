"""Choosing the moment at which everybody changes to the host's edited packs."""

from collections.abc import Collection

from msgspec.structs import replace

from netcode.host.member import Member
from netcode.protocol.editions import Revised, Revision, edition_of

LONGEST_WAIT_MS = 15_000  # whoever is slower follows as soon as they can
_NOTICE_MS = 300  # for the moment to be known everywhere before it comes


class PackSwitch:
    def __init__(self) -> None:
        self.revision: Revision | None = None
        self._ready: set[Member] = set()
        self._latest_ms = 0

    def propose(self, revision: Revision, clock_ms: int) -> None:
        self.revision, self._ready, self._latest_ms = revision, set(), clock_ms + LONGEST_WAIT_MS

    def note(self, member: Member, revised: Revised) -> None:
        revision = self.revision
        if revision and revision.at_ms is None and revised.edition == edition_of(revision.packs):
            self._ready.add(member)

    def tick(self, members: Collection[Member], clock_ms: int) -> None:
        if self.revision is None or self.revision.at_ms is not None:
            return
        if clock_ms >= self._latest_ms or self._ready.issuperset(members):
            self.revision, self._ready = replace(self.revision, at_ms=clock_ms + _NOTICE_MS), set()
