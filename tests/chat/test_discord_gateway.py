"""The client on the fake's gateway, and the fake's own strictness."""

import asyncio
import threading
from contextlib import asynccontextmanager

import aiohttp
import discord
import pytest
from discord import app_commands

from bot.delivery.platform import TokenRefused
from tests.fakes.discord import ChannelType, FakeDiscord, Permission, check_message_body
from tests.fakes.discord.fixtures import fake_fixture, letter, platform_fixture, platform_for  # noqa: F401


@asynccontextmanager
async def connected(fake, platform):
    async def at_once(*_, **__):
        """The SDK's hook for spacing identifies, which otherwise waits five seconds."""

    platform.client.before_identify_hook = at_once
    await platform.login()
    task = asyncio.create_task(platform.client.connect())
    try:
        await fake.until(
            lambda: sum(not guild.unavailable for guild in platform.client.guilds) == len(fake.roles)
        )
        yield task
    finally:
        await platform.close()
        await asyncio.gather(task, return_exceptions=True)


async def sync_commands(client):
    tree, group = app_commands.CommandTree(client), app_commands.Group(name="yure", description="Alerts")

    @group.command(description="Follow an area")
    async def subscribe(interaction: discord.Interaction, area: str, role: discord.Role | None = None):
        await interaction.response.defer(ephemeral=True)
        facts = [area, role and role.id, interaction.permissions.manage_channels, interaction.locale]
        await interaction.followup.send(" ".join(map(str, facts)))

    @subscribe.autocomplete("area")
    async def areas(_, typed: str):
        return [app_commands.Choice(name=f"市{n}", value=str(n)) for n in range(int(typed))]

    @group.command(description="Say hello")
    async def hello(interaction: discord.Interaction):
        await interaction.response.send_message("hello @everyone")

    tree.add_command(group)
    await tree.sync()
    return tree


async def test_shards_connect_and_their_cache_spares_a_forum_its_first_error(fake, platform):
    fake.shards = 2
    forum = fake.add_channel(ChannelType.FORUM, guild=fake.add_guild())
    fake.add_channel(ChannelType.THREAD), fake.add_channel(ChannelType.VOICE)
    async with connected(fake, platform):
        assert sorted(fake.gateway.identifies) == [[0, 2], [1, 2]]
        fake.requests.clear()
        await platform.post(letter(forum))
        assert [request.path for request in fake.requests] == [f"/channels/{forum}/threads"]


async def test_a_gateway_on_another_host_is_dialled_only_when_configured(fake, platform):
    fake.gateway_url = fake.gateway_url.replace("127.0.0.1", "localhost")
    with pytest.raises(discord.ClientException, match="gateway_url"):
        await platform.client.connect()
    assert fake.gateway.identifies == []
    fake.minimal = True
    async with platform_for(fake, gateway_url=fake.gateway_url) as told, connected(fake, told):
        assert fake.gateway.identifies == [[0, 1]]


async def test_commands_are_answered_before_and_after_a_drop(fake, platform):
    channel, dm, role = fake.add_channel(), fake.add_channel(ChannelType.DM), fake.add_role()
    async with connected(fake, platform):
        tree = await sync_commands(platform.client)
        assert [command.name for command in await tree.fetch_commands()] == ["yure"]
        answer = await fake.command("yure subscribe", channel, {"area": "石川県", "role": role}, locale="ja")
        assert (answer.text, answer.ephemeral) == (f"石川県 {role} True ja", True)

        await fake.gateway.drop()
        answer = await fake.command(
            "yure subscribe", channel, {"area": "x"}, permissions=Permission.VIEW_CHANNEL
        )
        assert answer.text == "x None False en-US"
        await fake.gateway.ask_to_reconnect()
        await fake.until(lambda: fake.gateway.resumes == 2)
        fake.gateway.forget_sessions()
        await fake.gateway.drop()
        choices = await fake.autocomplete("yure subscribe", channel, {"area": "25"}, focused="area")
        assert (len(choices), len(fake.gateway.identifies)) == (25, 2)
        assert (await fake.command("yure hello", dm)).pings == []
        assert len(fake.messages(dm)) == 1


