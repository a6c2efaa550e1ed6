"""Measuring a street network: reading maps, and their statistics."""
