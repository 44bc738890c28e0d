"""What is Slack's own: the form, who may, joining, the socket and the manifest."""

import re

import pytest
import yaml

from bot.jma import Intensity
from tests import fixtures
from tests.commands.rig import SlackChat, slack_settings
from tests.process import ROOT, until

MANIFEST = yaml.safe_load((ROOT / "slack-manifest.yaml").read_text(encoding="utf-8"))
SCOPES_BY_METHOD = {
    "apps.connections.open": set(),
    "auth.test": set(),
    "views.open": set(),
    "chat.postMessage": {"chat:write"},
    "chat.postEphemeral": {"chat:write"},
    "chat.update": {"chat:write"},
    "conversations.history": {"channels:history", "groups:history", "im:history", "mpim:history"},
    "conversations.replies": {"channels:history", "groups:history", "im:history", "mpim:history"},
    "conversations.info": {"channels:read", "groups:read", "im:read", "mpim:read"},
    "conversations.join": {"channels:join"},
    "files.getUploadURLExternal": {"files:write"},
    "files.info": {"files:read"},
    "files.completeUploadExternal": {"files:write"},
    "conversations.members": {"channels:read", "groups:read", "im:read", "mpim:read"},
    "users.list": {"users:read"},
    "users.info": {"users:read"},
    "usergroups.list": {"usergroups:read"},
}


@pytest.fixture
async def chat(stage, bot):
    stage.slack.scopes = set(MANIFEST["oauth_config"]["scopes"]["bot"])
    await bot.start(discord="off")
    return SlackChat(stage)


def test_the_manifest_has_the_scopes_that_the_code_uses_and_no_more():
    source = "".join(file.read_text(encoding="utf-8") for file in (ROOT / "bot/chat/slack").rglob("*.py"))
    families = "(?:apps|auth|chat|conversations|files|users|usergroups|views)"
    methods = set(re.findall(rf'"({families}\.[\w.]+)"', source))
    methods |= {name.replace("_", ".") for name in re.findall(rf"client\.({families}_\w+)\(", source)}
    needed = {"commands"}.union(*(SCOPES_BY_METHOD[method] for method in methods))
    assert set(MANIFEST["oauth_config"]["scopes"]["bot"]) == needed
    assert MANIFEST["settings"]["socket_mode_enabled"]
    assert MANIFEST["features"]["slash_commands"][0]["should_escape"]


async def test_the_form_searches_subscribes_and_edits(bot, chat):
    socket, group = chat.fake.socket, chat.fake.add_usergroup("sre")
    view = await (await chat.send("subscribe")).view()
    for typed in ("輪島", "わじま", "wajima"):
        assert (await socket.suggest(view, "areas", typed))[0]["value"] == "city:1720400"
    assert (await socket.suggest(view, "volcanoes", "さくら"))[0]["value"] == "volcano:506"
    assert [option["value"] for option in await socket.suggest(view, "mention", "sr")] == [f"role:{group}"]
    values = {"areas": ["city:1720400"], "min_intensity": "5+", "mention": ["@here", f"role:{group}"]}
    values |= {"mention_people": [chat.member], "min_magnitude": "7", "drills": ["true"], "min_lgint": "2"}
    values |= {"volcanoes": ["all"], "topics": ["earthquake", "volcano"]}
    assert "@sre" in await (await socket.submit(view, values)).answer()
    (before,) = bot.rules(chat)
    assert before.mention == ("@here", f"role:{group}", f"user:{chat.member}")

    view = await (await chat.send("edit 1")).view()
    assert "変更しました" in await (await socket.submit(view, {"min_intensity": None})).answer()
    assert vars(bot.rules(chat)[0]) == vars(before) | {"min_intensity": Intensity.THREE}


async def test_a_form_s_faults_are_shown_in_it(bot, chat):
    view = await (await chat.send("subscribe")).view()
    for key, value in {"areas": ["city:0000000"], "min_magnitude": "big", "min_tsunami": "x"}.items():
        assert (await chat.fake.socket.submit(view, {key: value})).ack["errors"].keys() == {key}
    assert bot.rules(chat) == ()


