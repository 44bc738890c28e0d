"""Whom a mention fails to reach in a forum or a thread, for `/yure` and `yurebot check` to say."""

from collections.abc import Collection

from bot.chat.discord.channels import FORUMS, THREADS

# In Japanese, then in English.
_EVERYONE = (
    "フォーラムやスレッドでは、@here と @everyone はそのスレッドの参加者にしか届かず、"
    "フォーラムの新しい投稿では誰にも届きません。通常のチャンネルで購読するか、ユーザーか少人数のロールを指定してください。",
    "In a forum or thread, @here and @everyone reach only those who have joined the thread, which in a new "
    "forum post is nobody. Subscribe an ordinary channel, or mention users or a small role.",
)
_ROLE = (
    "フォーラムやスレッドでは、およそ100人を超えるロールには通知されないことがあります。"
    "大人数のロールには、通常のチャンネルで購読してください。",
    "In a forum or thread, a large role (over about 100 members) may not be pinged. "
    "For such a role, subscribe an ordinary channel.",
)


def mention_cautions(channel_type: int | None, mentions: Collection[str]) -> list[tuple[str, str]]:
    """Any role gets its caution, since a small one may grow."""
    if channel_type not in (*FORUMS, *THREADS):
        return []
    cautions = {"@": _EVERYONE, "role:": _ROLE}
    return [words for prefix, words in cautions.items() if any(each.startswith(prefix) for each in mentions)]
