import json
import random
import subprocess
import sys

import pytest

from bot.chat.slack.payload import ROOM, request_body, update_body
from bot.delivery.platform import Letter
from bot.render.message import Message, Picture
from bot.render.text import units
from tests.fakes.slack import check_message_body
from tests.fakes.slack.display import nodes, shown_text
from tests.fakes.slack.workspace import pings_in

CARD = {"channel": "C1", "ts": "1704093000.000100"}
MARKUP = "<!channel> <@U1> <!subteam^S1> @here *bold* _it_ ~gone~ `code` :smile: <https://example.com|x> &lt;"


def letter(message, **fields):
    return Letter("C1", "a" * 24, message, **fields)


def test_layout():
    message = Message("震度5強 16:10:09", ("一", "二"), "出典：気象庁", 0x00AAFF)
    body = request_body(letter(message, mention=("@here", "user:U1", "role:S1")))
    assert body["text"] == "震度5強 16:10:09 <!here> <@U1> <!subteam^S1>\n一\n二\n出典：気象庁"
    assert [block["type"] for block in body["blocks"]] == ["header", "section", "section"]
    [attachment] = body["attachments"]
    assert attachment["color"] == "#00AAFF"
    assert shown_text(attachment) == "出典：気象庁"
    assert body["unfurl_links"] is body["unfurl_media"] is False


def test_everyone_works_outside_general():
    assert request_body(letter(Message("x"), mention=("@everyone", "@channel")))["text"] == "x <!channel>"


@pytest.mark.parametrize("plain", [False, True])
def test_text_stays_text(plain):
    hostile = letter(Message(MARKUP, (MARKUP,), MARKUP), plain=plain, picture=Picture(b"", MARKUP, "d"))
    for body in request_body(hostile), update_body(hostile, CARD, None if plain else "F1"):
        assert pings_in(body) == []
        assert "<" not in json.dumps(body)
        assert not any(mark in body["text"] for mark in ["@here", "*", "_", "~", "`", ":smile:"])
        assert not any(node.get("type") == "mrkdwn" or node.get("emoji") for node in nodes(body))
        assert plain or shown_text(body) == hostile.message.text


def test_long_headline_is_whole_and_prominent():
    headline = "🔴" * 100 + "あ" * 100
    blocks = request_body(letter(Message(headline)))["blocks"]
    assert {block["type"] for block in blocks} == {"header"}
    assert "".join(block["text"]["text"] for block in blocks) == headline


@pytest.mark.parametrize("alphabet", ["&", "<", '"', "🌊", "震", "&\n", '&"震🌊 \n*', "&" + '"' * 300 + "\n"])
@pytest.mark.parametrize("plain", [False, True])
def test_a_full_message_fits_and_loses_nothing(alphabet, plain):
    chance = random.Random(1)

    def fill(size, letters):
        text = "".join(chance.choices(letters, k=size))
        return text.encode("utf-16-le")[: size * 2].decode("utf-16-le", "ignore")

    for _ in range(10):
        line = alphabet.replace("\n", "")
        message = Message(fill(300, line), tuple(fill(ROOM, alphabet).split("\n")), fill(300, line))
        full = letter(message, plain=plain, mention=("@here",), card=CARD, announce=True)
        assert check_message_body(request_body(full)) == []
        edit = update_body(full, CARD)
        assert check_message_body(edit, update=True) == []
        assert plain or len(edit["text"].encode()) <= 4000
        assert units("".join(shown_text(edit).split())) == units("".join(message.text.split()))


def test_blank_parts_make_no_empty_blocks():
    assert check_message_body(request_body(letter(Message("x", ("", " "))))) == []


def test_import_leaves_the_sdk_out():
    code = (
        "import sys, bot.chat.slack.payload; sys.exit('slack_sdk' in sys.modules or 'aiohttp' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
