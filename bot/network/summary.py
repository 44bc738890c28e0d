"""What the environment's network settings come to, for the log at a start and for `check`."""

import logging
from collections.abc import Iterator

from bot.network import certificates, proxies
from bot.network.errors import SettingError


def summary() -> Iterator[tuple[int, str]]:
    """A logging level and a line for each setting. Nothing if none is set."""
    secure, plain = proxies.variable("https_proxy"), proxies.variable("http_proxy")
    exempt, hosts = proxies.variable("no_proxy")
    for scheme, (name, value) in {"https": secure, "http": plain}.items():
        if value:
            try:
                url = proxies.read_proxy(name, value).url
            except SettingError as error:
                yield logging.ERROR, str(error)
            else:
                but = f", except to the hosts in {exempt}" if hosts else ""
                yield logging.INFO, f"{name}: {scheme} requests go through {url}{but}"
    if plain[1] and not secure[1]:
        yield (
            logging.WARNING,
            f"{plain[0]} does not cover https, which JMA, Slack and Discord use: set HTTPS_PROXY too",
        )
    try:
        certificates.private_context()
    except SettingError as error:
        yield logging.ERROR, str(error)
