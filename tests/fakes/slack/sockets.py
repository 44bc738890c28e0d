"""Socket Mode, and what a person does through it: commands, buttons, menus and forms."""

import time
from dataclasses import dataclass, field

from aiohttp import WSMsgType, web

from tests.fakes.slack.display import nodes, shown_text
from tests.fakes.slack.limits import check_message_body, check_options, check_view, options_of
from tests.fakes.slack.methods import need_scope, visible_channel
from tests.fakes.slack.workspace import APP, TEAM, Message, SlackError, Workspace, buttons_in


@dataclass
class Interaction:
    """One thing that a person did, and all that came back."""

    slack: Workspace
    id: str  # also its envelope, trigger and response URL
    user: str
    channel: str | None
    sent_at: float = field(default_factory=time.monotonic)
    ack: dict | None = None  # the payload of the acknowledgement; {} if it had none
    answers: list[dict] = field(default_factory=list)  # message bodies, by ack, response_url or ephemeral
    views: list[dict] = field(default_factory=list)
    response_url_uses: int = 0
    pressed: Message | None = None  # the message that had the button
    answered_after: float | None = None  # seconds, until the first use of its response URL

    async def answer(self, index=0):
        """The text of an answer, once it has come."""
        await self.slack.until(lambda: len(self.answers) > index)
        return shown_text(self.answers[index])

    async def view(self):
        """The form that it opened, once it has."""
        return (await self.slack.until(lambda: self.views))[-1]


