"""`python -m tests.shipping.image`: tries the image that `make image` built, through buildah."""

import asyncio
import json
import os
import signal
import subprocess
import tempfile
from pathlib import Path

import psutil

from tests.shipping.smoke import check_demo, check_service

IMAGE = "localhost/yurebot"
BUILDAH = ["env", "BUILDAH_ISOLATION=chroot", "STORAGE_DRIVER=vfs", "buildah"]


def buildah(*arguments):
    return subprocess.check_output([*BUILDAH, *arguments], text=True).strip()


def terminate(bot):
    """Buildah does not pass the signal on."""
    (service,) = [
        p for p in psutil.Process(bot.process.pid).children(recursive=True) if p.name() == "yurebot"
    ]
    service.send_signal(signal.SIGTERM)


def main():
    settings = json.loads(buildah("inspect", "--type", "image", IMAGE))["Docker"]["config"]
    assert "/data" in settings["Volumes"]
    assert settings["Healthcheck"]["Test"] == ["CMD", "yurebot", "health"]
    container = buildah("from", "--pull-never", IMAGE)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            folder, data = Path(scratch), Path(scratch, "data")
            data.mkdir()
            folder.chmod(0o755)
            user = buildah("run", container, "--", "id", "-u")
            assert user != "0"
            os.chown(data, int(user), int(user))
            print(f"ok: it runs as user {user}")
            mounts = ["--volume", f"{folder}:{folder}:ro", "--volume", f"{data}:/data"]
            command = [*BUILDAH, "run", *mounts, container, "--", *settings["Entrypoint"]]
            check_demo(command, folder)
            asyncio.run(check_service(command, folder, stop=terminate, database=None))
            assert (data / "yurebot.db").is_file()
            print("ok: the database is on the volume")
    finally:
        buildah("rm", container)


if __name__ == "__main__":
    main()
