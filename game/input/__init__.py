"""Devices, and the keys that are bound to actions."""
