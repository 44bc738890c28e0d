"""Telegrams, subscriptions, cards and the outbox, in SQLite or PostgreSQL."""
