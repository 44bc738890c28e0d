"""Slack's documented limits. Each check returns its faults as "error_code: what is wrong"."""

import json
import re

BLOCKS_CEILING = 13_000
METADATA_LIMIT = 4000  # the real figure is not published

_TEXT_KEYS = {"plain_text": {"type", "text", "emoji"}, "mrkdwn": {"type", "text", "verbatim"}}
_BLOCK_KEYS = {
    "header": {"text"},
    "section": {"text", "fields", "accessory", "expand"},
    "context": {"elements"},
    "actions": {"elements"},
    "divider": set(),
    "image": {"slack_file", "image_url", "alt_text", "title"},
    "input": {"label", "element", "hint", "optional", "dispatch_action"},
}
_MENUS = {
    "static_select": 100,
    "multi_static_select": 100,
    "checkboxes": 10,
    "radio_buttons": 10,
    "overflow": 5,
}
_OTHER_ELEMENTS = {"button", "plain_text_input", "number_input", "image"} | {
    f"{multi}{source}_select"
    for multi in ("", "multi_")
    for source in ("external", "users", "conversations", "channels")
}


def check_message_body(body, *, update=False):
    """The faults of a chat.postMessage body, or of a chat.update body. Empty if Slack would take it."""
    text, blocks, attachments = (
        body.get("text") or "",
        body.get("blocks") or [],
        body.get("attachments") or [],
    )
    faults = _coded("invalid_blocks", _blocks(blocks, 50, "/blocks"))
    if not (text.strip() or blocks or attachments or body.get("file_ids")):
        faults.append("no_text: the message is empty")
    if _units(text) > (4000 if update else 40_000):
        faults.append(f"msg_too_long: text has {_units(text)} characters")
    if len(attachments) > 100:
        faults.append("too_many_attachments: more than 100")
    for index, attachment in enumerate(attachments):
        faults += _coded("invalid_attachments", _attachment(attachment, f"/attachments/{index}"))
    if _units(json.dumps([blocks, attachments], ensure_ascii=False)) > BLOCKS_CEILING:
        faults.append(f"msg_blocks_too_long: more than {BLOCKS_CEILING} characters")
    if update and body.get("reply_broadcast") and (text or blocks or attachments):
        faults.append("no_dual_broadcast_content_update: broadcast and content in one call")
    if not isinstance(body.get("thread_ts", ""), str) or not isinstance(body.get("ts", ""), str):
        faults.append("invalid_arguments: a ts must be a string")
    if metadata := body.get("metadata"):
        if not isinstance(metadata.get("event_payload"), dict) or "event_type" not in metadata:
            faults.append("invalid_metadata_format: it needs event_type and event_payload")
        if len(json.dumps(metadata)) > METADATA_LIMIT:
            faults.append("metadata_too_large: metadata is too large")
    return faults


def check_view(view):
    """The faults of a modal."""
    return _coded("invalid_arguments", _view(view))


def check_options(answer):
    """The faults of the answer to a block_suggestion."""
    return _coded("invalid_options", _options(options_of(answer), 0, 100, "/options"))


def options_of(menu):
    grouped = [option for group in menu.get("option_groups", []) for option in group["options"]]
    return menu.get("options", []) + grouped


def _coded(code, faults):
    return [f"{code}: {fault}" for fault in faults]


def _units(text):
    return len(text.encode("utf-16-le")) // 2


def _string(value, limit, path, least=1):
    if not isinstance(value, str) or not least <= _units(value) <= limit:
        yield f"{path} must be a string of {least} to {limit} characters"


def _count(items, least, most, path):
    if not least <= len(items) <= most:
        yield f"{path} must have {least} to {most} items"


def _text(text, limit, path, kinds=("plain_text",)):
    if not isinstance(text, dict) or text.get("type") not in kinds:
        yield f"{path} must be a text object of type {' or '.join(kinds)}"
        return
    if extra := text.keys() - _TEXT_KEYS[text["type"]]:
        yield f"{path} may not have {sorted(extra)}"
    yield from _string(text.get("text"), limit, f"{path}/text")


def _attachment(attachment, path):
    if not re.fullmatch("#?[0-9a-fA-F]{6}|good|warning|danger", str(attachment.get("color", "good"))):
        yield f"{path}/color is not a colour"
    yield from _blocks(attachment.get("blocks", []), 50, f"{path}/blocks")


