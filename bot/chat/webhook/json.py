"""Another program: the body of `json_body`, signed by Standard Webhooks."""

import base64
import hmac
from dataclasses import replace

from bot.chat.webhook.json_body import body_of
from bot.chat.webhook.kind import POSTS_ONLY, Request, Service, encode
from bot.config.webhook import signing_key
from bot.delivery.platform import Letter


class Program(Service):
    title, room = "the receiver", 4000
    abilities = replace(POSTS_ONLY, threads=True)  # each body names its event, and a program is not flooded

    def post(self, letter: Letter) -> Request:
        body, id_, now = encode(body_of(letter)), f"msg_{letter.key}", str(int(self.clock().timestamp()))
        headers = {"webhook-id": id_, "webhook-timestamp": now}
        if secret := self.settings.secret:
            key = signing_key(secret.get_secret_value())
            signature = hmac.digest(key, f"{id_}.{now}.".encode() + body, "sha256")
            headers["webhook-signature"] = f"v1,{base64.b64encode(signature).decode()}"
        return Request(self.url, body, headers=headers)


KIND = Program
