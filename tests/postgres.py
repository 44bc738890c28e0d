"""A throwaway server on loopback, run with the PostgreSQL that is installed on this machine."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import psycopg

from tests.process import free_port

MISSING = "PostgreSQL is not installed: no initdb on the PATH or in /usr/lib/postgresql"


def programs():
    """The folder of initdb, or None. Debian keeps it off the PATH."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    found = shutil.which("initdb") or (debian and debian[-1])
    return Path(found).resolve().parent if found else None


class Postgres:
    """`with Postgres() as server`. With `replica_of` it is a read-only copy that follows that server."""

    def __init__(self, replica_of=None):
        self._primary = replica_of
        self._user = "nobody" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root

    def __enter__(self):
        # Not under pytest's folder, which another user may not enter.
        self._data = Path(tempfile.mkdtemp(prefix="yurebot-pg-"))
        try:
            self._create()
            self.port = free_port()
            options = f"-p {self.port} -h 127.0.0.1 -c unix_socket_directories= -c fsync=off"
            self._run("pg_ctl", "start", "--wait", "--log", self._data / "server.log", "-o", options)
        except BaseException:
            shutil.rmtree(self._data)
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self._data)

    def url(self, name="postgres", user="postgres"):
        """With an empty password; any is accepted."""
        return f"postgresql://{user}:@127.0.0.1:{self.port}/{name}"

    def execute(self, *statements, name="postgres"):
        with psycopg.connect(self.url(name), autocommit=True) as connection:
            for statement in statements:
                connection.execute(statement)

    def promote(self):
        self._run("pg_ctl", "promote", "--wait")

    def stop(self):
        if (self._data / "postmaster.pid").exists():
            self._run("pg_ctl", "stop", "--wait", "--mode", "fast")

    def _create(self):
        if self._user:
            shutil.chown(self._data, self._user)
        if self._primary:
            source = ("--dbname", self._primary.url())
            self._run("pg_basebackup", *source, "--write-recovery-conf", "--checkpoint=fast", "--no-sync")
        else:
            self._run("initdb", "-U", "postgres", "--auth=trust", "-E", "UTF8", "--no-locale", "--no-sync")

    def _run(self, program, *arguments):
        command = [programs() / program, "-D", self._data, *arguments]
        done = subprocess.run(command, user=self._user, cwd=self._data, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
