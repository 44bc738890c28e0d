"""Warnings that come again, return, or go unanswered. The telegrams are our own."""

import pytest

from bot.alerts.levels import from_levels
from bot.render.wording.statements import level_of
from bot.sources.inbox import Timing
from tests import fixtures
from tests.alerts.test_across_events import (
    DAY,
    HERE,
    HOUR,
    ISHIKAWA,
    KAGA,
    KOCHI,
    NOTO,
    SECOND,
    cards,
    lifting,
    told,
)
from tests.fixtures import cancel, flash, tsunami, volcano_warning, warning
from tests.intake.rig import running
from tests.process import reissued
from tests.replaying import replay

TOYAMA = "富山県西部"


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [("warning", "warning", "card@"), ("advisory", "advisory", "card"), ("major", "advisory", "card")],
)
def test_a_second_tsunami_is_told_though_the_end_of_the_first_was_missed(first, second, expected):
    steps = [
        tsunami({KAGA: first}),
        tsunami({KAGA: second}, event_id=SECOND, at=2 * DAY),
        tsunami({KAGA: second}, event_id=SECOND, at=2 * DAY + 60),
        lifting(KAGA, second, event_id=SECOND, at=2 * DAY + HOUR),
    ]
    assert told(steps, ISHIKAWA)[1:] == [expected, "announce"]
    assert all("解除" in text.partition("\n")[0] for text in cards(replay(steps, ISHIKAWA)).values())


def test_a_tsunami_that_carries_on_under_another_id_is_told_once_in_either_order():
    first = tsunami({KAGA: "warning"})
    same = tsunami({KAGA: "warning"}, before={KAGA: "warning"}, event_id=SECOND, at=600)
    assert told([first, same], ISHIKAWA) == told([same, first], ISHIKAWA) == ["card@"]


@pytest.mark.parametrize("eased_to", ["forecast", "advisory"])
def test_a_warning_is_told_again_when_its_lifting_under_another_id_is_cancelled(eased_to):
    steps = [
        tsunami({KAGA: "major"}),
        tsunami({KAGA: eased_to}, before={KAGA: "major"}, event_id=SECOND, at=HOUR),
        cancel("VTSE41", event_id=SECOND, at=HOUR + 60),
        lifting(KAGA, "major", at=2 * HOUR),
    ]
    _, _, returned, lifted = replay(steps, ISHIKAWA).posts
    assert returned.mention
    assert returned.headline.startswith("🟣 大津波警報 発表中 石川県加賀｜【取消】")
    assert (lifted.action, "大津波警報 解除" in lifted.headline) == ("announce", True)


def test_a_card_that_another_event_has_changed_carries_that_telegrams_time():
    card = replay([tsunami({KAGA: "major"}), lifting(KAGA, "major", event_id=SECOND, at=HOUR)], ISHIKAWA).card
    assert card.endswith("13:20 発表")


def test_a_card_that_another_event_has_raised_says_what_to_do_once():
    raised = tsunami({KAGA: "major"}, before={KAGA: "advisory"}, event_id=SECOND, at=HOUR)
    card = cards(replay([tsunami({KAGA: "advisory"}), raised], ISHIKAWA))[fixtures.EVENT]
    assert card.count("高台へ避難") == 1


@pytest.mark.parametrize("report", [flash({NOTO: "5-"}, at=60), tsunami({KOCHI: "advisory"}, at=60)])
@pytest.mark.parametrize("warned_at", [6, 65])
async def test_an_early_warning_leads_its_card_until_a_report_speaks_of_the_place(url, report, warned_at):
    steps = sorted([(60, report), (warned_at, warning({NOTO: "5-", TOYAMA: "5-"}, at=warned_at))])
    async with running(url, areas="富山県") as rig:
        for seconds, telegram in steps:
            await rig.receive(seconds, telegram)
        assert rig.text.startswith("🚨 緊急地震速報（警報）富山県 強い揺れに警戒")
        assert await rig.wait(600) == ["edit"]
        assert rig.text.startswith("ℹ️ 富山県に緊急地震速報（警報）が発表されました")


def test_a_town_that_jma_stops_listing_is_not_said_to_be_lifted():
    steps = [volcano_warning(5, 3, cities=("鹿児島市", "垂水市")), volcano_warning(5, 5, at=HOUR)]
    post = replay(steps, {"areas": "垂水市"}).posts[-1]
    assert (post.action, "解除" in post.text) == ("announce", False)
    assert "垂水市」はこの発表に含まれていません" in post.headline


def test_a_second_inquiry_does_not_revive_the_card_of_the_first():
    inquiry = fixtures.get("VYSE50-investigating")
    again = reissued(inquiry, fixtures.builders.after(DAY)).replace(b"20310517125000", b"20310518122000")
    texts = cards(replay([inquiry, fixtures.get("VYSE50"), again]))
    assert "更新前" in texts["20310517125000"]


async def test_a_notice_that_was_replaced_during_an_outage_is_not_announced(url):
    async with running(url, **HERE) as rig:
        await rig.receive(1800, fixtures.get("VYSE50-investigating"))
        missed = fixtures.get("VYSE50"), fixtures.get("VYSE50-warning")
        assert await rig.receive(9700, *missed, timing=Timing.CATCH_UP) == ["card"]


def test_an_ash_grade_from_the_first_database_format_has_its_name():
    (grade,) = from_levels({"ash": {"4620100 02": 1}}, {}, "").statements
    assert (level_of(grade, "ja"), level_of(grade, "en")) == ("火山灰警報", "Volcanic Ash Warning")
