"""Logs on standard error, as text or JSON, with every secret blanked out."""

import json
import logging
import re
import sys
from collections.abc import Sequence
from datetime import UTC, datetime

from bot.redaction import redact

# The SDKs log whole requests at DEBUG, and APScheduler each run at INFO.
_QUIET = (
    "aiohttp",
    "alembic",
    "apscheduler",
    "asyncio",
    "discord",
    "PIL",
    "psycopg",
    "slack_sdk",
    "sqlalchemy",
)


class Formatter(logging.Formatter):
    def __init__(self, secrets: Sequence[str], *, as_json: bool) -> None:
        super().__init__()
        self._secrets = secrets
        self._as_json = as_json

    def hide(self, secrets: Sequence[str]) -> None:
        self._secrets = sorted({*self._secrets, *secrets}, key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        message = redact(record.getMessage(), self._secrets)
        trace = redact(self.formatException(record.exc_info), self._secrets) if record.exc_info else ""
        if self._as_json:
            fields = {"time": time, "level": record.levelname, "logger": record.name, "message": message}
            return json.dumps(fields | ({"exception": trace} if trace else {}), ensure_ascii=False)
        one_line = re.sub(r"[\x00-\x1f\x7f-\x9f]+", " ", message)
        return f"{time[:-6]}Z {record.levelname:<7} {one_line}\n{trace}".rstrip()


def set_up(level: str, secrets: Sequence[str] = (), *, as_json: bool = False) -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(Formatter(secrets, as_json=as_json))
    logging.basicConfig(level=level, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in _QUIET:
        logging.getLogger(name).setLevel(max(logging.WARNING, logging.getLogger().level))


def hide(secrets: Sequence[str]) -> None:
    """Blanks these out as well, from now on."""
    for handler in logging.getLogger().handlers:
        if isinstance(handler.formatter, Formatter):
            handler.formatter.hide(secrets)
