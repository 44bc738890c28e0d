"""What any installed form of yurebot must do: play the demo, and post from the feed to both platforms."""

import asyncio
import subprocess
import sys

from tests.process import Stage, environment, free_port
from tests.stories import ours


def _isolated(command):
    """The checkout must not be where the program finds its code."""
    return ["env", "-u", "PYTHONPATH", "TZ=America/Los_Angeles", "LC_ALL=C", *command]


def _finish(command, folder):
    result = subprocess.run(command, cwd=folder, env=environment(), capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def check_demo(command, folder):
    output = _finish([*_isolated(command), "demo"], folder)
    assert all(word in output for word in ("訓練", "津波警報", "出典")), output
    print("ok: the demo plays")


async def check_service(command, folder, *, stop=None, **settings):
    """`stop` sends SIGTERM where the process that we start is only a launcher."""
    (raw,) = ours("strong earthquake 3")
    async with Stage(folder) as stage:
        slack, discord = stage.slack.add_channel(), stage.discord.add_channel()
        channels = [{"to": to, "subscriptions": [{}]} for to in (f"slack:{slack}", f"discord:{discord}")]
        http = {"listen": f"127.0.0.1:{free_port()}"}
        bot = stage.bot(command=_isolated(command), channels=channels, maps=True, http=http, **settings)
        await stage.start(bot)
        stage.feed.publish(raw)
        await bot.until(lambda: any(message.picture for message in stage.slack.messages(slack)))
        await bot.until(lambda: any(message.files for message in stage.discord.messages(discord)))
        assert "出典" in stage.slack.messages(slack)[0].text
        print("ok: a telegram and its map reach both platforms")

        await asyncio.to_thread(_finish, [*_isolated(command), "health", "--config", bot.config_file], folder)
        if stop:
            stop(bot)
        status = await (asyncio.wait_for(bot.process.wait(), 30) if stop else bot.stop())
        assert status == 0, bot.log
        assert "ERROR" not in bot.log, bot.log
        print("ok: it is healthy, and stops cleanly on SIGTERM")
    sys.stdout.flush()
