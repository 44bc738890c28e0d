import pytest

from tests.checkin.rig import DiscordRoom, SlackRoom
from tests.commands.conftest import bot  # noqa: F401
from tests.hurry import hurry


@pytest.fixture
def brisk(stage, monkeypatch):
    """Without the platforms' limits, or the waits that keep to them."""
    stage.slack.rate_limits = stage.discord.rate_limits = False
    stage.discord.members_intent = True
    hurry(monkeypatch.setattr)
    for name in ("COUNT_GAP", "URGENT_GAP", "_FIRST_RETRY", "_FIRST_REFUSAL"):
        monkeypatch.setattr(f"bot.checkin.notice.{name}", 0.05)


@pytest.fixture(params=[SlackRoom, DiscordRoom], ids=["slack", "discord"])
def new_room(request, stage, brisk):
    return lambda: request.param(stage)


@pytest.fixture
async def room(new_room, bot):  # noqa: F811
    """On each platform in turn, with the bot running: Ishikawa, in English, with check-ins from 5 Lower."""
    room = new_room()
    await bot.start(channels=[room.entry()])
    return room
