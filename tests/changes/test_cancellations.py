"""A cancellation under a new word reaches those who were told, and only a sure one withdraws anything."""

from datetime import UTC, datetime

import pytest

from bot.alerts.novelties import novelties
from bot.jma import read_telegram
from bot.jma.salvage import salvage
from tests import fixtures
from tests.changes.rig import changed, heard
from tests.fixtures import cancel, detail, tsunami, volcano_warning, warning
from tests.replaying import replay
from tests.shared import telegrams

CHANNELS = [{"areas": ["輪島市", "鹿児島市"]}, {"areas": ["那覇市"]}, {"areas": ["宇和島市"]}]
SAMPLE = datetime(2021, 8, 5, 1, 40, tzinfo=UTC)  # before JMA's cancellation
STORIES = {
    "tsunami": lambda: (tsunami(), cancel("VTSE41")),
    "early warning": lambda: (warning(), cancel("VXSE43", at=20, serial=1)),
    "in the same second": lambda: (warning(at=6), cancel("VXSE43", at=6, serial=1)),
    "shaking": lambda: (detail(), cancel("VXSE53", serial=1)),
    "volcano": lambda: (volcano_warning(), cancel("VFVO50", event_id="506")),
    "JMA's early warning": lambda: (telegrams("37_01_01*")[0].read_bytes(), telegrams("37_01_03*")[0]),
    "JMA's tsunami": lambda: (tsunami(event_id="20210805103531", at=SAMPLE), telegrams("38-39_03_01*")[0]),
}


@pytest.fixture(params=STORIES)
def story(request):
    return STORIES[request.param]()


@pytest.mark.parametrize("word", ["取り消し", "取消し"])
def test_another_spelling_is_a_cancellation(story, word):
    first, last = story
    usual, spelt = (replay([first, raw]) for raw in (last, changed(last, ">取消<", f">{word}<")))
    assert len(usual.posts) == 2
    assert [action.text for action in spelt] == [action.text for action in usual]


@pytest.mark.parametrize("cut", [False, True], ids=["whole", "cut short"])
def test_another_word_goes_to_those_who_have_the_card_and_withdraws_nothing(story, cut):
    first, last = story[0], changed(story[1], ">取消<", ">撤回<")
    assert [str(new) for new in novelties(read_telegram(last))] == ["info_type 撤回"]
    last = salvage(last.partition(b"<Body")[0], now=SAMPLE) if cut else last
    told, then = heard([first, last], CHANNELS)
    assert then == told != set()
    actions = replay([first, last], {"mention": "@here"})
    _, action = actions.posts
    assert not any("【取消】" in each.text for each in actions)
    assert "撤回" in action.headline
    assert "取り消します" in action.text
    assert not action.mention


def test_another_word_reaches_nobody_who_was_told_nothing():
    assert replay([changed(cancel("VTSE41"), ">取消<", ">撤回<")]) == []


def test_a_volcanos_other_cards_do_not_count():
    last = changed(cancel("VFVO53", event_id="506"), ">取消<", ">撤回<")
    assert heard([volcano_warning(), last], CHANNELS) == [{0}, set()]


def test_a_megaquake_notice_is_found_in_its_own_series():
    first = fixtures.get("VYSE50")
    last = changed(
        cancel("VYSE50", event_id=read_telegram(first).event_ids[0], at=90_000), ">取消<", ">撤回<"
    )
    assert heard([first, last], [{}, {"topics": ["tsunami"]}]) == [{0}, {0}]
