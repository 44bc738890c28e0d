"""Pace, and who goes first."""

import random
from itertools import pairwise

from bot.alerts.reasons import code_of
from bot.delivery.dispatcher import Dispatcher
from bot.delivery.editing import Editing
from tests import fixtures
from tests.delivery.rig import quake


async def test_300_discord_posts_earn_no_429(paced, slow_transit):
    channels = [paced.channel("discord") for _ in range(300)]
    paced.stage.discord.validate_schema = False
    await paced.start()
    await paced.play(quake(1))
    assert all(len(channel.shown) == 1 for channel in channels)
    assert paced.stage.discord.rate_limited == 0


async def test_a_burst_to_one_channel_earns_no_429(paced, slow_transit):
    channels = [paced.channel("slack"), paced.channel("discord")]
    await paced.start()
    await paced.take(*map(quake, range(6)))
    await paced.settled()
    assert [len(channel.shown) for channel in channels] == [6, 6]
    assert paced.stage.slack.rate_limited == paced.stage.discord.rate_limited == 0


async def test_retry_after_is_obeyed_even_by_a_warning(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    channel.fail("post", 429, retry_after=0.6)
    await rig.take(fixtures.flash())
    await rig.until(lambda: rig.dispatcher.tally[platform, "card", "retried"])
    await rig.play(fixtures.tsunami())
    refused, *later = channel.calls("post")
    assert len(later) == 2
    assert later[0].at - refused.at >= 0.6


async def test_a_429_on_an_edit_holds_up_no_post(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    await rig.play(fixtures.flash())
    channel.fail("edit", 429, retry_after=600)
    await rig.take(fixtures.detail())
    await rig.until(lambda: rig.dispatcher.tally[platform, "edit", "retried"])
    await rig.take(fixtures.tsunami())
    await rig.until(lambda: "津波警報" in channel.shown[-1].text)
    assert len(channel.calls("edit")) == 1


async def test_under_backlog_the_gravest_goes_first(rig, monkeypatch):
    """Each step is in a channel of its own, and they are queued in the opposite order."""
    replied = rig.channel("discord", areas=["沖縄県"])
    weak, strong = rig.channel("discord", areas=["福井県"]), rig.channel("discord", areas=["富山県"])
    withdrawn, coast = rig.channel("discord", areas=["高知県"]), rig.channel("discord", areas=["宮城県"])
    early = rig.channel("discord", areas=["石川県"])
    await rig.start(maps=True)
    await rig.play(quake(1, region="沖縄県本島北部"), quake(2, region="高知県中部"))
    rig.hold("discord")
    await rig.take(
        fixtures.detail({"名護市": "4"}, event_id="20310518000001"),
        fixtures.flash({"福井県嶺北": "3", "富山県西部": "6-"}, event_id="20310518000003"),
        fixtures.cancel(event_id="20310518000002"),
        fixtures.tsunami({"宮城県": "major"}, event_id="20310518000004"),
        fixtures.warning(event_id="20310518000005"),
    )
    await rig.crash()

    # Requests overlap, so the order of their turns is noted and not that of their arrival.
    turns, fly = [], Dispatcher._fly

    def noted(dispatcher, lane, queue, *rest):
        item = queue.items[0]
        turns.append((item.card.channel, "map" if code_of(item.reason) == "map" else item.kind.value))
        return fly(dispatcher, lane, queue, *rest)

    monkeypatch.setattr(Dispatcher, "_fly", noted)
    await rig.start()
    await rig.settled()
    assert turns[:8] == [
        (early.to, "card"),
        (coast.to, "card"),
        (withdrawn.to, "announce"),
        (withdrawn.to, "edit"),
        (strong.to, "card"),
        (weak.to, "card"),
        (replied.to, "reply"),
        (replied.to, "edit"),
    ]
    assert [kind for _, kind in turns[8:]] == ["map"] * 5


async def test_an_early_warning_overtakes_a_channels_own_backlog(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    rig.hold(platform)
    await rig.take(
        quake(1, "3"), quake(2, "5+"), fixtures.tsunami(event_id="20310518000003"), fixtures.warning()
    )
    await rig.crash()
    await rig.start()
    await rig.settled()
    headlines = [message.text.partition("\n")[0] for message in channel.shown]
    for word, headline in zip(("緊急地震速報", "津波警報", "5強", "震度3"), headlines, strict=True):
        assert word in headline


async def test_replies_leave_room_in_slacks_minute_for_a_warning(paced):
    channel = paced.channel("slack")
    await paced.start()
    await paced.play(quake(1))
    for _ in range(250):
        paced.platforms["slack"].pace.posts.take()
    await paced.take(fixtures.detail({"輪島市": "4"}, event_id="20310518000001"), fixtures.warning())
    await paced.until(lambda: len(channel.shown) == 2)
    assert channel.kinds == ["card", "card"]
    assert paced.dispatcher.waiting(channel.to) == 1


async def test_one_event_keeps_its_order_through_failures(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    channel.fail("post", 503, times=3)
    await rig.take(
        fixtures.flash({"石川県能登": "4"}),
        fixtures.get("VXSE52"),
        fixtures.tsunami(),
        fixtures.detail({"輪島市": "4"}),
        fixtures.get("VTSE41-lifted"),
    )
    await rig.settled()
    assert channel.kinds == ["card", "reply", "announce", "reply", "announce"]
    warned, lifted = (seen.text for seen in channel.conversations[0] if seen.kind == "announce")
    assert "解除" not in warned
    assert "解除" in lifted


async def test_twenty_serials_out_of_order_end_as_a_few_edits_of_the_newest(rig, platform):
    channel = rig.channel(platform)
    await rig.start(edit_gap=1.0)

    def serial(number):
        regions = {"石川県能登": "7" if number == 20 else ("5-", "5+", "6-", "6+")[number % 4]}
        return fixtures.warning(regions, type_code="VXSE45", serial=number, at=number)

    dice = random.Random(5)
    await rig.play(serial(1))
    await rig.take(*map(serial, sorted(range(2, 21), key=lambda number: number + dice.uniform(0, 5))))
    await rig.settled()
    assert channel.kinds == ["card"]
    assert "震度7" in channel.card.text
    times = [request.at for request in channel.calls("edit")]
    assert 1 <= len(times) < 19
    assert all(later - earlier >= 1 for earlier, later in pairwise(times))


async def test_waiting_edits_of_a_card_merge(rig, platform):
    channel = rig.channel(platform)
    await rig.start()
    await rig.play(fixtures.flash())
    rig.hold(platform)
    await rig.take(*map(fixtures.get, ("VXSE52", "VXSE53", "VXSE62", "VXSE61")))
    await rig.crash()
    await rig.start()
    await rig.settled()
    assert len(channel.calls("edit")) == 1
    assert "M6.5" in channel.card.text


async def start_with_no_time_outs(rig, monkeypatch):
    """So that whatever waits behind a hanging request never goes out."""
    monkeypatch.setattr("bot.chat.slack.api.TIMEOUT", 600)
    await rig.start()
    rig.platforms["discord"].rest.timeout = 600


async def test_a_hanging_or_dead_channel_holds_up_no_other(rig, platform, monkeypatch):
    hanging, failing, gone, sound = (rig.channel(platform) for _ in range(4))
    await start_with_no_time_outs(rig, monkeypatch)
    hanging.fail("post", "hang")
    failing.fail("post", 503, times=1000)
    gone.shut()
    await rig.take(fixtures.flash(), fixtures.tsunami(), quake(1))
    await rig.until(lambda: len(sound.shown) == 3)
    assert hanging.shown == failing.shown == gone.shown == []
    await rig.crash()


async def test_a_hanging_platform_holds_up_no_other(rig, platform, monkeypatch):
    stuck = [rig.channel(platform) for _ in range(60)]
    sound = rig.channel("slack" if platform == "discord" else "discord")
    await start_with_no_time_outs(rig, monkeypatch)
    for channel in stuck:
        channel.fail("post", "hang")
    await rig.take(fixtures.flash(), fixtures.tsunami())
    await rig.until(lambda: sound.kinds == ["card", "announce"])
    assert not any(channel.shown for channel in stuck)
    await rig.crash()


async def test_an_edit_that_waits_for_its_card_is_not_tried_again_after_other_events_posts(rig, monkeypatch):
    """Or a channel's backlog would cost its posts times its edits."""
    tried, prepare = [], Editing.prepare

    async def counted(self, platform, queue):
        tried.append(queue.key)
        return await prepare(self, platform, queue)

    monkeypatch.setattr(Editing, "prepare", counted)
    channel, numbers = rig.channel("slack"), range(12)
    await rig.start()
    opened = rig.gate("slack", "post")
    await rig.take(*map(quake, numbers))
    await rig.take(*(fixtures.detail(event_id=f"2031051800{number:04}") for number in numbers))
    opened.set()
    await rig.settled()
    assert len(channel.conversations) == 12
    assert all("M" in conversation[0].text for conversation in channel.conversations)
    assert max(map(tried.count, tried)) <= 3
