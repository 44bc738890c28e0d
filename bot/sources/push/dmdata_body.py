"""The telegram in one of DMDATA's `data` frames."""

import base64
import io
import re
import zipfile
import zlib
from contextlib import suppress

from bot.jma import Status
from bot.jma.document import MAX_BYTES, TOO_LARGE, parse_xml
from bot.jma.errors import Unreadable
from bot.jma.fields import text
from bot.jma.read import STATUSES
from bot.sources.push.frames import Frame, Garbled, flag, part

_NORMAL = re.compile(r"(?<=Status>)\s*通常\s*(?=<)".encode())


def telegram_in(frame: Frame) -> bytes | None:
    """None if it is not XML. Raises Garbled."""
    head = part(frame, "head")
    if not (frame["format"] == "xml" if frame.get("format") else flag(head, "xml")):
        return None
    raw = _unpack(_decode(frame), frame.get("compression"))
    if len(raw) > MAX_BYTES:
        raise Garbled(f"its telegram is {TOO_LARGE}")
    if not raw:
        raise Garbled("its telegram is empty")
    return _as_test(raw) if flag(head, "test") else raw


def _decode(frame: Frame) -> bytes:
    body = frame.get("body")
    if not isinstance(body, str):
        raise Garbled("it has no body")
    try:
        match frame.get("encoding"):
            case "base64":
                return base64.b64decode(body)
            case "utf-8" | None:
                return body.encode()
    except ValueError:
        raise Garbled("its body is not in the encoding that it names") from None
    raise Garbled("its encoding is unknown")


def _unpack(packed: bytes, compression: object) -> bytes:
    """Stops one byte past the limit, so that a bomb costs no more than a large telegram."""
    try:
        match compression:
            case None:
                return packed
            case "gzip":
                return zlib.decompressobj(wbits=zlib.MAX_WBITS | 16).decompress(packed, MAX_BYTES + 1)
            case "zip":
                return _unzip(packed)
    except Exception:  # zipfile has many ways to say so
        raise Garbled(f"its {compression} cannot be unpacked") from None
    raise Garbled("its compression is unknown")


def _unzip(packed: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        member = next(member for member in archive.infolist() if not member.is_dir())
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile("zipfile unpacks the other methods without a limit")
        with archive.open(member) as file:
            return file.read(MAX_BYTES + 1)


def _as_test(raw: bytes) -> bytes:
    """Only the bytes are stored, so they must say what the frame said."""
    marked = _NORMAL.sub("試験".encode(), raw, count=1)
    with suppress(Unreadable):
        if STATUSES.get(text(parse_xml(marked), "Control/Status")) in (Status.DRILL, Status.TEST):
            return marked
    raise Garbled("it is a test that cannot be marked as one, and so might pass as real")
