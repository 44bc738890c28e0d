"""A telegram under a new title is read as what it is; one that is like none of ours, by its wording."""

import pytest
from lxml import etree

from bot.jma import OtherSubject, read_telegram, types
from tests import fixtures
from tests.changes.rig import changed, heard
from tests.replaying import replay
from tests.shared import telegrams

WARNINGS = "VTSE41 VTSE51 VTSE52 VXSE51 VXSE53 VXSE62 VXSE45 VFVO50 VFVO54 VFVO56 VFVO70 VFSVii VYSE50"


def retitled(raw, title, *more):
    """With a new Control/Title, and the same words in each of the Head's elements named."""
    root = etree.fromstring(raw)
    for path in ("{*}Control/{*}Title", *(f"{{*}}Head/{{*}}{name}" for name in more)):
        root.find(path).text = title
    return etree.tostring(root, encoding="UTF-8")


def current(raws):
    for raw in raws:
        try:
            telegram = read_telegram(raw)
        except OtherSubject:
            continue
        if telegram.type in types.CURRENT:
            yield raw, telegram


@pytest.mark.parametrize("whose", ["ours", "JMA's"])
def test_every_type_is_still_itself_under_a_new_title(whose):
    small = (
        (p.read_bytes() for p in telegrams("*.xml") if p.stat().st_size < 30_000) if whose != "ours" else ()
    )
    for raw, telegram in current(small or fixtures.every().values()):
        for title in telegram.control_title.removesuffix("a") + "b", "新しい名前":
            assert read_telegram(retitled(raw, title)).type == telegram.type, telegram.title


@pytest.mark.parametrize("name", WARNINGS.split())
def test_with_every_title_new_the_body_tells(name):
    raw = fixtures.get(name)
    assert read_telegram(retitled(raw, "新しい名前", "Title", "InfoKind")).type == read_telegram(raw).type


def test_a_retitled_warning_is_lifted_and_cancelled_like_any_other():
    raws = [
        retitled(raw, "津波警報・注意報・予報b") for raw in (fixtures.tsunami(), fixtures.cancel("VTSE41"))
    ]
    posts = replay(raws, {"areas": "輪島市"}).posts
    assert posts.kinds == ["card", "announce"]
    assert "津波警報" in posts[0].headline


@pytest.mark.parametrize(
    ("title", "topic"),
    [
        ("津波浸水警報", "tsunami"),
        ("火砕流と噴火の緊急速報", "volcano"),
        ("千島海溝地震臨時情報", "megaquake"),
        ("地盤液状化警報", "earthquake"),
        ("津波警報の変更に関するお知らせ", "notices"),
        ("海底地殻変動に関する情報", "notices"),
    ],
)
def test_a_type_like_none_of_ours_goes_to_the_topic_that_it_warns_of(title, topic):
    topics = ["tsunami", "volcano", "megaquake", "earthquake", "notices"]
    raw = changed(fixtures.get("unknown"), "海底地殻変動に関する情報", title)
    assert heard([raw], [{"topics": [name]} for name in topics]) == [{topics.index(topic)}]
    [card] = replay([raw], {"topics": [topic]})
    assert title in card.headline
    assert "海底が3cm動きました" in card.text
