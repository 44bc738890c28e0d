"""`yurebot health`."""

import json
from http.client import HTTPConnection, HTTPException

import typer

from bot.cli.common import BadInput, ConfigFile, open_settings

_TIMEOUT = 4.0
_MOST_BYTES = 1_000_000
_LOOPBACK_FOR = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def health(config_file: ConfigFile = None) -> None:
    """Ask the running service how it is. Exits 0 if it is healthy, else 1."""
    http = open_settings(config_file, only=["http"])[1].config.http
    if not http:
        print("http is off, so there is nothing to ask")
        return
    if not http.port:
        raise BadInput("http.listen has port 0, so the service's port is not known")
    host = _LOOPBACK_FOR.get(http.host, http.host)
    connection = HTTPConnection(host, http.port, timeout=_TIMEOUT)  # unlike urllib, it uses no proxy
    try:
        connection.request("GET", "/healthz")
        response = connection.getresponse()
        report = json.loads(response.read(_MOST_BYTES))
        lines = [f"{report['status']} ({report['role']})"]
        lines += [f"{name}: {part['trouble']}" for name, part in report["parts"].items() if part["trouble"]]
        lines += [f"{to} is paused: {pause['cause']}" for to, pause in report["paused"].items()]
    except OSError as error:
        raise BadInput(f"yurebot does not answer on {host}:{http.port}: {error.strerror or error}") from None
    except (HTTPException, ValueError, LookupError, TypeError, AttributeError):
        raise BadInput(f"what answers on {host}:{http.port} is not yurebot") from None
    finally:
        connection.close()
    print("\n".join(lines))
    if response.status != 200:
        raise typer.Exit(1)
