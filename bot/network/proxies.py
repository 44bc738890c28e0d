"""Which proxy, if any, a URL is reached through: HTTPS_PROXY, HTTP_PROXY and NO_PROXY."""

import base64
import ipaddress
import os
import re
from dataclasses import dataclass, field
from functools import lru_cache
from urllib.parse import unquote_to_bytes

from yarl import URL

from bot.network.errors import SettingError

_SCHEME = re.compile(r"([A-Za-z][A-Za-z0-9+]*)://")
_WITH_PORT = re.compile(r"(\[.*\]|[^:]*):(\d+)")


@dataclass(frozen=True)
class Proxy:
    variable: str
    url: URL  # without the login, so that no error can quote it
    authorization: str | None = field(repr=False)


def proxy_for(url: URL) -> Proxy | None:
    """None for a direct connection. Raises SettingError."""
    name, value = variable("https_proxy" if url.scheme in ("https", "wss") else "http_proxy")
    if not value or is_loopback(url.host or "") or _exempt(url, variable("no_proxy")[1]):
        return None
    return read_proxy(name, value)


def variable(lower_case: str) -> tuple[str, str]:
    """The name as it is set, and its value. Lower case comes first, as in curl."""
    for name in (lower_case, lower_case.upper()):
        if value := os.environ.get(name, "").strip():
            return name, value
    return lower_case.upper(), ""


@lru_cache(maxsize=4)
def read_proxy(name: str, value: str) -> Proxy:
    scheme, login, address = _parts(value)
    if scheme not in ("http", "https"):
        raise SettingError(f"{name} names a {scheme} proxy, and only http and https proxies are supported")
    try:
        url = URL(f"{scheme}://{address}").origin()
    except ValueError:
        url = URL()
    if not url.host or re.search(r"[\s\"']", address):
        raise SettingError(f"{name} is not a proxy's address, such as http://proxy.example.com:8080")
    return Proxy(name, url, f"Basic {_encoded(login)}" if login else None)


def secrets() -> list[str]:
    """Each login, as it is written and as it is sent."""
    logins = (_parts(variable(name)[1])[1] for name in ("https_proxy", "http_proxy"))
    return [form for login in logins if ":" in login for form in (login, _encoded(login))]


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _parts(value: str) -> tuple[str, str, str]:
    """Scheme, login and address. A URL parser would stumble over an unescaped @, / or # in the password."""
    scheme = _SCHEME.match(value)
    login, _, address = value[scheme.end() if scheme else 0 :].rpartition("@")
    return scheme[1].lower() if scheme else "http", login, address


def _encoded(login: str) -> str:
    pair = login if ":" in login else f"{login}:"
    return base64.b64encode(unquote_to_bytes(os.fsencode(pair))).decode()


def _exempt(url: URL, no_proxy: str) -> bool:
    host = (url.host or "").rstrip(".")
    for entry in re.findall(r"[^\s,;]+", no_proxy.lower()):
        with_port = _WITH_PORT.fullmatch(entry)
        if with_port and with_port[2] != str(url.port):
            continue
        if _covers((with_port[1] if with_port else entry).strip("[]"), host):
            return True
    return False


def _covers(entry: str, host: str) -> bool:
    if entry == "*":
        return True
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        domain = entry.removeprefix("*").strip(".")
        return host == domain or host.endswith(f".{domain}")
    try:
        return address in ipaddress.ip_network(entry, strict=False)
    except ValueError:
        return False
