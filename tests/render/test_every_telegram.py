"""Every telegram, in both languages, as a card and as an update, on both platforms."""

import random
import re

import pytest

from bot import places
from bot.alerts.event import Event
from bot.alerts.filing import event_keys, slot_of
from bot.chat.discord import payload as discord
from bot.chat.slack import payload as slack
from bot.delivery.platform import Letter
from bot.jma import types
from bot.render import Audience
from bot.render.text import units
from tests import fixtures
from tests.fakes.discord import limits as discord_limits
from tests.fakes.slack import limits as slack_limits
from tests.render.reading import RENDERER, audience, event_of, read

NOTO = ("20240101071341", "20240101072", "20240101123019", "20240102010011")
TOHOKU = ("32-39_11_0", "32-39_11_10", "32-39_11_11", "61_11")
DEBRIS = re.compile(
    r"None|NaN|\bnan\b|\bTrue\b|\bFalse\b|View\(|\{[{%]|[\x00-\x09\x0b-\x1f]|[０-９Ａ-Ｚａ-ｚ]"
)


def own_telegrams():
    return read(*(raw for name, raw in fixtures.every().items() if name != "weather"))


def messages(series, channel):
    """Each telegram alone, and after the earlier ones of its event."""
    events = {}
    for telegram in sorted(series, key=lambda telegram: telegram.issued_at):
        key = event_keys(telegram)[0]
        events[key] = events.get(key, Event(key)).plus(telegram)
        yield telegram, RENDERER.card(Event(key, [telegram]), channel, ())
        yield telegram, RENDERER.card(events[key], channel, [slot_of(telegram)])
        yield telegram, RENDERER.update(events[key], telegram, channel)


@pytest.mark.parametrize("language", ["ja", "en"])
@pytest.mark.parametrize("areas", ["", "岩手県 輪島市 鹿児島市 愛媛県南予 coast:610"])
@pytest.mark.parametrize("source", ["ours", "shared"])
def test_it_fits_credits_jma_and_needs_no_fallback(source, areas, language, caplog):
    series = own_telegrams() if source == "ours" else read("")
    channel = audience(areas, language, room=slack.ROOM)
    checked_by_schema = set()
    for telegram, rendered in messages(series, channel):
        assert 0 < units(rendered.thread_name) <= 100
        for page in rendered.pages:
            assert units(page.headline) <= 300
            assert units("\n".join(page.lines)) <= channel.room
            assert not DEBRIS.search(page.text), page.text
            assert not re.search(r"[｜|・·]\s*$|｜｜", page.headline), page.headline
            assert page.headline.startswith(("訓練", "DRILL")) == telegram.drill
            assert ("気象庁" if language == "ja" else "Unofficial translation") in page.footer
            letter = Letter("C1", "0" * 24, page, thread_name=rendered.thread_name)
            assert slack_limits.check_message_body(slack.request_body(letter)) == []
            # The schema is slow, and what it adds to the limits is the body's shape.
            schema = source == "shared" and telegram.digest not in checked_by_schema and not areas
            checked_by_schema.add(telegram.digest)
            assert discord_limits.check_message_body(discord.request_body(letter), schema=schema) == []
    assert caplog.messages == []


def test_our_own_telegrams_reach_every_type():
    assert {telegram.type for telegram in own_telegrams()} >= types.CURRENT


@pytest.mark.parametrize("language", ["ja", "en"])
@pytest.mark.parametrize("room", [300, 1500, 3390])
@pytest.mark.parametrize("series", [NOTO[:2], TOHOKU], ids=["noto", "tohoku"])
def test_fifty_own_areas_are_never_cut(series, room, language):
    event = event_of(*series)
    readings = {city: event.observed.at(city) for city in places.every(places.Kind.CITY)}
    cities = [city for city, reading in readings.items() if reading.intensity and not reading.new_place]
    own = tuple(random.Random(1).sample(cities, 50))
    pages = RENDERER.card(event, Audience(language, own, room), ()).pages
    assert all(units("\n".join(page.lines)) <= room for page in pages)
    text = " ".join(line for page in pages for line in page.lines)
    coasts = {code for city in own for code in places.coverage(city).coasts}
    for place in [*own, *(places.get(places.Kind.COAST, c.code) for c in event.coasts if c.code in coasts)]:
        assert (place.name if language == "ja" else place.english) in text


@pytest.mark.parametrize("language", ["ja", "en"])
@pytest.mark.parametrize(
    ("series", "area"), [(NOTO[:2], ""), (NOTO[:2], "石川県"), (TOHOKU, ""), (TOHOKU, "宮城県")]
)
def test_a_great_earthquake_is_one_page_however_large_the_room(series, area, language):
    event = event_of(*series)
    assert len(RENDERER.card(event, audience(area, language), ()).pages) == 1
    (page,) = RENDERER.card(event, audience(area, language, room=10**6), ()).pages
    assert len(page.lines) <= 45


@pytest.mark.parametrize("series", [NOTO, ("32-35_04",), ("2024010114",), ("77_01_3",)])
def test_any_order_of_arrival_ends_in_the_same_card(series):
    telegrams, chance = read(*series), random.Random(7)
    key, channel = event_keys(telegrams[0])[0], audience("金沢市 宮城県 愛媛県")
    expected = RENDERER.card(Event(key, telegrams), channel, ())
    for _ in range(5):
        arrivals = telegrams + chance.choices(telegrams, k=3)
        chance.shuffle(arrivals)
        event = Event(key)
        for telegram in arrivals:
            event = event.plus(telegram)
        assert RENDERER.card(event, channel, ()) == expected
