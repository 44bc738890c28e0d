"""What the tests of delivery and of the store share."""

import pytest

from tests.delivery.rig import Rig
from tests.hurry import hurry


@pytest.fixture(name="paced")
async def paced_fixture(stage):
    """With the true rate limits, on both sides."""
    rig = Rig(stage)
    stage.discord.nonce_window = 0  # so only the look at history can prevent a duplicate
    yield rig
    await rig.stop()
    assert stage.slack.violations == stage.discord.violations == []


@pytest.fixture(name="rig")
def rig_fixture(paced, monkeypatch):
    hurry(monkeypatch.setattr)
    monkeypatch.setattr("bot.delivery.dispatcher._SETTLING_SECONDS", 0.05)
    paced.stage.slack.rate_limits = paced.stage.discord.rate_limits = False
    return paced


@pytest.fixture(name="platform", params=["slack", "discord"])
def platform_fixture(request):
    return request.param
