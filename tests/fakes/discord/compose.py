"""From a request's body to a message, for channels and interactions alike."""

import re

from tests.fakes.discord.limits import check_message_body, refuse_if
from tests.fakes.discord.model import File, Permission, Refused

_LARGEST_FILE = 10 * 2**20
# The members of a role that is mentioned in a thread: with more it is left out, and then the request fails.
_LARGE_ROLE, _HUGE_ROLE = 100, 250
_ROLES_LEFT_OUT = 1 << 8
_MENTION = re.compile(r"@everyone|@here|<@([!&]?)(\d+)>")


def validate(fake, body, files, *, edit=False):
    if not edit and not files and not any(body.get(part) for part in ("content", "embeds", "components")):
        raise Refused(400, 50006, "Cannot send an empty message", violation=True)
    if any(len(data) > _LARGEST_FILE for _, data in files.values()):
        raise Refused(413, 40005, "Request entity too large", violation=True)
    # The docs number new attachments with integers, where the schema knows only strings.
    listed = [each | {"id": str(each.get("id"))} for each in body.get("attachments") or []]
    refuse_if(check_message_body(body | {"attachments": listed}, edit=edit, schema=fake.validate_schema))


def fill(fake, message, body, files):
    """Set what the body names, and keep the rest."""
    attached = _attachments(fake, message, body, files)
    embeds = (body["embeds"] or []) if "embeds" in body else message.embeds
    for embed in embeds:
        url = (embed.get("image") or {}).get("url", "")
        if url.startswith("attachment://") and url not in [f"attachment://{file.name}" for file in attached]:
            refuse_if([f"{url} is not attached"])
    message.files, message.embeds = attached, embeds
    if "content" in body:
        message.content = (body["content"] or "").strip()
    if "components" in body:
        message.components = body["components"] or []


def pings(fake, channel, body, default):
    """Whom a new message notifies. A backslash is not trusted to stop a mention."""
    allowed = body.get("allowed_mentions")
    allowed = {"parse": default} if allowed is None else allowed
    parse = allowed.get("parse") or []
    may_ping_all = channel.allows(Permission.MENTION_EVERYONE)
    found = []
    for match in _MENTION.finditer(body.get("content") or ""):
        kind, target = "role" if match[1] == "&" else "user", match[2]
        if target is None:
            if "everyone" in parse and may_ping_all:
                found.append(match[0])
        elif f"{kind}s" in parse or target in map(str, allowed.get(f"{kind}s") or []):
            mentionable = fake.roles.get(channel.guild_id, {}).get(target, {}).get("mentionable")
            if kind == "user" or mentionable or may_ping_all:
                found.append(f"{kind}:{target}")
    return list(dict.fromkeys(found))


def narrow_to_thread(fake, message):
    """`@here` and `@everyone` reach a thread's members alone, and a large role is not let in."""
    for ping in message.pings:
        size = fake.role_sizes.get(ping.removeprefix("role:"), 0)
        if size >= _HUGE_ROLE:
            raise Refused(500, 0, "500: Internal Server Error")
        if size > _LARGE_ROLE:
            message.flags |= _ROLES_LEFT_OUT
        if size > _LARGE_ROLE or ping.startswith("@"):
            message.unheard.append(ping)


def _attachments(fake, message, body, files):
    if body.get("attachments") is None:
        return message.files + [File(fake.new_id(), name, None, data) for name, data in files.values()]
    kept = {file.id: file for file in message.files}
    attached = []
    for each in body["attachments"]:
        if upload := files.get(f"files[{each['id']}]"):
            attached.append(File(fake.new_id(), upload[0], each.get("description"), upload[1]))
        else:
            refuse_if([] if str(each["id"]) in kept else [f"attachment {each['id']} was not uploaded"])
            attached.append(kept[str(each["id"])])
    return attached
