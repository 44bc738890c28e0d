"""Slack, Teams, Google Chat and Mattermost. Each reads markup as its service would."""

import re

from aiohttp import web

from tests.fakes.slack.display import shown_text, text_objects
from tests.fakes.slack.limits import check_message_body
from tests.fakes.webhooks.server import FakeHook, Post, require


def _without_markup(text, marks):
    """A bold first line is ours. Any other markup has come from the text."""
    first, newline, rest = text.partition("\n")
    if bold := re.fullmatch(r"(\*\*?)(.+)\1", first.strip()):
        first = bold[2]
    text = first.strip() + newline + rest
    require(not (found := re.search(marks, text, re.MULTILINE)), f"markup: {found and found[0]}")
    return text


class SlackHook(FakeHook):
    kind, limits = "slack", ((1, 1.0),)

    @property
    def path(self):
        return f"/services/T0001/B0001/{self.secret}"

    def gone(self):
        return web.Response(status=404, text="no_service")

    def invalid(self):
        return web.Response(status=400, text="invalid_payload")

    async def receive(self, request, body):
        require(not (faults := check_message_body(body)), faults)
        require(not body.keys() & {"channel", "thread_ts", "metadata"}, "a webhook's channel is fixed")
        read = [body["text"], *(n["text"] for n in text_objects(body.get("blocks")) if n["type"] == "mrkdwn")]
        pings = sorted(set(re.findall(r"<[!@][^>]+>", " ".join(read))))
        self.posts.append(Post(shown_text(body), body, pings))
        return web.Response(text="ok")


class TeamsHook(FakeHook):
    kind, limits, most_bytes = "teams", ((4, 1.0), (25, 300.0)), 28_000

    @property
    def path(self):
        """Its signature holds only for these very bytes."""
        query = f"api-version=1&sp=%2Ftriggers%2Fmanual%2Frun&sv=1.0&sig={self.secret}"
        return f"/powerautomate/automations/direct/workflows/{'0' * 32}/triggers/manual/paths/invoke?{query}"

    def gone(self):
        error = {"code": "WorkflowTriggerIsNotEnabled", "message": self.url}
        return web.json_response({"error": error}, status=400)

    def invalid(self):
        return web.Response(status=202)  # only queued: the post then fails unseen

    async def receive(self, request, body):
        (attachment,) = body["attachments"]
        card = attachment["content"]
        require(body["type"] == "message" and card["type"] == "AdaptiveCard", "not a card")
        require(attachment["contentType"] == "application/vnd.microsoft.card.adaptive", "not a card")
        require(float(card["version"]) >= 1.2, "RichTextBlock came with 1.2")
        runs = [run for block in card["body"] for run in block["inlines"]]
        require({block["type"] for block in card["body"]} == {"RichTextBlock"}, "a TextBlock reads Markdown")
        require(all(run["type"] == "TextRun" and run["text"] for run in runs), "an empty or unknown run")
        pings = card.get("msteams", {}).get("entities", [])
        self.posts.append(Post("\n".join(run["text"] for run in runs), body, pings))
        return web.Response(status=202)


class GoogleChatHook(FakeHook):
    kind, limits, most_bytes = "google_chat", ((1, 1.0),), 32_000

    @property
    def path(self):
        return f"/v1/spaces/AAAA/messages?key=AIza0001&token={self.secret}%3D"

    def is_ours(self, request):
        return request.method == "POST" and request.raw_path.startswith(self.path)

    def error(self, status, **headers):
        error = {"code": status, "message": self.url, "status": "INVALID_ARGUMENT"}
        return web.json_response({"error": error}, status=status, headers=headers)

    def too_many(self, seconds):
        return self.error(429)  # it names no wait

    def gone(self):
        return self.error(400)  # unconfirmed, so the vaguest

    async def receive(self, request, body):
        require(body.keys() <= {"text", "thread"} and body["text"], "unknown fields, or no text")
        key = body.get("thread", {}).get("threadKey")
        require(len(key or "") <= 4000 and "threadKey" not in request.query, "a bad threadKey")
        if request.query.get("messageReplyOption") != "REPLY_MESSAGE_FALLBACK_TO_NEW_THREAD":
            key = None
        pings = re.findall(r"<users/\w+>", body["text"])
        text = _without_markup(re.sub(r"<users/\w+>", "", body["text"]), r"[*~`<]|\b_|^\s*- ")
        is_reply = key and any(post.id == key for post in self.posts)
        self.posts.append(Post(text, body, pings, key if is_reply else None, id=key))
        return web.json_response(
            {"name": "spaces/AAAA/messages/1", "thread": {"name": "spaces/AAAA/threads/1"}}
        )


class MattermostHook(FakeHook):
    kind = "mattermost"

    @property
    def path(self):
        return f"/hooks/{self.secret}"

    def gone(self):
        return self.error(400)  # as for a bad body

    async def receive(self, request, body):
        parts = [body["text"], *(attachment["text"] for attachment in body.get("attachments", []))]
        require(all(0 < len(part) <= 16_383 for part in parts), "empty, or it would be split")
        mention = r"@\u200b?\w+|<\u200b?!\w+>"  # whether a zero-width space stops one is unconfirmed
        marks = r"[*~`|]|\b_|\]\(|^\s*[#>+=-]|:[a-z_]+:"
        text = _without_markup(re.sub(mention, "", "\n".join(parts)), marks)
        self.posts.append(Post(text, body, re.findall(mention, "\n".join(parts))))
        return web.Response(text="ok")
