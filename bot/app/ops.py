"""Tells `ops_channel` of the bot's own troubles, once when each begins and once when it ends.

It uses neither the outbox nor delivery's connections, since either may be the trouble.
"""

import asyncio
import json
import secrets
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime

from bot.alerts.roster import platform_of
from bot.app.platforms import open_platforms
from bot.config import Config
from bot.delivery.platform import DeliveryError, Letter, Passing, PayloadRefused, RateLimited
from bot.health import Health, Incident
from bot.languages import spoken
from bot.redaction import redact
from bot.render.message import Message
from bot.render.wording.causes import cause_in
from bot.sources import clock as clocks
from bot.store import channels, memory
from bot.store.database import Database
from bot.store.errors import StoreError

PULSE = "ops_channel"

_MEMORY = "ops.alarms"
_PAUSED, _UNRECOGNISED = "paused ", "unrecognised "
_ROUND_SECONDS = 1.0
_MOST_LINES = 10
_WORDING = {
    "trouble": ("⚠️ {} is in trouble", "⚠️ {} に障害があります"),
    "recovered": ("✅ {} has recovered", "✅ {} が復旧しました"),
    "unreadable": ("⚠️ a telegram cannot be read: {}", "⚠️ 電文を読み取れません：{}"),
    "readable": ("✅ recovered, the telegram has now been read: {}", "✅ 復旧、電文を読み取れました：{}"),
    "paused": ("⚠️ {} is paused", "⚠️ {} への投稿を一時停止しました"),
    "resumed": ("✅ {} has resumed", "✅ {} への投稿を再開しました"),
    "undelivered": ("⚠️ a message to {} was refused", "⚠️ {} への投稿が拒否されました"),
    "unrecognised": (
        "⚠️ JMA uses something new to yurebot: {}",
        "⚠️ 気象庁の電文に未知の名称・値があります：{}",
    ),
    "upgrade": (
        "It is passed on in JMA's words to every channel that it could concern. Upgrade yurebot, or"
        " refresh its code tables (docs/operation.md).",
        "関係しうるチャンネルには気象庁の表記のまま届けます。"
        "yurebot かコード表を更新してください（docs/operation.md）。",
    ),
    "not_reloaded": ("⚠️ not reloaded, so nothing has changed", "⚠️ 設定を再読み込みできません（変更なし）"),
    "needs_restart": ("⚠️ reloaded, but these changes need a restart", "⚠️ 次の設定の変更には再起動が必要です"),
    "reloaded": ("✅ the settings are reloaded", "✅ 設定を再読み込みしました"),
    "more": ("… and {} more; see the log", "…ほか {} 件（ログを参照）"),
}
# With the name that the log and /healthz give each.
_PARTS = {
    "feed": "気象庁のフィード（feed）",
    "database": "データベース（database）",
    "clock": "時計（clock）",
    "outbox": "送信待ち（outbox）",
    "http": "ステータスページ（http）",
    "slack commands": "Slack のコマンド（slack commands）",
    "discord commands": "Discord のコマンド（discord commands）",
}
_AMBER, _GREEN = 0xE8A317, 0x2E9E5B


