"""Listening through an MRCPv2 server (RFC 6787)."""
