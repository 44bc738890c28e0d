"""Messages on standard output."""

import asyncio

from rich.console import Console
from rich.text import Text

from bot.chat.silent import SilentPlatform
from bot.delivery.platform import Letter, Passing, Receipt
from bot.render.message import Message
from bot.render.wording.catalogue import say, within

_LABELS = {
    "card": within("console", "card"),
    "edit": within("console", "card updated"),
    "reply": within("console", "in the thread"),
    "announce": within("console", "announcement"),
}
_SIGNS = {"card": "●", "edit": "✎", "reply": "↳", "announce": "‼"}


def panel(kind: str, message: Message, note: str = "", *, headline_only: bool = False) -> Text:
    indent = "    " if kind == "reply" else ""
    text = Text(f"{indent}{_SIGNS[kind]} {say(message.language, _LABELS[kind])}  {note}".rstrip() + "\n")
    text.stylize("dim")
    lines = [(message.headline, "bold"), *((line, "") for line in message.lines), (message.footer, "dim")]
    for line, style in lines[:1] if headline_only else lines:
        text.append(f"{indent}▌ ", f"#{message.colour:06x}").append(line, style).append("\n")
    return text


class ConsolePlatform(SilentPlatform):
    """A terminal cannot rewrite a card, so an edit prints it again."""

    def __init__(self, *, brief_edits: bool = False) -> None:
        super().__init__("console")
        self._console = Console(soft_wrap=True, highlight=False, emoji=False)
        self._brief_edits = brief_edits

    async def post(self, letter: Letter) -> Receipt:
        kind = "announce" if letter.announce else "reply" if letter.card else "card"
        note = " ".join([letter.thread_name if letter.card else "", *letter.mention])
        await self.show(panel(kind, letter.message, note))
        return await super().post(letter)

    async def edit(self, letter: Letter) -> Receipt:
        await self.show(panel("edit", letter.message, headline_only=self._brief_edits))
        return await super().edit(letter)

    async def show(self, text: Text) -> None:
        try:
            # In a thread, since a full pipe would otherwise stop every other channel too.
            await asyncio.to_thread(self._console.print, text)
        except (OSError, SystemExit) as error:  # Rich exits on a broken pipe
            cause = error if isinstance(error, OSError) else "the pipe is closed"
            raise Passing(f"cannot write to standard output: {cause}") from None
