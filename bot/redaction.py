"""Blanks out secrets in text that leaves the process: logs, the ops channel, the page and `/yure status`."""

import re
from collections.abc import Sequence

# Secrets that a service hands out while we run.
_ISSUED = re.compile(r"(ticket=|/(?:interactions|webhooks)/\d+/|/commands/)[^\s&'\"]+")


def redact(text: str, secrets: Sequence[str]) -> str:
    for secret in filter(None, secrets):
        text = text.replace(secret, "***")
    return _ISSUED.sub(lambda found: found[0] if found[0].endswith(".py") else f"{found[1]}***", text)
