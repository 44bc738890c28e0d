"""A review holds the store's one thread, so the next warning waits for whatever it reads."""

import asyncio

from sqlalchemy import event

from bot.intake import review
from bot.sources.inbox import Arrival
from tests import fixtures
from tests.delivery.rig import quake
from tests.intake.rig import running

LIFTING = fixtures.tsunami({"石川県能登": "none"}, before={"石川県能登": "warning"}, at=240)


async def cards_read_by_review(rig, seconds):
    statements = []

    def note(_connection, _cursor, statement, *_):
        statements.append(statement)

    await rig.pipeline.database.run(event.listen, "before_cursor_execute", note)
    await rig.wait(seconds)
    return sum("FROM cards" in statement for statement in statements)


async def five_cards_under_a_warning(rig):
    await rig.receive(200, fixtures.tsunami({"石川県能登": "warning"}, at=200))
    for number in range(1, 6):
        assert await rig.receive(210 + number, quake(number)) == ["card"]
    await rig.wait(220)


async def test_an_aftershock_under_a_tsunami_warning_has_no_earlier_card_read(url):
    async with running(url, areas="石川県") as rig:
        await five_cards_under_a_warning(rig)
        await rig.receive(230, quake(6))
        assert await cards_read_by_review(rig, 232) == 0

        await rig.receive(240, LIFTING)
        assert await cards_read_by_review(rig, 242) >= 6
        assert [kind for kind, _ in rig.sent] == ["edit"] * 6


async def test_a_telegram_is_taken_in_the_middle_of_a_long_review(url, monkeypatch):
    monkeypatch.setattr(review, "CARDS_AT_ONCE", 1)
    async with running(url, areas="石川県") as rig:
        await five_cards_under_a_warning(rig)
        await rig.receive(240, LIFTING)
        intake, handed = rig.pipeline.intake, []
        hand_on = intake.hand_on
        intake.hand_on = lambda items, events: (handed.extend(items), hand_on(items, events))
        await asyncio.gather(intake.review(), intake.take([Arrival("feed", quake(6))]))
        kinds = [item.kind for item in handed]
        assert sorted(kinds) == ["card", *["edit"] * 5]
        assert kinds.index("card") <= 1


async def test_a_review_that_was_cut_short_is_finished_after_a_restart(url, monkeypatch):
    monkeypatch.setattr(review, "CARDS_AT_ONCE", 1)
    async with running(url, areas="石川県") as rig:
        await five_cards_under_a_warning(rig)
        await rig.receive(240, LIFTING)
        pipeline, rig.sent = rig.pipeline, []
        begun = review.Review(
            pipeline.intake.archive.situations, pipeline.roster, rig.clock(), pipeline.database.next_id
        )
        items = []
        while not items:
            items = await pipeline.database.run(begun.step)
        pipeline.intake.hand_on(items, {})
        await pipeline.dispatcher.settled()
        assert [kind for kind, _ in rig.sent] == ["edit"]
    async with running(url, started=250, areas="石川県") as rig:
        assert await rig.wait(250) == ["edit"] * 4
        assert not any("津波警報" in message.text for _, message in rig.sent)


async def test_a_card_loses_a_new_coasts_warning_once_its_own_coast_is_listed_apart(url):
    def on_a_new_coast(coasts, **fields):
        raw = fixtures.tsunami({"石川県能登": "warning"} | coasts, **fields)
        return raw.replace("石川県能登</Name><Code>360".encode(), "新しい沿岸</Name><Code>362".encode())

    async with running(url, areas="高知市", topics="earthquake") as rig:
        await rig.receive(200, on_a_new_coast({}, at=200))
        await rig.receive(210, quake(1, region="高知県中部"))
        assert "津波警報" in rig.text
        await rig.wait(220)
        await rig.receive(
            230, on_a_new_coast({"高知県": "forecast"}, before={"石川県能登": "warning"}, at=230)
        )
        assert await rig.wait(232) == ["edit"]
        assert "津波警報" not in rig.text
