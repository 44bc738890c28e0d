import asyncio

import aiohttp
import pytest

from bot.chat.discord.platform import DiscordPlatform
from bot.delivery.platform import Passing, RateLimited, ThreadUnusable, TokenRefused
from tests.fakes.discord import ChannelType, FakeDiscord, rates
from tests.fakes.discord.fixtures import fake_fixture, letter, now, platform_fixture, platform_for  # noqa: F401


async def test_login_is_lazy_shared_and_can_be_tried_again(fake):
    channel = fake.add_channel()
    async with platform_for(fake) as platform:
        assert fake.requests == []
        fake.revoke_token()
        errors = await asyncio.gather(
            *(platform.post(letter(channel)) for _ in range(9)), return_exceptions=True
        )
        assert [type(error) for error in errors] == [TokenRefused] * 9
        assert len(fake.requests) == 1
        (finding,) = await platform.check([channel])
        assert not finding.ok
        assert fake.token not in finding.text

        fake.restore_token()
        for status in (502, 404):
            fake.fail_next(status, path="applications")
            with pytest.raises(Passing):
                await platform.login()
        await platform.post(letter(channel))
        fake.revoke_token()
        with pytest.raises(TokenRefused):
            await platform.post(letter(channel))
    assert len(fake.messages(channel)) == 1


async def test_a_token_that_cannot_be_a_header_is_refused_unsent(fake):
    platform = DiscordPlatform("se\ncret", fake.api_url)
    with pytest.raises(TokenRefused):
        await platform.login()
    await platform.close()
    assert fake.requests == []


async def test_each_platform_keeps_its_own_address(fake, platform):
    async with FakeDiscord() as other, platform_for(other) as second, platform_for(other):
        here, there = fake.add_channel(), other.add_channel()
        await second.post(letter(there))
        await platform.post(letter(here))
        assert (len(fake.messages(here)), len(other.messages(there))) == (1, 1)


@pytest.mark.parametrize("type", [ChannelType.TEXT, ChannelType.FORUM])
@pytest.mark.parametrize("fault", [502, "drop", "hang"])
async def test_an_unclear_outcome_is_one_try_and_can_be_found(fake, platform, fault, type):
    channel = fake.add_channel(type)
    await platform.post(letter(channel))
    since, sent, patience = now(), letter(channel), platform.rest.timeout
    fake.requests.clear()
    fake.fail_next(fault, accepted=True)
    platform.rest.timeout = 2 if fault == "hang" else patience
    with pytest.raises(Passing):
        await platform.post(sent)
    platform.rest.timeout = patience
    await fake.until(lambda: len(fake.messages(channel)) == 2)
    assert len(fake.requests) == 1
    assert (await platform.find(sent, since))["message"] == fake.messages(channel)[1].id


@pytest.mark.parametrize(("fault", "everywhere"), [(429, False), ("global", True), ("cloudflare", True)])
async def test_a_429_holds_the_right_window(fake, platform, fault, everywhere):
    channel = fake.add_channel()
    fake.fail_next(fault, retry_after=600)
    with pytest.raises(RateLimited) as raised:
        await platform.post(letter(channel))
    assert raised.value.seconds == 600
    assert (platform.pace.edits.delay() > 0) == everywhere
    assert (platform.pace.channel(channel).delay() > 0) != everywhere
    assert fake.messages(channel) == []


async def test_a_long_limit_on_threads_does_not_hold_the_channel(fake, platform):
    channel = fake.add_channel()
    card = await platform.post(letter(channel))
    fake.fail_next(429, retry_after=240, path="/threads")
    with pytest.raises(ThreadUnusable, match="240 s"):
        await platform.post(letter(channel, card=card))
    assert platform.pace.channel(channel).delay() == 0


async def test_a_request_cancelled_during_a_global_429_does_not_shut_out_posts(fake, platform):
    channel = fake.add_channel()
    fake.fail_next("global", retry_after=0.3)
    look_up = asyncio.create_task(platform.client.fetch_channel(int(channel)))
    await fake.until(lambda: platform.pace.posts.delay() or look_up.done())
    look_up.cancel()
    await platform.post(letter(channel))
    assert len(fake.messages(channel)) == 1


async def test_the_last_post_of_a_bucket_is_answered_before_the_bucket_refills(fake, platform, monkeypatch):
    monkeypatch.setitem(rates.BUCKETS, "POST /channels/{channel}/messages", (5, 29.0))
    fake.rate_limits = True
    channel = fake.add_channel()
    platform.rest.timeout = 20
    for _ in range(5):
        await platform.post(letter(channel))
    assert (len(fake.messages(channel)), fake.rate_limited) == (5, 0)


async def test_a_fan_out_from_cold_earns_no_429(monkeypatch):
    # Shorter than `slow_transit`: the slots of the calls that wait for the login must run out.
    monkeypatch.setattr("bot.delivery.pace._LONGEST_TRANSIT", 3)
    async with FakeDiscord(latency=0.05, validate_schema=False) as fake, platform_for(fake) as platform:

        async def deliver(channel):
            async with platform.pace.posts.request():
                await platform.post(letter(channel))

        channels = [fake.add_channel() for _ in range(60)]
        await asyncio.gather(*map(deliver, channels))
        assert [len(fake.messages(channel)) for channel in channels] == [1] * 60
        assert (fake.rate_limited, len(fake.requests)) == (0, 62)


async def test_a_trace_can_abort_a_request(fake):
    class LeaseLapsed(Exception):
        pass

    lapsed = True

    async def guard(*_):
        if lapsed:
            raise LeaseLapsed

    trace = aiohttp.TraceConfig()
    trace.on_request_start.append(guard)
    trace.freeze()
    channel = fake.add_channel()
    async with platform_for(fake, trace=trace) as platform:
        for _ in range(2):  # before the login, and after it
            lapsed = True
            with pytest.raises(LeaseLapsed):
                await platform.post(letter(channel))
            lapsed = False
            await platform.post(letter(channel))
    assert len(fake.messages(channel)) == 2


@pytest.mark.parametrize("type", [ChannelType.TEXT, ChannelType.FORUM])
async def test_through_random_faults_everything_arrives_once_even_with_no_nonce(fake, platform, type):
    fake.nonce_window = 0
    fake.fail_randomly(0.3, seed=5)
    since, channel = now(), fake.add_channel(type)

    async def deliver(sent):
        unclear = False
        for _ in range(50):
            try:
                return (unclear and await platform.find(sent, since)) or await platform.post(sent)
            except Passing:
                unclear = True
            except RateLimited:
                continue
        raise AssertionError("never delivered")

    for event in "ABC":
        card = await deliver(letter(channel, event))
        for reply in "123":
            await deliver(letter(channel, reply, card=card))
    cards = fake.messages(channel)
    assert [card.content for card in cards] == list("ABC")
    assert [[reply.content for reply in fake.thread(card.id)] for card in cards] == [list("123")] * 3
    assert any(request.status is None for request in fake.requests)
