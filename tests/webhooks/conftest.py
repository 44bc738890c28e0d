from contextlib import AsyncExitStack

import pytest

from tests.delivery.fixtures import paced_fixture, rig_fixture
from tests.fakes.webhooks import HOOKS
from tests.hurry import FACTOR

__all__ = ["paced_fixture", "rig_fixture"]


@pytest.fixture
async def open_hook():
    """Opens a fake of a kind. None may have seen a violation by the end of the test."""
    async with AsyncExitStack() as stack:
        hooks = []

        async def open_hook(kind, speed=FACTOR):
            hooks.append(await stack.enter_async_context(HOOKS[kind](speed)))
            return hooks[-1]

        yield open_hook
        assert [(hook.kind, hook.violations) for hook in hooks if hook.violations] == []


@pytest.fixture
def add_hook(open_hook, rig):
    """Opens a fake, and subscribes it in the rig's config."""

    async def add_hook(kind, language="ja", **subscription):
        hook, webhooks = await open_hook(kind), rig.settings.setdefault("webhooks", {})
        name = f"{kind}{len(webhooks)}"
        hook.to, webhooks[name] = f"webhook:{name}", hook.settings
        rig.settings["channels"].append(
            {"to": hook.to, "language": language, "subscriptions": [subscription]}
        )
        return hook

    return add_hook
