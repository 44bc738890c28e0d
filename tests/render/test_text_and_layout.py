"""Unwrapping, cutting, and the marks that code adds."""

import random
from datetime import timedelta

import pytest

from bot.render import Marks
from bot.render.layout import fit, read_lines, some
from bot.render.text import clip, prose, units
from tests.fixtures import detail, flash, warning
from tests.render.reading import RENDERER, audience, card, event_of

FULL = "あ" * 34


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{FULL}\nいう。\n　えお。", f"{FULL}いう。\nえお。"),
        (f"{FULL}\n。次", f"{FULL}。次"),
        (f"{FULL}\n　新しい段落", f"{FULL}\n新しい段落"),
        (f"{FULL}\n２．見出し", f"{FULL}\n2．見出し"),
        (f"※{FULL}\n　　続き", f"※{FULL}続き"),
        (f"{FULL[1:]}１\n２回", f"{FULL[1:]}12回"),
        ("短い行\n次の行", "短い行\n次の行"),
        ("Ｍ７．１、１，４３７回、３１０ｍ／ｓ、１２：３０", "M7.1、1,437回、310m/s、12:30"),
        ("令和　６年　１月　１日", "令和6年1月1日"),
        ("①　１０ｍ²（㈱）", "①　10m²（㈱）"),
        ("前\u202e\u200b\x07後", "前後"),
    ],
)
def test_prose_is_unwrapped_and_narrowed_without_changing_its_meaning(text, expected):
    assert prose(text) == expected


def test_clipping_never_splits_a_character():
    assert clip("🌊" * 5, 6) == "🌊🌊…"


def laid_out(text, room):
    return fit(read_lines(text, "ja"), room, "ja", one_page=False)


def test_the_last_list_gives_way_first_and_is_counted():
    names = [f"町{number}" for number in range(10)]
    text = f"A {some(names)}\nB {some(names, 8)}\n必須"
    whole = "A " + "、".join(names)
    assert laid_out(text, 100) == [(whole, "B " + "、".join(names[:8]) + " …ほか2か所", "必須")]
    assert laid_out(text, 50) == [(whole, "B 町0、町1 …ほか8か所", "必須")]
    assert laid_out(text, 20) == [("必須", "…ほか20件は省略")]


def test_essential_text_always_fits_and_is_never_lost():
    chance = random.Random(3)
    for _ in range(200):
        lines = ["".join(chance.choices("あa🌊。、", k=chance.randint(1, 60))) for _ in range(6)]
        room = chance.randint(2, 200)
        pages = laid_out("\n".join(lines), room)
        assert all(0 < units("\n".join(page)) <= room for page in pages)
        assert "".join(line for page in pages for line in page) == "".join(lines)


@pytest.mark.parametrize("status", ["drill", "test"])
@pytest.mark.parametrize(("language", "first"), [("ja", "訓練"), ("en", "DRILL")])
def test_a_drill_says_so_first_on_every_page_and_in_the_threads_name(status, language, first):
    event = event_of(detail(status=status, remark="長い文です。" * 50))
    rendered = RENDERER.card(event, audience("", language, room=200), (), Marks(timedelta(hours=1), True))
    assert len(rendered.pages) > 1
    assert all(
        text.startswith(first) for text in [rendered.thread_name, *(p.headline for p in rendered.pages)]
    )


def test_late_and_replayed_messages_are_marked():
    marks = Marks(late=timedelta(minutes=85), replay=True)
    message = RENDERER.card(event_of(flash()), audience(), (), marks).pages[0]
    assert message.headline.startswith("【再生】【遅延】")
    assert "1時間25分遅れ" in message.text


def test_the_credit_has_the_time_in_jst_and_names_a_relay():
    assert card(detail()).footer == "出典：気象庁（yurebot が加工）・5月17日 12:25 発表"
    assert "P2PQuake" in card(warning(relay="P2PQuake")).footer
