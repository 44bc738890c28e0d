"""Takes each interaction to its command, and answers it privately."""

import hashlib
import json
import logging
import re
from collections.abc import Iterator

import aiohttp
import discord
from discord import app_commands

from bot.chat.discord.client import Client
from bot.chat.discord.commands.declaration import Japanese, declare
from bot.chat.discord.commands.member import Member
from bot.chat.discord.commands.suggestions import mentions, suggest
from bot.chat.discord.markup import escape
from bot.commands import Answer, Change, Commands, answered
from bot.delivery.platform import DeliveryError
from bot.render.text import head, units

log = logging.getLogger(__name__)

_MEMORY = "discord.commands"
_PAGE, _MOST_PAGES = 2000, 12


class Tree(app_commands.CommandTree[Client]):
    def __init__(self, client: Client, commands: Commands) -> None:
        super().__init__(client)
        self._commands = commands
        self._group = declare(self._handle, self._suggest)
        self.add_command(self._group)

    async def sync_if_changed(self) -> None:
        intake, translator = self._commands.pipeline.intake, Japanese()
        await self.set_translator(translator)
        declared = await self._group.get_translated_payload(self, translator)
        whose = [str(self.client.api_url), self.client.application_id]
        digest = hashlib.sha256(json.dumps([whose, declared], sort_keys=True).encode()).hexdigest()
        if await intake.recall(_MEMORY) != digest:
            self.client.aim()
            await self.sync()
            await intake.remember(_MEMORY, digest)
            log.info("/yure is registered with Discord")

    async def on_error(
        self, interaction: discord.Interaction[Client], error: app_commands.AppCommandError, /
    ) -> None:
        if isinstance(error, app_commands.TransformerError):
            await self._handle(interaction)  # a value that no menu offered: our own reading judges it
        elif isinstance(error, app_commands.CommandInvokeError):
            log.error("a Discord command failed because of a fault in yurebot", exc_info=error.original)
        else:
            log.warning("a Discord command was not understood: %s", error)

    async def _handle(self, interaction: discord.Interaction) -> None:
        try:
            await interaction.response.defer(ephemeral=True)
            member = Member(interaction, self._commands.pipeline.roster)
            answer = await answered(member, self._run(member, interaction))
            for page in list(_pages([*answer, *member.footnote()]))[:_MOST_PAGES]:
                await interaction.followup.send(
                    page, ephemeral=True, allowed_mentions=discord.AllowedMentions.none()
                )
        except (discord.HTTPException, aiohttp.ClientError, OSError, DeliveryError) as error:
            # Not the error's text, which may hold the interaction's token.
            log.warning("a Discord command could not be answered: %s", type(error).__name__)

    async def _run(self, member: Member, interaction: discord.Interaction) -> Answer:
        values = dict(iter(interaction.namespace))
        argument = str(values.pop("number", None) or values.pop("language", ""))
        argument = argument or f"{values.pop('action', '')} {values.pop('page', '')}".strip()
        if mention := values.get("mention"):
            # The id of the role @everyone is the server's.
            mention = re.sub(rf"(?:role:|<@&)?{interaction.guild_id}>?", "@everyone", str(mention))
            values["mention"] = mentions(interaction.guild).get(f"@{mention.strip().lstrip('@')}", mention)
        verb = interaction.command.name if interaction.command else "help"
        return await self._commands.run(member, verb, argument, Change(values))

    async def _suggest(
        self, interaction: discord.Interaction, key: str, typed: str
    ) -> list[app_commands.Choice[str]]:
        member = Member(interaction, self._commands.pipeline.roster)
        return await suggest(self._commands, member, interaction.guild, key, str(typed))


def _pages(answer: Answer) -> Iterator[str]:
    page = ""
    for line in answer:
        while True:
            piece = head(line, _PAGE // 2)  # escaping at most doubles it
            if units(escape(f"{page}\n{piece}")) > _PAGE and page.strip():
                yield escape(page)
                page = ""
            page = f"{page}\n{piece}" if page else piece
            if not (line := line[len(piece) :]):
                break
    if page.strip():
        yield escape(page)
