"""`/yure` as Discord is told of it. Options are named as the config file's keys are, in every locale."""

from collections.abc import Awaitable, Callable
from typing import Any

import discord
from discord import app_commands
from discord.app_commands import Choice, locale_str

from bot.commands.change import RESET
from bot.commands.checkin import ACTIONS
from bot.commands.choices import MEANINGS, THRESHOLDS, Words
from bot.commands.guide import VERBS
from bot.languages import TABLE, named

Handle = Callable[[discord.Interaction], Awaitable[None]]
Suggest = Callable[[discord.Interaction, str, str], Awaitable[list[Choice[str]]]]

_ABOUT = Words("地震・津波・火山の通知", "Earthquake, tsunami and volcano alerts")
_OTHER_OPTIONS = {
    "action": Words("すること（省略すると回答を表示）", "What to do (by default, show the answers)"),
    "page": Words("長い一覧の続きのページ", "Which page of a long list"),
    "number": Words(
        "購読の番号（1件だけなら省略できます）", "Which subscription (not needed if there is only one)"
    ),
    "language": Words(
        "通知の言語（応答は日本語か英語）", "The language of alerts (answers are in Japanese or English)"
    ),
}
_LANGUAGES = {code: Words(named(code, "ja"), named(code, "en")) for code in TABLE}
_DEFAULT = {RESET: Words("既定に戻す", "reset (back to the default)")}


class Japanese(app_commands.Translator):
    async def translate(
        self, string: locale_str, locale: discord.Locale, context: app_commands.TranslationContextTypes
    ) -> str | None:
        return string.extras.get("ja") if locale is discord.Locale.japanese else None


def declare(handle: Handle, suggest: Suggest) -> app_commands.Group:
    """The callbacks only declare the options, which `handle` reads from the interaction.

    There is no default permission: it would cover every subcommand, and anyone may use `latest`.
    """

    async def subscribe(
        interaction: discord.Interaction,
        areas: str | None = None,
        min_intensity: str | None = None,
        min_tsunami: str | None = None,
        mention: str | None = None,
        mention_from: str | None = None,
        volcanoes: str | None = None,
        min_volcano_level: str | None = None,
        min_lgint: str | None = None,
        min_magnitude: str | None = None,
        topics: str | None = None,
        drills: bool | None = None,
        mention_cooldown: str | None = None,
        checkin_from: str | None = None,
    ) -> None:
        await handle(interaction)

    async def edit(
        interaction: discord.Interaction,
        number: str | None = None,
        areas: str | None = None,
        min_intensity: str | None = None,
        min_tsunami: str | None = None,
        mention: str | None = None,
        mention_from: str | None = None,
        volcanoes: str | None = None,
        min_volcano_level: str | None = None,
        min_lgint: str | None = None,
        min_magnitude: str | None = None,
        topics: str | None = None,
        drills: bool | None = None,
        mention_cooldown: str | None = None,
        checkin_from: str | None = None,
    ) -> None:
        await handle(interaction)

    async def unsubscribe(interaction: discord.Interaction, number: str | None = None) -> None:
        await handle(interaction)

    async def language(interaction: discord.Interaction, language: str | None = None) -> None:
        await handle(interaction)

    async def checkin(
        interaction: discord.Interaction, action: str | None = None, page: int | None = None
    ) -> None:
        await handle(interaction)

    async def bare(interaction: discord.Interaction) -> None:
        await handle(interaction)

    group = app_commands.Group(
        name="yure",
        description=_localised(_ABOUT),
        allowed_contexts=app_commands.AppCommandContext(guild=True, dm_channel=True),
        allowed_installs=app_commands.AppInstallationType(guild=True),
    )
    callbacks: dict[str, Any] = {
        each.__name__: each for each in (subscribe, edit, unsubscribe, language, checkin)
    }
    for verb, words in VERBS.items():
        command: app_commands.Command[Any, ..., None] = app_commands.Command(
            name=verb, description=_localised(words), callback=callbacks.get(verb, bare)
        )
        keys = [parameter.name for parameter in command.parameters]
        app_commands.describe(**{key: _localised((MEANINGS | _OTHER_OPTIONS)[key]) for key in keys})(command)
        for key in keys:
            _offer_values(command, key, suggest)
        group.add_command(command)
    return group


def _offer_values(command: app_commands.Command[Any, ..., None], key: str, suggest: Suggest) -> None:
    async def complete(interaction: discord.Interaction, typed: str) -> list[Choice[str]]:
        return await suggest(interaction, key, typed)

    if key == "language" or key in THRESHOLDS:
        menu = THRESHOLDS.get(key, _LANGUAGES) | (_DEFAULT if command.name == "edit" else {})
        choices = [Choice(name=_localised(words), value=value) for value, words in menu.items()]
        app_commands.choices(**{key: choices})(command)
    elif key == "action":
        actions = [Choice(name=_localised(words), value=action) for action, words in ACTIONS.items()]
        app_commands.choices(action=actions)(command)
    elif key not in ("drills", "page"):
        command.autocomplete(key)(complete)


def _localised(words: Words) -> locale_str:
    return locale_str(words.english, ja=words.japanese)
