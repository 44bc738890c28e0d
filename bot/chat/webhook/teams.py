"""Teams, through a workflow. Its 202 only means that the post is queued."""

from bot.chat.webhook.kind import Answer, Json, Request, Service, encode, posts_at
from bot.delivery.pace import Pace, Window
from bot.delivery.platform import ChannelUnusable, DeliveryError, Letter


class Teams(Service):
    title, room, vague_400 = "Teams", 3500, True

    def pace(self) -> Pace:
        # The URL takes more, but the workflow's bot would fail to post them, and tell nobody.
        return posts_at(4, 1.0, in_all=Window(25, 300.0, reserved=10))

    def post(self, letter: Letter) -> Request:
        message = letter.message
        blocks = [_text(message.headline, weight="Bolder", size="Medium")]
        lines = [line for line in message.lines if line.strip()]
        # A block a line, since not every client keeps the breaks inside one; the rest would pass 28 KB.
        for number, line in enumerate([*lines[:60], *filter(None, ["\n".join(lines[60:])])]):
            blocks.append(_text(line) | {"spacing": "None" if number else "Small"})
        if message.footer:
            blocks.append(_text(message.footer, isSubtle=True, size="Small"))
        card = {
            "$schema": "http://adaptivecards.io/schemas/adaptive-card.json",
            "type": "AdaptiveCard",
            "version": "1.2",
            "body": blocks,
        } | ({} if letter.plain else {"msteams": {"width": "Full"}})
        attachment = {"contentType": "application/vnd.microsoft.card.adaptive", "contentUrl": None}
        return Request(self.url, encode({"type": "message", "attachments": [attachment | {"content": card}]}))

    def refusal(self, letter: Letter, answer: Answer) -> DeliveryError:
        if b"WorkflowTriggerIsNotEnabled" in answer.body:
            return ChannelUnusable("the Teams workflow is turned off, or was deleted")
        if answer.status in (401, 403):
            return ChannelUnusable(
                "Teams refused the URL: copy it again, and let Anyone trigger the workflow"
            )
        return super().refusal(letter, answer)


def _text(text: str, **style: object) -> Json:
    """Unlike a TextBlock, a TextRun is not read as Markdown."""
    return {"type": "RichTextBlock", "inlines": [{"type": "TextRun", "text": text, **style}]}


KIND = Teams
