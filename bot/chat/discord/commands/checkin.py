"""A check-in's buttons, and the form for a note. Their ids hold their state, so they outlive a restart."""

import asyncio
import logging
from typing import Any

import aiohttp
import discord

from bot.alerts.checkin import Person
from bot.chat.discord.markup import escape
from bot.checkin.answers import Act
from bot.checkin.service import Checkins
from bot.checkin.wording import NOTE, NOTE_LIMIT, PREFIX, Confirmation, NoteForm
from bot.delivery.platform import DeliveryError
from bot.render.text import clip, head

log = logging.getLogger(__name__)

_STORING_SECONDS = 1.8  # of Discord's three
_LABEL_LIMIT = 45


async def handle(checkins: Checkins, interaction: discord.Interaction) -> None:
    data: dict[str, Any] = dict(interaction.data or {})
    if not str(data.get("custom_id", "")).startswith(PREFIX):
        return
    places = (interaction.channel_id, getattr(interaction.channel, "parent_id", None))
    act = Act(
        data["custom_id"],
        Person(str(interaction.user.id), interaction.user.display_name),
        [f"discord:{place}" for place in places if place],
        _typed(data),
    )
    try:
        if act.is_about_a_note and interaction.type is discord.InteractionType.component:
            await interaction.response.send_modal(_form(await checkins.note_form(act)))
            return
        storing = asyncio.ensure_future(checkins.act(act))
        if (await asyncio.wait([storing], timeout=_STORING_SECONDS))[0]:
            await interaction.response.send_message(**_private(storing.result()))
        else:
            await interaction.response.defer(ephemeral=True, thinking=True)
            await interaction.followup.send(**_private(await storing))
    except (discord.HTTPException, aiohttp.ClientError, OSError, DeliveryError) as error:
        # Not the error's text, which may hold the interaction's token.
        log.warning("an answer to a check-in could not be confirmed on Discord: %s", type(error).__name__)


def _typed(data: dict[str, Any]) -> str:
    fields = (
        each for row in data.get("components", []) for each in row.get("components") or [row["component"]]
    )
    return next((field.get("value") or "" for field in fields), "")


def _private(confirmation: Confirmation) -> dict[str, Any]:
    text = escape("\n".join(confirmation.lines))
    body = {"content": text, "ephemeral": True, "allowed_mentions": discord.AllowedMentions.none()}
    if button := confirmation.button:
        body["view"] = view = discord.ui.View(timeout=None)
        view.add_item(discord.ui.Button(label=button.label, custom_id=button.id))
        view.stop()  # or the SDK keeps it in memory
    return body


def _form(form: NoteForm) -> discord.ui.Modal:
    modal = discord.ui.Modal(title=clip(form.title, _LABEL_LIMIT), custom_id=form.id, timeout=None)
    note = head(form.note, NOTE_LIMIT) or None
    field = discord.ui.TextInput[discord.ui.Modal](
        custom_id=NOTE, default=note, required=False, max_length=NOTE_LIMIT
    )
    modal.add_item(discord.ui.Label(text=clip(form.label, _LABEL_LIMIT), component=field))
    modal.stop()
    return modal
