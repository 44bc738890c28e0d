"""ntfy, and a program that takes Standard Webhooks."""

import base64
import json
import secrets
from functools import cache
from pathlib import Path

from aiohttp import web
from jsonschema import Draft202012Validator
from standardwebhooks import Webhook, WebhookVerificationError

from tests.fakes.webhooks.server import FakeHook, Invalid, Post, require

SCHEMA = Path(__file__).parents[3] / "docs" / "webhook.schema.json"


class NtfyHook(FakeHook):
    kind, limits, most_bytes = "ntfy", ((60, 300.0),), 8192

    @property
    def path(self):
        return f"/{self.secret}"

    def is_ours(self, request):
        if request.method == "POST" and request.path == self.path:
            self.violations.append("JSON sent to the topic's URL is shown as it is")
        return (request.method, request.path) == ("POST", "/")

    def error(self, status, **headers):
        body = {"code": status * 100 + 1, "http": status, "error": self.url}
        return web.json_response(body, status=status, headers=headers)

    def gone(self):
        return self.error(403)

    async def receive(self, request, body):
        require(body["topic"] == self.secret, "another topic")
        require(len(body["message"].encode()) <= 4096, "it would become a file")
        require(body["priority"] in (1, 2, 3, 4, 5) and not body.get("markdown"), "priority or markdown")
        self.posts.append(Post(f"{body['title']}\n{body['message']}", body))
        return web.json_response(body | {"id": "abc", "event": "message"})


@cache
def _validator():
    schema = json.loads(SCHEMA.read_bytes())
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(_closed(schema))


def _closed(schema):
    """The published schema allows fields to be added. We may send none that it does not describe."""
    if not isinstance(schema, dict):
        return schema
    closed = {"additionalProperties": False} if schema.get("type") == "object" else {}
    return closed | {key: _closed(value) for key, value in schema.items()}


class JsonHook(FakeHook):
    """It drops a repeat by its id, as a receiver should."""

    kind = "json"

    def __init__(self, speed=1):
        super().__init__(speed)
        self.key = "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()
        self.ids = []

    @property
    def path(self):
        return f"/in/{self.secret}"

    @property
    def settings(self):
        return super().settings | {"secret": self.key}

    def gone(self):
        return self.error(410)

    async def receive(self, request, body):
        try:
            Webhook(self.key).verify(await request.read(), dict(request.headers))
        except WebhookVerificationError as error:
            raise Invalid(str(error)) from None
        faults = [f"{error.json_path}: {error.message[:200]}" for error in _validator().iter_errors(body)]
        id_ = request.headers["webhook-id"]
        require(not faults and "." not in id_, faults)
        if id_ not in self.ids:
            pings = body["data"].get("mention", [])
            self.posts.append(Post(body["data"]["message"]["text"], body, pings, id=id_))
        self.ids.append(id_)
        return web.Response(status=204)
