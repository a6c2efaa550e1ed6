"""Waiting for a host, and saying how far things have got."""

import logging
import time
from collections.abc import Callable

from game.core.language import _
from netcode.client.client import Client, News
from netcode.transport.mailbox import now_s

_POLL_S = 0.002
_LAST_WORDS_S = 2.0
_log = logging.getLogger(__name__)

# Given a task's name, this returns a function to call often with the share that is done.
Progress = Callable[[str], Callable[[float], None]]


def stoppable(task: str) -> str:
    return f"{task}  ·  {_('Esc to stop')}"


def is_stoppable(task: str) -> bool:
    return task.endswith(stoppable(""))


def unseen(_task: str) -> Callable[[float], None]:
    return lambda _share: None


class RefusedError(RuntimeError):
    """The host would not have the player, or is not there."""


class DeclinedError(RuntimeError):
    """The player would not download the host's packs."""


def wait_until(
    client: Client, condition: Callable[[], object], report: Callable[[float], None]
) -> list[News]:
    """A link that gets no answer ends with a refusal, so this does not wait for ever."""
    news = client.advance(now_s())
    while not condition():
        if client.status == "ended":
            raise RefusedError(client.trouble)
        report(0.0)
        time.sleep(_POLL_S)
        news += client.advance(now_s())
    return news


def finish(client: Client) -> None:
    """Close a client, once the host has had a moment to save what the player did."""
    deadline_s = now_s() + _LAST_WORDS_S
    while client.unanswered and client.status == "online" and now_s() < deadline_s:
        client.advance(now_s())
        time.sleep(0.005)
    if client.unanswered:
        _log.warning("the host has not saved the last %d things that you did", client.unanswered)
    client.close()
