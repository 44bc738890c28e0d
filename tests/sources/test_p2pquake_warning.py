"""Code 556 as a VXSE43."""

import copy
import random
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from bot import places
from bot.alerts.event import Event
from bot.alerts.filing import event_keys
from bot.alerts.locating import has_forecast_region
from bot.jma import Intensity, Status, read_telegram
from bot.jma.early_warning import Span
from bot.places import Kind
from bot.sources.push.frames import Garbled
from bot.sources.push.p2pquake_warning import telegram_of
from tests.fakes.p2pquake import warning_frame
from tests.shared import telegrams

HYPOCENTER = {"name": "能登半島沖", "latitude": 37.5, "longitude": 137.2, "depth": 20.0, "magnitude": 6.1}
EARTHQUAKE = {
    "originTime": "2030/01/01 09:00:00",
    "arrivalTime": "2030/01/01 09:00:03",
    "hypocenter": HYPOCENTER,
}
AREA = {"pref": "石川", "name": "石川県能登", "scaleFrom": 45, "scaleTo": 50, "kindCode": "10"}
WARNING = {
    "id": "a1",
    "code": 556,
    "time": "2030/01/01 09:00:08.123",
    "cancelled": False,
    "issue": {"time": "2030/01/01 09:00:08", "eventId": "20300101090003", "serial": "1"},
    "earthquake": EARTHQUAKE,
    "areas": [AREA],
}


def read(**changes):
    return read_telegram(telegram_of(WARNING | changes))


def test_reads_back_as_jmas_own_telegram_but_for_what_the_relay_leaves_out():
    for path in telegrams("37_01_*", "2024*_VXSE43.xml"):
        jma = read_telegram(path.read_bytes())
        relayed = read_telegram(telegram_of(warning_frame(path.read_bytes())))
        assert relayed.relay == "P2PQuake"
        for name in ("type", "title", "status", "info_type", "event_ids", "serial", "issued_at", "comments"):
            assert getattr(relayed, name) == getattr(jma, name)
        assert relayed.quakes == tuple(replace(q, code="", tokyo_datum=False) for q in jma.quakes)
        expected = jma.early_warning and replace(
            jma.early_warning,
            lgint=None,
            regions=tuple(replace(region, lgint=None) for region in jma.early_warning.regions),
        )
        assert relayed.early_warning == expected
        (key,) = event_keys(jma)
        assert event_keys(relayed) == (key,)
        assert Event(key, [jma]).has_relayed_copy_of(relayed)
        assert Event(key, [relayed]).has_relayed_copy_of(jma)


def test_a_repeat_gives_the_same_bytes():
    repeat = WARNING | {"id": "b2", "time": "2030/01/01 09:00:09.456", "areas": [AREA | {"scaleTo": 50.0}]}
    assert telegram_of(repeat) == telegram_of(WARNING)


def test_times_are_japans():
    assert read().issued_at == datetime(2030, 1, 1, 0, 0, 8, tzinfo=UTC)


@pytest.mark.parametrize("cancelled", [False, True])
@pytest.mark.parametrize(
    ("test", "status"), [(True, Status.TEST), ("true", Status.TEST), (None, Status.NORMAL)]
)
def test_flags(test, status, cancelled):
    telegram = read(test=test, cancelled=cancelled)
    assert (telegram.status, telegram.cancelled) == (status, cancelled)


@pytest.mark.parametrize(
    ("scale_from", "scale_to", "span"),
    [
        (45.0, 55.0, Span(Intensity.FIVE_LOWER, Intensity.SIX_LOWER)),
        (0, 10, Span(Intensity.ZERO, Intensity.ONE)),
        (60.4, 70.2, Span(Intensity.SIX_UPPER, Intensity.SEVEN)),
        (50, 99.0, Span(Intensity.FIVE_UPPER, None)),
        (46, 46, Span(Intensity.FIVE_LOWER, None)),
        (-1, 40, Span(Intensity.FOUR, Intensity.FOUR)),
        (-1, -1, None),
        (None, 99, None),
    ],
)
def test_scales(scale_from, scale_to, span):
    warning = read(areas=[AREA | {"scaleFrom": scale_from, "scaleTo": scale_to}]).early_warning
    assert [(region.code, region.intensity) for region in warning.warned] == [("390", span)]


@pytest.mark.parametrize(("scale_to", "high"), [(55, Intensity.SIX_LOWER), (99, None)])
def test_the_highest_intensity_is_the_strongest_regions(scale_to, high):
    strongest = AREA | {"name": "石川県加賀", "scaleFrom": 55, "scaleTo": scale_to}
    assert read(areas=[AREA, strongest]).early_warning.intensity == Span(Intensity.SIX_LOWER, high)


def test_an_assumed_hypocentre_has_no_depth_or_magnitude():
    dummies = HYPOCENTER | {"depth": 10, "magnitude": 1}
    (quake,) = read(earthquake=EARTHQUAKE | {"condition": "仮定震源要素", "hypocenter": dummies}).quakes
    assert (quake.assumed, quake.depth_km, quake.magnitude) == (True, None, None)


def test_unknown_values_stay_unknown():
    unknown = {"latitude": -200, "longitude": -200.0, "depth": -1, "magnitude": -1.0}
    (quake,) = read(earthquake=EARTHQUAKE | {"hypocenter": unknown}).quakes
    assert (quake.latitude, quake.longitude, quake.depth_km, quake.magnitude) == (None,) * 4


def test_with_no_origin_time_the_depth_is_a_dummy():
    (quake,) = read(earthquake=EARTHQUAKE | {"originTime": ""}).quakes
    assert (quake.origin_at.second, quake.depth_km) == (3, None)


def test_regions_that_our_table_lacks_each_reach_their_prefecture():
    areas = [{"pref": "石川", "name": "石川県奥能登"}, {"pref": "富山", "name": "富山県中部"}]
    regions = read(areas=areas).early_warning.warned
    reached = {
        code: [r.name for r in regions if has_forecast_region(places.get(Kind.PREFECTURE, code), r)]
        for code in ("16", "17", "18")
    }
    assert reached == {"16": ["富山県中部"], "17": ["石川県奥能登"], "18": []}


def test_text_stays_text():
    (quake,) = read(earthquake=EARTHQUAKE | {"hypocenter": {"name": "</Name>&\x00\ud800沖"}}).quakes
    assert quake.name == "</Name>&沖"
    area = AREA | {"name": "</Name><Code>390</Code>&amp;\x00", "pref": "]]><!--\ufffe"}
    (region,) = read(areas=[area]).early_warning.regions
    assert (region.name, region.prefecture_name) == ("</Name><Code>390</Code>&amp;", "]]><!--")


def test_no_odd_value_raises_or_makes_a_test_real():
    dice = random.Random(556)
    odd = [None, True, -1, 1e-9, 1e308, 10**400, float("nan"), "", "x y", "2030/13/45 25:61:61", [], [3], {}]
    readable = 0
    for _ in range(500):
        frame = copy.deepcopy(WARNING)
        parts = [
            frame,
            frame["issue"],
            frame["earthquake"],
            frame["earthquake"]["hypocenter"],
            *frame["areas"],
        ]
        for part in dice.choices(parts, k=3):
            part[dice.choice(list(part))] = copy.copy(dice.choice(odd))
        try:
            raw = telegram_of(frame | {"test": True})
        except Garbled:
            continue
        readable += 1
        assert read_telegram(raw).status is Status.TEST
    assert readable > 250
