"""Discord's documented limits, and its OpenAPI description where that is at hand."""

import json
import re
from functools import cache

from jsonschema import Draft202012Validator

from tests.fakes.discord.components import row_problems
from tests.fakes.discord.model import Refused
from tests.shared import SHARED

_SPEC = SHARED / "services" / "discord-openapi.json"
_COMMAND_NAME = re.compile(r"[-_'\w]{1,32}")


def check_message_body(body, *, edit=False, schema=True):
    """Every reason for which Discord would refuse this JSON as a message; empty if it would take it."""
    problems = schema_problems("MessageEditRequestPartial" if edit else "MessageCreateRequest", body, schema)
    if not edit and not any(body.get(part) for part in ("embeds", "attachments", "components")):
        problems += _length("content", body.get("content"), 2000, least=1)
    else:
        problems += _length("content", body.get("content"), 2000)
    problems += _length("nonce", str(body.get("nonce", "")), 25)
    problems += _count("attachments", body.get("attachments"), 10)
    for attachment in body.get("attachments") or []:
        problems += _length("attachment description", attachment.get("description"), 1024)
    problems += row_problems(body.get("components") or [])
    return problems + _embed_problems(body.get("embeds") or []) + _mention_problems(body)


def schema_problems(name, body, enabled):
    if not enabled or not _SPEC.is_file():
        return []
    return [f"{error.json_path}: {error.message[:200]}" for error in _validator(name).iter_errors(body)]


def thread_problems(body):
    problems = _length("name", body.get("name"), 100, least=1)
    if body.get("auto_archive_duration") not in (None, 60, 1440, 4320, 10080):
        problems.append("auto_archive_duration is not one of the four allowed")
    return problems


def choice_problems(choices):
    problems = _count("choices", choices, 25)
    for choice in choices:
        problems += _length("choice name", choice.get("name"), 100, least=1)
        problems += _length("choice value", str(choice.get("value")), 100)
    return problems


def command_problems(command):
    size = _command_size(command)
    return _option_problems(command) + (
        [f"a command has {size} characters, over 8000"] if size > 8000 else []
    )


def refuse_if(problems):
    if problems:
        raise Refused(400, 50035, "Invalid Form Body: " + "; ".join(problems), violation=True)


@cache
def _components():
    return json.loads(_SPEC.read_bytes())["components"]


@cache
def _validator(name):
    return Draft202012Validator({"$ref": f"#/components/schemas/{name}", "components": _components()})


def _units(text):
    return len((text or "").strip().encode("utf-16-le", "surrogatepass")) // 2


def _length(name, text, most, least=0):
    size = _units(text)
    return [] if least <= size <= most else [f"{name} has {size} characters, not {least} to {most}"]


def _count(name, items, most):
    return [f"{len(items)} {name}, over {most}"] if len(items or []) > most else []


def _embed_problems(embeds):
    problems = _count("embeds", embeds, 10)
    total = 0
    for embed in embeds:
        texts = [
            ("title", embed.get("title"), 256),
            ("description", embed.get("description"), 4096),
            ("footer", (embed.get("footer") or {}).get("text"), 2048),
            ("author", (embed.get("author") or {}).get("name"), 256),
        ]
        for each in embed.get("fields") or []:
            texts += [("field name", each.get("name"), 256), ("field value", each.get("value"), 1024)]
        size = sum(_units(text) for _, text, _ in texts)
        total += size
        for name, text, most in [*texts, ("url", embed.get("url"), 2048)]:
            problems += _length(f"embed {name}", text, most)
        problems += _count("fields", embed.get("fields"), 25)
        if not size and not embed.get("image") and not embed.get("thumbnail"):
            problems.append("an embed is empty")
        if not 0 <= (embed.get("color") or 0) <= 0xFFFFFF:
            problems.append("an embed's color is out of range")
    return problems + ([f"the embeds have {total} characters, over 6000"] if total > 6000 else [])


def _mention_problems(body):
    allowed = body.get("allowed_mentions") or {}
    problems = []
    for kind in ("users", "roles"):
        problems += _count(f"allowed {kind}", allowed.get(kind), 100)
        if allowed.get(kind) and kind in (allowed.get("parse") or []):
            problems.append(f"allowed_mentions both parses and lists {kind}")
    return problems


def _localised(option, key):
    return [option.get(key) or "", *(option.get(f"{key}_localizations") or {}).values()]


def _option_problems(option):
    name, options = option.get("name"), option.get("options") or []
    problems = _count(f"options of {name}", options, 25) + choice_problems(option.get("choices") or [])
    for each in _localised(option, "name"):
        if not _COMMAND_NAME.fullmatch(each) or each != each.lower():
            problems.append(f"{each!r} is not a valid name")
    for each in _localised(option, "description"):
        problems += _length(f"description of {name}", each, 100, least=1)
    if option.get("autocomplete") and option.get("choices"):
        problems.append(f"{name} has both choices and autocomplete")
    required = [bool(each.get("required")) for each in options]
    if required != sorted(required, reverse=True):
        problems.append(f"{name} has a required option after an optional one")
    return problems + [problem for each in options for problem in _option_problems(each)]


def _command_size(option):
    own = sum(max(map(len, _localised(option, key))) for key in ("name", "description"))
    children = [*(option.get("options") or []), *(option.get("choices") or [])]
    return own + len(str(option.get("value", ""))) + sum(map(_command_size, children))