class SocketMode:
    def __init__(self, slack):
        self.deadline = 3.0  # for an ack, and for the use of a trigger
        self.connections: dict[web.WebSocketResponse, web.Request] = {}
        self.opened = 0
        self.ephemerals: list[dict] = []
        self._slack = slack
        self._tickets = set()
        self._interactions: dict[str, Interaction] = {}
        self._openers: dict[str, Interaction] = {}  # by view id
        self.methods = {
            "apps.connections.open": (self._open_connection, 50),
            "views.open": (self._open_view, 100),
            "views.update": (self._update_view, 100),
            "chat.postEphemeral": (self._post_ephemeral, 100),
        }

    async def command(self, text, *, channel, user, command="/yure"):
        """Send a slash command, and return once it is acknowledged. `text` goes as given, unescaped."""
        interaction = self._begin(user, channel)
        payload = {"command": command, "text": text, "team_id": TEAM, "team_domain": "fake"}
        payload |= {"channel_id": channel, "channel_name": self._slack.channels[channel].name}
        payload |= {
            "user_id": user,
            "user_name": user.lower(),
            "response_url": self._response_url(interaction),
        }
        if ack := await self._send(interaction, "slash_commands", payload):
            self._slack.violations += check_message_body(ack)
            interaction.answers.append(ack)
        return interaction

    async def press(self, message, label, *, channel, user):
        """Press a button of a Message, or of a private answer's body. Returns once that is acknowledged."""
        interaction, private = self._begin(user, channel), not isinstance(message, Message)
        body = message if private else message.body
        (button,) = [each for each in buttons_in(body) if label in each["text"]["text"]]
        interaction.pressed = None if private else message
        name = self._slack.users[user]["name"]
        payload = {
            "type": "block_actions",
            "team": {"id": TEAM},
            "user": {"id": user, "username": name, "name": name, "team_id": TEAM},
            # `channel` and `message` are optional, so they are left out.
            "container": {"type": "message", "channel_id": channel, "is_ephemeral": private},
            "actions": [button | {"block_id": "b", "action_ts": f"{time.time():.6f}"}],
            "response_url": self._response_url(interaction),
        }
        await self._send(interaction, "interactive", payload)
        return interaction

    async def suggest(self, view, action_id, value):
        """Type into an external menu, and return the options offered."""
        block, element = _find_input(view, action_id)
        if len(value) < element.get("min_query_length", 3):
            return []
        payload = {"action_id": action_id, "block_id": block["block_id"], "value": value}
        interaction = await self._act_in(view, "block_suggestion", payload)
        self._slack.violations += check_options(interaction.ack)
        return options_of(interaction.ack)

    async def submit(self, view, values, *, user=None):
        """Submit a form. `values` maps action ids to text, an option's value or a list of them.

        Inputs that are left out keep their initial values.
        """
        state = {}
        for block in (block for block in view["blocks"] if block["type"] == "input"):
            element = block["element"]
            state[block["block_id"]] = {element["action_id"]: _state(element, values)}
        for action_id in values:
            _find_input(view, action_id)
        interaction = await self._act_in(view | {"state": {"values": state}}, "view_submission", {}, user)
        if "view" in interaction.ack:
            self._slack.violations += check_view(interaction.ack["view"])
            self._show(interaction, interaction.ack["view"], view["id"])
        if unknown := interaction.ack.get("errors", {}).keys() - state.keys():
            self._slack.violations.append(f"invalid_arguments: errors for no input block: {sorted(unknown)}")
        return interaction

    async def disconnect(self, reason="refresh_requested"):
        for socket in list(self.connections):
            await socket.send_json({"type": "disconnect", "reason": reason})

    def drop(self):
        """Cut every socket without a word."""
        for request in self.connections.values():
            if request.transport:
                request.transport.abort()
        self.connections.clear()

    async def serve_socket(self, request):
        if request.query.get("ticket") not in self._tickets or len(self.connections) >= 10:
            raise web.HTTPUnauthorized
        self._tickets.remove(request.query["ticket"])
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        self.connections[socket] = request
        self.opened += 1
        hello = {"num_connections": len(self.connections), "connection_info": {"app_id": APP}}
        try:
            await socket.send_json({"type": "hello", "debug_info": {}, **hello})
            async for frame in socket:
                if frame.type is WSMsgType.TEXT:
                    ack = frame.json()
                    self._interactions[ack["envelope_id"]].ack = ack.get("payload") or {}
        finally:
            self.connections.pop(socket, None)
        return socket

    async def serve_response_url(self, request):
        interaction, body = self._interactions[request.match_info["id"]], await request.json()
        interaction.response_url_uses += 1
        faults = check_message_body(body)
        if interaction.response_url_uses > 5 or time.monotonic() - interaction.sent_at > 1800:
            faults.append("used_url: a response_url is good for 5 uses in 30 minutes")
        if faults:
            self._slack.violations += faults
            return web.Response(status=400, text=faults[0].partition(":")[0])
        if interaction.pressed and body.get("replace_original") is not False:
            interaction.pressed.body = body  # for everyone to see, even if it says "ephemeral"
        interaction.answers.append(body)
        interaction.answered_after = interaction.answered_after or time.monotonic() - interaction.sent_at
        return web.Response(text="ok")

    def _begin(self, user, channel):
        interaction = Interaction(self._slack, self._slack.new_id("I"), user, channel)
        self._interactions[interaction.id] = interaction
        return interaction

    def _response_url(self, interaction):
        return f"{self._slack.url}/respond/{interaction.id}"

    async def _act_in(self, view, kind, payload, user=None):
        """Answers that follow, also through the command's response_url, count as this interaction's."""
        opener = self._openers[view["id"]]
        interaction = self._begin(user or opener.user, opener.channel)
        if kind == "view_submission":
            opener.answers = interaction.answers
        payload |= {"type": kind, "view": view, "team": {"id": TEAM}, "user": {"id": interaction.user}}
        await self._send(interaction, "interactive", payload)
        return interaction

    async def _send(self, interaction, kind, payload):
        socket = list(await self._slack.until(lambda: self.connections))[-1]
        interaction.sent_at = time.monotonic()
        payload |= {"trigger_id": interaction.id, "api_app_id": APP}
        envelope = {"type": kind, "envelope_id": interaction.id, "accepts_response_payload": True}
        await socket.send_json(envelope | {"payload": payload})
        try:
            await self._slack.until(lambda: interaction.ack is not None, self.deadline)
        except TimeoutError:
            self._slack.violations.append(f"operation_timeout: no ack within {self.deadline:g} s")
            raise
        return interaction.ack

    def _open_connection(self, slack, args):
        ticket = slack.new_id("W")
        self._tickets.add(ticket)
        return {"url": f"{slack.url.replace('http', 'ws', 1)}/socket?ticket={ticket}"}

    def _open_view(self, slack, args):
        interaction = self._interactions.get(args["trigger_id"])
        if interaction is None:
            slack.refuse(["invalid_trigger_id: no such trigger"])
        if interaction.views:
            slack.refuse(["exchanged_trigger_id: the trigger was used before"])
        if time.monotonic() - interaction.sent_at > self.deadline:
            slack.refuse(["expired_trigger_id: the trigger is too old"])
        slack.refuse(check_view(args["view"]))
        return {"view": self._show(interaction, args["view"], slack.new_id("V"))}

    def _update_view(self, slack, args):
        if args["view_id"] not in self._openers:
            raise SlackError("not_found")
        slack.refuse(check_view(args["view"]))
        return {"view": self._show(self._openers[args["view_id"]], args["view"], args["view_id"])}

    def _show(self, interaction, view, view_id):
        blocks = [{"block_id": self._slack.new_id("b")} | block for block in view["blocks"]]
        view = {"private_metadata": "", "callback_id": ""} | view | {"id": view_id, "blocks": blocks}
        self._openers.setdefault(view_id, interaction)
        interaction.views.append(view)
        return view

    def _post_ephemeral(self, slack, args):
        need_scope(slack, "chat:write")
        channel = visible_channel(slack, args)
        if not channel.member:
            raise SlackError("not_in_channel")
        slack.refuse(check_message_body(args))
        self.ephemerals.append(args)
        for interaction in reversed(self._interactions.values()):
            if (interaction.user, interaction.channel) == (args["user"], channel.id):
                interaction.answers.append(args)
                break
        return {"message_ts": f"{time.time():.6f}"}


def _find_input(view, action_id):
    for block in view["blocks"]:
        for element in nodes(block):
            if element.get("action_id") == action_id:
                return block, element
    raise LookupError(f"the form has no {action_id}")


def _state(element, values):
    kind = element["type"]
    many = kind.startswith("multi_") or kind == "checkboxes"
    if kind.endswith("_input"):
        return {"type": kind, "value": values.get(element["action_id"], element.get("initial_value"))}
    noun = next((noun for noun in ("user", "conversation", "channel") if noun in kind), "option")
    name = noun + ("s" if many else "")
    chosen = element.get(f"initial_{name}", [] if many else None)
    if element["action_id"] in values:
        chosen = values[element["action_id"]]
        if noun == "option" and chosen is not None:
            chosen = [_option(value) for value in chosen] if many else _option(chosen)
    return {"type": kind, f"selected_{name}": chosen}


def _option(value):
    return {"text": {"type": "plain_text", "text": value}, "value": value}
