"""What DMDATA's error codes mean, and how to mend each. Its own texts might quote a secret."""

from bot.sources.http import FetchError, Refused
from bot.sources.push.source import Throttled


class Full(FetchError):
    """Every connection of the account is in use."""


_FULL = (
    "all of the account's connections are in use. "
    "Close one in DMDATA's control panel, stop the other program that uses it, or buy another"
)
_NO_CONTRACT = "Renew it, or list in dmdata.classifications only what the contract covers"
_OUR_FAULT = "Update yurebot if this goes on"

_HTTP: dict[int, tuple[type[FetchError], str]] = {
    400: (Refused, "it does not accept the request. Check dmdata.classifications and dmdata.api_url"),
    401: (Refused, "it does not know the key. Copy dmdata.api_key again from DMDATA's control panel"),
    402: (Refused, f"there is no contract. {_NO_CONTRACT}"),
    403: (
        Refused,
        "the key lacks a scope, or may not be used from this IP address. In DMDATA's control panel, give it "
        "socket.start, socket.close and each classification's scope, such as telegram.get.earthquake",
    ),
    404: (Refused, "there is no such address. Check dmdata.api_url, which ends in /v2"),
    409: (Full, _FULL),
    429: (Throttled, "too many requests came from this IP address. Slow down whatever else calls DMDATA"),
}
_SOCKET: dict[int, tuple[type[FetchError], str]] = {
    4400: (FetchError, "the ticket did not reach it. Check that no proxy strips the URL's query"),
    4404: (FetchError, "the ticket was used or had expired. The next try takes a new one"),
    4409: (Full, _FULL),
    4503: (FetchError, "its server is restarting. Nothing needs doing"),
    4640: (FetchError, f"a pong had the wrong id. {_OUR_FAULT}"),
    4641: (FetchError, f"it could not read a message of ours. {_OUR_FAULT}"),
    4807: (Refused, f"the contract has ended. {_NO_CONTRACT}"),
    4808: (FetchError, "the account closed the connection. Check that no other program closes its sockets"),
    4891: (FetchError, "our pong did not reach it in time. Check this machine's network and load"),
}


def http_fault(status: int) -> FetchError:
    kind, advice = _HTTP.get(status, (FetchError, "see DMDATA's status page if this goes on"))
    return kind(f"DMDATA answered HTTP {status}: {advice}")


def socket_fault(code: int) -> FetchError:
    kind, advice = _SOCKET.get(code, (FetchError, "look the code up in DMDATA's WebSocket reference"))
    return kind(f"DMDATA reported error {code}: {advice}")
