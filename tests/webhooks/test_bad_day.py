"""A tsunami from warning to lifting, to every kind at once, through the real process."""

import re
import sys
import urllib.request

import pytest

from tests import fixtures
from tests.fakes.webhooks import HOOKS
from tests.process import free_port
from tests.shared import telegrams

HASTY = (sys.executable, "-m", "tests.faults.hasty")


def own_tsunami():
    """The area, then each telegram with what a first line must say of it, if anything."""
    warning, major, advisory = ({"石川県能登": grade} for grade in ("warning", "major", "advisory"))
    return "輪島市", [
        (fixtures.tsunami(warning), "(?<!大)津波警報"),
        (fixtures.get("VTSE51"), None),
        (fixtures.tsunami(major, before=warning, at=600), "大津波警報"),
        (fixtures.tsunami(advisory, before=major, at=7200), "津波注意報"),
        (fixtures.tsunami({"石川県能登": "none"}, before=advisory, at=14400), "解除"),
    ]


def noto():
    names = ("071341_VXSE51", "072232_VTSE41", "072429_VXSE53", "072901_VTSE51")
    files = telegrams(*(f"20240101{name}*" for name in names), "20240102010011_VTSE41*")
    said = ("震度6強", "大津波警報", None, None, "解除")
    return "石川県", [(file.read_bytes(), words) for file, words in zip(files, said, strict=True)]


@pytest.mark.parametrize("story", [own_tsunami, noto])
async def test_nothing_is_missed_through_429s_5xx_and_a_kill_and_no_url_leaks(stage, open_hook, story):
    (area, steps), port = story(), free_port()
    hooks = [await open_hook(kind) for kind in HOOKS]
    bot = stage.bot(
        command=HASTY,
        slack="off",
        discord="off",
        http={"listen": f"127.0.0.1:{port}"},
        log={"level": "debug"},
        webhooks={hook.kind: hook.settings for hook in hooks},
        channels=[{"to": f"webhook:{hook.kind}", "subscriptions": [{"areas": [area]}]} for hook in hooks],
    )
    await stage.start(bot)
    public = []

    def look():
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        direct.handle_error["http"] = {}
        direct.process_response["http"] = []  # a 503 has a body too
        for path in ("", "healthz", "metrics"):
            public.append(direct.open(f"http://127.0.0.1:{port}/{path}", timeout=20).read().decode())

    async def hear(raw, words):
        before = [len(hook.headlines) for hook in hooks]
        stage.feed.publish(raw)
        for hook, count in zip(hooks, before, strict=True):
            if words:
                await bot.until(lambda h=hook, n=count: re.search(words, "\n".join(h.headlines[n:])))
        await stage.polls(3)

    for hook in hooks:
        hook.fail_next(429, 500, "lost", 503)
    for step in steps[:-1]:
        await hear(*step)
    look()

    # The process dies while each service is failing on the lifting, and again while each has it in hand.
    for hook in hooks:
        hook.fail_next(*[502] * 1000)
    stage.feed.publish(steps[-1][0])
    await bot.until(lambda: all(hook.statuses.count(502) >= 2 for hook in hooks))
    look()
    await bot.kill()
    for hook in hooks:
        hook.mend()
        hook.flowing.clear()
    await bot.start()
    await bot.until(lambda: all("解除" in "".join(hook.headlines[1:]) for hook in hooks))
    await bot.kill()
    asked = [len(hook.requests) for hook in hooks]
    for hook in hooks:
        hook.flowing.set()
    await stage.start(bot)
    await bot.until(lambda: all(len(hook.requests) > n for hook, n in zip(hooks, asked, strict=True)))
    await stage.polls(15)
    assert await bot.stop() == 0

    for hook in hooks:
        assert "解除" in hook.headlines[-1], hook.kind
        assert len(hook.headlines) <= len(steps) + 3, (
            hook.headlines
        )  # two were in doubt, and one may follow up
    discord, program = hooks[0], hooks[-1]
    assert any("解除" in post.text for post in discord.posts if post.edits)
    assert len(program.ids) == len(set(program.ids)) + 2  # each repeat carried its first id
    assert "webhook:teams" in public[-1] and "HTTP 502" in public[-2] and "ERROR" not in bot.log
    stored = b"".join(file.read_bytes() for file in stage.folder.glob("yurebot.db*")).decode("latin-1")
    for hook in hooks:
        for text in (bot.log, bot.output, stored, *public):
            assert hook.secret not in text and hook.origin not in text