@pytest.mark.parametrize("code", [4004, 4011, 4014])
async def test_a_post_in_flight_outlives_a_fatal_close_and_the_gateway_can_reopen(fake, platform, code):
    fake.shards = 2
    fake.add_guild()
    channel = fake.add_channel()
    async with connected(fake, platform) as connection:
        fake.requests.clear()
        fake.fail_next("late", accepted=True)
        posting = asyncio.create_task(platform.post(letter(channel)))
        await fake.until(lambda: fake.messages(channel))
        await fake.gateway.drop(code)
        with pytest.raises(discord.ClientException):
            await connection
        fake.release()
        assert (await posting)["message"] == fake.messages(channel)[0].id
        await platform.post(letter(channel))
        assert [request.method for request in fake.requests] == ["POST", "POST"]

        again = asyncio.create_task(platform.client.connect())
        await fake.until(lambda: len(fake.gateway.identifies) == 4)
        await fake.gateway.ask_to_reconnect()
        await fake.until(lambda: fake.gateway.resumes == 2)
        await platform.close()
        await again


async def test_a_stop_between_hello_and_identify_leaves_no_socket_or_heartbeat(fake, platform):
    greeted = asyncio.Event()

    async def wait_for_a_turn(*_, **__):
        greeted.set()
        await asyncio.Future()

    platform.client.before_identify_hook = wait_for_a_turn
    await platform.login()
    before = set(threading.enumerate())
    connection = asyncio.create_task(platform.client.connect())
    await asyncio.wait_for(greeted.wait(), 30)
    (heartbeat,) = (thread for thread in set(threading.enumerate()) - before if "keep-alive" in thread.name)
    connection.cancel()
    await asyncio.gather(connection, return_exceptions=True)
    await platform.client.close()
    await asyncio.to_thread(heartbeat.join, 5)
    assert (heartbeat.is_alive(), heartbeat.ws.open) == (False, False)


async def test_a_token_revoked_since_the_login_is_named_and_opens_no_socket(fake, platform):
    fake.revoke_token()
    with pytest.raises(TokenRefused):
        await platform.client.connect()
    assert fake.gateway.identifies == []


async def test_the_fake_refuses_too_many_choices_and_a_late_answer(fake, platform):
    channel = fake.add_channel()
    async with connected(fake, platform):
        await sync_commands(platform.client)
        await fake.interactions.send("yure subscribe", channel, {"area": "26"}, focused="area")
        await fake.until(lambda: fake.violations)
        assert "26 choices" in fake.violations.pop()
        fake.interaction_deadline = 0
        await fake.interactions.send("yure hello", channel)
        await fake.until(lambda: fake.violations)
        assert "not answered in time" in fake.violations.pop()


@pytest.mark.parametrize(
    "body",
    [
        {},
        {"content": "🌊" * 1001},
        {"content": "a", "nonce": "n" * 26},
        {"embeds": [{"description": "a" * 4097}]},
        {"embeds": [{"description": "a" * 4000}, {"description": "a" * 2001}]},
        {"embeds": [{"color": 1}]},
        {"content": "a", "allowed_mentions": {"parse": ["users"], "users": ["1"]}},
    ],
)
def test_the_fake_knows_the_limits_without_the_schema(body):
    assert len(check_message_body(body, schema=False)) == 1


async def test_the_fake_limits_each_channel_and_the_whole_bot():
    async with FakeDiscord(validate_schema=False) as fake, aiohttp.ClientSession() as http:

        async def scope(channel):
            url, headers = (
                f"{fake.api_url}/channels/{channel}/messages",
                {"Authorization": f"Bot {fake.token}"},
            )
            async with http.post(url, json={"content": "a"}, headers=headers) as response:
                return response.headers.get("X-RateLimit-Scope")

        channel = fake.add_channel()
        assert [await scope(channel) for _ in range(6)] == [None] * 5 + ["user"]
        scopes = await asyncio.gather(*(scope(fake.add_channel()) for _ in range(200)))
        assert fake.rate_limited == 1 + scopes.count("global") > 1