async def test_a_form_cannot_be_turned_on_another_channel_or_used_by_another(bot, chat, stage):
    other, socket = SlackChat(stage), chat.fake.socket
    view = await (await chat.send("subscribe")).view()
    for metadata in (view["private_metadata"].replace(chat.id, other.id), other.id, "あ", ""):
        assert "errors" in (await socket.submit(view | {"private_metadata": metadata}, {})).ack
    assert "errors" in (await socket.submit(view, {}, user=chat.member)).ack
    chat.fake.users[chat.admin]["is_admin"] = False
    assert "権限" in await (await socket.submit(view, {})).answer()
    assert "権限" in await chat.type("subscribe")
    assert bot.rules(chat) == bot.rules(other) == ()


async def test_a_mention_is_no_place_and_a_wrong_command_gets_the_nearest(bot, chat):
    for text in ("<!channel>", "@everyone", "&lt;!channel&gt;", "<!here> 震度4", "、", "ぬ " * 2000):
        assert (await chat.type(f"subscribe {text}")).startswith("⚠️")
    assert "/yure subscribe" in await chat.type("subscrbe 東京")
    assert "ありません" in await chat.type("<!channel>")
    assert "震度4" in await chat.type("subscribe 東京 4")
    assert bot.rules(chat) == ()
    assert "✅" in await chat.type("登録　石川県　震度４")


@pytest.mark.parametrize("managers", ["admins", "listed", "everyone"])
async def test_who_may_change_and_who_may_set_which_mention(bot, stage, managers):
    slack = stage.slack
    people = {"creator": slack.add_user(), "listed": slack.add_user(), "anyone": slack.add_user()}
    chat = SlackChat(stage, creator=people["creator"])
    setting = [people["listed"]] if managers == "listed" else managers
    await bot.start(discord="off", slack=slack_settings(stage, managers=setting))

    async def who_may(words):
        return {name for name, user in people.items() if "権限" not in await chat.type(words, user)}

    trusted = {"creator", "listed"} if managers == "listed" else {"creator"}
    assert await who_may("subscribe 東京") == (set(people) if managers == "everyone" else trusted)
    assert await who_may("subscribe 東京 <!channel>") == trusted
    assert await who_may("edit 2 mention_from=1") == trusted
    assert await who_may("subscribe 東京 <!everyone>") == set()
    assert "✅" in await chat.type("subscribe 東京 <!everyone>")
    assert "見つかりません" in await chat.type("subscribe 東京 <@U0NOBODY>")


async def test_nobody_is_let_in_because_slack_cannot_be_asked(bot, chat):
    chat.fake.fail_next(503, "users.info")
    assert "確認できませんでした" in await chat.type("subscribe 東京")
    assert bot.rules(chat) == ()


async def test_the_bot_joins_a_public_channel_and_asks_to_be_invited_to_a_private_one(bot, chat, stage):
    public, private = SlackChat(stage, member=False), SlackChat(stage, member=False, private=True)
    assert "/invite" not in await public.type("subscribe 石川県")
    assert stage.slack.channels[public.id].member
    assert "/invite @yurebot" in await private.type("subscribe 石川県")
    await bot.receive(fixtures.detail())
    assert "送信待ち：1件" in await private.type("status")
    assert "⏳" in await private.type("why")
    assert "/invite @yurebot" in await private.type("test")
    stage.slack.channels[private.id].member = True
    assert (await private.type("test")).count("✅") == 3
    assert "訓練" not in private.messages()[0].text


async def test_a_direct_message_with_the_bot_is_its_owner_s_and_no_other_is_used(bot, chat, stage):
    foreign = SlackChat(stage, id="D0THEIRS", member=False, private=True)
    assert "投稿できません" in await foreign.type("subscribe 東京")
    own = SlackChat(stage, id="D0OURS")
    stage.slack.methods["conversations.info"] = (
        lambda *_: {"channel": {"is_im": True, "user": own.member}},
        50,
    )
    assert "✅" in await own.type("subscribe 東京", own.member)


