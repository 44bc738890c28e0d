"""Drains the outbox: order, pace and retry."""
