"""Whose certificates are trusted: the system's authorities, and those in SSL_CERT_FILE."""

import os
import ssl
from contextlib import suppress
from functools import lru_cache

from bot.network.errors import SettingError

VARIABLE = "SSL_CERT_FILE"


def private_context() -> ssl.SSLContext | None:
    """None if the variable is not set. Raises SettingError, where OpenSSL would pass over a bad file."""
    file = os.environ.get(VARIABLE, "")
    return _context(file) if file else None


@lru_cache(maxsize=1)
def _context(file: str) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=file)
    except ssl.SSLError:
        raise SettingError(f"{VARIABLE} names {file}, which holds no certificate in PEM form") from None
    except OSError as error:
        raise SettingError(f"{VARIABLE} names {file}, which cannot be read ({error.strerror})") from None
    context.set_default_verify_paths()
    # OpenSSL takes the file instead of the system's bundle, which hosts in NO_PROXY still need.
    with suppress(OSError):
        context.load_verify_locations(ssl.get_default_verify_paths().openssl_cafile)
    context.set_alpn_protocols(["http/1.1"])
    return context
