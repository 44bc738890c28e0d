"""Someone who used `/yure` on Discord, and what they may do."""

from contextlib import suppress

import aiohttp
import discord

from bot.alerts.roster import Roster
from bot.chat.discord.errors import Code
from bot.chat.discord.permissions import needless_in
from bot.chat.discord.reach import mention_cautions
from bot.commands import Answer, Caller, Refusal
from bot.delivery.platform import DeliveryError

# discord.py's name, and the names in Discord's settings.
_PERMISSIONS = {
    "view_channel": ("チャンネルを見る", "View Channel"),
    "send_messages": ("メッセージを送信", "Send Messages"),
    "send_messages_in_threads": ("スレッドでメッセージを送信", "Send Messages in Threads"),
    "create_public_threads": ("公開スレッドの作成", "Create Public Threads"),
    "embed_links": ("埋め込みリンク", "Embed Links"),
    "attach_files": ("ファイルを添付", "Attach Files"),
    "read_message_history": ("メッセージ履歴を読む", "Read Message History"),
    "mention_everyone": ("@everyone、@here、全てのロールにメンション", "Mention Everyone"),
}


class Member(Caller):
    def __init__(self, interaction: discord.Interaction, roster: Roster) -> None:
        self._interaction, self._roster = interaction, roster
        self._place: object = interaction.channel
        channel = f"discord:{interaction.channel_id}"
        # Nobody can type in a forum itself, so a command in one of its posts is about the forum.
        parent = self._place.parent if isinstance(self._place, discord.Thread) else None
        self._for_forum = isinstance(parent, discord.ForumChannel) and not roster[channel].subscriptions
        if parent and self._for_forum:
            self._place, channel = parent, f"discord:{parent.id}"
        language = roster[channel].language
        if not roster.has_language(channel):
            language = "ja" if interaction.locale is discord.Locale.japanese else "en"
        super().__init__(channel, str(interaction.user.id), language)

    def example(self, verb: str, **options: object) -> str:
        return " ".join(["/yure", verb, *(f"{key}:{value}" for key, value in options.items())])

    async def check_manager(self) -> None:
        if self._interaction.guild_id is None:
            allowed = isinstance(self._place, discord.DMChannel)
        else:
            allowed = _has(self._interaction.permissions, "manage_channels")
        if not allowed:
            raise Refusal(
                self.say(
                    "変更とテストには「チャンネルの管理」の権限が必要です。",
                    "Changes and tests need the Manage Channels permission.",
                )
            )

    async def check_mention(self, mention: str) -> None:
        if mention.startswith("user:"):
            return
        role = None
        if mention.startswith("role:") and not (role := await self._role(mention)):
            raise Refusal(
                self.say(
                    f"{mention} はこのサーバーのロールではありません。",
                    f"{mention} is not a role of this server.",
                )
            )
        if not ((role and role.mentionable) or _has(self._interaction.permissions, "mention_everyone")):
            name, (japanese, english) = role.name if role else mention, _PERMISSIONS["mention_everyone"]
            raise Refusal(
                self.say(
                    f"{name} へのメンションを設定するには、あなた自身に「{japanese}」の権限が必要です。",
                    f"To set the mention {name}, you need the {english} permission yourself.",
                )
            )

    async def name_of(self, mention: str) -> str:
        if mention.startswith("role:"):
            role = await self._role(mention)
            return f"@{role.name}" if role else mention
        wanted = mention.partition(":")[2]
        data: dict[str, dict[str, dict[str, dict[str, str]]]] = self._interaction.data  # type: ignore[assignment]
        name = data.get("resolved", {}).get("users", {}).get(wanted, {}).get("username")
        return f"@{name}" if name else mention

    async def check_destination(self) -> None:
        if await self._is_shut_out():
            raise Refusal(
                self._how_to_invite() + self.say("購読はまだ登録していません。", " Nothing was subscribed.")
            )

    async def settle_in(self) -> Answer:
        if await self._is_shut_out():
            return [f"⚠️ {self._how_to_invite()}"]
        mentions = [each for rule in self._roster[self.channel].subscriptions for each in rule.mention]
        cautions = [f"⚠️ {self.say(*words)}" for words in mention_cautions(self._type, mentions)]
        return [*await self._missing_permissions(), *cautions]

    @property
    def _type(self) -> int | None:
        kind: discord.ChannelType | None = getattr(self._place, "type", None)
        return kind.value if kind else None

    async def _is_shut_out(self) -> bool:
        """A private thread sends the bot commands, and lists every permission, even if it is not a member."""
        if self._type != discord.ChannelType.private_thread.value or not self._interaction.channel_id:
            return False
        try:
            await self._interaction.client.fetch_channel(self._interaction.channel_id)
        except discord.HTTPException as error:
            return error.code == Code.NO_ACCESS
        except (discord.DiscordException, aiohttp.ClientError, OSError, DeliveryError):
            pass  # not knowing is no reason to refuse
        return False

    def _how_to_invite(self) -> str:
        name = getattr(self._interaction.client.user, "name", "yurebot")
        return self.say(
            f"ボットはこのプライベートスレッドに参加していないため、投稿できません。"
            f"ここで @{name} をメンションして招待してから、もう一度実行してください。",
            f"The bot is not in this private thread, so it cannot post here. "
            f"Mention @{name} in the thread to add it, then give the command again.",
        )

    async def _missing_permissions(self) -> Answer:
        missing = [_PERMISSIONS[name] for name in await self._needs() if not self._bot_has(name)]
        if not missing:
            return []
        japanese, english = "".join(f"「{ja}」" for ja, _ in missing), ", ".join(en for _, en in missing)
        return [
            self.say(
                f"⚠️ このチャンネルでボットに{japanese}の権限を付けてください（{english}）。",
                f"⚠️ Give the bot these permissions in this channel: {english}.",
            )
        ]

    def footnote(self) -> Answer:
        if not self._for_forum:
            return []
        return [self.say("（このフォーラム全体の設定です）", "(This is about the whole forum.)")]

    def _bot_has(self, name: str) -> bool:
        return self._interaction.guild_id is None or _has(self._interaction.app_permissions, name)

    async def _needs(self) -> list[str]:
        spare = {"mention_everyone"}
        for rule in self._roster[self.channel].subscriptions:
            for mention in rule.mention:
                role = await self._role(mention) if mention.startswith("role:") else None
                if mention.startswith("@") or (role and not role.mentionable):
                    spare.clear()
        spare |= needless_in(self._type)
        return [name for name in _PERMISSIONS if name not in spare]

    async def _role(self, mention: str) -> discord.Role | None:
        guild, wanted = self._interaction.guild, int(mention.partition(":")[2])
        if guild is None:
            return None
        if role := guild.get_role(wanted):
            return role
        with suppress(discord.HTTPException):  # the gateway may not have described the server yet
            return discord.utils.get(await guild.fetch_roles(), id=wanted)
        return None


def _has(permissions: discord.Permissions, name: str) -> bool:
    return permissions.administrator or bool(getattr(permissions, name))
