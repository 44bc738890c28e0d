"""What a form carries of the command that opened it. It is signed, so no id in it can be swapped."""

import hmac
import json
from typing import NamedTuple


class Ticket(NamedTuple):
    """The details of a command, which the form that it opens carries until it is submitted."""

    channel: str
    user: str
    response_url: str
    command: str  # "/yure", unless the operator has renamed it
    number: int | None = None  # of the subscription that is being edited
    group_dm: bool = False  # its id does not show that


def seal(ticket: Ticket, secret: str) -> str:
    text = json.dumps(ticket)
    return f"{_signature(text, secret)} {text}"


def unseal(sealed: str, secret: str, user: str) -> Ticket | None:
    signature, _, text = sealed.partition(" ")
    if not (sealed.isascii() and hmac.compare_digest(signature, _signature(text, secret))):
        return None
    ticket = Ticket(*json.loads(text))
    return ticket if ticket.user == user else None


def _signature(text: str, secret: str) -> str:
    return hmac.new(secret.encode(), text.encode(), "sha256").hexdigest()
