"""A map reaches a card as an attached file, and leaves it when it is no longer true."""

import asyncio
import math
from dataclasses import replace

import pytest

from bot.chat.slack import pictures
from bot.chat.slack.platform import SlackPlatform
from bot.delivery.platform import Letter, Passing, PictureRefused
from bot.render.message import Message, Picture
from tests.fakes.slack import FakeSlack
from tests.fakes.slack.files import FILE_ICON, PLACEHOLDER

MESSAGE = Message("震度5強｜石川県能登地方", ("深さ ごく浅い",), "出典：気象庁")
MAP = Picture(b"\x89PNG map", "震度の地図。" + "あ" * 990, "map")
NEWER_MAP = Picture(b"\x89PNG newer", "震度の地図", "newer")


@pytest.fixture
async def slack():
    async with FakeSlack(rate_limits=False) as slack:
        yield slack
    assert slack.violations == []


@pytest.fixture
async def platform(slack, monkeypatch):
    monkeypatch.setattr(pictures, "RETRY_SECONDS", 0.05)
    platform = SlackPlatform(slack.bot_token, slack.api_url)
    yield platform
    await platform.close()


async def posted(slack, platform):
    """A card in a new channel, and the letter that gives it a map."""
    first = Letter(slack.add_channel(), "a" * 24, MESSAGE)
    edit = replace(first, card=await platform.post(first), picture=MAP)
    return slack.messages(first.channel)[0], edit


async def uploaded(slack, platform):
    await platform.client.files_upload_v2(content=MAP.png, filename="map.png")
    return list(slack.files)[-1]


def image_block(file_id):
    return {"type": "image", "slack_file": {"id": file_id}, "alt_text": "map"}


@pytest.mark.filterwarnings("ignore:The top-level `text`")
async def test_the_fake_is_as_awkward_as_slack(slack, platform):
    card, edit = await posted(slack, platform)
    update, file_id = platform.client.chat_update, await uploaded(slack, platform)
    await update(**edit.card, text="a", blocks=[image_block(file_id)])
    assert card.picture == PLACEHOLDER
    await update(**edit.card, file_ids=[file_id])
    assert (card.unfolded, card.picture) == ("", MAP.png)
    await update(**edit.card, text="b")
    await update(**edit.card, text="c", file_ids=[])  # which the SDK sends as ""
    assert card.picture == MAP.png
    slack.upload_race = 60
    await update(**edit.card, text="d", file_ids=[await uploaded(slack, platform)])
    assert card.picture == FILE_ICON


async def test_one_upload_serves_every_channel_once_it_has_a_mimetype(slack, platform):
    slack.upload_race = 0.15
    cards, edits = zip(*[await posted(slack, platform) for _ in range(10)], strict=True)
    await asyncio.gather(*map(platform.edit, edits))
    assert [(card.text, card.picture) for card in cards] == [(MESSAGE.text, MAP.png)] * 10
    [file] = slack.files.values()
    assert file.alt_text.startswith("震度の地図。")
    assert len(slack.calls("chat.update")) == 10
    assert len(slack.calls("files.info")) <= 5


@pytest.mark.parametrize("plain", [False, True])
async def test_a_map_is_replaced_and_then_taken_off(slack, platform, plain):
    card, edit = await posted(slack, platform)
    await platform.edit(edit)
    await platform.edit(replace(edit, picture=NEWER_MAP))
    assert list(card.files.values()) == [NEWER_MAP.png]
    await platform.edit(replace(edit, picture=None, plain=plain))
    assert card.picture is None


@pytest.mark.parametrize("picture", [None, NEWER_MAP])
async def test_a_card_that_has_its_map_in_an_image_block_can_be_edited(slack, platform, picture):
    channel = slack.add_channel()
    old = [{"type": "section", "text": {"type": "plain_text", "text": "古い本文"}}]
    answer = await platform.client.chat_postMessage(
        channel=channel,
        text="古い見出し",
        blocks=[image_block(await uploaded(slack, platform))],
        attachments=[{"color": "#FF0000", "blocks": old, "fallback": "古い本文"}],
    )
    receipt = {"channel": channel, "ts": answer["ts"]}
    assert await platform.edit(Letter(channel, "a" * 24, MESSAGE, card=receipt, picture=picture)) == receipt
    [card] = slack.messages(channel)
    assert (card.text, card.picture) == (MESSAGE.text, picture and picture.png)


