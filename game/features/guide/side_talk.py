"""A part of a conversation that another feature conducts."""

from collections.abc import Sequence


class SideTalk:
    """This one has nothing to say."""

    is_settled = False  # The player has something to be getting on with, so the panel closes.

    def choices(self, usual: Sequence[str], *, is_at_rest: bool) -> Sequence[str]:
        """Unless the conversation is at rest, the usual choices answer a question."""
        return usual

    def hear(self, text: str) -> Sequence[str] | None:
        """Return the lines that answer it, or None to leave it to the dialogue."""
        return None

    def take_settled(self) -> bool:
        was_settled, self.is_settled = self.is_settled, False
        return was_settled
