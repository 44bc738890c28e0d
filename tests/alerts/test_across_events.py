"""What one event, or the clock, does to another's messages. The telegrams are our own."""

import re
from contextlib import AsyncExitStack
from pathlib import Path

import pytest

from bot.alerts.actions import RESPONSES
from bot.jma import read_telegram
from bot.jma.ended_call import ended_call
from bot.jma.telegram import Comment
from bot.jma.tsunami import Height
from bot.sources.inbox import Timing
from tests import fixtures
from tests.fixtures import cancel, detail, flash, tsunami, volcano_warning, warning
from tests.fixtures.builders import after
from tests.fixtures.bulletins import nankai_extra
from tests.fixtures.earthquakes import long_period
from tests.intake.rig import running
from tests.process import reissued
from tests.replaying import replay

NOTO, KAGA, KOCHI = "石川県能登", "石川県加賀", "高知県"
SECOND, THIRD = "20310517130000", "20310517140000"
MINUTE, HOUR, DAY = 60, 3600, 86_400
HERE = {"mention": "@here"}
ISHIKAWA = {"areas": "石川県", **HERE}
IN_EFFECT = [Comment("0211", "津波警報等（大津波警報・津波警報あるいは津波注意報）を発表中です。")]


def told(telegrams, *subscriptions):
    return [post.action + "@" * post.mention for post in replay(telegrams, *subscriptions).posts]


def cards(actions):
    """The text that each event's card ends with."""
    return {action.event_id: action.text for action in actions if action.action in ("card", "edit")}


def lifting(coast, was, **fields):
    return tsunami({coast: "forecast"}, before={coast: was}, **fields)


def aftershock(intensity, minute, **fields):
    return flash({NOTO: intensity}, event_id=f"203105171{minute:05}", at=minute * MINUTE, **fields)


def test_the_docs_have_the_table_that_decides():
    page = (Path(__file__).parents[2] / "docs/subscriptions.md").read_text(encoding="utf-8")
    words = {"edit": "Edit", "reply": "Reply", "announce": "Announcement"}
    for trend, kinds in RESPONSES.items():
        row = re.search(rf"^\| {trend.value.capitalize()}\b[^|]*\|[^|]*\|(.*)$", page, re.MULTILINE)
        assert [cell.strip() for cell in row[1].split("|")][:3] == [words[kind] for kind in kinds]


def test_a_lifting_under_another_id_goes_under_the_card_that_told_the_warning():
    actions = replay(
        [tsunami({KAGA: "major"}), lifting(KAGA, "advisory", event_id=SECOND, at=HOUR)], ISHIKAWA
    )
    assert [(a.action, a.event_id) for a in actions[1:]] == [
        ("announce", fixtures.EVENT),
        ("edit", fixtures.EVENT),
    ]
    assert "大津波警報 解除" in actions[1].headline
    assert "解除" in actions[2].headline
    assert actions[1].reason.startswith("ended: tsunami")


def test_a_warning_that_arrives_after_its_lifting_under_another_id_starts_nothing():
    assert (
        replay([lifting(KAGA, "major", event_id=SECOND, at=HOUR), tsunami({KAGA: "major"})], ISHIKAWA) == []
    )


def test_a_replay_that_goes_back_by_years_starts_afresh():
    later = [tsunami({KAGA: "major", NOTO: "none"}, before={NOTO: "major"}, event_id=SECOND, at=900 * DAY)]
    posts = replay([*later, detail({"金沢市": "3"}, at=100), tsunami({NOTO: "advisory"})], ISHIKAWA).posts
    assert [post.headline[0] for post in posts] == ["🟣", "🔵", "🟡"]


def test_a_lifting_is_not_forgotten_at_its_events_next_telegram():
    later = tsunami({KAGA: "none"}, before={KAGA: "forecast"}, event_id=SECOND, at=2 * HOUR)
    steps = [tsunami({KAGA: "major"}), lifting(KAGA, "major", event_id=SECOND, at=HOUR), later]
    actions = replay([*steps, detail(event_id=THIRD, at=3 * HOUR)], ISHIKAWA)
    assert "警報" not in actions.posts[-1].headline
    assert "解除" in cards(actions)[fixtures.EVENT]


