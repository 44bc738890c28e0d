"""A check-in's buttons, and the form for a note."""

import asyncio
from collections.abc import Awaitable, Callable

from bot.alerts.checkin import Person
from bot.chat.slack.commands.web import Web
from bot.chat.slack.payload import Json, actions
from bot.chat.slack.text import defuse, plain_text, section
from bot.checkin.answers import Act
from bot.checkin.service import Checkins
from bot.checkin.wording import NOTE, NOTE_LIMIT, PREFIX, Confirmation, NoteForm
from bot.render.text import clip, head

Acknowledge = Callable[[Json | None], Awaitable[None]]

_STORING_SECONDS = 2.0  # of Slack's three
_LIMIT, _TITLE_LIMIT = 2000, 24


def is_for_a_checkin(payload: Json) -> bool:
    return _id_in(payload).startswith(PREFIX)


async def handle(checkins: Checkins, web: Web, payload: Json, acknowledge: Acknowledge) -> None:
    user, view = payload["user"], payload.get("view") or {}
    person = Person(user["id"], user.get("name") or user.get("username") or "")
    if payload["type"] == "view_submission":
        # Slack names no channel here. A note only ever joins an answer that this person gave in it.
        channel = view.get("private_metadata", "")
        note = view["state"]["values"][NOTE][NOTE].get("value") or ""
    else:
        container = payload.get("container") or {}
        channel, note = (payload.get("channel") or {}).get("id") or container.get("channel_id", ""), ""
    act = Act(_id_in(payload), person, [f"slack:{channel}"], note)
    if act.is_about_a_note and not view:
        await acknowledge(None)
        form = _form(await checkins.note_form(act), channel)
        await web.ask(web.client.views_open(trigger_id=payload["trigger_id"], view=form))
        return

    # Unless the store is slow, the acknowledgement waits too: without one, Slack shows that the press failed.
    storing = asyncio.ensure_future(checkins.act(act))
    await asyncio.wait([storing], timeout=_STORING_SECONDS)
    if view and storing.done():
        done = {"type": "modal", "title": view["title"], "blocks": _blocks(storing.result())}
        await acknowledge({"response_action": "update", "view": done})
        return
    try:
        await acknowledge(None)
    finally:  # the socket may have closed meanwhile, and the confirmation does not need it
        confirmation = await storing
        text = defuse("\n".join(confirmation.lines), _LIMIT)
        await web.tell(payload.get("response_url", ""), channel, person.id, text, _blocks(confirmation))


def _id_in(payload: Json) -> str:
    if payload.get("type") == "block_actions" and payload.get("actions") and not payload.get("view"):
        return str(payload["actions"][0].get("action_id", ""))
    return str(payload["view"].get("callback_id", "")) if payload.get("type") == "view_submission" else ""


def _blocks(confirmation: Confirmation) -> list[Json]:
    buttons = [confirmation.button] if confirmation.button else []
    return [section("\n".join(confirmation.lines), _LIMIT), *actions(buttons)]


def _form(form: NoteForm, channel: str) -> Json:
    field: Json = {"type": "plain_text_input", "action_id": NOTE, "max_length": NOTE_LIMIT}
    if form.note:
        field["initial_value"] = head(form.note, NOTE_LIMIT)
    label = plain_text(form.label, _LIMIT)
    return {
        "type": "modal",
        "callback_id": form.id,
        "private_metadata": channel,
        "title": plain_text(clip(form.title, _TITLE_LIMIT), _TITLE_LIMIT),
        "submit": plain_text(clip(form.submit, _TITLE_LIMIT), _TITLE_LIMIT),
        "blocks": [{"type": "input", "block_id": NOTE, "label": label, "element": field, "optional": True}],
    }
