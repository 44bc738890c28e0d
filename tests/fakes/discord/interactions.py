"""Slash commands, buttons and forms: using them, and what the bot may answer."""

import time
from dataclasses import dataclass, field

from tests.fakes.discord import components, compose, limits
from tests.fakes.discord.model import (
    APPLICATION_ID,
    BOT,
    USER,
    Channel,
    Message,
    Permission,
    Refused,
    member_json,
)

_COMMAND, _PRESS, _AUTOCOMPLETE, _SUBMISSION = 2, 3, 4, 5
_MESSAGE, _DEFER, _CHOICES, _FORM = 4, 5, 8, 9
_FITTING = {
    _COMMAND: (_MESSAGE, _DEFER, _FORM),
    _PRESS: (_MESSAGE, _DEFER, _FORM),
    _AUTOCOMPLETE: (_CHOICES,),
    _SUBMISSION: (_MESSAGE, _DEFER),
}
_USER, _ROLE, _MENTIONABLE = 6, 8, 9
_MEMBER = Permission.VIEW_CHANNEL | Permission.SEND_MESSAGES | Permission.MANAGE_CHANNELS


@dataclass
class Interaction:
    id: str
    type: int
    channel: Channel
    at: float = field(default_factory=time.monotonic)
    acknowledged_after: float | None = None  # seconds
    choices: list | None = None
    form: dict | None = None
    messages: list = field(default_factory=list)  # the answer, then any follow-ups
    thinking: bool = False  # deferred, and not yet answered

    @property
    def answer(self):
        return self.messages[0] if self.messages and not self.thinking else None


