from dataclasses import replace

import pytest

from bot.chat.discord.payload import request_body
from bot.delivery.platform import (
    CardGone,
    ChannelUnusable,
    Passing,
    PayloadRefused,
    PictureRefused,
    ThreadUnusable,
)
from bot.render.message import Picture
from tests.fakes.discord import BOT_PERMISSIONS, ChannelType, Permission
from tests.fakes.discord.fixtures import fake_fixture, letter, now, platform_fixture, platform_for  # noqa: F401

MAP = Picture(b"\x89PNG one", "震度分布図", "one")
LONG = [f"{n:03} " + "市町村、" * 8 for n in range(90)]
THREADED = [ChannelType.TEXT, ChannelType.ANNOUNCEMENT, ChannelType.FORUM, ChannelType.MEDIA]
UNTHREADED = [ChannelType.THREAD, ChannelType.VOICE, ChannelType.DM]


def without(fake, permission, type=ChannelType.TEXT):
    return fake.add_channel(type, BOT_PERMISSIONS & ~permission)


def refusals(fake):
    return sum(request.status == 403 for request in fake.requests)


async def test_a_first_post_is_one_request_with_the_previewed_body(fake, platform):
    sent = letter(fake.add_channel(), "@everyone <@9> **震度7**", mention=("@here", "role:5"))
    receipt = await platform.post(sent)
    assert [request.body for request in fake.requests] == [request_body(sent)]
    (card,) = fake.messages(sent.channel)
    assert receipt == {"channel": sent.channel, "message": card.id}
    assert card.text == "@everyone <@9> **震度7** @here <@&5>\n輪島市\n出典：気象庁"
    assert card.pings == ["@here", "role:5"]


@pytest.mark.parametrize("minimal", [False, True])
@pytest.mark.parametrize("type", THREADED)
async def test_card_replies_edit_and_announcement(fake, platform, type, minimal):
    fake.minimal = minimal
    channel = fake.add_channel(type)
    card = await platform.post(letter(channel))
    await platform.post(letter(channel, "続報1", card=card))
    async with platform_for(fake) as restarted:
        await restarted.post(letter(channel, "続報2", card=card))
        assert await restarted.edit(letter(channel, "震度7", card=card)) == card
        await restarted.post(letter(channel, "津波警報", card=card, announce=True, mention=("@here",)))
    first, announcement = fake.messages(channel)
    assert (first.content, first.edits) == ("震度7", 1)
    assert [reply.content for reply in fake.thread(first.id)] == ["続報1", "続報2"]
    assert fake.channels[first.id].name == "能登"
    assert announcement.pings == ["@here"]
    if not fake.channels[channel].is_forum:
        assert announcement.reference == first.id
    elif not minimal:
        assert f"https://discord.com/channels/{fake.guild_id}/{first.id}/{first.id}" in announcement.text


@pytest.mark.parametrize("type", UNTHREADED)
async def test_where_threads_cannot_be_discord_is_asked_once(fake, platform, type):
    channel = fake.add_channel(type)
    card = await platform.post(letter(channel))
    for _ in range(2):
        with pytest.raises(ThreadUnusable, match="has no threads"):
            await platform.post(letter(channel, card=card))
    assert len(fake.requests) == 2
    await platform.post(letter(channel, card=card, announce=True))
    assert fake.messages(channel)[1].reference == card["message"]


async def test_a_forum_is_learnt_once_and_gets_its_required_tag(fake, platform):
    forum = fake.add_channel(ChannelType.FORUM, tags=2)
    for _ in range(2):
        await platform.post(letter(forum))
    assert len(fake.messages(forum)) == 2
    assert sum(request.path.endswith("/messages") for request in fake.requests) == 1


async def test_a_repeat_posts_nothing_but_a_deleted_card_is_posted_afresh(fake, platform):
    sent = letter(fake.add_channel())
    for _ in range(3):
        card = await platform.post(sent)
        assert await platform.post(sent) == card
        assert len(fake.messages(sent.channel)) == 1
        fake.delete_message(card["message"])


@pytest.mark.parametrize("type", [ChannelType.TEXT, ChannelType.FORUM])
async def test_a_deleted_card_is_gone_but_announcements_go_on(fake, platform, type):
    channel = fake.add_channel(type)
    card = await platform.post(letter(channel))
    (fake.remove_channel if type == ChannelType.FORUM else fake.delete_message)(card["message"])
    for call in (platform.edit, platform.post):
        with pytest.raises(CardGone):
            await call(letter(channel, card=card))
    await platform.post(letter(channel, "取消", card=card, announce=True))
    assert [message.content for message in fake.messages(channel)] == ["取消"]


