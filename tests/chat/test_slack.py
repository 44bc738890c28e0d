import math
import secrets
from dataclasses import replace
from datetime import UTC, datetime

import aiohttp
import pytest

from bot.chat.slack import api, pictures
from bot.chat.slack.payload import request_body
from bot.chat.slack.platform import SlackPlatform
from bot.delivery.platform import (
    CardGone,
    ChannelUnusable,
    Letter,
    Passing,
    PayloadRefused,
    PictureRefused,
    RateLimited,
    ThreadUnusable,
    TokenRefused,
)
from bot.render.message import Message, Picture
from tests.fakes.slack import FakeSlack

MESSAGE = Message("震度5強｜石川県能登地方", ("深さ ごく浅い",), "出典：気象庁")
MAP = Picture(b"\x89PNG map", "震度の地図", "map")


def letter(channel, **fields):
    return Letter(channel, secrets.token_hex(12), MESSAGE, **fields)


@pytest.fixture
async def slack():
    async with FakeSlack(rate_limits=False) as slack:
        yield slack
    assert slack.violations == []


@pytest.fixture
async def platform(slack, monkeypatch):
    monkeypatch.setattr(pictures, "SETTLING_SECONDS", 0.3)
    monkeypatch.setattr(pictures, "RETRY_SECONDS", 0.1)
    platform = SlackPlatform(slack.bot_token, slack.api_url.rstrip("/"))
    yield platform
    await platform.close()


@pytest.fixture
def channel(slack):
    return slack.add_channel()


async def posted(platform, channel, **fields):
    """Post a card, and return the letter that edits it."""
    first = letter(channel)
    return replace(first, card=await platform.post(first), **fields)


async def test_card_reply_announcement_and_edit(slack, platform, channel):
    first = letter(channel, mention=("@here",))
    card = await platform.post(first)
    assert slack.requests[0].args == request_body(first)
    await platform.post(letter(channel, card=card))
    await platform.post(letter(channel, card=card, announce=True, mention=("user:U1",)))
    assert await platform.edit(replace(first, card=card, message=Message("取消"))) == card

    shown, announcement = slack.messages(channel)
    assert (shown.text, shown.edits, shown.pings) == ("取消", 1, ["@here"])
    assert announcement.pings == ["user:U1"]
    assert [(m.text, m.broadcast) for m in slack.thread(channel, card["ts"])] == [
        (MESSAGE.text, False),
        (MESSAGE.text.replace("\n", "\n<@U1>\n", 1), True),
    ]
    assert await platform.find(first, datetime.now(UTC)) == card


@pytest.mark.parametrize("plain", [False, True])
async def test_channel_wide_announcement_reaches_people(slack, platform, channel, plain):
    card = await platform.post(letter(channel))
    await platform.post(letter(channel, card=card, announce=True, mention=("@channel",), plain=plain))
    announcement = slack.messages(channel)[1]
    assert announcement.pings == ["@channel"]
    assert f"/archives/{channel}/p{card['ts'].replace('.', '')}" in announcement.text


async def test_a_reply_can_serve_as_a_card(slack, platform, channel):
    card = await platform.post(letter(channel))
    reply = await platform.post(letter(channel, card=card))
    await platform.post(letter(channel, card=reply))
    assert len(slack.thread(channel, card["ts"])) == 2


async def test_plain_edit_clears_the_rich_form(slack, platform, channel):
    edit = await posted(platform, channel, picture=MAP)
    await platform.edit(edit)
    await platform.edit(replace(edit, plain=True, message=Message("a", ("b",))))
    [card] = slack.messages(channel)
    assert (card.text, card.picture) == ("a\nb", None)


@pytest.mark.parametrize("fault", ["drop", "partial"])
@pytest.mark.parametrize("form", ["card", "reply", "broadcast", "ping", "orphan"])
async def test_find_after_an_unclear_outcome(slack, platform, channel, fault, form):
    slack.page_size, slack.clock_skew = 2, -120
    card = await platform.post(letter(channel))
    for _ in range(3):
        slack.add_message(channel, {"text": "揺れた"}, user="U1", thread_ts=card["ts"])
    if form == "orphan":
        slack.delete_message(channel, card["ts"])
    lost = letter(
        channel,
        card=None if form == "card" else card,
        announce=form in ("broadcast", "ping"),
        mention=("@here",) if form == "ping" else (),
    )
    since = datetime.now(UTC)
    assert await platform.find(lost, since) is None
    slack.fail_next(fault)
    with pytest.raises(Passing):
        await platform.post(lost)
    landed = max(slack.channels[channel].messages)
    for _ in range(3):
        slack.add_message(channel, {"text": "大丈夫？"}, user="U1")
    assert (await platform.find(lost, since))["ts"] == landed
    assert len(slack.calls("chat.postMessage")) == 2


