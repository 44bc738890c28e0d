"""Why a request failed, in our own words: aiohttp's can quote a URL's secret or a request's headers."""

import errno
import os
import ssl

import aiohttp

from bot.network.certificates import VARIABLE
from bot.network.errors import SettingError

_UNKNOWN_ISSUER = {2, 18, 19, 20, 21}  # OpenSSL's X509_V_ERR numbers
_NOT_YET_VALID, _EXPIRED = 9, 10


def cause(error: BaseException) -> str:
    """The same words each time, with no secret."""
    match error:
        case SettingError():
            return str(error)
        case aiohttp.ClientHttpProxyError(status=401 | 407):  # tinyproxy answers a wrong password with 401
            return f"the proxy answered HTTP {error.status}: check the user and password in HTTPS_PROXY"
        case aiohttp.ClientHttpProxyError():
            return f"the proxy answered HTTP {error.status}"
        case aiohttp.ClientProxyConnectionError():
            return "the proxy is out of reach"
        case aiohttp.ClientConnectorDNSError():
            return "the host name was not found"
        case aiohttp.ClientConnectorCertificateError():
            return _tls(error.certificate_error)
        case aiohttp.ClientSSLError():
            return _tls(error.os_error)
        case ssl.SSLError():
            return _tls(error)
        case TimeoutError():
            return "no answer in time"
        case OSError(errno=int(number)) if number in errno.errorcode:
            return os.strerror(number).lower()
        case aiohttp.ServerDisconnectedError():
            return "the other end hung up"
        case aiohttp.ClientConnectionError() | OSError():
            return "the connection failed"
        case aiohttp.InvalidURL() | aiohttp.NonHttpUrlClientError():
            return "not a valid http or https URL"
    return "the answer was garbled"


def _tls(error: BaseException) -> str:
    if not isinstance(error, ssl.SSLCertVerificationError):
        reason = getattr(error, "reason", None) or "no reason given"
        return f"the TLS handshake failed: {reason.replace('_', ' ').lower()}"
    refusal = f"the TLS certificate was refused: {error.verify_message.rstrip('.')}"
    if error.verify_code in _UNKNOWN_ISSUER:
        return f"{refusal}; if your network has a CA of its own, name its file in {VARIABLE}"
    if error.verify_code in (_NOT_YET_VALID, _EXPIRED):
        return f"{refusal}; check this host's clock"
    return refusal
