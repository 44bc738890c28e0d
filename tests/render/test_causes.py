"""Failures' causes in Japanese."""

import ast
import re

import pytest

from bot.chat.slack.errors import ADD_SCOPE
from bot.render.wording.causes import ENGLISH_PROSE, cause_in
from tests.process import ROOT

# Where the causes that reach an answer, the status page and the ops channel are written.
SOURCES = (
    "chat/discord/errors chat/discord/commands/gateway chat/slack/errors chat/slack/api chat/slack/pictures "
    "chat/slack/commands/connection chat/webhook/platform network/causes sources/feed sources/http "
    "sources/push/link sources/push/dmdata_faults jma/document"
)


def causes_in(module):
    """Its strings that read as English, with the module's constants filled in and X for other values."""
    tree = ast.parse((ROOT / "bot" / f"{module}.py").read_text("utf-8"))
    constants = {
        ast.unparse(node.targets[0]): node.value.value
        for node in tree.body
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Constant)
    }
    constants.setdefault("ADD_SCOPE", ADD_SCOPE)
    unsaid = set()
    for node in ast.walk(tree):
        prose = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if prose or (isinstance(node, ast.Call) and re.match(r"(log|re)\.", ast.unparse(node.func))):
            unsaid.update(ast.walk(node))
        elif isinstance(node, ast.JoinedStr) and node not in unsaid:
            unsaid.update(node.values)
            yield "".join(
                part.value
                if isinstance(part, ast.Constant)
                else str(constants.get(ast.unparse(part.value), "X"))
                for part in node.values
            )
        elif isinstance(node, ast.Constant) and node not in unsaid and node.value != ADD_SCOPE:
            yield str(node.value)


@pytest.mark.parametrize("module", SOURCES.split())
def test_no_english_is_left_in_a_cause(module):
    causes = [cause for cause in causes_in(module) if ENGLISH_PROSE.search(cause)]
    assert causes
    left = [cause for cause in causes if ENGLISH_PROSE.search(cause_in("ja", cause))]
    assert left == [], "add these to bot/render/locales/causes.ja.tsv"


@pytest.mark.parametrize(
    ("cause", "japanese"),
    [
        (
            "cannot read eqvol.xml: the server answered HTTP 503; yurebot keeps trying",
            "eqvol.xml を読み取れません：サーバーの応答は HTTP 503 でした。再試行を続けます",
        ),
        (
            "Slack channel C1 cannot be used (is_archived): it is archived; unarchive it",
            "Slack のチャンネル C1 を使えません（is_archived）：アーカイブされています。解除してください",
        ),
        (
            "the thread was deleted (Discord answered 404, code 10003: Unknown Channel)",
            "スレッドが削除されました（Discord の応答 404、コード 10003: チャンネルが見つかりません）",
        ),
        ("something nobody has seen", "原因（英語）：something nobody has seen"),
        ("ratelimited", "ratelimited"),
    ],
)
def test_a_cause_keeps_its_names_and_codes(cause, japanese):
    assert cause_in("ja", cause) == cause_in("ja-easy", cause) == japanese
    assert cause_in("en", cause) == cause_in("ko", cause) == cause
