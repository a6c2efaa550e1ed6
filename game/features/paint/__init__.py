"""Painting buildings."""
