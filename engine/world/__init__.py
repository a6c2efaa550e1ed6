"""Seed + rules + place -> streets, quarters, lots and names. See docs/city.md."""
