"""What a workspace holds, as tests set it up and look at it."""

import asyncio
import html
import itertools
import re
import time
from dataclasses import dataclass, field

from tests.fakes.slack.display import nodes, shown_text, text_objects, unfolded_text

BOT_USER, BOT_ID, TEAM, APP = "U0BOT", "B0BOT", "T0TEAM", "A0APP"
SCOPES = frozenset(
    {"chat:write", "commands", "files:write", "users:read", "usergroups:read", "channels:join"}
    | {"channels:read", "groups:read", "channels:history", "groups:history"}
    | {"files:read", "im:read", "im:history", "mpim:read", "mpim:history"}
)
_CHANNEL_WIDE = {"@here", "@channel", "@everyone"}


class SlackError(Exception):
    def __init__(self, code, **extra):
        super().__init__(code)
        self.body = {"ok": False, "error": code, **extra}


def need_scope(slack, scope):
    if scope not in slack.scopes:
        raise SlackError("missing_scope", needed=scope, provided=",".join(sorted(slack.scopes)))


def pings_in(body):
    """Whom a body names, in the form of Subscription.mention."""
    sources = [(body.get("text", ""), body.get("link_names") or body.get("parse") == "full")]
    texts = text_objects(body.get("blocks"), body.get("attachments"))
    sources += [(n["text"], not n.get("verbatim")) for n in texts if n["type"] == "mrkdwn"]
    pings = []
    for text, bare_names in sources:
        pings += [f"@{name}" for name in re.findall(r"<!(here|channel|everyone)[|>]", text)]
        pings += [f"user:{user}" for user in re.findall(r"<@(\w+)[|>]", text)]
        pings += [f"role:{group}" for group in re.findall(r"<!subteam\^(\w+)[|>]", text)]
        if bare_names:
            pings += re.findall(r"@(?:here|channel|everyone)\b", text)
    return list(dict.fromkeys(pings))


def buttons_in(body):
    return [
        node for node in nodes([body.get("blocks"), body.get("attachments")]) if node.get("type") == "button"
    ]


@dataclass
class Message:
    ts: str
    body: dict  # text, blocks, attachments and metadata, as they now stand
    thread_ts: str | None = None
    broadcast: bool = False
    user: str = BOT_USER
    edits: int = 0
    pings: list[str] = field(default_factory=list)  # who was notified, by the post or by any edit
    image: bytes | None = None  # what its image block shows
    files: dict[str, bytes] = field(default_factory=dict)  # what each attached file shows, by id
    locked: bool = False
    at: float = field(default_factory=time.monotonic)

    @property
    def text(self):
        return shown_text(self.body)

    @property
    def buttons(self):
        return [button["text"]["text"] for button in buttons_in(self.body)]

    @property
    def picture(self):
        return self.image or next(iter(self.files.values()), None)

    @property
    def unfolded(self):
        """What the channel shows without a click. A broadcast copy may have nothing but `text`."""
        return unfolded_text({"text": self.body.get("text", "")} if self.broadcast else self.body)

    @property
    def push_text(self):
        return html.unescape(self.body.get("text", ""))

    def notify(self, body):
        """What Slack leaves unconfirmed goes against us: edits ping, and @here in a thread does not."""
        self.pings += [ping for ping in pings_in(body) if not (self.thread_ts and ping in _CHANNEL_WIDE)]


@dataclass
class Channel:
    id: str
    name: str
    member: bool
    private: bool
    creator: str
    archived: bool = False
    kind: str = "channel"  # or "im" for a DM, or "mpim" for a group DM
    messages: dict[str, Message] = field(default_factory=dict)
    people: list[str] = field(default_factory=list)  # its members, the bot aside

    def scope(self, verb):
        """The scope that lets an app "read" it, or see its "history"."""
        noun = self.kind if self.kind != "channel" else "groups" if self.private else "channels"
        return f"{noun}:{verb}"


