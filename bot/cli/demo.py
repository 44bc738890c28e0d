"""`yurebot demo`."""

import asyncio
import sys
from typing import Annotated

import typer

from bot.alerts.subscription import Channel, Subscription
from bot.cli.common import read_config
from bot.cli.preview import Lang
from bot.config import Config
from bot.jma import read_telegram

_PAUSE = 1.5
_WORDS = {
    "ja": ("架空の訓練です。{} を登録したチャンネルには、こう届きます。", "最後のカードは、こうなります。"),
    "en": ("This is a made-up drill, as a channel that follows {} sees it.", "This is how the card ends up."),
}


def demo(lang: Annotated[Lang | None, typer.Option(help="By default ja.")] = None) -> None:
    """Play a made-up drill through the real pipeline. It needs no token and no network."""
    from bot.drills import DEMO_AREA

    given = read_config(None, need_secrets=False)
    language = lang.language if lang else given.language
    channel = Channel("console", language, (Subscription(areas=(DEMO_AREA,), drills=True),))
    asyncio.run(_demo(Config(language=language, http=given.http, channels=(channel,))))


async def _demo(config: Config) -> None:
    from rich.text import Text

    from bot.alerts.decide import Kind
    from bot.app.playback import open_playback
    from bot.chat.console import ConsolePlatform, panel
    from bot.drills import DEMO_AREA, demo_drill

    console, (opening, closing) = ConsolePlatform(brief_edits=True), _WORDS[config.language]
    area = DEMO_AREA.name if config.language == "ja" else DEMO_AREA.english
    await console.show(Text(opening.format(area) + "\n"))
    async with open_playback("demo", config, {"console": console}) as playback:
        cards = []
        for raw in demo_drill(playback.now):
            outcome = await playback.play(raw, read_telegram(raw).issued_at)
            cards += [letter.message for item, letter in outcome.sent if item.kind in (Kind.CARD, Kind.EDIT)]
            await asyncio.sleep(_PAUSE if sys.stdout.isatty() else 0)
        await console.show(Text(closing + "\n\n") + panel("card", cards[-1]))
