"""What a reader sees of a message body. Where Slack's behaviour is unconfirmed, the worse one is taken."""

import html
import re
import unicodedata

FOLD_CHARACTERS, FOLD_BREAKS = 700, 5

_EMOJI = re.compile("([\U0001f000-\U0001faff⚠✅❌❗⛔⚪⚫‼ℹ])\ufe0f?")
_SHORTCODE = re.compile(r":(?:[a-z][a-z0-9_+-]*|100|1234|[+-]1):")


def nodes(value):
    """Every object inside a JSON value."""
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from nodes(item)


def text_objects(*parts):
    return [node for node in nodes(list(parts)) if node.get("type") in ("plain_text", "mrkdwn")]


def shown_text(body):
    """All that a reader can unfold. With blocks, `text` is only the notification."""
    texts = [] if body.get("blocks") else [html.unescape(body.get("text", ""))]
    texts += map(_drawn, text_objects(body.get("blocks"), body.get("attachments")))
    return "\n".join(filter(None, texts))


def unfolded_text(body):
    """What is sure to show without a click: no attachment, and only the start of a section that may fold."""
    if not body.get("blocks"):
        return html.unescape(body.get("text", ""))
    texts = []
    for block in body["blocks"]:
        text = "\n".join(map(_drawn, text_objects(block)))
        if block["type"] == "section" and not block.get("expand"):
            text = "\n".join(text[:FOLD_CHARACTERS].split("\n")[:FOLD_BREAKS])
        texts.append(text)
    return "\n".join(filter(None, texts))


def _drawn(node):
    """Slack stores an emoji as its :name:, and `emoji` says whether names are drawn as pictures."""
    text = html.unescape(node["text"])
    if node.get("emoji", True):
        return _SHORTCODE.sub("\N{REPLACEMENT CHARACTER}", text)
    return _EMOJI.sub(lambda found: f":{unicodedata.name(found[1], 'x').lower().replace(' ', '_')}:", text)
