"""A company's network on loopback: tinyproxy with a password, and services behind TLS from a private CA.

nss_wrapper gives each process a hosts file of its own. The services' names lead to them for the proxy
alone, so whatever the bot gets done went through the proxy.
"""

import asyncio
import re
import shutil
import socket
import ssl
from contextlib import AsyncExitStack, suppress
from pathlib import Path

import trustme
from yarl import URL

from tests.needs import need
from tests.process import COMMAND, free_port, until

USER, PASSWORD = "staff", "pass-phrase-7"
NAMES = ("feed", "slack", "slack-links", "discord", "gateway", "dmdata", "dmdata-socket", "p2pquake", "hook")
_NOBODY_THERE = "127.0.0.2"


class Company:
    def __init__(self, folder):
        self._program = need(shutil.which("tinyproxy"), "tinyproxy is not installed")
        self._library = need(
            next(Path("/usr/lib").glob("*/libnss_wrapper.so"), None), "libnss-wrapper is not installed"
        )
        self._folder, self._stack = folder, AsyncExitStack()
        self.ca, self.ca_file = trustme.CA(), folder / "ca.pem"
        self.ca.cert_pem.write_to_path(self.ca_file)
        self.heard = bytearray()  # by the services, inside TLS
        self._log = folder / "proxy.log"

    async def __aenter__(self):
        port, settings = free_port(), self._folder / "proxy.conf"
        self.address = f"127.0.0.1:{port}"
        settings.write_text(
            f"Listen 127.0.0.1\nPort {port}\nBasicAuth {USER} {PASSWORD}\nTimeout 120\n"
            f'LogLevel Connect\nLogFile "{self._log}"\n'
        )
        process = await asyncio.create_subprocess_exec(
            *self._resolving("proxy", NAMES), self._program, "-d", "-c", settings
        )
        self._stack.push_async_callback(process.wait)
        self._stack.callback(process.kill)
        await until(lambda: _listens(port))
        return self

    async def __aexit__(self, *_):
        await self._stack.aclose()

    @property
    def proxied(self):
        """The names of the services that the proxy was asked for."""
        return set(re.findall(r"(?:CONNECT |GET http://)([\w-]+)\.test", self._log.read_text()))

    def command(self, *, direct=(), **variables):
        """yurebot, which can reach the services in `direct` without the proxy."""
        settings = {"NO_PROXY": "", "no_proxy": "", "SSL_CERT_FILE": self.ca_file} | variables
        return (*self._resolving("bot", direct), *(f"{k}={v}" for k, v in settings.items()), *COMMAND)

    async def serve(self, name, url, **certificate):
        """Puts TLS and the name NAME.test in front of a fake, and returns the URL as it then is."""
        url, context = URL(url), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        self.ca.issue_cert(certificate.pop("name_on_it", f"{name}.test"), **certificate).configure_cert(
            context
        )

        async def relay(reader, writer):
            inner_reader, inner_writer = await asyncio.open_connection("127.0.0.1", url.port)
            await asyncio.gather(
                _copy(reader, inner_writer, self.heard), _copy(inner_reader, writer, bytearray())
            )

        server = await asyncio.start_server(relay, "127.0.0.1", 0, ssl=context)
        self._stack.callback(server.close)
        port = server.sockets[0].getsockname()[1]
        return str(url.with_scheme(f"{url.scheme}s").with_host(f"{name}.test").with_port(port))

    def _resolving(self, who, reachable):
        hosts = self._folder / f"{who}.hosts"
        hosts.write_text(
            "".join(f"{'127.0.0.1' if n in reachable else _NOBODY_THERE} {n}.test\n" for n in NAMES)
        )
        return "env", f"LD_PRELOAD={self._library}", f"NSS_WRAPPER_HOSTS={hosts}"


async def _copy(reader, writer, record):
    try:
        with suppress(OSError):
            while data := await reader.read(65536):
                record += data
                writer.write(data)
                await writer.drain()
    finally:
        writer.close()


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
