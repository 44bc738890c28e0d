"""Whole events, interleaved, with telegrams dropped, repeated and reordered, against an oracle."""

import random
import re
from dataclasses import replace
from datetime import timedelta

import pytest

from bot.alerts.keys import read_subscription
from bot.alerts.subscription import Channel
from bot.app.playback import open_playback
from bot.chat.silent import SilentPlatform
from bot.config import Config
from bot.jma import read_telegram
from tests import fixtures
from tests.alerts.oracle import Where, World
from tests.fixtures import QUAKE, START, cancel, detail, flash, tsunami, volcano_warning
from tests.process import reissued
from tests.shared import event, shared, telegrams

NAMES = {4: "大津波警報", 3: "津波警報", 2: "津波注意報"}
CLAIM = re.compile("(大津波警報|津波警報|津波注意報)(?!等|・注意報| 解除)")
PLACES = {
    "all": Where(),
    "石川県": Where({"360", "361"}, "17"),
    "輪島市": Where({"360"}, "17", "390", "1720400"),
    "金沢市": Where({"361"}, "17", "391", "1720100"),
    "岩手県": Where({"210"}, "03"),
    "高知県": Where({"610"}, "39"),
    "長野県": Where(set(), "20"),
}
LIMITS = [{}, {"min_intensity": 1, "mention_from": 3}, {"min_tsunami": "major", "min_intensity": "5-"}]
LIMITS += [{"min_tsunami": "forecast", "volcanoes": "all", "mention_cooldown": "10m"}]


def jmas():
    def case(name):
        return shared(f"cases/{name}.xml")

    sequences = [
        event("20240101161010"),
        [*event("20231009052500")[:-1], case("lifted_under_another_id_VTSE41")],
        [file for file in event("20110311144640") if "VXSE53" not in file.name],
        [case("other_quake_no_threat_VXSE53")],
        event("20240101230402"),
        telegrams("20240102024456*"),
        telegrams("43-46_01_0[1245]*"),
    ]
    return [[file.read_bytes() for file in files] for files in sequences]


def ours():
    def waves(coast, grades, event_ids):
        steps = zip(["none", *grades], grades, event_ids, strict=False)
        return [
            tsunami({coast: now}, before={coast: was}, event_id=each, at=200 + 500 * n)
            for n, (was, now, each) in enumerate(steps)
        ]

    a, b, c, d, e = (f"2031051713000{n}" for n in range(5))
    noto = [tsunami(), *map(fixtures.get, ("VTSE51", "VTSE52", "VTSE51-observed", "VTSE41-lifted"))]
    return [
        [flash(), fixtures.get("VXSE52"), detail(), fixtures.get("VXSE62"), *noto, fixtures.get("VXSE61")],
        waves("高知県", ["advisory", "major", "warning", "forecast"], [a, a, a, b]),
        waves("岩手県", ["warning", "advisory", "none"], [c, c, c]),
        [flash({"石川県能登": "7"}, event_id=d), cancel(event_id=d)],
        [detail({"金沢市": "3", "盛岡市": "4"}, quake=replace(QUAKE, magnitude=4.1), event_id=e)],
        [
            volcano_warning(now, was, at=600 * n)
            for n, (was, now) in enumerate([(1, 3), (3, 5), (5, 2), (2, 1)])
        ],
    ]


def arrivals(sequences, dice):
    """Each sequence keeps its order of issue, squeezed into the same few hours."""
    timed = []
    for sequence in sequences:
        issued = sorted(sequence, key=lambda raw: read_telegram(raw).issued_at)
        seconds = sorted(dice.sample(range(4 * 3600), len(issued)))
        timed += [
            (at, reissued(raw, START + timedelta(seconds=at)))
            for at, raw in zip(seconds, issued, strict=True)
        ]
    kept = [each for each in timed if dice.random() > 0.15]
    delayed = [(at + dice.choice([0, 0, 0, 600, 5000]), raw) for at, raw in kept + dice.choices(kept, k=4)]
    return [(START + timedelta(seconds=at), raw) for at, raw in sorted(delayed)]


def check_cards(cards, world, where):
    """No card claims a danger that has ended, and none reassures under a warning."""
    own, anywhere = (max(world.grades(each).values(), default=0) for each in (where, Where()))
    for key, headline in cards.items():
        for claim in CLAIM.finditer(headline.partition("（取消前")[0]):
            limit = anywhere if "他の地域" in headline else own
            assert claim[1] in [NAMES[grade] for grade in NAMES if grade <= limit], headline
        assert not (own and "心配なし" in headline), headline
        if level := re.search("レベル(\\d)", headline):
            standing = [level for level, _ in world.volcanoes().values()]
            assert int(level[1]) in standing, (key, headline)


def check_post(letter, before, after, where):
    headline, grades = letter.message.headline, after.grades(where)
    if grades:
        assert NAMES[max(grades.values())] in headline
        assert "心配なし" not in headline
    states = [(w.grades(where), w.shaking(where), w.volcanoes(), w.details(where)) for w in (before, after)]
    assert states[0] != states[1], f"nothing had changed: {headline}"
    if letter.mention:
        (coasts, shaken, volcanoes, _), (_, now_shaken, now_volcanoes, _) = states
        rose = [grade >= 3 and grade > coasts.get(code, 0) for code, grade in grades.items()]
        rose += [value > shaken.get(key, 0) for key, value in now_shaken.items()]
        for key, (level, towns) in now_volcanoes.items():
            was, evacuated = volcanoes.get(key, (0, set()))
            rose.append(level > max(was, 3) or bool(towns - evacuated))
        assert any(rose), f"nothing had risen: {headline}"


@pytest.mark.parametrize(("sequences", "seed"), [(s, seed) for s in (ours, jmas) for seed in range(4)])
async def test_whatever_comes_in_whatever_order_every_channel_reads_the_truth(sequences, seed):
    rules = {
        f"slack:{area}:{n}": {"areas": area, "mention": "@here", **limits}
        for area in PLACES
        for n, limits in enumerate(LIMITS)
    }
    config = Config(
        maps=False,
        channels=tuple(Channel(to, "ja", (read_subscription(rule),)) for to, rule in rules.items()),
    )
    cards, received, kinds = {to: {} for to in rules}, [], set()
    async with open_playback("test", config, {"slack": SilentPlatform("slack")}) as playback:
        for now, raw in arrivals(sequences(), random.Random(seed)):
            before, after = World(received), World([*received, raw])
            received.append(raw)
            for item, letter in (await playback.play(raw, now)).sent:
                to = item.card.channel
                kinds.add((item.kind, bool(letter.mention)))
                if item.kind in ("card", "edit"):
                    cards[to][item.card.id] = letter.message.headline
                if item.kind != "edit" and not item.page:
                    check_post(letter, before, after, PLACES[rules[to]["areas"]])
            for to, rule in rules.items():
                check_cards(cards[to], after, PLACES[rule["areas"]])
    assert kinds >= {("card", True), ("card", False), ("announce", False), ("edit", False)}
