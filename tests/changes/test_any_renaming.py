"""Whatever JMA renames in a warning, a channel that the original would have reached is still told."""

import random
import re
from datetime import datetime, timedelta

import pytest
from lxml import etree

from bot import places
from bot.alerts.subscription import Topic
from bot.jma import read_telegram
from bot.places import Kind
from tests import fixtures
from tests.changes.rig import heard
from tests.shared import telegrams

OURS = (
    "VTSE41 VTSE51 VXSE43 VXSE45 VXSE51 VXSE53 VXSE53-unreported VXSE53-distant VXSE62 VFVO50 VFVO54 VFVO56"
)
OURS += " VFVO70 VFSVii VYSE50 VYSE60"
JMAS = "20240101072232 20240101071341 20240101072336 20240116184225 20260426165902 20240808101516 37_01_02"
JMAS += " 43-46_01_06 93_01_01 66_01_02"
WORDS = ["新しい区分", "あたらしい名前", "特別な情報（仮）", "Ｘ"]
VALUES = ("MaxInt", "Int", "MaxLgInt", "From", "To", "Magnitude", "Condition", "InfoType")
PLACES = ("Pref", "Area", "City")
ALL_TOPICS = [topic.value for topic in Topic if topic is not Topic.NOTICES]
STRICT = {"min_intensity": "5+", "min_lgint": 4, "min_tsunami": "major", "min_volcano_level": 4}


def tag(element):
    return etree.QName(element).localname


def rename_titles(root, dice):
    paths = [
        "{*}Control/{*}Title",
        *dice.sample(["{*}Head/{*}Title", "{*}Head/{*}InfoKind"], dice.randrange(2)),
    ]
    for path in paths if dice.random() < 0.8 else ["{*}Head/{*}Title"]:
        title = root.find(path)
        title.text = dice.choice([title.text.removesuffix("a") + "b", "新" + title.text, dice.choice(WORDS)])
    return paths


def rename_a_thing(root, dice):
    """A place or a kind gets a new code, a new name or both, wherever it stands."""
    things = [e for e in root.find("{*}Body").iter("{*}*") if tag(e) in (*PLACES, "Kind", "InfoSerial")]
    if not things:
        return rename_titles(root, dice)
    level = dice.choice(sorted({tag(thing) for thing in things}))
    thing = dice.choice([thing for thing in things if tag(thing) == level])
    old = thing.findtext("{*}Code") or "", thing.findtext("{*}Name")
    taken = {place.code for kind in Kind for place in places.every(kind)} | {e.text for e in root.iter()}
    while (code := old[0][: dice.choice([0, 2]) * (len(old[0]) > 2)]) is not None:
        code += "".join(dice.choices("89", k=1) + dice.choices("0123456789", k=6))
        if (code := code[: len(old[0]) or 2]) not in taken:
            break
    name = dice.choice([*WORDS, f"{old[1]}北部", f"新{old[1]}"])
    new = dice.choice([(code, old[1]), (old[0], name), (code, name), (code, name)])
    for same in root.iter(f"{{*}}{level}"):
        if (same.findtext("{*}Code") or "", same.findtext("{*}Name")) == old:
            same.find("{*}Code").text, same.find("{*}Name").text = new
    return old, new


def merge_two_places(root, dice):
    """A coast or a region is taken in by one that the telegram does not list, whose code stays."""
    kind = Kind.REGION if root.find(".//{*}Tsunami") is None else Kind.COAST
    areas = [(area, places.get(kind, area.findtext("{*}Code") or "")) for area in root.iter("{*}Area")]
    listed = sorted(
        {p for area, p in areas if p and p.name == area.findtext("{*}Name")}, key=lambda p: p.code
    )
    others = [place for place in places.every(kind) if place not in listed]
    if not (listed and others):
        return rename_a_thing(root, dice)
    old, kept = dice.choice(listed), dice.choice(others)
    name = dice.choice([old.name, f"{old.name}・{kept.name}", f"{kept.name}・{old.name}"])
    for area in (area for area, place in areas if place == old):
        area.find("{*}Code").text, area.find("{*}Name").text = kept.code, name
    return old.name, (kept.code, name)


def rename_a_value(root, dice):
    values = [e for e in root.iter("{*}*") if tag(e) in VALUES and e.text]
    chosen = dice.choice(values)
    old = chosen.text
    new = dice.choice([*WORDS, "8", "震度" + old.replace("+", "強").replace("-", "弱")])
    for value in dice.choice([[chosen], [value for value in values if value.text == old]]):
        value.text = new
    return tag(chosen), old, new


def rename_a_heading(root, dice):
    headed = [e for e in root.iter("{*}*") if e.get("type")] or [root.find("{*}Body")]
    chosen = dice.choice(headed)
    chosen.set("type", dice.choice(WORDS))
    return tag(chosen), "type"


def variants(raw, count, dice):
    """The original, then the renamed. Each is an event of its own, long after the last."""
    for number in range(count + 1):
        root = etree.fromstring(raw)
        change = dice.choice(
            [rename_titles, rename_a_value, rename_a_heading, merge_two_places, *[rename_a_thing] * 4]
        )
        what = change(root, dice) if number else None
        root.find("{*}Head/{*}EventID").text = f"2031{number:010}"
        issued = root.find("{*}Control/{*}DateTime")
        issued.text = (datetime.fromisoformat(issued.text) + timedelta(days=100 * number)).isoformat()
        yield what, etree.tostring(root, encoding="UTF-8")


def audience(raw, dice):
    """Places that the telegram names and towns inside them, each under lax and under strict thresholds."""
    codes = set(re.findall(r"<Code>(\d+)<", raw.decode()))
    names = set(re.findall(r"<Name>([^<]+)<", raw.decode()))
    named = [
        p
        for kind in Kind
        for p in places.every(kind)
        if p.code in codes and (p.name in names or len(p.code) > 3)
    ]
    near = {place.code for place in named}
    towns = [
        town
        for town in places.every(Kind.CITY)
        if near & (places.coverage(town).coasts | places.coverage(town).parent_regions)
    ]
    chosen = dice.sample(named, min(len(named), 8)) + dice.sample(towns, min(len(towns), 4))
    chosen += filter(None, map(places.prefecture_of, chosen[:2]))
    where = [{}, *({"volcanoes" if p.kind is Kind.VOLCANO else "areas": [p.key]} for p in chosen)]
    usual = [{**place, **limits, "topics": ALL_TOPICS} for place in where for limits in ({}, STRICT)]
    narrow = [{"topics": [topic]} for topic in ALL_TOPICS]
    return [*usual, *narrow, {"min_intensity": "off"}, {"min_intensity": "off", "min_magnitude": 5}]


def check(raw, count, seed):
    dice = random.Random(f"{seed} {read_telegram(raw).type}")
    subscriptions = audience(raw, dice)
    changes, raws = zip(*variants(raw, count, dice), strict=True)
    original, *renamed = heard(raws, subscriptions)
    assert original
    missed = [
        (change, [subscriptions[index] for index in sorted(original - told)][:2])
        for change, told in zip(changes[1:], renamed, strict=True)
        if original - told
    ]
    assert not missed


@pytest.mark.parametrize("name", OURS.split())
def test_our_own_warnings(name):
    check(fixtures.get(name), count=20, seed=1)


@pytest.mark.parametrize("name", JMAS.split())
def test_jmas_warnings(name):
    check(telegrams(f"{name}*")[0].read_bytes(), count=12, seed=2)
