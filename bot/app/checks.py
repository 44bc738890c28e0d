"""What `yurebot check` looks at. It writes nothing, so it may run beside the service."""

import asyncio
import logging
import os
from collections.abc import AsyncIterator, Collection, Iterable, Iterator, Mapping
from enum import StrEnum
from typing import Protocol, runtime_checkable

from bot.alerts.roster import Roster, platform_of
from bot.app.platforms import console_only, lacking_tokens, open_platforms
from bot.app.restating import restatements, slips
from bot.checkin.rules import wants_checkins
from bot.checkin.service import obstacle
from bot.config import Config
from bot.config.errors import Fault
from bot.config.platforms import PLATFORMS
from bot.config.supply import unsupplied
from bot.delivery.platform import Finding
from bot.network.summary import summary
from bot.render import Renderer
from bot.sources.clock import Clock
from bot.sources.http import FetchError
from bot.sources.probe import probe
from bot.sources.push import check_dmdata
from bot.store import channels, engines
from bot.store.errors import StoreError
from bot.store.peek import peek


class Level(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAULT = "FAULT"


Line = tuple[Level, str]

_LEVELS = {logging.INFO: Level.OK, logging.WARNING: Level.WARNING, logging.ERROR: Level.FAULT}


@runtime_checkable
class _HasAppToken(Protocol):
    async def check_commands(self, app_token: str) -> list[Finding]: ...


@runtime_checkable
class _ChecksMentions(Protocol):
    async def check_mentions(self, mentions: Mapping[str, Collection[str]]) -> list[str]: ...


async def findings(
    config: Config, *, offline: bool, source: str = "", warnings: Iterable[Fault] = ()
) -> AsyncIterator[Line]:
    """`source` names the files that were read, and `warnings` are those from reading them."""
    where = source or "there is no config.yaml or .env, so the defaults and the environment"
    yield Level.OK, f"The config is valid ({where}); channels in it: {len(config.channels)}"
    for text in restatements(config):
        yield Level.OK, text
    for warning in (*warnings, *slips(config)):
        yield Level.WARNING, str(warning)
    faults = Renderer(config.templates).check()
    for fault in faults:
        yield Level.FAULT, f"Template {fault}"
    if not faults:
        yield (
            Level.OK,
            f"The templates in {config.templates} are valid"
            if config.templates
            else "The built-in templates are used",
        )

    roster = Roster(config.channels, config.language)
    if not offline or config.database.startswith("sqlite"):
        yield await asyncio.to_thread(_database, config, roster)
    destinations = list(dict.fromkeys(filter(None, [*roster.channels, config.ops_channel])))
    for trouble in lacking_tokens(config, destinations).values():
        yield Level.FAULT, trouble[0].upper() + trouble[1:]
    for line in _cautions(config, roster):
        yield line
    for level, text in summary():
        yield _LEVELS[level], text
    if offline:
        return

    feed, clock = config.feed, Clock()
    try:
        yield Level.OK, "Feed: " + await probe(feed.url, feed.long_url, timeout=feed.timeout, clock=clock)
    except FetchError as error:
        yield Level.FAULT, f"Feed: {error}. Check the network, any proxy, and feed.url"
    if clock.trouble:
        yield Level.WARNING, f"Clock: {clock.trouble}"
    if dmdata := config.dmdata:
        try:
            yield Level.OK, "DMDATA: " + await check_dmdata(dmdata.api_key.get_secret_value(), dmdata.api_url)
        except FetchError as error:
            yield Level.FAULT, f"DMDATA: {error}"
    async with open_platforms(config) as platforms:
        for name, platform in platforms.items():
            own = [to.partition(":")[2] for to in destinations if platform_of(to) == name]
            for finding in await platform.check(own):
                yield _line(finding)
            if isinstance(platform, _HasAppToken) and config.slack and (token := config.slack.app_token):
                for finding in await platform.check_commands(token.get_secret_value()):
                    yield _line(finding)
            if isinstance(platform, _ChecksMentions):
                rules = {channel: roster[f"{name}:{channel}"].subscriptions for channel in own}
                mentions = {to: [each for rule in rules[to] for each in rule.mention] for to in rules}
                for caution in await platform.check_mentions(mentions):
                    yield Level.WARNING, caution


def _line(finding: Finding) -> Line:
    return Level.FAULT if not finding.ok else Level.WARNING if finding.caution else Level.OK, finding.text


def _database(config: Config, roster: Roster) -> Line:
    """Also adds the chat's subscriptions to the roster."""
    try:
        file = engines.file_of(engines.parse_url(config.database))
        if file and not file.exists():
            folder = next(parent for parent in file.absolute().parents if parent.exists())
            if not (folder.is_dir() and os.access(folder, os.W_OK)):
                return (
                    Level.FAULT,
                    f"Database: cannot create {file}: {folder} is not a folder that we may write in",
                )
            return Level.OK, f"Database: {file} will be created at the first start"
        rules, paused = peek(config.database)
    except StoreError as error:
        return Level.FAULT, f"Database: {error}"
    roster.update(channels.usable(rules))
    pauses = "".join(
        f"; {to} is paused: {pause.cause}" for to, pause in paused.items() if roster[to].subscriptions
    )
    count = sum(map(len, rules.values()))
    return Level.WARNING if pauses else Level.OK, f"Database: subscriptions made in the chat: {count}{pauses}"


def _cautions(config: Config, roster: Roster) -> Iterator[Line]:
    wanted = {topic for group in roster.groups for subscription in group for topic in subscription.topics}
    if missing := sorted(unsupplied(config) & wanted):
        yield (
            Level.WARNING,
            f"No source supplies the topic {' or '.join(missing)}: JMA's feed has no early warnings. "
            "Turn on p2pquake (warnings only), or dmdata with an eew classification",
        )
    if idle := [channel.to for channel in config.channels if not roster[channel.to].subscriptions]:
        others = f"; so too {len(idle) - 1:,} more" if idle[1:] else ""
        yield Level.WARNING, f"{idle[0]} has no subscription, so it is told nothing{others}"
    if notice := console_only(config):
        yield Level.WARNING, f"Posts go to the {notice}"
    for to, channel in roster.channels.items():
        if wants_checkins(channel.subscriptions) and (cause := obstacle(config, to)):
            yield Level.WARNING, f"{to} cannot have a safety check-in (checkin_from): {cause}"
    if config.slack and not config.slack.app_token:
        yield Level.WARNING, "Without slack.app_token there is no /yure command on Slack"
    if any(getattr(config, row.section) for row in PLATFORMS.values()) and not config.ops_channel:
        yield Level.WARNING, "Without ops_channel, the bot's own troubles show only in its log and /healthz"