class Ops:
    def __init__(self, config: Config, health: Health, clock: clocks.Clock | None = None) -> None:
        self._clock = clock or clocks.Clock()
        self._config = config
        self._health = health
        self._alarms: set[str] = set()  # the parts whose trouble, and the channels whose pause, was told
        self._notices: list[tuple[str, str, str]] = []
        self._stored: set[str] = set()
        self._database: Database | None = None

    def reconfigure(self, config: Config) -> None:
        self._config = config

    def tell(self, kind: str, subject: str, cause: str) -> None:
        """In the next round, in the wording for `kind`."""
        self._notices.append((kind, subject, cause))

    async def attach(self, database: Database) -> None:
        """The alarms outlive a restart or a takeover, so that none is told twice and each end is told."""
        stored = await database.run(memory.recall, _MEMORY)
        paused = await database.run(channels.paused)
        self._database, self._stored = database, set(json.loads(stored or "[]"))
        self._alarms = self._alarms & {"database"} | self._stored
        if clocks.PULSE in self._alarms:
            self._health.pulse(clocks.PULSE)  # or one that was set while we were down would never recover
        # The last process may have ended between a change and the telling of it.
        told = {alarm.removeprefix(_PAUSED) for alarm in self._alarms if alarm.startswith(_PAUSED)}
        self._health.incidents += [Incident("resumed", to) for to in sorted(told - paused.keys())]
        self._health.incidents += [Incident("paused", to, paused[to].cause) for to in paused.keys() - told]

    async def run(self) -> None:
        while True:
            await asyncio.sleep(_ROUND_SECONDS)
            news = self._news()
            if news and self._config.ops_channel:
                await self._send(self._config.ops_channel, self._message(news))
            if self._database and (alarms := set(self._alarms)) != self._stored:
                with suppress(StoreError):
                    await self._database.run(memory.remember, _MEMORY, json.dumps(sorted(alarms)))
                    self._stored = alarms

    def _news(self) -> list[tuple[str, str, str]]:
        news, self._notices = self._notices, []
        for name, pulse in self._health.pulses.items():
            lasting = (
                pulse.trouble_since and datetime.now(UTC) - pulse.trouble_since >= self._config.ops_after
            )
            if lasting and name not in self._alarms and name != PULSE:
                self._alarms.add(name)
                news.append(("trouble", name, pulse.trouble or ""))
            elif name in self._alarms and pulse.last_ok and not pulse.trouble:
                self._alarms.remove(name)
                news.append(("recovered", name, ""))
        news += [incident for incident in self._health.incidents if self._is_news(incident)]
        self._health.incidents.clear()
        if any(kind == "unrecognised" for kind, _, _ in news):
            news.append(("upgrade", "", ""))
        return news

    def _is_news(self, incident: Incident) -> bool:
        if incident.kind == "unrecognised":
            alarm = _UNRECOGNISED + incident.subject
            first = alarm not in self._alarms
            self._alarms.add(alarm)
            return first
        if incident.kind not in ("paused", "resumed"):
            return True
        alarm = _PAUSED + incident.subject
        changed = (alarm in self._alarms) != (incident.kind == "paused")
        if changed:
            self._alarms ^= {alarm}
        return changed

    def _message(self, news: list[tuple[str, str, str]]) -> Message:
        language, hidden = spoken(self._config.language), self._config.secrets()
        if len(news) > _MOST_LINES:
            news = [*news[:_MOST_LINES], ("more", str(len(news) - _MOST_LINES), "")]
        lines = []
        for kind, subject, cause in news:
            subject = _PARTS.get(subject, subject) if language == "ja" else subject
            lines.append(_WORDING[kind][language == "ja"].format(subject[:60]))
            lines += [cause_in(language, " ".join(redact(cause, hidden).split()))[:200]] if cause else []
        colour = _AMBER if any(cause or kind == "unrecognised" for kind, _, cause in news) else _GREEN
        return Message(f"yurebot: {lines[0]}", tuple(lines[1:]), colour=colour, language=language)

    async def _send(self, to: str, message: Message) -> None:
        letter = Letter(to.partition(":")[2], secrets.token_hex(12), message)
        pulse, since, wait, unclear = self._health.pulse(PULSE), self._clock(), 1.0, False
        async with open_platforms(self._config, clock=self._clock) as platforms:
            if not (platform := platforms.get(platform_of(to))):
                pulse.fail(f"there is no token for {to}")
                return
            while True:
                try:
                    if not (unclear and await platform.find(letter, since)):
                        await platform.post(letter)
                    pulse.ok()
                    return
                except DeliveryError as error:
                    pulse.fail(str(error))
                    unclear = isinstance(error, Passing | RateLimited)
                    letter = replace(letter, plain=letter.plain or isinstance(error, PayloadRefused))
                    await asyncio.sleep(error.seconds if isinstance(error, RateLimited) else wait)
                    wait = min(2 * wait, 120)
