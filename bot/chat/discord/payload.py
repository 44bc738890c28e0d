"""The JSON of a letter: a headline over one embed or, as bare text, as many pages as it takes."""

import hashlib
import re
from typing import Any

from bot.chat.discord.markup import escape, escape_within
from bot.delivery.platform import Letter
from bot.render.text import clip, units

Json = dict[str, Any]

ROOM = 3500
PICTURE_NAME = "map.png"

_CONTENT_LIMIT = 2000
_DESCRIPTION_LIMIT = 4096
_ALT_TEXT_LIMIT = 1024
_THREAD_NAME_LIMIT = 100
_LINE_LIMIT = 300  # of a headline or a footer
_MOST_MENTIONS = 50  # these still fit beside a headline that is all escapes
_MARK_DIGITS = "\u200b\u200c\u200d\u2060"  # none has any width
_MARK_LENGTH = 24
_PAGE = _CONTENT_LIMIT - _MARK_LENGTH - 1
_PIECE = re.compile(f".{{1,{_PAGE // 2}}}|^$", re.MULTILINE)  # fits a page, escaped or in surrogate pairs
_TARGET = re.compile(r"(user|role):([1-9][0-9]{0,19})")
_EVERYONE = {"@here": "@here", "@channel": "@everyone", "@everyone": "@everyone"}
_SUPPRESS_NOTIFICATIONS = 1 << 12
_ROW, _BUTTON = 1, 2
_BUTTON_STYLES = {"plain": 2, "good": 3, "danger": 4}


def request_body(letter: Letter) -> Json:
    """What is sent to post the letter. Bare text that is too long for it goes on in `later_pages`."""
    body = _first_page(letter)
    body |= {"allowed_mentions": _mentions(letter)[1], "nonce": letter.key, "enforce_nonce": True}
    if letter.announce and letter.card and letter.card.get("channel") == letter.channel:
        body["message_reference"] = {"message_id": letter.card["message"], "fail_if_not_exists": False}
    return body


def edit_body(letter: Letter) -> Json:
    """Discord keeps whatever an edit leaves out, so this names everything."""
    body: Json = {"embeds": [], "attachments": [], "allowed_mentions": {"parse": []}, **_first_page(letter)}
    if letter.picture:
        alt_text = clip(letter.picture.alt_text, _ALT_TEXT_LIMIT)
        body["attachments"] = [{"id": "0", "filename": PICTURE_NAME, "description": alt_text}]
        for embed in body["embeds"]:
            embed["image"] = {"url": f"attachment://{PICTURE_NAME}"}
    return body


def forum_body(letter: Letter) -> Json:
    """A forum post, which takes no nonce."""
    message = _first_page(letter) | {"allowed_mentions": _mentions(letter)[1]}
    return {"name": thread_name(letter), "message": message}


def later_pages(letter: Letter) -> list[Json]:
    """The messages that follow the first, and never notify. Only bare text has any."""
    pages = _pages(letter)[1:] if is_bare(letter) else []
    return [{"content": page, "allowed_mentions": {"parse": []}} for page in pages]


def as_new_page(page: Json, key: str, number: int) -> Json:
    return page | {"flags": _SUPPRESS_NOTIFICATIONS, "nonce": derive(key, number), "enforce_nonce": True}


def thread_name(letter: Letter) -> str:
    name = letter.thread_name.strip() or letter.message.headline.strip() or "yurebot"
    return clip(name, _THREAD_NAME_LIMIT)


def derive(key: str, *salt: object) -> str:
    """Another key, the same on every try."""
    return hashlib.sha256(repr((key, *salt)).encode()).hexdigest()[:24]


def key_url(key: str) -> str:
    """How an embed carries its key: with no title, its address is not shown."""
    return f"https://www.jma.go.jp/#{key}"


def page_mark(key: str, number: int, *, last: bool) -> str:
    """How bare text carries its key: in invisible characters at the end of each page."""
    return "".join(_MARK_DIGITS[int(digit, 16) % 4] for digit in derive(key, number, last)[:_MARK_LENGTH])


def is_bare(letter: Letter) -> bool:
    # Discord refuses an embed with nothing to show.
    return letter.plain or not "".join([*letter.message.lines, letter.message.footer]).strip()


def _first_page(letter: Letter) -> Json:
    if letter.buttons is None:
        return _first_text(letter)
    buttons = [
        {"type": _BUTTON, "style": _BUTTON_STYLES[each.style], "label": each.label, "custom_id": each.id}
        for each in letter.buttons
    ]
    return _first_text(letter) | {"components": [{"type": _ROW, "components": buttons}] if buttons else []}


def _first_text(letter: Letter) -> Json:
    if is_bare(letter):
        return {"content": _pages(letter)[0]}
    message = letter.message
    embed: Json = {"color": message.colour, "url": key_url(letter.key)}
    if (text := "\n".join(message.lines)).strip():
        embed["description"] = escape_within(text, _DESCRIPTION_LIMIT)
    if message.footer.strip():
        embed["footer"] = {"text": clip(message.footer, _LINE_LIMIT)}  # footers have no Markdown
    headline = escape(clip(message.headline, _LINE_LIMIT))
    return {"content": " ".join([headline, *_mentions(letter)[0]]), "embeds": [embed]}


def _pages(letter: Letter) -> list[str]:
    message = letter.message
    rest = "\n".join([*message.lines, message.footer]).rstrip()
    pieces = [clip(message.headline, _LINE_LIMIT), *(_PIECE.findall(rest) if rest else [])]
    headline, *lines = escape("\n".join(pieces)).split("\n")
    pages = [" ".join([headline, *_mentions(letter)[0]])]
    for line in lines:
        if units(pages[-1]) + 1 + units(line) <= _PAGE:
            pages[-1] += "\n" + line
        else:
            pages.append(line)
    return [f"{page} {page_mark(letter.key, n, last=n == len(pages) - 1)}" for n, page in enumerate(pages)]


def _mentions(letter: Letter) -> tuple[list[str], Json]:
    """The words that ping, and the `allowed_mentions` under which nothing else does."""
    words = []
    allowed: Json = {"parse": []}
    for mention in list(dict.fromkeys(letter.mention))[:_MOST_MENTIONS]:
        if mention in _EVERYONE:
            words.append(_EVERYONE[mention])
            allowed["parse"] = ["everyone"]
        elif target := _TARGET.fullmatch(mention):
            kind, id_ = target.groups()
            words.append(f"<@&{id_}>" if kind == "role" else f"<@{id_}>")
            allowed.setdefault(f"{kind}s", []).append(id_)
    return list(dict.fromkeys(words)), allowed