async def test_without_history_an_announcement_links_to_the_card(fake, platform):
    channel = without(fake, Permission.READ_MESSAGE_HISTORY)
    card = await platform.post(letter(channel))
    for _ in range(2):
        await platform.post(letter(channel, card=card, announce=True))
    link = f"https://discord.com/channels/{fake.guild_id}/{channel}/{card['message']}"
    assert [link in message.text for message in fake.messages(channel)] == [False, True, True]
    assert refusals(fake) == 1


@pytest.mark.parametrize(
    ("permission", "error", "named"),
    [
        (Permission.VIEW_CHANNEL, ChannelUnusable, "View Channel"),
        (Permission.SEND_MESSAGES, ChannelUnusable, "Send Messages"),
        (Permission.CREATE_PUBLIC_THREADS, ThreadUnusable, "Create Public Threads"),
        (Permission.SEND_MESSAGES_IN_THREADS, ThreadUnusable, "Send Messages in Threads"),
        (Permission.ATTACH_FILES, PictureRefused, "Attach Files"),
    ],
)
async def test_a_missing_permission_is_named(fake, platform, permission, error, named):
    channel = without(fake, permission)
    with pytest.raises(error, match=named):
        card = await platform.post(letter(channel))
        await platform.post(letter(channel, card=card))
        await platform.edit(letter(channel, card=card, picture=MAP))


async def test_unusable_channels(fake, platform):
    removed, locked = fake.add_channel(), fake.add_channel(ChannelType.THREAD)
    fake.remove_channel(removed)
    fake.lock_thread(locked)
    category = fake.add_channel(ChannelType.CATEGORY)
    for channel, why in {
        removed: "deleted",
        locked: "locked",
        category: "no messages",
        "../x": "number",
    }.items():
        with pytest.raises(ChannelUnusable, match=why):
            await platform.post(letter(channel))


@pytest.mark.parametrize("type", [ChannelType.TEXT, ChannelType.FORUM])
async def test_an_archived_thread_reopens_and_a_locked_one_does_not(fake, platform, type):
    channel = fake.add_channel(type)
    card = await platform.post(letter(channel))
    for call in (platform.post, platform.edit, platform.post):
        await call(letter(channel, card=card))
        fake.archive_thread(card["message"])
    assert (fake.messages(channel)[0].edits, len(fake.thread(card["message"]))) == (1, 2)
    fake.lock_thread(card["message"])
    with pytest.raises(ThreadUnusable, match="locked"):
        await platform.post(letter(channel, card=card))
    if type == ChannelType.FORUM:
        with pytest.raises(CardGone):
            await platform.edit(letter(channel, card=card))


async def test_a_deleted_thread_and_the_cap_on_threads(fake, platform):
    channel = fake.add_channel()
    card = await platform.post(letter(channel))
    await platform.post(letter(channel, card=card))
    fake.remove_channel(card["message"])
    fake.thread_cap = 0
    for why in ("thread was deleted", "too many active threads"):
        with pytest.raises(ThreadUnusable, match=why):
            await platform.post(letter(channel, card=card))


@pytest.mark.parametrize("drops", [False, True])
@pytest.mark.parametrize("type", [ChannelType.TEXT, ChannelType.FORUM])
async def test_without_embed_links_no_text_is_lost(fake, platform, type, drops):
    fake.drops_forbidden_embeds = drops
    channel = without(fake, Permission.EMBED_LINKS, type)
    sent = letter(channel, lines=LONG)
    card = await platform.post(sent)

    def shown():
        return "\n".join(message.text for message in fake.messages(card["channel"]))

    assert shown() == sent.message.text
    for lines in (LONG[:2], LONG[::-1], LONG):
        edit = letter(channel, lines=lines, key=sent.key, card=card)
        card = await platform.edit(edit)
        assert shown() == edit.message.text
    assert refusals(fake) == (0 if drops else 1)


async def test_bare_text_still_gets_its_picture(fake, platform):
    channel = without(fake, Permission.EMBED_LINKS)
    card = await platform.post(letter(channel))
    async with platform_for(fake) as restarted:
        await restarted.edit(letter(channel, card=card, picture=MAP))
    (message,) = fake.messages(channel)
    assert "輪島市" in message.content
    assert [file.data for file in message.files] == [MAP.png]


