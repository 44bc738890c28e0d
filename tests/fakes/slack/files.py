"""The Web API's methods for files, and how a message comes to show one."""

import time

from tests.fakes.slack.display import nodes
from tests.fakes.slack.workspace import File, SlackError, need_scope

PLACEHOLDER = b"a placeholder"  # what an image block shows when an edit brought it
FILE_ICON = b"a file icon"  # what a file shows when it was attached before Slack knew its type


def get_upload_url(slack, args):
    need_scope(slack, "files:write")
    if not args["filename"] or int(args["length"]) < 1:
        slack.refuse(["invalid_arguments: a file needs a name and a length"])
    if len(args.get("alt_txt", "").encode()) > 1000:
        slack.refuse(["alt_txt_too_large: over 1000, which may be counted in bytes"])
    file_id = slack.new_id("F")
    slack.files[file_id] = File(int(args["length"]), alt_text=args.get("alt_txt", ""))
    return {"file_id": file_id, "upload_url": f"{slack.url}/upload/{file_id}"}


def complete_upload(slack, args):
    need_scope(slack, "files:write")
    for entry in args["files"]:
        file = slack.files.get(entry["id"])
        if file is None or file.data is None or file.ready_at is not None:
            slack.refuse([f"file_not_found: {entry['id']} is not an upload waiting to be completed"])
        file.ready_at = time.monotonic() + slack.upload_race
    return {"files": args["files"]}


def file_info(slack, args):
    need_scope(slack, "files:read")
    return {"file": {"id": args["file"], "mimetype": "image/png" if _find(slack, args["file"]).ready else ""}}


def in_blocks(slack, channel, body):
    """The bytes of a body's image block, if it has one."""
    for node in nodes([body.get("blocks"), body.get("attachments")]):
        if "slack_file" in node:
            file = slack.files.get(node["slack_file"].get("id"))
            if not (file and file.ready and _may_show(slack, channel, file)):
                raise SlackError("invalid_blocks", errors=["invalid slack file [json-pointer:/slack_file]"])
            file.shown_in.add(channel.id)
            return file.data
    return None


def attached(slack, channel, message, file_ids):
    """A message's files after an edit, each with what it shows. Only a real empty list detaches them."""
    if file_ids is None or file_ids == "":
        return message.files
    ids = file_ids.split(",") if isinstance(file_ids, str) else file_ids
    files = {id: _find(slack, id) for id in ids}
    if not all(_may_show(slack, channel, file) for file in files.values()):
        raise SlackError("file_share_limit_reached")
    if slack.ignores_files:
        return {}
    for file in files.values():
        file.shown_in.add(channel.id)
    return {id: file.data if file.ready else FILE_ICON for id, file in files.items()}


def _find(slack, file_id):
    file = slack.files.get(file_id)
    if file is None or file.ready_at is None:
        raise SlackError("file_not_found")
    return file


def _may_show(slack, channel, file):
    return slack.file_reuse or not file.shown_in - {channel.id}
