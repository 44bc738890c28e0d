"""One webhook's settings. No message repeats any part of its URL."""

import base64
import re
from dataclasses import dataclass
from urllib.parse import parse_qsl, unquote, urlsplit

from pydantic import SecretStr
from yarl import URL

from bot.alerts.keys.words import fold, narrow
from bot.config import values
from bot.config.platforms import WEBHOOK_KINDS

_SHORTEST_KEY = 16  # bytes
_RETIRED = r".+\.(webhook\.office\.com|logic\.azure\.com)"
_ALIASES = {"googlechat": "google_chat", "gchat": "google_chat", "msteams": "teams"}
# A shorter piece of a URL may be an ordinary word, which a log must keep.
_SHORTEST_PIECE = 12


@dataclass(frozen=True)
class Webhook:
    kind: str
    url: SecretStr  # empty only in a config that was read without its secrets
    secret: SecretStr | None = None
    token: SecretStr | None = None

    def secrets(self) -> list[str]:
        """Also each part of the URL that could be its secret, as written and decoded."""
        address = self.url.get_secret_value()
        parts = urlsplit(address)
        pieces = [
            parts.path,
            parts.query,
            parts.path.rpartition("/")[2],
            *dict(parse_qsl(parts.query)).values(),
        ]
        forms = [form for piece in pieces for form in (piece, unquote(piece)) if len(form) >= _SHORTEST_PIECE]
        whole = [each.get_secret_value() for each in (self.url, self.secret, self.token) if each]
        return [*whole, *values.passwords(address), *forms]


def read_url(text: str) -> str:
    if "…" in text or text.endswith("..."):
        raise ValueError("this URL is cut short. Paste the whole of yours in place of the dots.")
    address = values.url(narrow(text).strip("<>\"'"))
    try:
        URL(address)
    except ValueError:
        raise ValueError("this is not a valid URL. Paste it whole, with nothing around it.") from None
    return address


def read_kind(text: str) -> str:
    word = re.sub("[- ]", "_", fold(text))
    return values.choice(_ALIASES.get(word, word), {name: name for name in WEBHOOK_KINDS})


def read_secret(text: str) -> str:
    signing_key(secret := values.token(text))
    return secret


def kind_shown_by(address: str, variable: str) -> str:
    """`variable` is the one that would give the kind instead."""
    parts = urlsplit(address)
    for name, row in WEBHOOK_KINDS.items():
        if re.fullmatch(row.address, f"{parts.hostname}{parts.path}"):
            return name
    if re.fullmatch(_RETIRED, parts.hostname or ""):
        raise ValueError(
            "Microsoft has retired Teams URLs of this form. Make a new one with the Workflows app."
        )
    kinds = ", ".join(WEBHOOK_KINDS)
    raise ValueError(f"the URL does not show its kind. Add kind, here or as {variable}: one of {kinds}.")


def check_address(kind: str, address: str, *, has_token: bool) -> None:
    parts = urlsplit(address)
    if has_token and parts.username is not None:
        raise ValueError("give either a token, or a user and password in the URL.")
    if kind == "ntfy" and not re.fullmatch(r".*/[-\w]{1,64}/?", parts.path, re.ASCII):
        raise ValueError("paste the topic's URL. It ends in the topic: 1 to 64 letters, digits, - or _.")


def signing_key(secret: str) -> bytes:
    text = secret.removeprefix("whsec_").rstrip("=")
    try:
        key = base64.b64decode(text + "=" * (-len(text) % 4), validate=True)
    except ValueError:
        key = b""
    if len(key) < _SHORTEST_KEY:
        raise ValueError("write whsec_ and then random bytes in base64, as `openssl rand -base64 32` prints.")
    return key
