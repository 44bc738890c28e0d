"""What delivery holds while it is behind grows with the cards that wait, and with nothing else."""

import asyncio
import gc
import threading
from dataclasses import replace

from bot.store import outbox
from bot.store.cards import StoredCard
from tests import fixtures
from tests.delivery.rig import quake

GRADES = ("advisory", "warning", "major", "warning", "advisory", "warning", "major")


async def change_the_tsunami(rig):
    for step, (before, grade) in enumerate(zip(("none", *GRADES), GRADES, strict=False)):
        await rig.take(fixtures.tsunami({"石川県能登": grade}, before={"石川県能登": before}, at=200 + step))
        await rig.pipeline.intake.review()


def cards_in_memory(channel):
    gc.collect()
    return sum(isinstance(each, StoredCard) and each.channel == channel.to for each in gc.get_objects())


async def test_edits_that_another_event_asks_for_again_and_again_do_not_pile_up(rig, platform):
    channel = rig.channel(platform, areas="石川県")
    await rig.start()
    await rig.play(quake(1))
    await rig.pipeline.intake.review()
    rig.hold(platform)
    await change_the_tsunami(rig)
    waiting = [item for queue in rig.dispatcher.queues for item in queue.items if item.indirect]
    assert len(waiting) == 2
    await rig.stop()

    await rig.start()
    await rig.settled()
    assert "大津波警報" in channel.card.text.partition("\n")[0]


async def test_a_change_that_comes_while_the_card_is_being_edited_is_still_shown(rig, platform):
    channel = rig.channel(platform, areas="石川県")
    await rig.start()
    await rig.play(quake(1))
    await rig.pipeline.intake.review()
    opened = rig.gate(platform, "edit")
    await change_the_tsunami(rig)
    opened.set()
    await rig.settled()
    assert "大津波警報" in channel.card.text.partition("\n")[0]
    assert not await rig.database.run(outbox.pending)
    assert not rig.incidents


async def test_finished_cards_are_forgotten_though_the_store_is_never_idle(rig, platform):
    done, busy = rig.channel(platform, areas="石川県"), rig.channel(platform, areas="沖縄県")
    await rig.start()
    await rig.play(*map(quake, range(5)))
    answer = rig.gate(platform, "post")
    await rig.take(quake(9, region="沖縄県本島北部"))
    await rig.until(lambda: any(item.tried_at for queue in rig.dispatcher.queues for item in queue.items))
    resume = threading.Event()
    slow = asyncio.create_task(rig.database.run(lambda _: resume.wait(30)))
    answer.set()
    try:
        await rig.until(lambda: busy.shown and not rig.dispatcher.waiting(busy.to))
        rig.dispatcher.sweep()
        rig.dispatcher.sweep()
        assert cards_in_memory(done) == 0
        # The store has yet to learn where this one landed, so the copy in memory is the only true one.
        assert cards_in_memory(busy) == 1
    finally:
        resume.set()
        await slow


async def test_rows_that_are_handed_on_after_the_close_start_no_writing(rig):
    """A node that stands down lives on, and would report its closed store as failing."""
    rig.channel("slack", areas="石川県")
    await rig.start()
    await rig.play(quake(1))
    await rig.pipeline.intake.review()
    rig.hold("slack")
    await change_the_tsunami(rig)
    *_, last = (item for queue in rig.dispatcher.queues for item in queue.items if item.indirect)
    await rig.stop()

    tasks = asyncio.all_tasks()
    rig.dispatcher.add([replace(last, id=last.id + 1000)], {})
    assert asyncio.all_tasks() == tasks
