"""The Noto report, the yardstick, and channels to send it to."""

import random
import time
from functools import cache

from lxml import etree

from bot import places
from bot.places import Kind
from tests.shared import telegrams

NOTO_ID = b"20240101161010"


@cache
def noto():
    return telegrams("20240101072429_VXSE53*")[0].read_bytes()


def another_noto(number):
    """The same report of another event, so that no cache knows it."""
    return noto().replace(NOTO_ID, b"%d" % (int(NOTO_ID) + number + 1))


def seconds(work, *arguments):
    began = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - began


def bare_parse():
    return seconds(etree.fromstring, noto())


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
