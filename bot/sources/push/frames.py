"""Values from JSON frames. A detail that is absent or of the wrong type is empty, and loses no warning."""

import json
from collections.abc import Mapping

Frame = Mapping[str, object]


class Garbled(Exception):
    """A frame that cannot be used. The text names the cause and quotes nothing of the frame."""


def read_frame(data: str | bytes) -> Frame:
    try:
        frame = json.loads(data)
    except (ValueError, RecursionError):
        raise Garbled("it is not JSON") from None
    if not isinstance(frame, dict):
        raise Garbled("it is not a JSON object")
    return frame


def part(frame: Frame, name: str) -> Frame:
    value = frame.get(name)
    return value if isinstance(value, dict) else {}


def words(frame: Frame, name: str) -> str:
    """Ids and codes come as strings or as numbers."""
    value = frame.get(name)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if type(value) not in (str, int, float):
        return ""
    text = str(value)[:200]
    # XML cannot hold control characters, nor UTF-8 a lone surrogate.
    return (text if text.isprintable() else "".join(filter(str.isprintable, text))).strip()


def flag(frame: Frame, name: str) -> bool:
    value = frame.get(name)
    return bool(value) and str(value).lower() not in ("false", "0")