@dataclass
class File:
    length: int
    data: bytes | None = None
    ready_at: float | None = None  # None until the upload is completed
    shown_in: set[str] = field(default_factory=set)
    alt_text: str = ""

    @property
    def ready(self):
        return self.ready_at is not None and self.ready_at <= time.monotonic()


class Workspace:
    def __init__(self):
        self.bot_token, self.app_token = "xoxb-fake-bot-token", "xapp-fake-app-token"
        self.scopes = set(SCOPES)
        self.app_token_scopes = {"connections:write"}
        self.revoked = False
        self.hours_passed = 0  # since the tokens were issued
        self.channels: dict[str, Channel] = {}
        self.users: dict[str, dict] = {}
        self.usergroups: dict[str, dict] = {}
        self.files: dict[str, File] = {}
        self.violations: list[str] = []  # the client's own faults; refusals that a test arranged are not
        self.upload_race = 0.0  # seconds for which a new file has no mimetype, and image blocks refuse it
        self.ignores_files = False  # whether an edit says ok and attaches nothing
        self.file_reuse = True  # whether one file may be shown in several channels
        self.counts_bytes = True  # in the text of an edit; the docs do not say
        self.page_size = 999  # the most messages in a page of history
        self.clock_skew = 0.0  # seconds that Slack's clock is ahead
        self._ids = itertools.count(1)
        self._last_microsecond = 0

    def new_id(self, prefix):
        return f"{prefix}{next(self._ids):08d}"

    def add_channel(self, *, member=True, private=False, creator="U0CREATOR", name=None, id=None):
        id = id or self.new_id("C")
        self.channels[id] = Channel(id, name or id.lower(), member, private, creator)
        return id

    def add_group_dm(self, *, member=True, creator="U0CREATOR"):
        """Its id looks like any channel's."""
        id = self.add_channel(member=member, private=True, creator=creator, name="mpdm-aoi--ren--yui-1")
        self.channels[id].kind = "mpim"
        return id

    def add_user(self, *, admin=False, **fields):
        """`fields` go into users.info as they are: `is_owner`, `is_restricted`, `locale`…"""
        id = self.new_id("U")
        self.users[id] = {"id": id, "team_id": TEAM, "name": id.lower(), "is_admin": admin, "is_owner": False}
        self.users[id] |= fields
        return id

    def add_usergroup(self, handle):
        id = self.new_id("S")
        self.usergroups[id] = {"id": id, "handle": handle, "name": handle}
        return id

    def add_message(self, channel, body, **fields):
        """Put a message there without a request, as a person would."""
        self._last_microsecond = max(self._last_microsecond + 1, int((time.time() + self.clock_skew) * 1e6))
        ts = "{}.{:06d}".format(*divmod(self._last_microsecond, 10**6))
        message = self.channels[channel].messages[ts] = Message(ts, body, **fields)
        return message

    def messages(self, channel):
        """What the channel shows, oldest first: top-level messages and broadcast replies."""
        return [m for m in self.channels[channel].messages.values() if m.broadcast or not m.thread_ts]

    def thread(self, channel, ts):
        """The replies under a message, oldest first."""
        return [m for m in self.channels[channel].messages.values() if m.thread_ts == ts]

    def delete_message(self, channel, ts):
        del self.channels[channel].messages[ts]

    def lock_thread(self, channel, ts):
        self.channels[channel].messages[ts].locked = True

    def archive(self, channel, archived=True):
        self.channels[channel].archived = archived

    def revoke_token(self, revoked=True):
        self.revoked = revoked

    def refuse(self, faults):
        """Record a payload's faults, and answer with the first."""
        self.violations += faults
        if faults:
            raise SlackError(faults[0].partition(":")[0], errors=faults)

    async def until(self, condition, seconds=30):
        """Wait for `condition()` to be true, and return its value."""
        async with asyncio.timeout(seconds):
            while not (value := condition()):  # noqa: ASYNC110 (the condition can be anything)
                await asyncio.sleep(0.005)
        return value
