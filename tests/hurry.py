"""Shortens delivery's own waits, so that a test need not sit through Slack's minute."""

from bot.delivery import desk, pace

FACTOR = 50


def hurry(set_attribute):
    """`set_attribute` is `setattr`, or `monkeypatch.setattr`. A Retry-After keeps its length."""
    construct = pace.Window.__init__

    def shortened(window, count, seconds, **options):
        construct(window, count, seconds / FACTOR, **options)

    set_attribute(pace.Window, "__init__", shortened)
    set_attribute(desk, "_FIRST_RETRY", desk._FIRST_RETRY / 10)
