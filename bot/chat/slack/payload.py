"""A letter as the JSON that Slack receives."""

from dataclasses import replace
from typing import Any

from bot.chat.slack.text import defuse, escape, plain_text, split
from bot.delivery.platform import Letter, Receipt
from bot.render.message import Message
from bot.render.text import units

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
_LINK_LABELS = {"ja": "これまでの情報", "en": "Earlier reports"}
_LEFT_OUT = {"ja": "…ほか{}行を省略", "en": "… and {} more lines"}


def request_body(letter: Letter) -> Json:
    """The body of chat.postMessage."""
    mentions = " ".join(dict.fromkeys(map(_mention, letter.mention)))
    thread: Json = {}
    link = ""
    if letter.card and letter.announce and _CHANNEL_WIDE.keys() & letter.mention:
        # @here and @channel may notify nobody from inside a thread.
        link = _link(letter.card, letter.message.language)
    elif letter.card:
        thread = {"thread_ts": thread_of(letter.card), "reply_broadcast": letter.announce}
    return {
        "channel": letter.channel,
        **_content(letter, mentions, link),
        **thread,
        "mrkdwn": letter.plain and bool(mentions),  # otherwise `text` has no markup that matters
        "unfurl_links": False,
        "unfurl_media": False,
    }


def update_body(letter: Letter, card: Receipt, file_id: str | None = None) -> Json:
    """The body of chat.update. It names nobody, so it cannot ping."""
    # Slack keeps the attachments that an edit does not mention.
    body: Json = {"channel": card["channel"], "ts": card["ts"], "blocks": [], "attachments": []}
    body |= _content(letter, mentions="", link="")
    if file_id and letter.picture:
        alt_text = escape(letter.picture.alt_text[: _SECTION_LIMIT // 2], _SECTION_LIMIT) or "map"
        body["blocks"].append({"type": "image", "slack_file": {"id": file_id}, "alt_text": alt_text})
    return body


def cut_to_bytes(letter: Letter) -> Letter:
    """For a bare edit, should Slack count its limit in bytes. The least important lines are the last."""
    message, lines = letter.message, letter.message.lines
    for kept in reversed(range(len(lines))):
        if len(defuse(message.text, _TEXT_LIMIT).encode(errors="replace")) <= _TEXT_LIMIT:
            break
        note = _LEFT_OUT[message.language].format(len(lines) - kept)
        message = replace(message, lines=(*lines[:kept], note))
    return replace(letter, message=message)


def thread_of(card: Receipt) -> str:
    """Threads do not nest: an answer to a reply goes under that reply's parent."""
    return card.get("thread_ts", card["ts"])


def carries_key(message: Json, key: str) -> bool:
    metadata = message.get("metadata") or {}
    return metadata.get("event_type") == _EVENT_TYPE and metadata.get("event_payload", {}).get("key") == key


def _content(letter: Letter, mentions: str, link: str) -> Json:
    message = letter.message
    markup = " ".join(filter(None, [mentions, link]))
    tail = markup if letter.plain else mentions
    tail = tail and f" {tail}"
    content: Json = {
        "text": defuse(message.text if letter.plain else message.headline, _TEXT_LIMIT - units(tail)) + tail,
        "parse": "none",
        "link_names": False,
        "metadata": {"event_type": _EVENT_TYPE, "event_payload": {"key": letter.key}},
    }
    if letter.plain:
        return content
    headers = split(message.headline, _HEADER_LIMIT, " ")
    content["blocks"] = [{"type": "header", "text": plain_text(piece, _HEADER_LIMIT)} for piece in headers]
    if markup:
        content["blocks"].append(
            {"type": "section", "text": {"type": "mrkdwn", "text": markup, "verbatim": True}}
        )
    if details := _details(message):
        content["attachments"] = [{"color": f"#{message.colour:06X}", "blocks": details}]
    return content


def _details(message: Message) -> list[Json]:
    pieces = split("\n".join(message.lines), _SECTION_LIMIT, "\n")
    blocks: list[Json] = [{"type": "section", "text": plain_text(piece, _SECTION_LIMIT)} for piece in pieces]
    if message.footer.strip():
        blocks.append({"type": "context", "elements": [plain_text(message.footer, _SECTION_LIMIT)]})
    return blocks


def _mention(mention: str) -> str:
    if mention in _CHANNEL_WIDE:
        return _CHANNEL_WIDE[mention]
    kind, _, target = mention.partition(":")
    target = escape(target, _TEXT_LIMIT)
    return f"<!subteam^{target}>" if kind == "role" else f"<@{target}>"


def _link(card: Receipt, language: str) -> str:
    """Built here, since asking for a permalink would hold up a warning by one request."""
    url = f"https://slack.com/archives/{card['channel']}/p{thread_of(card).replace('.', '')}"
    return f"<{url}|{_LINK_LABELS[language]}>"
