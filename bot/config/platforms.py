"""Every platform that a `to:` can name, and every kind of webhook."""

from dataclasses import dataclass

from bot.alerts.keys.mentions import DISCORD_ID

WEBHOOK_NAME = r"\w{1,40}"
CONSOLE = "console"  # it has neither channels nor settings, and shows any mention
CROWDS, NOBODY = "crowds", "nobody"  # whom a webhook can ping; crowds are @here and the like


@dataclass(frozen=True)
class PlatformRow:
    """Its code is in `bot.chat.NAME`, which has `from_config`, and its settings in `section`."""

    section: str
    channel: str  # the pattern of what follows the colon
    placeholder: str
    help: str  # for what does not match
    mentions: str
    secret: str = ""  # the key of the section that nothing can be posted without


@dataclass(frozen=True)
class WebhookRow:
    """Its code is `bot.chat.webhook.NAME.KIND`."""

    address: str  # the pattern of a host and path that show the kind
    key: str = ""  # the one that it takes beside `url` and `kind`
    pings: str = CROWDS  # or NOBODY, or the platform whose ids it takes


PLATFORMS = {
    "slack": PlatformRow(
        "slack",
        "[CGD][A-Z0-9]{1,20}",
        "ID",
        "write the channel's id, such as slack:C0123ABCD, not its name. "
        "In Slack, click the channel's name: the id is at the bottom of the About tab.",
        "@here, @channel, @everyone, user:U0123ABCD or role:S0123ABCD",
        secret="bot_token",
    ),
    "discord": PlatformRow(
        "discord",
        DISCORD_ID,
        "ID",
        "write the channel's id, such as discord:123456789012345678. "
        "In Discord, turn on Developer Mode, right-click the channel and choose Copy Channel ID.",
        "@here, @everyone, or user:ID or role:ID with a numeric id",
        secret="token",
    ),
    "webhook": PlatformRow(
        "webhooks",
        WEBHOOK_NAME,
        "NAME",
        "write a name from webhooks, such as webhook:office. The URL goes there, under that name.",
        "@here, @channel or @everyone",
    ),
}
# How `to:` is written.
FORMS = ", ".join(f"{name}:{row.placeholder}" for name, row in PLATFORMS.items()) + f" or {CONSOLE}"

WEBHOOK_KINDS = {
    "discord": WebhookRow(r"(\w+\.)?discord(app)?\.com/api/(v\d+/)?webhooks/\d+/[^/]+/?", pings="discord"),
    "slack": WebhookRow(r"hooks\.slack(-gov)?\.com/services/.+", pings="slack"),
    "teams": WebhookRow(r"[^/]+\.api\.powerplatform\.com/.+", pings=NOBODY),
    "google_chat": WebhookRow(r"chat\.googleapis\.com/v1/spaces/.+"),
    "mattermost": WebhookRow(r"([^/]+\.)?mattermost\.[^/]+/(.+/)?hooks/\w+"),
    "ntfy": WebhookRow(r"ntfy\.[^/]+/.*", key="token", pings=NOBODY),
    "json": WebhookRow("", key="secret", pings=CONSOLE),
}
