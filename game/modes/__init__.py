"""Modes and quests: the calls that scripts have, the lobby, and bots. Only a host runs this."""