async def test_find_tells_a_failure_from_a_ban(slack, platform, channel):
    edit = await posted(platform, channel)
    slack.fail_next(503, None)
    with pytest.raises(Passing):
        await platform.find(edit, datetime.now(UTC))
    slack.scopes.remove("channels:history")
    assert await platform.find(edit, datetime.now(UTC)) is None


async def test_joins_a_public_channel_or_says_how_to_invite(slack, platform):
    public = slack.add_channel(member=False)
    await platform.post(letter(public))
    assert len(slack.messages(public)) == 1
    slack.scopes.remove("channels:join")
    for closed in slack.add_channel(member=False), slack.add_channel(member=False, private=True):
        with pytest.raises(ChannelUnusable, match="/invite"):
            await platform.post(letter(closed))


async def test_changes_in_the_workspace(slack, platform, channel):
    edit = await posted(platform, channel)
    slack.lock_thread(channel, edit.card["ts"])
    with pytest.raises(ThreadUnusable):
        await platform.post(edit)
    slack.delete_message(channel, edit.card["ts"])
    with pytest.raises(CardGone):
        await platform.edit(replace(edit, picture=MAP))
    slack.archive(channel)
    for call in platform.post, platform.edit:
        with pytest.raises(ChannelUnusable, match="unarchive"):
            await call(edit)
    slack.revoke_token()
    with pytest.raises(TokenRefused, match="bot_token") as refusal:
        await platform.post(edit)
    assert slack.bot_token not in str(refusal.value)


@pytest.mark.parametrize(
    ("fault", "error"),
    [
        *[(fault, Passing) for fault in (200, 404, 500, 503, "reset", "fatal_error", "service_unavailable")],
        *[(fault, PayloadRefused) for fault in (413, "invalid_blocks", "msg_blocks_too_long")],
        *[(fault, RateLimited) for fault in ("rate_limited", "message_limit_exceeded")],
        ("restricted_action", ChannelUnusable),
        ("messages_tab_disabled", ChannelUnusable),
        ("missing_scope", TokenRefused),
    ],
)
async def test_error_classes(slack, platform, channel, fault, error):
    slack.fail_next(fault)
    with pytest.raises(error):
        await platform.post(letter(channel))
    assert len(slack.requests) == 1


async def test_an_unknown_error_leads_to_simpler_forms_and_then_retries(slack, platform, channel):
    reply = await posted(platform, channel)
    slack.fail_next("something_new", times=3)
    for form, error in [
        (reply, PayloadRefused),
        (replace(reply, plain=True), ThreadUnusable),
        (replace(reply, plain=True, card=None), Passing),
    ]:
        with pytest.raises(error, match="something_new"):
            await platform.post(form)


async def test_refused_metadata_does_not_cost_the_message(slack, platform, channel):
    slack.fail_next("invalid_metadata_format")
    edit = await posted(platform, channel)
    slack.fail_next("metadata_too_large", "chat.update")
    await platform.edit(replace(edit, message=Message("取消")))
    [card] = slack.messages(channel)
    assert (card.text, "metadata" in card.body) == ("取消", False)


async def test_a_hang_times_out(slack, channel, monkeypatch):
    monkeypatch.setattr(api, "TIMEOUT", 0.1)
    platform = SlackPlatform(slack.bot_token, slack.api_url)
    slack.fail_next("hang")
    with pytest.raises(Passing, match="did not answer"):
        await platform.post(letter(channel))
    await platform.close()


