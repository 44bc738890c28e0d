"""Bytes to frozen, typed telegrams."""