@pytest.mark.parametrize("listed", [{}, {KAGA: "forecast"}], ids=["not listed", "listed as calm"])
def test_one_tsunamis_lifting_leaves_anothers_warning(listed):
    none_in_force = [
        Comment("0107", "現在、大津波警報・津波警報・津波注意報を発表している沿岸はありません。")
    ]
    end = tsunami(
        {KOCHI: "none", **listed},
        before={KOCHI: "advisory"},
        event_id=SECOND,
        at=HOUR,
        comments=none_in_force,
    )
    steps = [tsunami({KAGA: "warning"}), tsunami({KOCHI: "advisory"}, event_id=SECOND, at=600), end]
    assert told(steps, ISHIKAWA) == ["card@"]
    actions = replay(steps, {"areas": ["石川県", KOCHI]})
    assert actions.posts.kinds == ["card", "card", "announce"]
    for text in (actions.posts[-1].text, cards(actions)[SECOND]):
        assert re.match("🔴 津波警報 発表中 石川県加賀.*津波注意報 解除 高知県", text)
        assert "沿岸はありません" not in text


def test_a_warning_leads_an_aftershocks_card_until_it_is_lifted():
    steps = [tsunami({KAGA: "warning"}), detail({"金沢市": "3"}, event_id=SECOND, at=900)]
    assert replay(steps, ISHIKAWA).card.startswith("🔴 津波警報 発表中 石川県加賀｜石川県 震度3")
    after_it = cards(replay([*steps, lifting(KAGA, "warning", at=HOUR)], ISHIKAWA))[SECOND]
    assert after_it.startswith("🔵 石川県 震度3")
    assert "警報" not in after_it


def test_an_earlier_card_stops_reassuring_under_a_later_warning():
    actions = replay(
        [detail({"金沢市": "3"}), tsunami({KAGA: "warning"}, event_id=SECOND, at=5 * HOUR)], ISHIKAWA
    )
    assert "津波の心配なし" in actions[0].headline
    assert "心配" not in cards(actions)[fixtures.EVENT].partition("\n")[0]


def test_a_lesser_warning_follows_stronger_shaking_in_the_first_line():
    steps = [tsunami({KAGA: "advisory"}), detail({"金沢市": "6+"}, event_id=SECOND, at=900)]
    assert re.match("🔴 石川県 震度6強.*津波注意報 発表中", replay(steps, ISHIKAWA).posts[-1].headline)


def test_a_warning_elsewhere_leads_nothing():
    steps = [tsunami({KOCHI: "major"}), detail({"金沢市": "3"}, event_id=SECOND, at=900)]
    assert replay(steps, ISHIKAWA).card.startswith("🔵 石川県 震度3")


def test_a_drills_warning_and_lifting_never_touch_a_real_card():
    real = detail({"金沢市": "3"}, event_id=SECOND, at=900)
    actions = replay([tsunami({KAGA: "major"}, status="drill"), real], {"drills": True})
    assert "津波警報" not in actions[-1].text
    steps = [tsunami({KAGA: "major"}), lifting(KAGA, "major", status="drill", at=HOUR)]
    assert told(steps, {"drills": True}) == ["card"]


def test_an_evacuation_leads_an_earthquakes_card_but_a_lower_level_does_not():
    quake = detail({"鹿児島市": "3"}, event_id=SECOND, at=HOUR)
    for post in replay([volcano_warning(5, 3), quake], {"areas": "鹿児島市"}).posts:
        assert "レベル5（避難）" in post.headline
        assert "ただちに避難" in post.text.splitlines()[1]
    assert replay([volcano_warning(3, 2), quake], {"areas": "鹿児島市"}).posts[-1].headline.startswith("🔵")


@pytest.mark.parametrize(
    "limit", [{"min_tsunami": "major"}, {"min_tsunami": "off"}, {"topics": "earthquake"}], ids=str
)
@pytest.mark.parametrize(
    "reassurance",
    [[detail({"金沢市": "3"}, at=100)], [flash({KAGA: "3"}), tsunami({KOCHI: "advisory"}, at=100)]],
    ids=["no threat", "no threat here"],
)
def test_a_reassurance_that_becomes_false_is_announced_and_followed_to_its_end(reassurance, limit):
    steps = [*reassurance, tsunami({KAGA: "warning"}, at=600), lifting(KAGA, "warning", at=HOUR)]
    assert told(steps, ISHIKAWA | limit) == ["card", "announce", "announce"]


def test_a_warning_under_the_threshold_only_edits_a_card_that_never_reassured():
    steps = [flash({KAGA: "3"}), tsunami({KAGA: "advisory"})]
    assert replay(steps, ISHIKAWA | {"min_tsunami": "warning"}).kinds == ["card", "edit"]