async def test_a_picture_is_added_replaced_and_removed(fake, platform):
    channel = fake.add_channel()
    edit = letter(channel, card=await platform.post(letter(channel)))
    (card,) = fake.messages(channel)
    for picture in (MAP, Picture(b"\x89PNG two", "津波", "two")):
        await platform.edit(replace(edit, picture=picture))
        assert [(file.data, file.description) for file in card.files] == [(picture.png, picture.alt_text)]
        assert card.embeds[0]["image"] == {"url": "attachment://map.png"}
    await platform.edit(edit)
    assert card.files == []
    assert "image" not in card.embeds[0]


@pytest.mark.parametrize(
    ("status", "code", "on_post", "on_picture"),
    [
        (400, 50035, PayloadRefused, PictureRefused),
        (413, 40005, PayloadRefused, PictureRefused),
        (403, 50007, ChannelUnusable, ChannelUnusable),
        (404, 10004, ChannelUnusable, ChannelUnusable),
        (403, 40333, Passing, Passing),
        (404, 0, Passing, Passing),
        (503, 0, Passing, Passing),
    ],
)
async def test_errors_by_code(fake, platform, status, code, on_post, on_picture):
    channel = fake.add_channel()
    card = await platform.post(letter(channel))
    fake.fail_next(status, code=code, times=2)
    with pytest.raises(on_post):
        await platform.post(letter(channel))
    with pytest.raises(on_picture):
        await platform.edit(letter(channel, card=card, picture=MAP))


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("kind", ["card", "reply", "announce"])
@pytest.mark.parametrize("type", [ChannelType.TEXT, ChannelType.FORUM])
async def test_find_knows_a_letter_by_its_key_after_a_restart(fake, platform, type, kind, plain):
    since, channel = now(), fake.add_channel(type)
    card = await platform.post(letter(channel, plain=plain))
    card = None if kind == "card" else card
    sent = letter(channel, lines=LONG, plain=plain, card=card, announce=kind == "announce")
    assert await platform.find(sent, since) is None
    receipt = await platform.post(sent)
    if type == ChannelType.FORUM and plain:
        fake.archive_thread(receipt["channel"])
    async with platform_for(fake) as restarted:
        assert (
            await restarted.find(
                letter(channel, "遅延", key=sent.key, card=card, announce=sent.announce), since
            )
            == receipt
        )


async def test_find_pages_through_history_and_trusts_only_the_bot(fake, platform):
    since, sent = now(), letter(fake.add_channel())
    for _ in range(250):
        fake.say(sent.channel, "揺れた", request_body(sent)["embeds"])
    assert await platform.find(sent, since) is None
    receipt = await platform.post(sent)
    for _ in range(150):
        fake.say(sent.channel, "揺れた")
    assert await platform.find(sent, since) == receipt


async def test_half_of_a_long_text_is_not_taken_for_the_whole(fake, platform):
    since, sent = now(), letter(fake.add_channel(), lines=LONG, plain=True)
    receipt = await platform.post(sent)
    fake.delete_message(receipt["pages"])
    assert await platform.find(sent, since) is None
    await platform.post(sent)
    assert "\n".join(message.text for message in fake.messages(sent.channel)) == sent.message.text


@pytest.mark.parametrize("minimal", [False, True])
async def test_find_gives_none_where_it_may_not_look(fake, platform, minimal):
    fake.minimal = minimal
    since, sent = now(), letter(without(fake, Permission.READ_MESSAGE_HISTORY))
    await platform.post(sent)
    assert await platform.find(sent, since) is None


async def test_check_names_each_fault_and_posts_nothing(fake, platform):
    good = [fake.add_channel(type) for type in THREADED + UNTHREADED]
    good.append(without(fake, Permission.CREATE_PUBLIC_THREADS, ChannelType.FORUM))
    bad = {
        without(
            fake, Permission.EMBED_LINKS | Permission.ATTACH_FILES
        ): "Embed Links (for coloured cards), Attach",
        without(fake, Permission.SEND_MESSAGES_IN_THREADS, ChannelType.THREAD): "Send Messages in Threads",
        without(fake, Permission.VIEW_CHANNEL): "View Channel",
        fake.add_channel(ChannelType.CATEGORY): "category",
        "123": "id is wrong",
        "general": "number",
    }
    token, *channels, invite = await platform.check([*good, *bad])
    assert token.ok
    assert [finding.ok for finding in channels] == [True] * len(good) + [False] * len(bad)
    for finding, words in zip(channels[len(good) :], bad.values(), strict=True):
        assert words in finding.text
    assert "scope=bot+applications.commands&permissions=309237894144" in invite.text
    assert {request.method for request in fake.requests} == {"GET"}
