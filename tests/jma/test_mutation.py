"""Seeded damage: a value or our own error, never another exception."""

import copy
import random
from collections import Counter

import pytest
from lxml import etree

from bot.jma import Grade, OtherSubject, Unreadable, read_telegram
from bot.jma.salvage import salvage
from bot.sources.atom import read_feed
from tests import fixtures
from tests.shared import shared, telegrams

ODD_VALUES = [
    *("", " ", "NaN", "INF", "-1", "0", "1e999", "9" * 5000, "５", "²", "5-", "over", "不明", "取消", "a b"),
    *("0001-01-01T00:00:00+09:00", "9999-12-31T23:59:59-23:00", "2031-05-17", "2031-05-17T24:00:00Z"),
    *("+99.9+999.9/", "+1+1-" + "9" * 400, "+" + "9" * 400 + "+1/", "//", "http://[", "\u3000\n\u3000"),
]
FEED = """<feed xmlns="http://www.w3.org/2005/Atom"><updated>2031-05-17T12:24:00+09:00</updated>
<entry><title>震度速報</title><id>urn:a</id><updated>2031-05-17T03:21:30Z</updated>
<link type="application/xml" href="data/a_VXSE51.xml"/><content>【震度速報】揺れました。</content></entry>
<entry><title>噴火速報</title><id>urn:b</id><link rel="alternate" href="/b.xml"/></entry></feed>""".encode()


def damage_bytes(raw, dice):
    start = dice.randrange(len(raw))
    end = start + dice.choice([1, 3, 40, 400])
    middle = dice.choice([b"", dice.randbytes(end - start), raw[start:end] * 2, b"\0", b"<", b"&"])
    return raw[:start] + middle + (raw[end:] if dice.random() < 0.8 else b"")


def damage_tree(raw, dice):
    """Leaves it well-formed, so that the damage reaches the readers."""
    root = etree.fromstring(raw)
    elements = list(root.iter("*"))[1:]
    for element in dice.sample(elements, dice.choice([1, 2, 6])):
        parent, action = element.getparent(), dice.randrange(6)
        if action == 0:
            parent.remove(element)
        elif action == 1:
            parent.insert(0, copy.deepcopy(dice.choice(elements)))
        elif action == 2:
            element.tag = dice.choice(elements).tag
        elif action == 3:
            element.attrib.update(dict.fromkeys(element.attrib, dice.choice(ODD_VALUES)))
        else:
            element.text = dice.choice([*ODD_VALUES, dice.choice(elements).text])
    return etree.tostring(root, encoding="UTF-8")


def mutants(originals, rounds, seed):
    dice = random.Random(seed)
    for raw in originals:
        for _ in range(rounds):
            yield dice.choice([damage_bytes, damage_tree, damage_tree])(raw, dice)


def outcomes(raws):
    counts = Counter()
    for raw in raws:
        try:
            read_telegram(raw)
            counts["read"] += 1
        except OtherSubject:
            counts["other"] += 1
        except Unreadable:
            remains = salvage(raw, now=fixtures.START)
            assert remains is None or read_telegram(remains).damaged
            counts["refused" if remains is None else "salvaged"] += 1
    return counts


def test_our_own_telegrams():
    assert set(outcomes(mutants(fixtures.every().values(), 40, seed=1))) >= {"read", "refused", "salvaged"}


def test_jmas_telegrams():
    small = (path.read_bytes() for path in telegrams("*.xml") if path.stat().st_size < 40_000)
    assert set(outcomes(mutants(small, 4, seed=2))) >= {"read", "refused", "salvaged"}


@pytest.mark.parametrize("whose", ["ours", "JMA's"])
def test_feeds(whose):
    feeds = (
        [FEED] * 30
        if whose == "ours"
        else [p.read_bytes() for p in sorted(shared("telegrams/feeds").iterdir())]
    )
    counts = Counter()
    for raw in mutants(feeds, 30, seed=3):
        try:
            assert all(entry.id for entry in read_feed(raw, "http://127.0.0.1/feed.xml").entries)
            counts["read"] += 1
        except Unreadable:
            counts["refused"] += 1
    assert set(counts) == {"read", "refused"}


@pytest.mark.parametrize("name", ["VTSE41", "VXSE43", "VFVO50"])
def test_a_warning_cut_anywhere_is_never_read_as_lifted(name):
    raw = fixtures.get(name)
    for length in range(0, len(raw), 7):
        with pytest.raises(Unreadable):
            read_telegram(raw[:length])
        if remains := salvage(raw[:length], now=fixtures.START):
            telegram = read_telegram(remains)
            assert not (telegram.cancelled or telegram.tsunami or telegram.early_warning or telegram.volcano)


def test_no_single_lost_element_lowers_a_tsunami_warning():
    raw = fixtures.tsunami({"石川県能登": "warning"})
    grades = set()
    for position in range(1, len(list(etree.fromstring(raw).iter()))):
        root = etree.fromstring(raw)
        element = list(root.iter())[position]
        element.getparent().remove(element)
        try:
            grades.add(read_telegram(etree.tostring(root)).tsunami.grade)
        except Unreadable:
            grades.add(None)
    assert grades == {Grade.WARNING, None}
