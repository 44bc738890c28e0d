"""The yardstick, and channels to send the Noto report to."""

import random
import re
import time
from statistics import median

from lxml import etree

from bot import places
from bot.places import Kind
from tests.bench.material import noto


def of_another_event(raw, number):
    """The same telegram under another EventID, so that no cache knows it."""
    return re.sub(rb"(?<=<EventID>)\d+", lambda found: b"%d" % (int(found[0]) + number + 1), raw, count=1)


def another_noto(number):
    return of_another_event(noto(), number)


def seconds(work, *arguments):
    began = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - began


def bare_parse():
    return seconds(etree.fromstring, noto())


def typical_bare_parse():
    return median(bare_parse() for _ in range(7))


def ratio_row(work, pairs, limit):
    """Each pair is a bare parse and the work, measured back to back."""
    bare, ours = (median(column) for column in zip(*pairs, strict=True))
    ratio = median(ours / bare for bare, ours in pairs)  # a shared machine's speed drifts within a run
    figure = f"{ratio:.1f} times the bare parse ({ours * 1000:.1f} ms to {bare * 1000:.1f} ms)"
    return work, figure, limit and ratio <= limit


def varied_subscriptions(count):
    """Each has one to three areas from all over Japan, and a threshold from 1 to 4."""
    dice = random.Random(count)
    kinds = [Kind.PREFECTURE, Kind.PREFECTURE, Kind.REGION, Kind.CITY, Kind.CITY]
    return [
        {
            "areas": [dice.choice(places.every(dice.choice(kinds))).key for _ in range(dice.randint(1, 3))],
            "min_intensity": dice.randint(1, 4),
        }
        for _ in range(count)
    ]


def shaken_cities(count):
    """Municipalities that felt the earthquake, as (key, intensity), read without the bot's own reader."""
    felt = [
        (f"city:{city.findtext('{*}Code')}", city.findtext("{*}MaxInt"))
        for city in etree.fromstring(noto()).iter("{*}City")
        if city.findtext("{*}MaxInt") and places.get(Kind.CITY, city.findtext("{*}Code"))
    ]
    return random.Random(count).sample(felt, count)


def discord_channels(fake, subscriptions):
    return [{"to": f"discord:{fake.add_channel()}", "subscriptions": [each]} for each in subscriptions]


def posts(fake):
    return [request for request in fake.requests if request.method == "POST" and "/messages" in request.path]
