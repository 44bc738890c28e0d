"""Every setting, with its default."""

import re
from datetime import timedelta
from pathlib import Path
from typing import Annotated, Any, Literal, get_args
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict, Field, InstanceOf, SecretStr, field_validator, model_validator

from bot.alerts.keys.words import ON, fold, is_off, narrow
from bot.alerts.subscription import Channel, Language
from bot.config import values
from bot.config.destination import read_destination
from bot.config.values import listed, or_off, written
from bot.config.webhook import Webhook
from bot.network import proxies

JMA_FEED = "https://www.data.jma.go.jp/developer/xml/feed/eqvol.xml"
P2PQUAKE_SOCKET = "wss://api.p2pquake.net/v2/ws"

Classification = Literal[
    "telegram.earthquake", "telegram.volcano", "eew.warning", "eew.forecast", "eew.realtime"
]
LogFormat = Literal["text", "json"]
LogLevel = Literal["DEBUG", "INFO", "WARNING", "ERROR"]

Duration = Annotated[timedelta, written(values.positive_duration)]
Seconds = Annotated[float, written(values.seconds)]
Switch = Annotated[bool, written(values.switch)]
Token = Annotated[SecretStr, written(values.token)]


def _one_of(literal: object, text: str) -> str:
    words: tuple[str, ...] = get_args(literal)
    return values.choice(text, {word.lower(): word for word in words})


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", hide_input_in_errors=True)


class Http(Section):
    listen: Annotated[tuple[str, int], written(values.address)] = ("127.0.0.1", 8080)

    @property
    def host(self) -> str:
        return self.listen[0]

    @property
    def port(self) -> int:
        return self.listen[1]


class Log(Section):
    format: Annotated[LogFormat, written(lambda text: _one_of(LogFormat, text))] = "text"
    level: Annotated[LogLevel, written(lambda text: _one_of(LogLevel, text))] = "INFO"


class Feed(Section):
    url: Annotated[str, written(values.url), Field(repr=False)] = JMA_FEED
    long_url: Annotated[str | None, written(or_off(values.url)), Field(repr=False)] = None
    interval: Seconds = 10.0
    timeout: Seconds = 10.0
    # The feed may change only when a telegram is added, and on a quiet night that is just the routine ash
    # forecasts, every three hours. This lets one round of them go missing.
    stale_after: Duration = timedelta(hours=7)

    @model_validator(mode="before")
    @classmethod
    def _long_feed_is_beside_the_short_one(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        url = narrow(str(given.get("url", JMA_FEED)))
        sibling, found = re.subn(r"^(https?://[^?]*)eqvol\.xml(?=$|\?)", r"\1eqvol_l.xml", url)
        return {"long_url": sibling if found else None} | given


class Slack(Section):
    bot_token: Annotated[SecretStr, written(lambda text: values.slack_token(text, not_starting="xapp-"))]
    app_token: Annotated[
        SecretStr | None, written(lambda text: values.slack_token(text, not_starting="xox"))
    ] = None
    api_url: Annotated[str, written(lambda text: values.url(text).rstrip("/") + "/")] = (
        "https://slack.com/api/"
    )
    managers: Annotated[Literal["admins", "everyone"] | tuple[str, ...], listed(values.managers)] = "admins"


class Discord(Section):
    token: Token
    api_url: Annotated[str, written(values.discord_api_url)] = "https://discord.com/api/v10"
    gateway_url: Annotated[str | None, written(values.socket_url)] = None


class Dmdata(Section):
    api_key: Token
    api_url: Annotated[str, written(lambda text: values.url(text).rstrip("/"))] = "https://api.dmdata.jp/v2"
    classifications: Annotated[
        tuple[Classification, ...],
        listed(lambda words: tuple(dict.fromkeys(_one_of(Classification, word) for word in words))),
    ] = ("telegram.earthquake",)


class P2pquake(Section):
    enabled: Switch = False
    url: Annotated[str, written(values.socket_url)] = P2PQUAKE_SOCKET
    history_url: Annotated[str | None, written(or_off(values.url)), Field(repr=False)] = None

    @model_validator(mode="before")
    @classmethod
    def _history_is_beside_the_socket(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        try:
            socket = urlsplit(values.socket_url(str(given.get("url", P2PQUAKE_SOCKET))))
        except ValueError:
            return given  # the field says what is wrong
        path = f"{socket.path.rstrip('/').rpartition('/')[0]}/history"
        history = socket._replace(scheme=socket.scheme.replace("ws", "http"), path=path)
        return {"history_url": history.geturl()} | given


class Config(Section):
    database: Annotated[str, written(values.database), Field(repr=False)] = "sqlite:///yurebot.db"
    http: Http | None = Http()
    max_age: Duration = timedelta(hours=6)
    retention: Duration = timedelta(days=90)
    templates: Path | None = None
    ops_channel: Annotated[str | None, written(or_off(read_destination))] = None
    ops_after: Annotated[timedelta, written(values.duration)] = timedelta(minutes=5)
    language: Annotated[Language, written(values.language)] = "ja"
    maps: Switch = True
    log: Log = Log()
    feed: Feed = Feed()
    slack: Slack | None = None
    discord: Discord | None = None
    webhooks: dict[str, InstanceOf[Webhook]] = {}
    dmdata: Dmdata | None = None
    p2pquake: P2pquake = P2pquake()
    channels: tuple[InstanceOf[Channel], ...] = ()

    @field_validator("slack", "discord", "dmdata", mode="before")
    @classmethod
    def _may_be_off(cls, given: object) -> object:
        return None if is_off(given) else given

    @field_validator("http", mode="before")
    @classmethod
    def _switch_or_address(cls, given: object) -> object:
        if is_off(given):
            return None
        if isinstance(given, str):
            return {} if fold(given) in ON else {"listen": given}
        return given

    @field_validator("p2pquake", mode="before")
    @classmethod
    def _switch(cls, given: object) -> object:
        return {"enabled": given} if isinstance(given, str) else given

    def secrets(self) -> list[str]:
        """Every secret, longest first, so that replacing them in order leaves no part of one."""
        found = values.passwords(self.database) + proxies.secrets()
        found += [secret for webhook in self.webhooks.values() for secret in webhook.secrets() if secret]
        for name in SECTIONS:
            for _, value in getattr(self, name) or ():
                if isinstance(value, SecretStr):
                    found.append(value.get_secret_value())
                elif isinstance(value, str):
                    found += values.passwords(value)
        return sorted(dict.fromkeys(found), key=len, reverse=True)


SECTIONS: dict[str, type[Section]] = {
    name: kind
    for name, field in Config.model_fields.items()
    for kind in (field.annotation, *get_args(field.annotation))
    if isinstance(kind, type) and issubclass(kind, Section)
}
# Every key outside a channel, as `max_age`, `feed` and `feed.url`.
SETTINGS = (
    *Config.model_fields,
    *(f"{name}.{key}" for name, kind in SECTIONS.items() for key in kind.model_fields),
)
