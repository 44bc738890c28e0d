import random
import re
import subprocess
import sys

import pytest

from bot.chat.discord.markup import escape
from bot.chat.discord.payload import ROOM, edit_body, later_pages, request_body
from bot.delivery.platform import Letter
from bot.render.message import Message, Picture
from tests.fakes.discord import check_message_body

KEY = "0123456789abcdef01234567"


def letter(headline="震度5強", lines=("輪島市",), footer="出典：気象庁", **fields):
    return Letter("1", KEY, Message(headline, tuple(lines), footer, 0xFF2800), **fields)


def test_a_card_is_a_headline_over_one_embed():
    assert request_body(letter(mention=("@channel", "role:5", "user:7", "role:5"))) == {
        "content": "震度5強 @everyone <@&5> <@7>",
        "embeds": [
            {
                "color": 0xFF2800,
                "url": f"https://www.jma.go.jp/#{KEY}",
                "description": "輪島市",
                "footer": {"text": "出典：気象庁"},
            }
        ],
        "allowed_mentions": {"parse": ["everyone"], "roles": ["5"], "users": ["7"]},
        "nonce": KEY,
        "enforce_nonce": True,
    }


def test_a_malformed_mention_is_left_out():
    body = request_body(letter(mention=("user:1> @everyone", "role:S123", "<@1>")))
    assert (body["content"], body["allowed_mentions"]) == ("震度5強", {"parse": []})


@pytest.mark.parametrize(
    "text",
    [
        "🔴 津波警報・金沢市 震度5強｜石川県能登地方 M7.6 最大震度7",
        "Intensity 5- to 6+ | M7.6 (depth < 10 km) at 16:10:05 [DRILL] #2",
        "5- Wajima\n7.6 on the scale\n-0.2 m\n3~5 m, 2*3, a_b",
    ],
)
def test_ordinary_text_is_untouched(text):
    assert escape(text) == text


@pytest.mark.parametrize(
    ("text", "sent"),
    [
        ("**a** _b_ `c`", r"\*\*a\*\* \_b\_ \`c\`"),
        ("~~a~~ ||b||", r"\~\~a\~\~ \|\|b\|\|"),
        ("*a\nb*", "\\*a\nb\\*"),
        ("# a\n> b\n - c\n-# d\n1. e", "\\# a\n\\> b\n \\- c\n\\-# d\n1\\. e"),
        ("a\\", "a\\\\"),
        ("@everyone @here <@1> <#2> <t:3>", "@\u200beveryone @\u200bhere <\u200b@1> <\u200b#2> <\u200bt:3>"),
        ("[a](https://example.test) :smile:", "[a]\u200b(https:\u200b//example.test) :\u200bsmile:"),
        ("https://www.jma.go.jp.example.test/", "https:\u200b//www.jma.go.jp.example.test/"),
        ("（https://www.jma.go.jp/a_b_c.html）を", "（<https://www.jma.go.jp/a_b_c.html>）を"),
    ],
)
def test_markup_stays_text(text, sent):
    assert escape(text) == sent


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_a_full_message_of_the_worst_text_fits_whole(seed, plain):
    dice = random.Random(seed)
    alphabet = dice.sample(["*", "_", "`", "\\", "||", "~~", "<@", "](", "\n> ", "🌊", "@here"], 1 + seed % 4)

    def text(size):
        raw = "".join(dice.choices(alphabet, k=size)).encode("utf-16-le")
        return raw[: 2 * (size - 1)].decode("utf-16-le", "ignore")

    one_line = text(300).replace("\n", " ")
    mention = tuple(f"role:{10**19 + n}" for n in range(80))
    worst = letter(one_line, (text(ROOM) + "終").split("\n"), one_line, mention=mention, plain=plain)
    bodies = [request_body(worst), *later_pages(worst)]
    assert [problem for body in bodies for problem in check_message_body(body)] == []
    assert check_message_body(edit_body(worst), edit=True) == []
    sent = "".join(
        body["content"] + "".join(e["description"] for e in body.get("embeds", [])) for body in bodies
    )
    assert "終" in sent
    assert not re.search(r"@here|<@(?!&1000)|\]\(|\*\*|__|``|\|\||~~", sent)


def test_a_headline_alone_has_no_empty_embed():
    body = request_body(letter(lines=(), footer=""))
    assert "embeds" not in body
    assert check_message_body(body) == []


def test_an_edit_pings_nobody_and_fits_any_alt_text():
    body = edit_body(letter(mention=("@here",), picture=Picture(b"png", "🌊" * 2000, "d")))
    assert body["allowed_mentions"] == {"parse": []}
    assert check_message_body(body, edit=True) == []


def test_a_preview_does_not_load_the_sdk():
    code = (
        "import sys, bot.chat.discord.payload; sys.exit('discord' in sys.modules or 'aiohttp' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
