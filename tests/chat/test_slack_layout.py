"""What to do reaches the push, the channel's view and a broadcast copy, with no click."""

from dataclasses import replace

import pytest

from bot.chat.slack.platform import SlackPlatform
from bot.delivery.platform import Letter
from bot.render.message import Message
from tests.fakes.slack import FakeSlack

ORDER = "ただちに高台や避難ビルなど安全な場所へ避難してください。"
COASTS = tuple(f"🌊 沿岸{number} 大津波警報　予想の高さ 5m" for number in range(12))
WARNING = Message("🟣 大津波警報 石川県能登", (*COASTS[:6], ORDER, *COASTS[6:]), "出典：気象庁", 0xC800FF)


@pytest.fixture
async def slack():
    async with FakeSlack(rate_limits=False) as slack:
        yield slack
    assert slack.violations == []


@pytest.fixture
async def platform(slack):
    platform = SlackPlatform(slack.bot_token, slack.api_url)
    yield platform
    await platform.close()


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("form", ["card", "broadcast", "ping", "edit"])
async def test_the_order_to_evacuate_needs_no_click(slack, platform, form, plain):
    channel = slack.add_channel()
    card = await platform.post(Letter(channel, "a" * 24, Message("震度速報")))
    letter = Letter(channel, "b" * 24, WARNING, card=None if form == "card" else card, plain=plain)
    if form == "edit":
        await platform.edit(letter)
    else:
        await platform.post(replace(letter, announce=True, mention=("@here",) if form == "ping" else ()))
    message = slack.messages(channel)[-1]
    assert message.push_text.startswith(WARNING.headline)
    for line in WARNING.headline, *WARNING.lines:
        assert line in message.push_text
        assert line in message.unfolded
    assert WARNING.footer in message.push_text
    assert WARNING.footer in message.text


@pytest.mark.parametrize("rest", [("波" * 40,) * 80, ("波" * 3300,), ("&" * 40,) * 80, ("🌊" * 1600,)])
async def test_a_long_edit_takes_one_request_and_keeps_every_line(slack, platform, rest):
    channel = slack.add_channel()
    long = replace(WARNING, lines=(ORDER + rest[0], *rest[1:]))
    card = await platform.post(Letter(channel, "a" * 24, long))
    await platform.edit(Letter(channel, "a" * 24, long, card=card))
    [message] = slack.messages(channel)
    assert len(slack.calls("chat.update")) == 1
    assert message.push_text.startswith(f"{long.headline}\n{ORDER}")
    assert len("".join(message.text.split())) == len("".join(long.text.split()))


async def test_an_emoji_is_drawn_and_a_name_between_colons_is_not(slack, platform):
    channel = slack.add_channel()
    await platform.post(Letter(channel, "a" * 24, Message("⚠️ 警報 16:10:09", ("🌊 :smile:wave: :100:",))))
    assert slack.messages(channel)[0].text == "⚠️ 警報 16:10:09\n🌊 ：smile：wave: ：100:"


@pytest.mark.parametrize("plain", [False, True])
async def test_a_language_with_no_words_here_is_sent_all_the_same(slack, platform, plain):
    channel = slack.add_channel()
    long = replace(WARNING, lines=("波" * 40,) * 80, language="xx")
    card = await platform.post(Letter(channel, "a" * 24, long))
    letter = Letter(channel, "b" * 24, long, ("@here",), card, announce=True, plain=plain)
    await platform.post(letter)
    await platform.edit(letter)
    assert [message.edits for message in slack.messages(channel)] == [1, 0]
