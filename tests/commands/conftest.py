import logging

import pytest

from tests.commands.rig import DiscordChat, Running, SlackChat


@pytest.fixture
async def bot(stage, caplog, monkeypatch):
    """Not yet started. It has the time to finish each count, however busy the machine."""
    monkeypatch.setattr("bot.commands.frequency.PATIENCE", 20)
    running = Running(stage)
    yield running
    await running.stop()
    assert stage.slack.violations == stage.discord.violations == []
    assert [r.getMessage() for r in caplog.get_records("call") if r.levelno >= logging.ERROR] == []


@pytest.fixture(params=[SlackChat, DiscordChat], ids=["slack", "discord"])
def new_chat(request, stage):
    return lambda: request.param(stage)


@pytest.fixture
async def chat(new_chat, bot):
    """A channel on each platform in turn, with the bot running."""
    chat = new_chat()
    await bot.start()
    return chat
