"""What a player is told when a game forbids something."""

from game.core.language import N_
from netcode.protocol.games import Ability

REFUSALS: dict[Ability, str] = {
    "move": N_("You cannot move just now."),
    "look": N_("No peeking just now."),
    "fly": N_("No flying in this game."),
    "drive": N_("No vehicles in this game."),
    "travel": N_("No jumping to other places in this game."),
    "time": N_("The time of day is fixed in this game."),
    "paint": N_("No painting just now."),
    "photo": N_("No photo mode in this game."),
}
