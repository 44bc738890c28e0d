"""A Discord webhook, in a text channel or a forum."""

import json
import re
from email import message_from_bytes

from aiohttp import web

from tests.fakes.discord.limits import check_message_body, schema_problems
from tests.fakes.webhooks.server import FakeHook, Post, require


def _refusal(status, code):
    return web.json_response({"code": code, "message": "refused"}, status=status)


class DiscordHook(FakeHook):
    kind, limits = "discord", ((5, 2.0), (30, 60.0))
    forum = False
    _count = 0

    @property
    def path(self):
        return f"/api/webhooks/123456789012345678/{self.secret}"

    def is_ours(self, request):
        tail = {"POST": "", "PATCH": r"/messages/\d+"}.get(request.method)
        return tail is not None and re.fullmatch(self.path + tail, request.path)

    def elsewhere(self, request):
        if (request.method, request.path) == ("GET", self.path):
            return self.gone() if self.deleted else web.json_response({"token": self.secret, "url": self.url})
        return _refusal(401, 50027)

    def gone(self):
        return _refusal(404, 10015)

    def invalid(self):
        return _refusal(400, 50035)

    def too_many(self, seconds):
        super().too_many(seconds)
        body = {"message": "You are being rate limited.", "retry_after": seconds, "global": False}
        return web.json_response(body, status=429, headers={"Retry-After": "0"})  # the body is the truth

    async def read(self, request):
        if request.content_type != "multipart/form-data":
            return await super().read(request)
        head = f"Content-Type: {request.headers['Content-Type']}\r\n\r\n".encode()
        parts = {
            part.get_param("name", header="Content-Disposition"): part
            for part in message_from_bytes(head + await request.read()).get_payload()
        }
        body, file = json.loads(parts["payload_json"].get_payload(decode=True)), parts["files[0]"]
        require([each["filename"] for each in body["attachments"]] == [file.get_filename()], "not listed")
        return body | {"file": file.get_payload(decode=True)}

    async def receive(self, request, body):
        picture, edit = body.pop("file", None), request.method == "PATCH"
        schema = "IncomingWebhookUpdateRequestPartial" if edit else "IncomingWebhookRequestPartial"
        faults = check_message_body(body, edit=edit, schema=False) + schema_problems(schema, body, True)
        require(not faults, faults)
        require(not body.keys() & {"nonce", "enforce_nonce", "message_reference"}, "not for webhooks")
        require("allowed_mentions" in body, "without allowed_mentions, users are pinged")
        embeds = body.get("embeds", [])
        parts = [body["content"], *(e.get("description") for e in embeds)]
        text = "\n".join(filter(None, [*parts, *(e.get("footer", {}).get("text") for e in embeds)]))
        thread = request.query.get("thread_id")
        if edit:
            id_ = request.path.rpartition("/")[2]
            post = next((post for post in self.posts if post.id == id_), None)
            if not post or (self.forum and thread != (post.thread or post.id)):
                return _refusal(404, 10008)
            post.text, post.body, post.picture, post.edits = text, body, picture, post.edits + 1
            return web.json_response({"id": id_})

        if self.forum and bool(thread) == ("thread_name" in body):
            return _refusal(400, 220002 if thread else 220001)
        require(self.forum or "thread_name" not in body, "only a forum takes thread_name")
        self._count += 1
        id_, allowed = str(10**17 + self._count), body["allowed_mentions"]
        pings = re.findall("@everyone|@here", body["content"]) if "everyone" in allowed["parse"] else []
        pings += [
            id_ for id_ in allowed.get("roles", []) + allowed.get("users", []) if id_ in body["content"]
        ]
        self.posts.append(Post(text, body, pings, thread, id=id_))
        if request.query.get("wait") != "true":
            return web.Response(status=204)
        return web.json_response({"id": id_, "channel_id": thread or (id_ if self.forum else "1")})