def _view(view):
    blocks = view.get("blocks", [])
    if view.get("type") != "modal":
        yield "/type must be modal"
    yield from _text(view.get("title"), 24, "/title")
    for button in view.keys() & {"submit", "close"}:
        yield from _text(view[button], 24, f"/{button}")
    if "submit" not in view and any(block.get("type") == "input" for block in blocks):
        yield "/submit is required with an input block"
    yield from _string(view.get("private_metadata", ""), 3000, "/private_metadata", 0)
    yield from _string(view.get("callback_id", ""), 255, "/callback_id", 0)
    yield from _blocks(blocks, 100, "/blocks")
    if len(json.dumps(view, ensure_ascii=False).encode()) > 250_000:
        yield "the view is over 250 kB"


def _blocks(blocks, most, path):
    yield from _count(blocks, 0, most, path)
    ids = [block["block_id"] for block in blocks if "block_id" in block]
    if len(ids) != len(set(ids)):
        yield f"{path} repeats a block_id"
    for index, block in enumerate(blocks):
        yield from _block(block, f"{path}/{index}")


def _block(block, path):
    kind = block.get("type")
    if kind not in _BLOCK_KEYS:
        yield f"{path} has an unsupported type, {kind}"
        return
    if extra := block.keys() - _BLOCK_KEYS[kind] - {"type", "block_id"}:
        yield f"{path} may not have {sorted(extra)}"
    yield from _string(block.get("block_id", "-"), 255, f"{path}/block_id")
    elements = block.get("elements", [])
    if kind == "header":
        yield from _text(block.get("text"), 150, f"{path}/text")
    elif kind == "section":
        if "text" in block or not block.get("fields"):
            yield from _text(block.get("text"), 3000, f"{path}/text", _TEXT_KEYS)
        yield from _count(block.get("fields", []), 0, 10, f"{path}/fields")
        for text in block.get("fields", []):
            yield from _text(text, 2000, f"{path}/fields", _TEXT_KEYS)
        if "accessory" in block:
            yield from _element(block["accessory"], f"{path}/accessory")
    elif kind == "context":
        yield from _count(elements, 1, 10, f"{path}/elements")
        for text in (element for element in elements if element.get("type") != "image"):
            yield from _text(text, 3000, f"{path}/elements", _TEXT_KEYS)
    elif kind == "actions":
        yield from _count(elements, 1, 25, f"{path}/elements")
        if len({element.get("action_id", id(element)) for element in elements}) < len(elements):
            yield f"{path} repeats an action_id"
        for index, element in enumerate(elements):
            yield from _element(element, f"{path}/elements/{index}")
    elif kind == "image":
        yield from _string(block.get("alt_text"), 2000, f"{path}/alt_text")
        if "title" in block:
            yield from _text(block["title"], 2000, f"{path}/title")
        if "slack_file" not in block:
            yield from _string(block.get("image_url"), 3000, f"{path}/image_url")
    elif kind == "input":
        yield from _text(block.get("label"), 2000, f"{path}/label")
        if "hint" in block:
            yield from _text(block["hint"], 2000, f"{path}/hint")
        yield from _element(block.get("element", {}), f"{path}/element")


def _element(element, path):
    kind = element.get("type")
    if kind not in _MENUS and kind not in _OTHER_ELEMENTS:
        yield f"{path} has an unsupported type, {kind}"
    yield from _string(element.get("action_id", "-"), 255, f"{path}/action_id")
    if "placeholder" in element:
        yield from _text(element["placeholder"], 150, f"{path}/placeholder")
    if kind == "button":
        yield from _text(element.get("text"), 75, f"{path}/text")
        yield from _string(element.get("value", "-"), 2000, f"{path}/value")
        if element.get("style", "primary") not in ("primary", "danger"):
            yield f"{path}/style must be primary or danger"
    if kind == "plain_text_input" and "initial_value" in element:
        yield from _string(element["initial_value"], element.get("max_length", 3000), f"{path}/initial_value")
    initial = [element["initial_option"]] if "initial_option" in element else element.get("initial_options")
    if initial is not None:
        yield from _options(initial, 1, 100, f"{path}/initial_options")
    if kind in _MENUS:
        yield from _options(options_of(element), 1, _MENUS[kind], f"{path}/options")
        if any(option not in options_of(element) for option in initial or []):
            yield f"{path} has an initial option that is not among its options"


def _options(options, least, most, path):
    yield from _count(options, least, most, path)
    for index, option in enumerate(options):
        yield from _text(option.get("text"), 75, f"{path}/{index}/text", _TEXT_KEYS)
        yield from _string(option.get("value"), 150, f"{path}/{index}/value")