class Interactions:
    def __init__(self, fake):
        self.commands = []  # as last synced
        self.syncs = 0
        self._fake = fake
        self._by_token = {}
        self.routes = {
            "PUT /applications/{application}/commands": self._sync,
            "GET /applications/{application}/commands": self._list,
            "POST /interactions/{id}/{token}/callback": self._callback,
            "POST /webhooks/{application}/{token}": self._follow_up,
            "PATCH /webhooks/{application}/{token}/messages/{message}": self._edit,
        }

    async def command(self, name, channel_id, options=None, **who):
        """Use a command, such as "yure list", and return its answer as a Message. `who` is as in `send`."""
        interaction = await self.send(name, channel_id, options, **who)
        return await self._fake.until(lambda: interaction.answer)

    async def autocomplete(self, name, channel_id, options, *, focused, **who):
        """Type into the option `focused`, and return the choices offered."""
        interaction = await self.send(name, channel_id, options, focused=focused, **who)
        await self._fake.until(lambda: interaction.choices is not None)
        return interaction.choices

    async def send(self, name, channel_id, options=None, *, focused=None, **who):
        """Send an interaction once the command is synced and the gateway is up. Values are not vetted."""
        fake, channel = self._fake, self._fake.channels[channel_id]
        await fake.until(lambda: self.commands)
        resolved = {}
        (data,) = self._nest(self.commands, name.split(), options or {}, focused, channel, resolved)
        kind = _AUTOCOMPLETE if focused else _COMMAND
        return await self._dispatch(kind, channel, {"data": data | {"resolved": resolved}}, **who)

    async def press(self, message, label, *, channel_id=None, **who):
        """Press a button. `user` is an id from `add_member`."""
        (button,) = [each for each in components.buttons_in(message.components) if label in each["label"]]
        parts = {"data": {"custom_id": button["custom_id"], "component_type": 2}, "message": message.json()}
        return await self._dispatch(
            _PRESS, self._fake.channels[channel_id or message.channel_id], parts, **who
        )

    async def submit(self, opener, text, **who):
        """Fill in the form that an interaction was answered with."""
        form = await self._fake.until(lambda: opener.form)
        data = {"custom_id": form["custom_id"], "components": components.filled(form, text)}
        return await self._dispatch(_SUBMISSION, opener.channel, {"data": data}, **who)

    async def _dispatch(
        self, kind, channel, parts, *, user=None, permissions=_MEMBER, roles=(), locale="en-US"
    ):
        fake = self._fake
        session = await fake.until(lambda: fake.gateway.session_for(channel.guild_id))
        interaction = Interaction(fake.new_id(), kind, channel)
        token = f"interaction-{interaction.id}"
        self._by_token[token] = interaction
        event = {
            "id": interaction.id,
            "application_id": APPLICATION_ID,
            "type": interaction.type,
            "token": token,
            "version": 1,
            "attachment_size_limit": 10 * 2**20,
            "channel": channel.json(),
            "channel_id": channel.id,
            "locale": locale,
            "app_permissions": str(int((channel.parent or channel).permissions)),
            **parts,
        }
        member = fake.members[user] if user else member_json(USER, roles)
        if channel.guild_id:
            member = member | {"permissions": str(int(permissions))}
            event |= {"guild_id": channel.guild_id, "guild_locale": "en-US", "member": member, "context": 0}
        else:
            event |= {"user": member["user"], "context": 1}
        await session.dispatch("INTERACTION_CREATE", event)
        return interaction

    def _nest(self, declared, words, values, focused, channel, resolved):
        by_name = {each["name"]: each for each in declared}
        unknown = set(words[:1] or values) - set(by_name)
        assert not unknown, f"{unknown} was never synced; there are {list(by_name)}"
        if words:
            found = by_name[words[0]]
            inner = self._nest(found.get("options") or [], words[1:], values, focused, channel, resolved)
            return [{key: found[key] for key in ("id", "name", "type") if key in found} | {"options": inner}]
        options = []
        for name, value in values.items():
            kind = by_name[name]["type"]
            if kind in (_ROLE, _MENTIONABLE) and value in self._fake.roles.get(channel.guild_id, {}):
                resolved.setdefault("roles", {})[value] = self._fake.roles[channel.guild_id][value]
            elif kind in (_USER, _MENTIONABLE):
                resolved.setdefault("users", {})[value] = USER | {"id": value}
            focus = {"focused": True} if name == focused else {}
            options.append({"name": name, "type": kind, "value": value} | focus)
        return options

    def _sync(self, request, application):
        problems = ["over 100 commands"] if len(request.body) > 100 else []
        for command in request.body:
            problems += limits.command_problems(command)
            problems += limits.schema_problems(
                "ApplicationCommandUpdateRequest", command, self._fake.validate_schema
            )
        limits.refuse_if(problems)
        self.commands = [self._stored(command, application) for command in request.body]
        self.syncs += 1
        return 200, self.commands

    def _stored(self, command, application):
        permissions = command.get("default_member_permissions")
        added = {"id": self._fake.new_id(), "application_id": application, "version": self._fake.new_id()}
        as_text = {"default_member_permissions": None if permissions is None else str(permissions)}
        return {"type": 1} | command | added | as_text

    def _list(self, request, application):
        wanted = request.query.get("with_localizations", "").lower() in ("true", "1")
        return 200, self.commands if wanted else _without_localisations(self.commands)

    def _callback(self, request, id, token):
        interaction, kind, data = (
            self._by_token.get(token),
            request.body["type"],
            request.body.get("data") or {},
        )
        if interaction and interaction.acknowledged_after is not None:
            raise Refused(400, 40060, "Interaction has already been acknowledged", violation=True)
        if not interaction or request.at - interaction.at > self._fake.interaction_deadline:
            raise Refused(404, 10062, "Unknown interaction: not answered in time", violation=True)
        fitting = _FITTING[interaction.type]
        limits.refuse_if([] if kind in fitting else [f"callback type {kind} does not fit the interaction"])
        answer = {"interaction": {"id": id, "type": interaction.type}}
        if kind == _CHOICES:
            limits.refuse_if(limits.choice_problems(data["choices"]))
            interaction.choices = data["choices"]
        elif kind == _FORM:
            limits.refuse_if(components.form_problems(data))
            interaction.form = data
        elif kind == _MESSAGE:
            answer["resource"] = {"type": kind, "message": self._add(interaction, data, request.files).json()}
        else:
            interaction.messages.append(self._blank(interaction, data))
            interaction.thinking = True
        interaction.acknowledged_after = request.at - interaction.at
        return (200, answer) if request.query.get("with_response") else (204, None)

    def _follow_up(self, request, application, token):
        interaction = self._acknowledged(token)
        if interaction.thinking:  # takes the deferred answer's place, and keeps its privacy
            return self._edit(request, application, token, "@original")
        return 200, self._add(interaction, request.body, request.files).json()

    def _edit(self, request, application, token, message):
        interaction = self._acknowledged(token)
        found = [each for each in interaction.messages if message in (each.id, "@original")]
        if not found:
            raise Refused(404, 10008, "Unknown Message")
        if interaction.thinking:
            self._write(interaction, found[0], request.body, request.files)
            interaction.thinking = False
        else:
            compose.validate(self._fake, request.body, request.files, edit=True)
            compose.fill(self._fake, found[0], request.body, request.files)
            found[0].edits += 1
        return 200, found[0].json()

    def _acknowledged(self, token):
        interaction = self._by_token.get(token)
        if not interaction or interaction.acknowledged_after is None:
            raise Refused(404, 10015, "Unknown Webhook: the interaction was not acknowledged", violation=True)
        return interaction

    def _blank(self, interaction, body):
        return Message(self._fake.new_id(), interaction.channel.id, BOT, flags=body.get("flags") or 0)

    def _add(self, interaction, body, files):
        message = self._blank(interaction, body)
        self._write(interaction, message, body, files)
        interaction.messages.append(message)
        return message

    def _write(self, interaction, message, body, files):
        compose.validate(self._fake, body, files)
        compose.fill(self._fake, message, body, files)
        message.pings = compose.pings(self._fake, interaction.channel, body, default=["users"])
        if not message.ephemeral:
            interaction.channel.messages[message.id] = message


def _without_localisations(value):
    if isinstance(value, list):
        return [_without_localisations(each) for each in value]
    if isinstance(value, dict):
        return {k: _without_localisations(v) for k, v in value.items() if not k.endswith("_localizations")}
    return value
