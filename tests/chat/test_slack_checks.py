"""`yurebot check` names what would fail later on Slack."""

import asyncio

import pytest

from bot.chat.slack.platform import SlackPlatform
from bot.delivery.platform import Letter, TokenRefused
from bot.render.message import Message
from tests.commands.rig import slack_settings
from tests.process import yurebot


async def check(stage, *channels, **settings):
    """The exit code, and the lines about Slack that are not a plain ok."""
    listed = [{"to": f"slack:{channel}", "subscriptions": [{}]} for channel in channels]
    config = stage.bot(slack=slack_settings(stage, **settings), discord="off", channels=listed).config_file
    result = await asyncio.to_thread(yurebot, "check", "--config", config)
    output = result.stdout + result.stderr
    assert not any(token in output for token in (stage.slack.bot_token, stage.slack.app_token))
    lines = [line for line in output.splitlines() if "slack" in line.lower() and not line.startswith("ok")]
    return result.returncode, lines


async def test_an_app_from_the_manifest_passes_and_its_app_token_is_tried(stage):
    assert await check(stage, stage.slack.add_channel(), stage.slack.add_group_dm()) == (0, [])
    assert (len(stage.slack.calls("apps.connections.open")), stage.slack.socket.opened) == (1, 0)


async def test_an_app_with_the_earlier_scopes_passes_and_is_told_what_to_add(stage):
    stage.slack.scopes -= {"files:read", "mpim:read", "mpim:history"}
    code, lines = await check(stage, stage.slack.add_channel())
    assert code == 0
    assert all(line.startswith("warning") for line in lines)
    assert all(scope in "".join(lines) for scope in ("files:read", "mpim:read", "mpim:history"))


@pytest.mark.parametrize("error", ["invalid_auth", "missing_scope"])
async def test_a_bad_app_token_is_a_fault(stage, error):
    stage.slack.app_token_scopes.clear()
    settings = {"app_token": "xapp-mistyped"} if error == "invalid_auth" else {}
    code, [line] = await check(stage, **settings)
    assert code == 1
    assert all(word in line for word in ("FAULT", error, "slack.app_token", "connections:write"))


@pytest.fixture
async def rotating(stage):
    stage.slack.bot_token = "xoxe.xoxb-1-fake-rotating-token"
    platform = SlackPlatform(stage.slack.bot_token, stage.slack.api_url)
    yield platform
    await platform.close()


async def test_a_rotating_token_is_named_while_it_works_and_after(stage, rotating, caplog):
    assert "rotat" in caplog.get_records("setup")[-1].getMessage()
    token, fault = await rotating.check([])
    assert (token.ok, fault.ok) == (True, False)
    assert "rotating token" in fault.text
    assert "not supported" in fault.text
    stage.slack.hours_passed = 12
    assert "rotat" in (await rotating.check([]))[0].text
    with pytest.raises(TokenRefused, match="rotat"):
        await rotating.post(Letter(stage.slack.add_channel(), "a" * 24, Message("津波警報")))


@pytest.mark.parametrize(("key", "start"), [("bot_token", "xoxe-1-"), ("app_token", "xoxe.xapp-1-")])
async def test_a_rotating_token_that_cannot_work_at_all_is_named_too(stage, key, start):
    code, lines = await check(stage, **{key: start + "fake"})
    assert code == 1
    assert "rotating token" in "".join(lines)


@pytest.mark.parametrize("scope", ["mpim:read", "mpim:history"])
async def test_a_group_dm_needs_scopes_of_its_own(stage, scope):
    slack = stage.slack
    slack.scopes.remove(scope)
    platform = SlackPlatform(slack.bot_token, slack.api_url)
    *_, finding = await platform.check([slack.add_group_dm()])
    await platform.close()
    assert scope in finding.text
    assert finding.caution or not finding.ok
