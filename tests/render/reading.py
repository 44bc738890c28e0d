"""Short ways to a message in tests."""

from functools import cache

from bot.alerts.event import Event
from bot.alerts.filing import event_keys
from bot.jma import read_telegram
from bot.places import find_area
from bot.render import Audience, Renderer
from tests.shared import telegrams

RENDERER = Renderer()


@cache
def _read(source):
    return read_telegram(source if isinstance(source, bytes) else source.read_bytes())


def read(*sources):
    """Each source is a telegram's bytes, or how the names of shared files begin."""
    found = [[s] if isinstance(s, bytes) else telegrams(f"{s}*") for s in sources]
    return [_read(source) for group in found for source in group]


def event_of(*sources):
    series = read(*sources)
    return Event(event_keys(series[0])[0], series)


def audience(areas="", language="ja", **more):
    return Audience(language, tuple(map(find_area, areas.split())), **more)


def card(*sources, to="", language="ja", slots=()):
    return RENDERER.card(event_of(*sources), audience(to, language), slots).pages[0]


def update(*sources, to="", language="ja"):
    """The message for the last of the telegrams."""
    return RENDERER.update(event_of(*sources), read(*sources)[-1], audience(to, language)).pages[0]
