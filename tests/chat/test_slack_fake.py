"""The fake is only worth trusting if it refuses what Slack refuses."""

import pytest
from slack_sdk.errors import SlackApiError
from slack_sdk.socket_mode.aiohttp import SocketModeClient
from slack_sdk.socket_mode.response import SocketModeResponse
from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.webhook.async_client import AsyncWebhookClient

from tests.fakes.slack import FakeSlack, check_message_body, check_view


def plain(text):
    return {"type": "plain_text", "text": text}


MENU = {"type": "multi_external_select", "action_id": "areas", "min_query_length": 1}
FORM = {
    "type": "modal",
    "title": plain("Subscribe"),
    "submit": plain("Save"),
    "blocks": [{"type": "input", "block_id": "where", "label": plain("Areas"), "element": MENU}],
}


@pytest.fixture
async def slack(monkeypatch):
    for name in "HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy":
        monkeypatch.delenv(name, raising=False)
    async with FakeSlack() as slack:
        yield slack


@pytest.fixture
def client(slack):
    return AsyncWebClient(slack.bot_token, base_url=slack.api_url, retry_handlers=[])


@pytest.fixture
async def app(slack, client):
    async def listen(socket, request):
        payload, answer = request.payload, None
        if payload.get("text") == "ignore":
            return
        if payload.get("type") == "block_suggestion":
            answer = {"options": [{"text": plain(payload["value"]), "value": "pref:13"}]}
        elif payload.get("text") == "help":
            answer = {"text": "Help"}
        await socket.send_socket_mode_response(SocketModeResponse(request.envelope_id, answer))
        if payload.get("text") == "form":
            view = FORM | {"private_metadata": payload["response_url"]}
            await client.views_open(trigger_id=payload["trigger_id"], view=view)
        elif payload.get("type") == "view_submission":
            [option] = payload["view"]["state"]["values"]["where"]["areas"]["selected_options"]
            await AsyncWebhookClient(payload["view"]["private_metadata"]).send(text=option["value"])

    socket = SocketModeClient(slack.app_token, web_client=client, ping_interval=0.2)
    socket.socket_mode_request_listeners.append(listen)
    await socket.connect()
    yield {"channel": slack.add_channel(), "user": slack.add_user()}
    await socket.close()


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ({}, "no_text"),
        ({"text": "x" * 4001}, "msg_too_long"),
        ({"blocks": [{"type": "header", "text": plain("🌊" * 76)}]}, "invalid_blocks"),
        ({"blocks": [{"type": "divider"}] * 51}, "invalid_blocks"),
        ({"blocks": [{"type": "section", "text": plain("x" * 3000)}] * 5}, "msg_blocks_too_long"),
        ({"attachments": [{"blocks": [{"type": "section", "text": plain("")}]}]}, "invalid_attachments"),
        ({"text": "x", "metadata": {"event_type": "x"}}, "invalid_metadata_format"),
        ({"text": "x", "reply_broadcast": True}, "no_dual_broadcast_content_update"),
    ],
)
def test_message_limits(body, code):
    [fault] = check_message_body(body, update=True)
    assert fault.startswith(code)


def test_view_limits():
    assert check_view(FORM) == []
    assert len(check_view(FORM | {"title": plain("x" * 25), "private_metadata": "x" * 3001})) == 2


async def test_update_removes_blocks_and_keeps_attachments(slack, client):
    channel, blocks = slack.add_channel(), [{"type": "section", "text": plain("block")}]
    post = await client.chat_postMessage(
        channel=channel, text="a", blocks=blocks, attachments=[{"blocks": blocks}]
    )
    await client.chat_update(channel=channel, ts=post["ts"], text="b")
    assert slack.messages(channel)[0].text == "b\nblock"


async def test_a_burst_is_rate_limited(slack, client):
    channel = slack.add_channel()
    with pytest.raises(SlackApiError, match="ratelimited"):
        for _ in range(20):
            await client.chat_postMessage(channel=channel, text="a")
    assert slack.rate_limited == 1


async def test_command_menu_and_form(slack, client, app):
    command = await slack.socket.command("help", **app)
    await client.chat_postEphemeral(text="More", **app)
    assert [await command.answer(), await command.answer(1)] == ["Help", "More"]
    command = await slack.socket.command("form", **app)
    view = await command.view()
    [option] = await slack.socket.suggest(view, "areas", "東京")
    submission = await slack.socket.submit(view, {"areas": [option["value"]]})
    assert await submission.answer() == "pref:13"
    assert slack.violations == []
    with pytest.raises(SlackApiError, match="exchanged_trigger_id"):
        await client.views_open(trigger_id=command.id, view=FORM)


async def test_a_missing_ack_is_a_violation(slack, app):
    slack.socket.deadline = 0.05
    with pytest.raises(TimeoutError):
        await slack.socket.command("ignore", **app)
    assert slack.violations[0].startswith("operation_timeout")


async def test_the_sdk_reconnects(slack, app):
    await slack.socket.disconnect()
    await slack.until(lambda: slack.socket.opened >= 2)
    slack.socket.drop()
    assert await (await slack.socket.command("help", **app)).answer() == "Help"
