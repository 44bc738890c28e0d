"""Slack, through slack_sdk, which is loaded only if it is needed."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import aiohttp

    from bot.config import Config
    from bot.delivery.platform import Platform


def from_config(config: Config, trace: aiohttp.TraceConfig | None = None) -> list[Platform]:
    from bot.chat.slack.platform import SlackPlatform

    slack = config.slack
    return [SlackPlatform(slack.bot_token.get_secret_value(), slack.api_url, trace=trace)] if slack else []
