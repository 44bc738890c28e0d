"""A letter as the JSON that Slack receives."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from bot.chat.slack.text import defuse, escape, plain_text, section, split
from bot.delivery.platform import Letter, Receipt
from bot.render.message import Button, Message
from bot.render.text import clip, units
from bot.render.wording.catalogue import say

Json = dict[str, Any]

# With the longest headline and footer, this still fits the `text` of a bare edit.
ROOM = 3390

_TEXT_LIMIT = 4000
_HEADER_LIMIT = 150
# Below Slack's 3,000 a section, so that all the escaped sections stay under its ceiling for a message.
_SECTION_LIMIT = 2000
_EVENT_TYPE = "yurebot_message"
# <!everyone> works in #general alone, where <!channel> reaches the same people.
_CHANNEL_WIDE = {"@here": "<!here>", "@channel": "<!channel>", "@everyone": "<!channel>"}
_LONGEST_CUT_LINE = 300  # beside the longest headline and footer, this fits in bytes too


def message_body(
    message: Message, mention: tuple[str, ...] = (), *, plain: bool = False, link: str = ""
) -> Json:
    """What a message shows, for any way of sending it. `link` is markup that follows the mentions.

    A push and a broadcast copy may have only `text`, so it is whole. An attachment folds and may be left out,
    so it holds only the colour bar, with the credit to stand beside.
    """
    mentions = " ".join(dict.fromkeys(map(_mention, mention)))
    markup = " ".join(filter(None, [mentions, link]))
    body: Json = {"text": _text(message, markup if plain else mentions), "parse": "none", "link_names": False}
    if plain:
        return body
    headers = split(message.headline, _HEADER_LIMIT, " ")
    blocks: list[Json] = [{"type": "header", "text": plain_text(piece, _HEADER_LIMIT)} for piece in headers]
    if markup:
        blocks.append({"type": "section", "text": {"type": "mrkdwn", "text": markup, "verbatim": True}})
    blocks += [
        section(piece, _SECTION_LIMIT) for piece in split("\n".join(message.lines), _SECTION_LIMIT, "\n")
    ]
    if message.footer.strip():
        credit = {"type": "context", "elements": [plain_text(message.footer, _SECTION_LIMIT)]}
        body["attachments"] = [{"color": f"#{message.colour:06X}", "blocks": [credit]}]
    return body | {"blocks": blocks}


def request_body(letter: Letter) -> Json:
    """The body of chat.postMessage."""
    thread: Json = {}
    link = ""
    if letter.card and letter.announce and _CHANNEL_WIDE.keys() & letter.mention:
        # @here and @channel may notify nobody from inside a thread.
        link = _link(letter.card, letter.message.language)
    elif letter.card:
        thread = {"thread_ts": thread_of(letter.card), "reply_broadcast": letter.announce}
    return {
        "channel": letter.channel,
        **_with_buttons(message_body(letter.message, letter.mention, plain=letter.plain, link=link), letter),
        **thread,
        "metadata": _metadata(letter.key),
        "mrkdwn": letter.plain and bool(letter.mention),  # otherwise `text` has no markup that matters
        "unfurl_links": False,
        "unfurl_media": False,
    }


def update_body(letter: Letter, card: Receipt, file_id: str | None = None) -> Json:
    """The body of chat.update. It names nobody, so it cannot ping."""
    # Slack keeps the attachments that an edit does not mention.
    body: Json = {"channel": card["channel"], "ts": card["ts"], "blocks": [], "attachments": []}
    body |= _with_buttons(message_body(letter.message, plain=letter.plain), letter)
    body["metadata"] = _metadata(letter.key)
    if not letter.plain:  # the blocks have every line, so no refusal need be risked
        body["text"] = _text(cut_to_bytes(letter).message)
    # Not an image block, which shows a placeholder when an edit adds it. An empty list takes an old map off.
    return body | {"file_ids": [file_id] if file_id else []}


def actions(buttons: Sequence[Button]) -> list[Json]:
    """The block that holds them, if there are any."""
    styles = {"plain": {}, "good": {"style": "primary"}, "danger": {"style": "danger"}}
    elements = [
        {"type": "button", "action_id": each.id, "value": each.id, "text": plain_text(each.label, 75)}
        | styles[each.style]
        for each in buttons
    ]
    return [{"type": "actions", "elements": elements}] if elements else []


def _with_buttons(body: Json, letter: Letter) -> Json:
    """Buttons need blocks, so even bare text has the simplest."""
    if not letter.buttons:
        return body
    pieces = split(letter.message.text, _SECTION_LIMIT, "\n")
    blocks = body.get("blocks") or [section(piece, _SECTION_LIMIT) for piece in pieces]
    return body | {"blocks": [*blocks, *actions(letter.buttons)]}


def without_refused_extra(body: Json, code: str) -> Json:
    """The body without a field that the refusal may be about, if the message is worth sending without it."""
    extra = None
    if "metadata" in code:
        extra = "metadata"
    elif body.get("file_ids") == [] and ("file" in code or code in ("missing_scope", "invalid_arguments")):
        extra = "file_ids"
    return {key: value for key, value in body.items() if key != extra}


def cut_to_bytes(letter: Letter) -> Letter:
    """For an edit's `text`, should Slack count its limit in bytes. The least important lines are the last."""
    message, lines = letter.message, letter.message.lines

    def too_long(candidate: Message) -> bool:
        return len(_text(candidate).encode(errors="replace")) > _TEXT_LIMIT

    def keeping(count: int) -> Message:
        start = lines[:count] or (clip(lines[0], _LONGEST_CUT_LINE),)
        left_out = len(lines) - len(start)
        note = [say(message.language, "… and %(count)s more lines", count=left_out)] if left_out else []
        return replace(message, lines=(*start, *note))

    if not (lines and too_long(message)):
        return letter
    most = bisect(range(1, len(lines)), False, key=lambda count: too_long(keeping(count)))
    return replace(letter, message=keeping(most))


def thread_of(card: Receipt) -> str:
    """Threads do not nest: an answer to a reply goes under that reply's parent."""
    return card.get("thread_ts", card["ts"])


def carries_key(message: Json, key: str) -> bool:
    metadata = message.get("metadata") or {}
    return metadata.get("event_type") == _EVENT_TYPE and metadata.get("event_payload", {}).get("key") == key


def _metadata(key: str) -> Json:
    return {"event_type": _EVENT_TYPE, "event_payload": {"key": key}}


def _text(message: Message, markup: str = "") -> str:
    tail = markup and f" {markup}"
    headline, newline, rest = defuse(message.text, _TEXT_LIMIT - units(tail)).partition("\n")
    return headline + tail + newline + rest


def _mention(mention: str) -> str:
    if mention in _CHANNEL_WIDE:
        return _CHANNEL_WIDE[mention]
    kind, _, target = mention.partition(":")
    target = escape(target, _TEXT_LIMIT)
    return f"<!subteam^{target}>" if kind == "role" else f"<@{target}>"


def _link(card: Receipt, language: str) -> str:
    """Built here, since asking for a permalink would hold up a warning by one request."""
    url = f"https://slack.com/archives/{card['channel']}/p{thread_of(card).replace('.', '')}"
    label = say(language, "Earlier reports")
    return f"<{url}|{label}>"
