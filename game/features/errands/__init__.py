"""Quests as a player meets them: offers in conversation, and the bag."""