async def test_trace_can_abort_and_loopback_skips_the_proxy(slack, channel, monkeypatch):
    class Lapsed(Exception):
        pass

    async def abort(*_):
        raise Lapsed

    monkeypatch.setenv("HTTPS_PROXY", slack.url)
    trace = aiohttp.TraceConfig()
    trace.on_request_start.append(abort)
    platform = SlackPlatform(slack.bot_token, slack.api_url, trace=trace)
    assert platform.client.proxy is None
    with pytest.raises(Lapsed):
        await platform.post(letter(channel))
    with pytest.raises(Lapsed):
        await platform.edit(letter(channel, card={"channel": channel, "ts": "1.0"}, picture=MAP))
    await platform.close()
    with pytest.raises(Passing, match="closed"):
        await platform.post(letter(channel))
    assert slack.requests == []


async def test_429_holds_the_right_window(slack, platform, channel):
    edit, pace = await posted(platform, channel), platform.pace
    slack.fail_next(429, None, times=3, retry_after=600)
    with pytest.raises(RateLimited) as limited:
        await platform.post(letter(channel))
    assert limited.value.seconds == 600
    assert pace.channel(channel).delay() > 300
    assert pace.posts.delay() == pace.edits.delay() == 0
    with pytest.raises(RateLimited):
        await platform.post(letter(slack.add_channel()))
    assert pace.posts.delay() > 300
    with pytest.raises(RateLimited):
        await platform.edit(edit)
    assert pace.edits.delay() > 300


async def test_pace_stays_under_the_channel_limit(slack, platform, channel, slow_transit):
    slack.rate_limits = True
    for _ in range(6):
        async with platform.pace.channel(channel).request():
            await platform.post(letter(channel))
    assert (len(slack.messages(channel)), slack.rate_limited) == (6, 0)


@pytest.mark.parametrize("answer", ["unknown_method", 404])
async def test_a_minimal_server_is_enough(slack, platform, channel, answer):
    for method in slack.methods.keys() - {"auth.test", "chat.postMessage", "chat.update"}:
        slack.fail_next(answer, method, times=math.inf)
    edit = await posted(platform, channel)
    await platform.post(letter(channel, card=edit.card))
    await platform.edit(edit)
    assert await platform.find(edit, datetime.now(UTC)) is None
    with pytest.raises(PictureRefused):
        await platform.edit(replace(edit, picture=MAP))
    assert all(finding.ok for finding in await platform.check([channel]))


async def test_random_faults_lose_and_repeat_nothing(slack, platform, channel):
    slack.fail_randomly(seed=7, rate=0.4, retry_after=0.01)
    letters, since = [letter(channel) for _ in range(15)], datetime.now(UTC)
    for each in letters:
        receipt = None
        while receipt is None:
            try:
                receipt = await platform.find(each, since) or await platform.post(each)
            except (Passing, RateLimited):
                continue
    keys = [message.body["metadata"]["event_payload"]["key"] for message in slack.messages(channel)]
    assert keys == [each.key for each in letters]
    assert {"drop", "partial"} & {call.fault for call in slack.calls("chat.postMessage")}


async def test_check(slack, platform, channel):
    archived, outside = slack.add_channel(), slack.add_channel(member=False)
    slack.archive(archived)
    findings = await platform.check([channel, outside, archived, "C404"])
    assert [finding.ok for finding in findings] == [True, True, True, False, False]

    slack.scopes -= {"files:write", "channels:join", "groups:history"}
    findings = await platform.check([outside, slack.add_channel(private=True)])
    for finding, advice in zip(findings[1:], ["files:write", "/invite", "groups:history"], strict=True):
        assert not finding.ok
        assert advice in finding.text

    slack.revoke_token()
    [finding] = await platform.check([channel])
    assert not finding.ok
    assert {request.method for request in slack.requests} == {"auth.test", "conversations.info"}


async def test_a_bare_edit_is_cut_if_slack_counts_bytes(slack, platform):
    slack.counts_bytes = True
    channel = slack.add_channel()
    card = await platform.post(letter(channel, plain=True))
    long = replace(MESSAGE, headline="津波警報", lines=tuple(f"沿岸{n} " + "波" * 40 for n in range(60)))
    await platform.edit(replace(letter(channel, card=card, plain=True), message=long))
    headline, *kept, note, footer = slack.messages(channel)[0].text.splitlines()
    assert (headline, footer) == ("津波警報", MESSAGE.footer)
    assert kept == list(long.lines[:30])
    assert note == "…ほか30行を省略"