async def test_a_command_is_acknowledged_before_anything_slow(bot, stage, monkeypatch):
    monkeypatch.setattr("bot.chat.slack.api.TIMEOUT", 600)  # so the look-up outlasts the fake's deadline
    monkeypatch.setattr("bot.chat.slack.commands.requests._SPARE", 0.05)
    chat = SlackChat(stage)
    await bot.start(discord="off")
    chat.fake.fail_next("hang", "users.info", times=2)
    assert (await chat.send("subscribe 東京")).ack == {}
    assert await (await chat.send("subscribe")).view()


async def test_the_socket_comes_back_and_alerts_flow_meanwhile(bot, chat):
    slack, pulse = chat.fake, bot.pipeline.health.pulse("slack commands")
    await chat.type("subscribe 石川県")
    slack.fail_next(503, "apps.connections.open", times=1000)
    slack.socket.drop()
    await until(lambda: pulse.trouble)
    await bot.receive(fixtures.detail())
    assert len(chat.messages()) == 1
    slack.calm()
    assert "石川県" in await chat.type("list")

    opened = slack.socket.opened
    await slack.socket.disconnect()
    await until(lambda: slack.socket.opened > opened and len(slack.socket.connections) == 1)
    assert "石川県" in await chat.type("list")
    assert pulse.trouble is None
    await bot.stop()
    await until(lambda: not slack.socket.connections)


async def test_a_refused_app_token_is_named_and_not_hammered(bot, stage):
    await bot.start(discord="off", slack=slack_settings(stage, app_token="xapp-wrong"))
    pulse = bot.pipeline.health.pulse("slack commands")
    assert "slack.app_token" in await until(lambda: pulse.trouble)
    await until(lambda: stage.feed.requests[stage.feed.url] > 12)
    assert len(stage.slack.calls("apps.connections.open")) == 1


async def test_a_newcomer_s_first_tries_lead_somewhere(bot, chat):
    assert "/yure subscribe 富山県 震度5弱" in await chat.type("富山県 震度5弱")
    assert "/yure language en" in await chat.type("english")
    assert "フォーム" in await chat.type("subscribe help")
    assert "min_intensity" in await chat.type("subscribe 東京 colour=3")
    assert bot.rules(chat) == ()
    assert "For English" in await chat.type("subscribe Osaka")
    answer = await chat.type("subscribe 高知県 津波")
    assert "津波情報だけにするには：/yure edit 2 topics=tsunami" in answer
    assert "For English" not in answer
    assert "震度6弱以上の揺れや" in await chat.type("subscribe 東京 震度6弱 <!here>")


async def test_a_renamed_command_is_the_one_in_the_examples(chat):
    socket, who = chat.fake.socket, {"channel": chat.id, "user": chat.admin, "command": "/jishin"}
    view = await (await socket.command("subscribe", **who)).view()
    assert "/jishin test" in await (await socket.submit(view, {"areas": ["pref:17"]})).answer()
    assert "/yure" not in await (await socket.command("help", **who)).answer()


async def test_the_form_offers_regions_and_keeps_exclusions(bot, chat):
    socket = chat.fake.socket
    view = await (await chat.send("subscribe")).view()
    offers = {
        "関東": "group:kanto",
        "-小笠原村": "-city:1342100",
        "東京都千代田区丸の内1-9-1": "city:1310100",
    }
    for typed, value in offers.items():
        assert (await socket.suggest(view, "areas", typed))[0]["value"] == value
    values = {"areas": ["group:kanto", "-city:1342100"], "mention_cooldown": "30分", "checkin_from": "5-"}
    assert "小笠原村（東京都）を除く" in await (await socket.submit(view, values)).answer()
    before = bot.rules(chat)
    view = await (await chat.send("edit 1")).view()
    assert "小笠原村（東京都）を除く" in await (await socket.submit(view, {})).answer()
    assert bot.rules(chat) == before
