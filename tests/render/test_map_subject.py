"""Which map a card gets, and when it changes."""

from dataclasses import replace

import pytest

from bot.alerts.event import Event
from bot.alerts.filing import event_keys
from bot.jma import InfoType, read_telegram
from bot.render.maps import draw_map, map_key, subject_of

FLASH, WARNING, LONG_PERIOD, DETAIL, REPEAT, REFINED, LIFTED = (f"great earthquake {n}" for n in range(7))
NOTO = (FLASH, WARNING, LONG_PERIOD, DETAIL)


@pytest.fixture
def event_of(story):
    def event_of(*wanted):
        read = list(map(read_telegram, story(*wanted)))
        return Event(event_keys(read[0])[0], read)

    return event_of


def cancelling(event, slot):
    last = event.telegrams[-1].issued_at
    return event.plus(
        replace(event.newest[slot], info_type=InfoType.CANCEL, issued_at=last, digest="cancelled")
    )


def key_of(event, language="ja"):
    return map_key(event, subject_of(event), language)


@pytest.mark.parametrize(
    ("wanted", "slots", "expected"),
    [
        (NOTO, (), "VTSE41"),
        (NOTO, ("VXSE53", "VTSE41"), "VTSE41"),
        (NOTO, ("VXSE51",), "VXSE53"),
        (NOTO, ("VXSE51", "VXSE62"), "VXSE53"),
        (NOTO, ("VXSE62",), "VXSE62"),
        ((FLASH, REFINED), (), "VXSE51"),
        ((REFINED,), (), "VXSE61"),
        ((*NOTO, LIFTED), (), "VXSE53"),
        ((LIFTED,), (), "VTSE41"),  # a forecast remains
        (("warnings 0", "forecasts 9"), (), "VXSE43"),
        (("distant",), (), "VXSE53"),
        (("rising volcano 1", "rising volcano 2"), (), "VFVO50"),
        (("rising volcano 1", "rising volcano 2"), ("VFVO51",), "VFVO51"),
    ],
)
def test_the_subject_is_what_matters_most_to_the_card(event_of, wanted, slots, expected):
    assert subject_of(event_of(*wanted), slots).type == expected


@pytest.mark.parametrize(
    "wanted",
    [
        ("warnings", "forecasts 9"),  # the warning is withdrawn, though its forecast has not been yet
        ("forecasts 31 32",),
        ("eruption flash",),
        ("two earthquakes 0 3",),  # lifted everywhere
        ("forecasts 0",),  # a forecast that will move again in a second
        ("nankai 0",),
    ],
)
def test_no_map_of_what_is_withdrawn_or_has_no_place(event_of, wanted):
    assert subject_of(event_of(*wanted)) is None


def test_a_cancellation_uncovers_the_next_map(event_of):
    event = cancelling(event_of(*NOTO, REPEAT), "VTSE41")
    assert subject_of(event).type == "VXSE53"
    assert subject_of(cancelling(event, "VXSE53")).type == "VXSE51"


def test_an_assumed_hypocentre_alone_has_no_map(event_of):
    [telegram] = event_of("hypocentre").telegrams
    assumed = replace(telegram, quakes=(replace(telegram.quakes[0], assumed=True),))
    assert subject_of(Event(event_keys(assumed)[0], [assumed])) is None


@pytest.mark.parametrize(
    ("before", "added"),
    [
        ((WARNING,), (REPEAT, DETAIL, REFINED)),
        ((DETAIL,), (FLASH, LONG_PERIOD)),
        (("forecasts 29",), ("forecasts 30", "forecasts 31")),
        (("warnings 1", "forecasts 29"), ("forecasts 31",)),
    ],
)
def test_telegrams_that_change_nothing_keep_key_and_picture(event_of, before, added):
    events = event_of(*before), event_of(*before, *added)
    assert key_of(events[0]) == key_of(events[1])
    first, second = (draw_map(event, subject_of(event), "ja") for event in events)
    assert first == second


@pytest.mark.parametrize(
    ("before", "added"),
    [
        ("spreading advisory 0", "spreading advisory 2"),
        ("warnings 0", "warnings 1"),
        (FLASH, REFINED),
        (DETAIL, REFINED),
        ("rising volcano 1", "rising volcano 3"),
    ],
)
def test_news_changes_the_key(event_of, before, added):
    assert key_of(event_of(before)) != key_of(event_of(before, added))


def test_each_language_has_its_key(event_of):
    event = event_of(FLASH)
    assert key_of(event, "ja") != key_of(event, "en")
