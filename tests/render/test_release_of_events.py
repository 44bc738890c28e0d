"""An event holds its telegrams, so wording one must not keep it for long."""

import gc
import weakref

import pytest

from bot.alerts.event import Event
from bot.alerts.filing import event_keys
from bot.jma import read_telegram
from bot.render import Audience, Renderer
from tests import fixtures


@pytest.fixture
def no_collection():
    """The running bot collects seldom, so what is held in a cycle stays."""
    gc.disable()
    yield
    gc.enable()


@pytest.mark.parametrize("write", [fixtures.tsunami, fixtures.detail, fixtures.warning])
def test_an_event_is_freed_once_a_few_others_have_been_worded(no_collection, write):
    renderer, worded = Renderer(), []
    for number in range(20):
        telegram = read_telegram(write(event_id=f"2031051800{number:04}"))
        event = Event(event_keys(telegram)[0], [telegram])
        renderer.card(event, Audience("ja"), [telegram.type])
        worded.append(weakref.ref(event))
    assert [each() for each in worded[:10]] == [None] * 10