@pytest.mark.parametrize(("seconds", "expected"), [(900, ["card", "card"]), (5 * HOUR, ["card"])])
def test_a_fresh_reassurance_counts_against_a_tsunami_with_another_id(seconds, expected):
    steps = [detail({"金沢市": "3"}), tsunami({KAGA: "advisory"}, event_id=SECOND, at=seconds)]
    assert told(steps, ISHIKAWA | {"min_tsunami": "warning"}) == expected


def test_a_warning_that_widens_names_the_new_coast_and_pings():
    wider = tsunami({NOTO: "warning", KAGA: "warning"}, before={NOTO: "warning", KAGA: "advisory"}, at=600)
    post = replay([tsunami({NOTO: "warning", KAGA: "advisory"}), wider], ISHIKAWA).posts[-1]
    assert (post.mention, post.reason.partition(":")[0]) == (True, "widened")
    assert post.headline.startswith("🔴 津波警報に引き上げ 石川県加賀")
    assert "津波注意報 → 津波警報" in post.text


def test_a_lifting_on_one_coast_never_hides_the_warning_on_another():
    part = tsunami({NOTO: "warning", KAGA: "none"}, before={NOTO: "warning", KAGA: "advisory"}, at=600)
    post = replay([tsunami({NOTO: "warning", KAGA: "advisory"}), part], ISHIKAWA).posts[-1]
    assert re.match("🔴 津波警報 継続 石川県能登.*津波注意報 解除 石川県加賀", post.headline)


def test_a_greater_height_is_announced_without_a_ping():
    steps = [
        tsunami({NOTO: "major"}, heights={NOTO: Height(metres)}, at=at)
        for metres, at in ((5, 180), (10, 600))
    ]
    assert told(steps, ISHIKAWA) == ["card@", "announce"]
    assert "石川県能登 10m" in replay(steps, ISHIKAWA).posts[-1].headline


def test_a_coast_that_jma_stops_listing_is_not_said_to_be_lifted():
    post = replay([tsunami({KAGA: "warning"}), tsunami({KOCHI: "advisory"}, at=600)], ISHIKAWA).posts[-1]
    assert (post.action, "含まれていません" in post.headline, "解除" in post.headline) == (
        "announce",
        True,
        False,
    )


def test_observations_are_a_reply_only_where_they_have_changed():
    first = fixtures.get("VTSE51-observed")
    higher = reissued(first, after(2400)).replace(b">1.4<", b">2.1<")
    steps = [tsunami(), first, reissued(first, after(2100)), higher]
    assert [post.at for post in replay(steps, {"areas": "輪島市"}).posts] == [0, 1, 3]
    assert [post.at for post in replay(steps, {"areas": "金沢市"}).posts] == [0, 1]


@pytest.mark.parametrize("own", ["3", "6-"])
def test_a_towns_own_value_after_its_regions_is_a_reply_while_the_regions_still_holds(own):
    steps = [flash({NOTO: "7"}), detail({"輪島市": "7", "七尾市": own})]
    card, post = replay(steps, {"areas": "七尾市", **HERE}).posts
    assert (card.mention, post.action, "これまで" in post.headline) == (True, "reply", False)


def test_whoever_was_pinged_hears_of_the_correction_whatever_the_intensity():
    steps = [flash({NOTO: "4"}), flash({NOTO: "3"}, at=150, info_type="correction")]
    assert told(steps, {"mention_from": 4, **HERE}) == ["card@", "announce"]


def test_a_volcanos_change_is_worded_from_the_level_that_was_told():
    post = replay([volcano_warning(5, 3), volcano_warning(2, 3, at=HOUR)], {"volcanoes": "桜島"}).posts[-1]
    assert "引き下げ" in post.headline
    assert re.search("レベル5.* → レベル2", post.text)


def test_a_volcanos_older_cards_follow_its_warning_to_the_end():
    steps = [volcano_warning(4, 3), volcano_warning(5, 4, at=2 * DAY), volcano_warning(1, 5, at=9 * DAY)]
    actions = replay([*steps, volcano_warning(2, 1, at=20 * DAY)], {"volcanoes": "桜島"})
    assert [[a.action for a in actions if a.at == n] for n in (1, 2)] == [
        ["card", "edit"],
        ["card", "edit", "edit"],
    ]
    assert all("解除" in action.headline for action in actions if action.at == 2)
    assert [action.action for action in actions if action.at == 3] == ["card"]


