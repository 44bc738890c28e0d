"""`yurebot demo`."""

import asyncio
import sys
import time
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.alerts.actions import Kind
from bot.alerts.subscription import Channel, Subscription
from bot.cli.common import BadInput, LangOption, open_settings
from bot.config import Config, Http, values
from bot.jma import read_telegram
from bot.languages import spoken

if TYPE_CHECKING:
    from bot.chat.console import ConsolePlatform
    from bot.pipeline import Pipeline

_PAUSE = 1.5
_HEAD_START = timedelta(seconds=20)  # longer than the drill, so that none of it lies in the future
_WORDS = {
    "opening": (
        "This is a made-up drill, as a channel that follows {} sees it.",
        "架空の訓練です。{}を登録したチャンネルには、こう届きます。",
    ),
    "closing": ("This is how the card ends up.", "最後のカードは、こうなります。"),
    "serving": ("The status page is at {} (Ctrl-C stops it)", "ステータスページ： {} （Ctrl-C で終了）"),
}


class _Clock:
    """It is set to each telegram's time of issue and runs on from there, so the page shows true timings."""

    def __init__(self) -> None:
        self.set(datetime.now(UTC) - _HEAD_START)

    def set(self, moment: datetime) -> None:
        self._moment, self._set_at = moment, time.monotonic()

    def __call__(self) -> datetime:
        return self._moment + timedelta(seconds=time.monotonic() - self._set_at)


def demo(
    lang: LangOption = None,
    serve: Annotated[bool, typer.Option("--serve", help="Then show it on the status page.")] = False,
    listen: Annotated[
        str | None, typer.Option(metavar="HOST:PORT", help="Where to serve. By default http.listen.")
    ] = None,
    config_file: Annotated[
        Path | None,
        typer.Option("--config", "-c", metavar="FILE", readable=False, help="For language, http and maps."),
    ] = None,
    save: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", readable=False, help="Only write its telegrams there, as XML files."),
    ] = None,
) -> None:
    """Play a made-up drill through the real pipeline. It needs no token and no network."""
    from bot.drills import DEMO_AREA

    if save is not None:
        _save(save)
        return
    given = open_settings(config_file, only=["language", "http", "maps"], by_variable=False)[1].config
    language = lang or given.language
    http = (given.http or Http()) if serve else None
    if listen is not None:
        try:
            http = Http(listen=values.address(listen))
        except ValueError as error:
            raise BadInput(f"--listen: {error}") from None
    channel = Channel("console", language, (Subscription(areas=(DEMO_AREA,), drills=True),))
    config = Config(language=language, http=http, maps=given.maps, channels=(channel,))
    asyncio.run(_until_stopped(config) if http else _demo(config))


def _save(folder: Path) -> None:
    from bot.drills import demo_drill

    try:
        folder.mkdir(parents=True, exist_ok=True)
        for number, raw in enumerate(demo_drill(datetime.now(UTC) - _HEAD_START), 1):
            file = folder / f"{number}_{read_telegram(raw).type}.xml"
            file.write_bytes(raw)
            print(file)
    except OSError as error:
        raise BadInput(f"--save: cannot write {error.filename or folder}: {error.strerror}") from None


async def _until_stopped(config: Config) -> None:
    from bot.app.node import stop_on_signals

    stop = asyncio.Event()
    stop_on_signals(stop)
    running, stopping = asyncio.create_task(_demo(config)), asyncio.create_task(stop.wait())
    await asyncio.wait([running, stopping], return_when=asyncio.FIRST_COMPLETED)
    running.cancel()
    with suppress(asyncio.CancelledError):
        await running


async def _demo(config: Config) -> None:
    from bot.chat.console import ConsolePlatform
    from bot.health import Health
    from bot.pipeline import open_pipeline
    from bot.store.database import Database
    from bot.store.engines import SCRATCH

    console, health, clock = ConsolePlatform(brief_edits=True), Health(), _Clock()
    async with (
        Database(SCRATCH) as database,
        open_pipeline(config, database, {"console": console}, health, clock=clock, edit_gap=0) as pipeline,
    ):
        if config.http:
            await _play_and_serve(pipeline, console, clock, config.http)
        else:
            await _play(pipeline, console, clock)


async def _play_and_serve(
    pipeline: "Pipeline", console: "ConsolePlatform", clock: _Clock, http: Http
) -> None:
    from bot.web.server import CannotListen, WebServer
    from bot.web.site import Site

    server = WebServer(Site(pipeline.config, pipeline.health, lambda: pipeline, demo=True))
    server.watch(pipeline)
    await _play(pipeline, console, clock)
    try:
        async with server.listening(http) as url:
            print(_say(pipeline.config, "serving", url))
            await asyncio.Event().wait()
    except CannotListen as error:
        raise BadInput(f"{error}. Choose another address with --listen HOST:PORT.") from None


async def _play(pipeline: "Pipeline", console: "ConsolePlatform", clock: _Clock) -> None:
    from rich.text import Text

    from bot.chat.console import panel
    from bot.drills import DEMO_AREA, demo_drill
    from bot.sources.inbox import Arrival

    config, sent = pipeline.config, []
    pipeline.dispatcher.listeners.append(lambda item, letter: sent.append((item.kind, letter.message)))
    area = DEMO_AREA.name if spoken(config.language) == "ja" else DEMO_AREA.english
    await console.show(Text(_say(config, "opening", area) + "\n"))
    for raw in demo_drill(clock()):
        clock.set(read_telegram(raw).issued_at)
        await pipeline.intake.take([Arrival("demo", raw)])
        await pipeline.dispatcher.settled()
        await asyncio.sleep(_PAUSE if sys.stdout.isatty() else 0)
    card = [message for kind, message in sent if kind in (Kind.CARD, Kind.EDIT)][-1]
    await console.show(Text(_say(config, "closing") + "\n\n") + panel("card", card))


def _say(config: Config, name: str, *words: str) -> str:
    return _WORDS[name][spoken(config.language) == "ja"].format(*words)
