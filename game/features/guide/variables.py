"""Asking the host to keep the variables that a dialogue sets."""

from engine.dialogue.variables import Variables
from netcode.client.client import Client
from netcode.protocol import limits
from netcode.protocol.quests import Remember
from netcode.protocol.values import plain


def remember(client: Client, variables: Variables) -> None:
    for name, value in variables.items():
        sent = plain(value, limits.LONGEST_NOTE) if isinstance(value, str) else value
        client.play(Remember(name, sent))