@pytest.mark.parametrize(
    ("cooldown", "expected"),
    [("off", [True, True, True, True, True]), ("30m", [True, False, True, False, True])],
)
def test_a_cooldown_holds_back_pings_for_shaking_that_is_no_stronger(cooldown, expected):
    shocks = [
        aftershock(value, minute)
        for value, minute in (("5+", 5), ("5-", 10), ("6-", 20), ("6-", 45), ("5-", 55))
    ]
    posts = replay(shocks, ISHIKAWA | {"mention_cooldown": cooldown}).posts
    assert [(post.action, post.mention) for post in posts] == [("card", ping) for ping in expected]


def test_a_cooldown_never_holds_back_a_warning_or_another_subscriptions_mention():
    steps = [aftershock("6+", 5), warning(event_id=SECOND, at=600), tsunami(event_id=THIRD, at=700)]
    assert told(steps, ISHIKAWA | {"mention_cooldown": "1h"}) == ["card@"] * 3
    other = {"areas": "石川県", "mention": "user:U0123ABCD"}
    assert (
        told([aftershock("6+", 5), aftershock("5-", 10)], ISHIKAWA | {"mention_cooldown": "1h"}, other)
        == ["card@"] * 2
    )


def test_shaking_that_was_cancelled_starts_no_cooldown():
    false = [flash({NOTO: "7"}), cancel(at=200), aftershock("5-", 10)]
    assert told(false, ISHIKAWA | {"mention_cooldown": "1h"}) == ["card@", "announce", "card@"]


async def test_a_cooldown_outlives_a_restart(database_url):
    for minute, expected in ((5, ("@here",)), (10, ())):
        async with running(database_url, mention_cooldown="30m", **ISHIKAWA) as rig:
            await rig.receive(minute * MINUTE, aftershock("5+", minute))
            assert rig.mentions == [expected]


def test_two_ids_for_the_same_shaking_ping_once_unless_it_is_stronger():
    first = flash({NOTO: "5-"})
    assert told([first, flash({NOTO: "5-"}, event_id=SECOND, at=120)], ISHIKAWA) == ["card@", "card"]
    assert told([first, flash({NOTO: "6-"}, event_id=SECOND, at=120)], ISHIKAWA) == ["card@", "card@"]


async def test_an_early_warning_goes_into_the_past_tense_by_the_clock_also_after_a_restart(database_url):
    async with running(database_url, areas="金沢市") as rig:
        await rig.receive(7, warning())
        assert await rig.wait(100) == []
    async with running(database_url, started=HOUR, areas="金沢市") as rig:
        assert await rig.wait(HOUR) == ["edit"]
        assert "強い揺れに警戒" not in rig.text
        assert "解除" not in rig.text.partition("\n")[0]
        assert await rig.wait(2 * HOUR) == []
    async with running(database_url, started=3 * HOUR, areas="金沢市") as rig:
        assert await rig.wait(3 * HOUR) == []


async def test_an_advisorys_week_passes_without_being_declared_over(url):
    raw = fixtures.get("VYSE60")
    issued = (read_telegram(raw).issued_at - fixtures.START).total_seconds()
    async with running(url) as rig:
        await rig.receive(issued, raw)
        assert await rig.wait(issued + 6 * DAY) == []
        assert await rig.wait(issued + 7 * DAY + MINUTE) == ["edit"]
        assert rig.text.startswith("ℹ️ 【時間経過】北海道・三陸沖後発地震注意情報")


@pytest.mark.parametrize(
    ("language", "lead"),
    [("ja", "🟣 最大震度7（これまで震度6強）｜"), ("en", "🟣 Max intensity 7 (was intensity 6 Upper) |")],
)
def test_a_rise_that_a_long_period_report_brings_leads_with_the_new_value(language, lead):
    steps = [flash({NOTO: "6+"}), long_period({"輪島市": ("7", 4)})]
    assert replay(steps, language=language).posts[-1].headline.startswith(lead)


def nankai(*keywords):
    """Each an hour after the last, under an EventID of its own."""
    return [nankai_extra(each, f"2031051800000{n}", n * HOUR) for n, each in enumerate(keywords)]


@pytest.mark.parametrize("standing", ["巨大地震注意", "巨大地震警戒"])
def test_the_end_of_a_later_inquiry_leaves_the_advisory_standing(standing):
    actions = replay(nankai("調査中", standing, "調査中", "調査終了"), HERE)
    post, (first, advisory, inquiry, *_) = actions.posts[-1], cards(actions).values()
    assert (post.at, post.action, post.mention) == (3, "card", False)
    assert post.headline.index(standing) < post.headline.index("調査終了")
    assert "調査終了" in inquiry
    assert "調査終了" not in first + advisory


