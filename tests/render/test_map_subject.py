"""Which map a card gets, and when it changes."""

from dataclasses import replace

import pytest

from bot.alerts.event import Event
from bot.alerts.filing import event_keys
from bot.jma import InfoType, read_telegram
from bot.render.maps import draw_map, map_key, subject_of
from tests.shared import telegrams

FLASH, WARNING, LONG_PERIOD = "20240101071341*", "20240101072232*", "20240101072336*"
DETAIL, REPEAT, REFINED, LIFTED = "20240101072429*", "20240101072901*", "20240101123019*", "20240102010011*"
NOTO = (FLASH, WARNING, LONG_PERIOD, DETAIL)


def event_of(*patterns):
    read = [read_telegram(path.read_bytes()) for path in telegrams(*patterns)]
    return Event(event_keys(read[0])[0], read)


def cancelling(event, slot):
    last = event.telegrams[-1].issued_at
    return event.plus(
        replace(event.newest[slot], info_type=InfoType.CANCEL, issued_at=last, digest="cancelled")
    )


def key_of(event, language="ja"):
    return map_key(event, subject_of(event), language)


@pytest.mark.parametrize(
    ("patterns", "slots", "expected"),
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
        (("37_01_01*", "77_01_10*"), (), "VXSE43"),
        (("32-39_05_01*",), (), "VXSE53"),
        (("43-46_01_02*", "43-46_01_03*"), (), "VFVO50"),
        (("43-46_01_02*", "43-46_01_03*"), ("VFVO51",), "VFVO51"),
    ],
)
def test_the_subject_is_what_matters_most_to_the_card(patterns, slots, expected):
    assert subject_of(event_of(*patterns), slots).type == expected


@pytest.mark.parametrize(
    "patterns",
    [
        ("37_01_0*", "77_01_10*"),  # the warning is withdrawn, though its forecast has not been yet
        ("77_01_3[23]*",),
        ("67_01_0*",),
        ("32-39_13_0[27]*",),  # lifted everywhere
        ("77_01_01*",),  # a forecast that will move again in a second
        ("74_01_01*",),
    ],
)
def test_no_map_of_what_is_withdrawn_or_has_no_place(patterns):
    assert subject_of(event_of(*patterns)) is None


def test_a_cancellation_uncovers_the_next_map():
    event = cancelling(event_of(*NOTO, REPEAT), "VTSE41")
    assert subject_of(event).type == "VXSE53"
    assert subject_of(cancelling(event, "VXSE53")).type == "VXSE51"


def test_an_assumed_hypocentre_alone_has_no_map():
    [telegram] = event_of("20240102020713*").telegrams
    assumed = replace(telegram, quakes=(replace(telegram.quakes[0], assumed=True),))
    assert subject_of(Event(event_keys(assumed)[0], [assumed])) is None


@pytest.mark.parametrize(
    ("before", "added"),
    [
        ((WARNING,), (REPEAT, DETAIL, REFINED)),
        ((DETAIL,), (FLASH, LONG_PERIOD)),
        (("77_01_30*",), ("77_01_31*", "77_01_32*")),
        (("37_01_02*", "77_01_30*"), ("77_01_32*",)),
    ],
)
def test_telegrams_that_change_nothing_keep_key_and_picture(before, added):
    events = event_of(*before), event_of(*before, *added)
    assert key_of(events[0]) == key_of(events[1])
    first, second = (draw_map(event, subject_of(event), "ja") for event in events)
    assert first == second


@pytest.mark.parametrize(
    ("before", "added"),
    [
        ("20231009064018*", "20231009074440*"),
        ("37_01_01*", "37_01_02*"),
        (FLASH, REFINED),
        (DETAIL, REFINED),
        ("43-46_01_02*", "43-46_01_04*"),
    ],
)
def test_news_changes_the_key(before, added):
    assert key_of(event_of(before)) != key_of(event_of(before, added))


def test_each_language_has_its_key():
    event = event_of(FLASH)
    assert key_of(event, "ja") != key_of(event, "en")
