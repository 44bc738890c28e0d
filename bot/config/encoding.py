"""The text of a config file, however an editor saved it."""

from pathlib import Path

from bot.config.errors import ConfigError, Fault, Origin
from bot.decoding import decode

MAX_BYTES = 16 * 2**20


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ConfigError(Fault(Origin(str(path)), "", f"cannot be read: {error.strerror}.")) from None
    if len(data) > MAX_BYTES:
        raise ConfigError(
            Fault(Origin(str(path)), "", f"is over {MAX_BYTES >> 20} MB, too large for a config.")
        )
    try:
        return decode(data)
    except UnicodeDecodeError as error:
        origin = Origin(str(path), data.count(b"\n", 0, error.start) + 1)
        raise ConfigError(Fault(origin, "", "the encoding is not clear. Save the file as UTF-8.")) from None
