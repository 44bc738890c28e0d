"""A made-up evening with as many telegrams of each type as the feed held after the Noto earthquake."""

import random
import re
from dataclasses import replace
from datetime import timedelta, timezone

from bot.jma import read_telegram
from tests import fixtures
from tests.fixtures.builders import EVENT, QUAKE, after
from tests.process import reissued

JST = timezone(timedelta(hours=9))
SCALE = ("1", "2", "3", "4", "5-", "5+", "6-", "6+", "7")
# Each with its region, and how many steps weaker than the worst it shakes.
CITIES = {
    "輪島市": ("石川県能登", 0),
    "金沢市": ("石川県加賀", 2),
    "高岡市": ("富山県西部", 2),
    "長岡市": ("新潟県中越", 3),
    "福井市": ("福井県嶺北", 4),
}
SUBSCRIPTIONS = (
    {},
    {"areas": ["石川県"], "mention": "@here"},
    {"areas": ["輪島市"], "min_intensity": "5-", "mention": "@here"},
    {"areas": ["金沢市"]},
    {"areas": ["富山県"], "min_intensity": 2},
    {"areas": ["新潟県"]},
    {"areas": ["福井県"], "min_intensity": 4},
    {"topics": ["tsunami"], "min_tsunami": "warning"},
    {"volcanoes": ["桜島"], "topics": ["volcano", "eruptions", "ashfall", "ashfall_routine", "commentary"]},
    {"areas": ["沖縄県"]},  # hears nothing
)


def evening():
    """169 telegrams, in order of issue."""
    return sorted([*_main_shock(), *_aftershocks(), *_volcano()], key=lambda r: read_telegram(r).issued_at)


def _moved(name, seconds, event_id=None):
    raw = reissued(fixtures.get(name), after(seconds))
    reported = after(seconds).astimezone(JST).isoformat().encode()
    raw = re.sub(rb"(?<=<ReportDateTime>)[^<]+", reported, raw)
    return re.sub(rb"(?<=<EventID>)[^<]+", event_id.encode(), raw) if event_id else raw


def _cities(worst):
    top = SCALE.index(worst)
    return {city: SCALE[top - weaker] for city, (_, weaker) in CITIES.items() if weaker <= top}


def _flash(worst, **fields):
    regions = {CITIES[city][0]: value for city, value in _cities(worst).items() if value not in SCALE[:2]}
    return fixtures.flash(regions, **fields)


def _main_shock():
    for number, worst in enumerate(("4", "5-", "5+", "6-", "6+", "6+", "7")):
        yield _flash(worst, at=90 + 20 * number)
    yield _moved("VXSE52", 100)
    yield _moved("VXSE62", 340)
    yield fixtures.detail(_cities("7"), at=400)
    grades = {"石川県能登": "warning", "石川県加賀": "advisory"}
    major = {"石川県能登": "major", "石川県加賀": "warning", "富山県": "warning"}
    yield fixtures.tsunami(grades, at=160)
    yield fixtures.tsunami(major, before=grades, at=740)
    yield fixtures.tsunami(dict.fromkeys(grades, "none"), before=grades, at=16_000)
    for number in range(33):
        yield _moved("VTSE51-observed" if number else "VTSE51", 205 + 470 * number, EVENT)


def _aftershocks():
    dice = random.Random(0)
    for number in range(59):
        at = 500 + 260 * number
        event_id = f"{after(at).astimezone(JST):%Y%m%d%H%M%S}"
        flashed = number % 5 < 2 and number != 56
        worst = dice.choice(("4", "4", "5-", "5+") if flashed else ("1", "2", "2", "3"))
        if flashed:
            yield _flash(SCALE[SCALE.index(worst) - number % 2], event_id=event_id, at=at + 90)
        if number == 1:
            yield fixtures.cancel("VXSE51", event_id=event_id, at=at + 120)
        quake = replace(QUAKE, origin_at=after(at), magnitude=3 + SCALE.index(worst) / 2)
        yield fixtures.detail(_cities(worst), quake=quake, event_id=event_id, at=at + 240)
        if number % 10 == 5 and number < 50:
            yield _moved("VXSE62", at + 500, event_id)


def _volcano():
    for name, count in {
        "VFVO51": 5,
        "VFVO52": 4,
        "VFVO53": 20,
        "VFVO54": 1,
        "VFVO55": 1,
        "VFVO60": 4,
    }.items():
        for number in range(count):
            yield _moved(name, int(name[-2:]) + 15_000 * number // count)
