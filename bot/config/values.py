"""Readers for single settings. No message repeats its value, which may be a misplaced secret."""

import re
from collections.abc import Callable, Mapping
from datetime import timedelta
from pathlib import Path
from typing import TypeVar
from urllib.parse import unquote, urlsplit

from pydantic import BeforeValidator

from bot.alerts.keys.mentions import SLACK_USER_ID
from bot.alerts.keys.words import SWITCH, fold, is_off, narrow, split_list
from bot.alerts.subscription import Language
from bot.config.destination import read_destination
from bot.config.errors import did_you_mean
from bot.languages import TABLE, find_language

T = TypeVar("T")

FOREVER = timedelta(days=365_000)

_SECONDS = {
    unit: seconds
    for seconds, units in {
        1: "s sec secs second seconds 秒 秒間",
        60: "m min mins minute minutes 分 分間",
        3600: "h hr hrs hour hours 時間",
        86400: "d day days 日 日間",
        7 * 86400: "w week weeks 週 週間",
        365 * 86400: "y year years 年 年間",
    }.items()
    for unit in units.split()
}
_AMOUNT = r"([0-9]{1,15}(?:\.[0-9]+)?|\.[0-9]+) *"
_DATABASE = re.compile(r"sqlite(\+\w+)?:///.+|postgres(ql)?(\+\w+)?://([^@/]*@)?[^@/]*(/[^@?]*)?(\?.*)?")


def written(read: Callable[[str], object]) -> BeforeValidator:
    """Reads a setting from its text. A value that code gives already typed is left to pydantic."""

    def validate(value: object) -> object:
        if isinstance(value, list | dict):
            raise ValueError("this takes a single value.")
        return read(value) if isinstance(value, str) else value

    return BeforeValidator(validate)


def listed(read: Callable[[list[str]], object]) -> BeforeValidator:
    """Reads a list, which may be written as one value or with commas."""

    def validate(value: object) -> object:
        items = value if isinstance(value, list | tuple) else [value]
        if not all(isinstance(item, str) for item in items) or not (
            words := split_list(",".join(map(str, items)))
        ):
            raise ValueError("this takes one word or a list of words.")
        return read(words)

    return BeforeValidator(validate)


def or_off(read: Callable[[str], T]) -> Callable[[str], T | None]:
    return lambda text: None if is_off(text) else read(text)


def choice(text: str, choices: Mapping[str, T]) -> T:
    if fold(text) not in choices:
        raise ValueError(f"this is not a valid value. {did_you_mean(text, choices)}")
    return choices[fold(text)]


def switch(text: str) -> bool:
    if fold(text) not in SWITCH:
        raise ValueError("write true or false.")
    return SWITCH[fold(text)]


def language(text: str) -> Language:
    # A locale's first part, as in en_US.UTF-8 or ja-Jpan-JP, is enough where the whole is not known.
    if found := find_language(text) or find_language(re.split("[-_]", text)[0]):
        return found
    raise ValueError(f"write one of {', '.join(TABLE)}.")


def duration(text: str) -> timedelta:
    if is_off(text):
        return FOREVER
    if re.search(r"[0-9] *M\b", narrow(text)):
        raise ValueError("M could mean minutes or months. Write 30m for minutes, or 90d for days.")
    text = fold(text)
    if re.fullmatch(_AMOUNT, text):
        text += "s"
    part = _AMOUNT + r"([^\W\d]+) *"
    parts = re.findall(part, text)
    if not re.fullmatch(f"(?:{part})+", text) or any(unit not in _SECONDS for _, unit in parts):
        raise ValueError("write a length of time, such as 90s, 30m, 6h, 7d, 2w or 1y.")
    seconds = sum(float(amount) * _SECONDS[unit] for amount, unit in parts)
    return timedelta(seconds=min(seconds, FOREVER.total_seconds()))


def positive_duration(text: str) -> timedelta:
    if not (length := duration(text)):
        raise ValueError("this must be longer than zero.")
    return length


def seconds(text: str) -> float:
    length = positive_duration(text)
    if length > timedelta(days=1):
        raise ValueError("write a number of seconds, up to a day's worth.")
    return length.total_seconds()


def url(text: str, scheme: str = "http") -> str:
    text = narrow(text)
    try:
        parts = urlsplit(text)
        valid = parts.scheme in (scheme, f"{scheme}s") and parts.hostname and parts.port != 0
    except ValueError:
        valid = False
    if not valid or re.search(r"\s", text):
        raise ValueError(f"write a URL that starts with {scheme}s:// or {scheme}://.")
    return text


def socket_url(text: str) -> str:
    return url(text, "ws")


def discord_api_url(text: str) -> str:
    if not (base := url(text).rstrip("/")).endswith("/api/v10"):
        raise ValueError("this must end in /api/v10.")
    return base


def database(text: str) -> str:
    if not _DATABASE.fullmatch(text):
        raise ValueError(
            "write sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME. "
            "In a password, @ is %40 and / is %2F."
        )
    return text


def passwords(address: str) -> list[str]:
    """The passwords in a URL, as written and decoded."""
    found = re.findall(r"://[^:/@]*:([^@/]+)@", address) + re.findall(r"[?&]\w*password=([^&]+)", address)
    return [form for password in found for form in (password, unquote(password))]


def address(text: str) -> tuple[str, int]:
    found = re.fullmatch(r"(?:(\[[0-9a-f:.]+\]|[a-z0-9._-]*):)?([0-9]{1,5})", fold(text))
    if not found or int(found[2]) > 65535:
        raise ValueError("write HOST:PORT, such as 127.0.0.1:8080.")
    host = "127.0.0.1" if found[1] is None else found[1].strip("[]") or "0.0.0.0"
    return host, int(found[2])


def folder(text: str, base: Path) -> Path:
    try:
        path = (base / Path(text).expanduser()).resolve()
        if path.is_dir():
            return path
    except (OSError, RuntimeError, ValueError):
        raise ValueError("this is not a path that can be opened.") from None
    raise ValueError(f"there is no such folder. A relative path starts from {base.resolve()}.")


def token(text: str) -> str:
    text = narrow(text).strip("\"'").removeprefix("Bot ")
    if not re.fullmatch("[!-~]+", text) or text.startswith("$"):
        raise ValueError(
            "this is not a token. Paste it with nothing around it, or write ${NAME} for a variable."
        )
    return text


def slack_token(text: str, not_starting: str) -> str:
    if (secret := token(text)).startswith(not_starting):
        if secret.startswith("xoxe"):
            raise ValueError("this is a rotating token, which is not supported: app_token starts with xapp-.")
        raise ValueError("this is the other token: bot_token starts with xoxb- and app_token with xapp-.")
    return secret


def managers(words: list[str]) -> str | tuple[str, ...]:
    if all(re.fullmatch(SLACK_USER_ID, word) for word in words):
        return tuple(dict.fromkeys(words))
    if len(words) == 1 and fold(words[0]) in ("admins", "everyone"):
        return fold(words[0])
    raise ValueError("write admins, everyone, or a list of member ids such as U0123ABCD.")


def destination(text: str) -> str:
    return read_destination(text)