@pytest.mark.parametrize("fault", [None, 500, 429, "unknown_method"])
async def test_without_files_info_the_map_comes_after_a_wait(slack, platform, monkeypatch, fault):
    monkeypatch.setattr(pictures, "UNSEEN_SECONDS", 0.3)
    slack.upload_race = 0.2
    if fault:
        slack.fail_next(fault, "files.info", times=math.inf, retry_after=60)
    else:
        slack.scopes.remove("files:read")
    card, edit = await posted(slack, platform)
    await platform.edit(edit)
    assert card.picture == MAP.png


async def test_a_slow_file_is_worth_another_try_and_is_not_uploaded_again(slack, platform, monkeypatch):
    slack.upload_race = 60
    card, edit = await posted(slack, platform)
    with monkeypatch.context() as patch:
        patch.setattr(pictures, "SETTLING_SECONDS", 0.1)
        with pytest.raises(Passing, match="map"):
            await platform.edit(edit)
    [file] = slack.files.values()
    file.ready_at = 0
    await platform.edit(edit)
    assert (card.edits, card.picture, len(slack.files)) == (1, MAP.png, 1)


async def test_an_ok_that_attached_nothing_is_noticed(slack, platform):
    slack.ignores_files = True
    _, edit = await posted(slack, platform)
    with pytest.raises(PictureRefused, match="map"):
        await platform.edit(edit)
    assert len(slack.calls("chat.update")) == 1


async def test_refused_reuse_gets_a_fresh_upload_that_is_remembered(slack, platform):
    slack.file_reuse = False
    cards, edits = zip(*[await posted(slack, platform) for _ in range(3)], strict=True)
    for _ in range(2):
        await asyncio.gather(*map(platform.edit, edits))
    assert [card.picture for card in cards] == [MAP.png] * 3
    assert len(slack.files) == 3


async def test_a_deleted_file_is_uploaded_again(slack, platform):
    card, edit = await posted(slack, platform)
    for _ in range(3):
        slack.files.clear()
        await platform.edit(edit)
    assert (card.edits, card.picture) == (3, MAP.png)


@pytest.mark.parametrize(
    ("method", "fault", "words"),
    [
        ("files.getUploadURLExternal", "missing_scope", "files:write"),
        ("files.getUploadURLExternal", "file_uploads_disabled", "file_uploads_disabled"),
        ("upload", 500, "map"),
        ("chat.update", "missing_scope", "missing_scope"),
        ("chat.update", "unable_to_share_files", "map"),
    ],
)
async def test_a_refused_map_leaves_the_card_and_can_be_tried_again(slack, platform, method, fault, words):
    card, edit = await posted(slack, platform)
    slack.fail_next(fault, method, times=math.inf)
    with pytest.raises(PictureRefused, match=words):
        await platform.edit(edit)
    assert card.edits == 0
    slack.calm()
    await platform.edit(edit)
    assert card.picture == MAP.png


async def test_a_rate_limit_on_uploads_does_not_hold_the_card(slack, platform):
    _, edit = await posted(slack, platform)
    slack.fail_next(429, "files.getUploadURLExternal", retry_after=600)
    with pytest.raises(PictureRefused, match="rate limited"):
        await platform.edit(edit)


@pytest.mark.parametrize("code", ["missing_scope", "invalid_arguments", "unable_to_share_files"])
async def test_a_refused_list_of_files_does_not_cost_the_text(slack, platform, code):
    card, edit = await posted(slack, platform)
    slack.fail_next(code, "chat.update")
    await platform.edit(replace(edit, picture=None, message=Message("取消")))
    assert card.text == "取消"
    assert "file_ids" not in slack.calls("chat.update")[-1].args