def test_so_it_does_when_the_start_of_that_inquiry_was_missed():
    advisory, *_, end = nankai("巨大地震注意", "調査中", "調査中", "調査終了")
    actions = replay([advisory, end])
    assert actions.posts[-1].headline.startswith("🟡 南海トラフ地震臨時情報（巨大地震注意） 発表中")
    assert "調査終了" not in next(iter(cards(actions).values()))


def test_an_end_that_comes_too_soon_for_another_inquiry_is_of_the_advisory():
    _, advisory, *_ = cards(replay(nankai("調査中", "巨大地震注意", "調査終了"))).values()
    assert advisory.index("調査終了") < advisory.index("巨大地震注意")


@pytest.mark.parametrize("restart", [False, True])
async def test_a_card_is_kept_true_however_many_telegrams_come_between_two_reviews(url, restart):
    async with AsyncExitStack() as stack:
        rig = await stack.enter_async_context(running(url, areas="石川県"))
        await rig.receive(200, tsunami({NOTO: "warning"}))
        await rig.wait(201)
        await rig.receive(300, aftershock("4", 5))
        await rig.receive(301, tsunami({NOTO: "major"}, before={NOTO: "warning"}, at=301))
        for number in range(20):
            await rig.receive(302, flash({"沖縄県本島北部": "3"}, event_id=f"203105172{number:05}", at=302))
        if restart:
            await stack.aclose()
            rig = await stack.enter_async_context(running(url, started=303, areas="石川県"))
        assert await rig.wait(303) == ["edit"]
        assert rig.text.startswith("🟣 大津波警報 発表中 石川県能登｜石川県 震度4")


async def test_what_stands_is_rebuilt_after_a_restart(database_url):
    async with running(database_url, areas="石川県") as rig:
        await rig.receive(200, tsunami({KAGA: "major"}))
        await rig.wait(300)
    async with running(database_url, started=2 * DAY, areas="石川県") as rig:
        await rig.receive(2 * DAY, detail(event_id=SECOND, at=2 * DAY))
        assert rig.text.startswith("🟣 大津波警報 発表中")
    async with running(database_url, started=2 * DAY + 2 * HOUR, areas="石川県") as rig:
        end = lifting(KAGA, "major", event_id=THIRD, at=2 * DAY + HOUR)
        assert await rig.receive(2 * DAY + 2 * HOUR, end, timing=Timing.CATCH_UP) == ["announce"]
        await rig.wait(2 * DAY + 2 * HOUR)
        assert "発表中" not in rig.text


async def test_a_reports_word_that_warnings_are_in_effect_is_dated_by_the_clock(url):
    async with running(url, areas="高山市") as rig:
        await rig.receive(300, detail({"高山市": "4"}, comments=IN_EFFECT))
        assert "発表中" in rig.text.partition("\n")[0]
        assert await rig.wait(HOUR) == ["edit"]
        assert "発表中" not in rig.text.partition("\n")[0]
        assert "12:25 時点" in rig.text


def test_a_reports_word_that_warnings_are_in_effect_ends_with_them():
    report = detail({"高山市": "4"}, comments=IN_EFFECT, event_id=SECOND, at=600)
    steps = [tsunami({KAGA: "warning"}), report, lifting(KAGA, "warning", at=900)]
    assert "発表中" not in replay(steps, {"areas": "高山市"}).card


@pytest.mark.parametrize(
    ("sentence", "ended"),
    [
        ("政府としての「特別な注意の呼びかけ」を終了しました。", True),
        ("後発地震に注意する措置は、本日１７時をもって解除されました。", True),
        ("「特別な注意の呼びかけ」は、本日１７時で終了となりました。", True),
        ("「特別な注意の呼びかけ」は、１５日に終了する予定です。", False),
        ("特別な注意の呼びかけを終了していません。", False),
        ("呼びかけが終了した後も、日頃からの備えを続けてください。", False),
        ("本日の調査を終了しました。", False),
    ],
)
def test_only_prose_that_says_the_call_has_ended_ends_it(sentence, ended):
    notice = read_telegram(fixtures.get("VYSE51")).megaquake
    text = f"活動は続いています。{sentence}備えを確かめてください。"
    assert ended_call(type(notice)(**vars(notice) | {"text": text})) == sentence * ended
