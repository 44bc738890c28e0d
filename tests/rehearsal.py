"""`make rehearsal`: the real bot, from its start to its messages, with every service faked on loopback.

It works in a temporary folder, so it reads nobody's config.yaml or .env.
"""

import argparse
import asyncio
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path
from textwrap import indent

from bot.drills import demo_drill
from tests.fakes.webhooks import DiscordHook
from tests.process import Stage, yurebot

_HEAD_START = timedelta(seconds=20)  # longer than the drill, so that none of it lies in the future
_QUIET = 1.5  # seconds with no change, after which a telegram's messages are taken to have come


def show(title, text=""):
    print(f"\n{title}\n{indent(text.rstrip(), '    ')}".rstrip(), flush=True)


async def command(bot, *arguments):
    done = await asyncio.to_thread(yurebot, *arguments, "--config", bot.config_file)
    show(f"$ yurebot {' '.join(arguments)}", done.stdout + done.stderr)
    if done.returncode:
        raise SystemExit(done.returncode)


class Room:
    """One channel of the fake Slack, as its creator uses it."""

    def __init__(self, slack):
        self._slack, self._user = slack, slack.add_user(admin=True)
        self._id = slack.add_channel(name="alerts", creator=self._user)
        self._seen = {}

    async def type(self, words):
        interaction = await self._slack.socket.command(words, channel=self._id, user=self._user)
        show(f"You type in Slack: /yure {words}", await interaction.answer())

    async def watch(self):
        while True:
            await asyncio.sleep(_QUIET)
            if not self._show_news():
                return

    def _show_news(self):
        before = dict(self._seen)
        for message in self._slack.channels[self._id].messages.values():
            self._seen[message.ts] = message.text
            if message.ts not in before:
                kind = "announcement" if message.broadcast else "reply" if message.thread_ts else "card"
                show(f"Slack gets a new {kind}:", message.text)
            elif message.text != before[message.ts]:
                show("The card is edited. It now begins:", message.text.partition("\n")[0])
        return self._seen != before


async def rehearse(folder, language, subscription):
    async with Stage(folder) as stage, DiscordHook() as hook:
        room = Room(stage.slack)
        slack = stage.config()["slack"] | {"app_token": stage.slack.app_token}
        bot = stage.bot(
            language=language, slack=slack, discord="off", webhooks={"home": hook.settings}, maps=True
        )
        print("A fake feed, a fake Slack and a fake webhook are listening on this machine only.")
        await command(bot, "check")
        await command(bot, "test", "webhook:home")
        show("The webhook got:", hook.posts[0].text)

        await stage.start(bot)
        await bot.until(lambda: "slack commands: connected" in bot.log)
        show("$ yurebot run", bot.log)
        await room.type(f"subscribe {subscription} drills=true")

        show("The fake feed includes an early warning. JMA's real feed does not: see docs/sources.md.")
        telegrams = demo_drill(datetime.now(UTC) - _HEAD_START)
        for number, raw in enumerate(telegrams, 1):
            show(f"--- The feed lists telegram {number} of {len(telegrams)} of a made-up drill ---")
            entry = stage.feed.publish(raw)
            await bot.until(lambda entry=entry: stage.feed.downloads[entry])
            await room.watch()
        await room.type("why")
        await bot.stop()
        await room.watch()
        show("The rehearsal is over. Nothing was kept, and nothing left this machine.")


def main():
    parser = argparse.ArgumentParser(prog="make rehearsal", description="Runs yurebot against local fakes.")
    parser.add_argument("--lang", default="en", help="The language of the messages. By default en.")
    parser.add_argument("words", nargs="*", default=["高知市"], help="What to type after /yure subscribe.")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        asyncio.run(rehearse(Path(folder), arguments.lang, " ".join(arguments.words)))


if __name__ == "__main__":
    main()
