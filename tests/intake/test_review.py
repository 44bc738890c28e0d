"""A review holds the store's one thread, so the next warning waits for whatever it reads."""

from sqlalchemy import event

from tests import fixtures
from tests.delivery.rig import quake
from tests.intake.rig import running


async def cards_read_by_review(rig, seconds):
    statements = []

    def note(_connection, _cursor, statement, *_):
        statements.append(statement)

    await rig.pipeline.database.run(event.listen, "before_cursor_execute", note)
    await rig.wait(seconds)
    return sum("FROM cards" in statement for statement in statements)


async def test_an_aftershock_under_a_tsunami_warning_has_no_earlier_card_read(url):
    async with running(url, areas="石川県") as rig:
        await rig.receive(200, fixtures.tsunami({"石川県能登": "warning"}, at=200))
        for number in range(1, 6):
            assert await rig.receive(210 + number, quake(number)) == ["card"]
        await rig.wait(220)
        await rig.receive(230, quake(6))
        assert await cards_read_by_review(rig, 232) == 0

        lifting = fixtures.tsunami({"石川県能登": "none"}, before={"石川県能登": "warning"}, at=240)
        await rig.receive(240, lifting)
        assert await cards_read_by_review(rig, 242) >= 6
        assert [kind for kind, _ in rig.sent] == ["edit"] * 6
