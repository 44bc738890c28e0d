"""Someone who used `/yure` on Slack, and what they may do. Slack says nothing of that by itself."""

import asyncio
from contextlib import suppress

from bot.alerts.subscription import Language
from bot.chat.slack.commands.ticket import Ticket
from bot.chat.slack.commands.web import Failed, Web
from bot.chat.slack.payload import Json
from bot.commands import Answer, Caller, Refusal

_UNSEEN = "channel_not_found"  # a private channel without the bot, or other people's direct messages
_BARE = ("number", "language", "areas", "volcanoes", "mention", "action", "page")


class Member(Caller):
    has_form = True

    def __init__(self, web: Web, managers: str | tuple[str, ...], ticket: Ticket, language: Language) -> None:
        super().__init__(f"slack:{ticket.channel}", ticket.user, language)
        self.channel_id = ticket.channel
        self._command = ticket.command
        self._named_as_group_dm = ticket.group_dm
        self._web = web
        self._managers = managers
        self._profile: Json = {}
        self._room: Json = {}
        self._failures: list[str] = []
        self._looked = False

    def example(self, verb: str, **options: object) -> str:
        words = [self._command, verb]
        for key, value in options.items():
            if key in _BARE:
                words.append(str(value))
            elif key == "min_intensity" and self.language == "ja" and str(value)[0].isdigit():
                words.append(f"震度{value}".replace("-", "弱"))
            else:
                words.append(f"{key.removeprefix('min_')}={value}")
        return " ".join(words)

    async def check_manager(self) -> None:
        await self._look()
        if self.channel_id.startswith("D") and _UNSEEN in self._failures:
            raise Refusal(
                self.say(
                    "ボットはこの DM に投稿できません。チャンネルか、yurebot との DM でお使いください。",
                    "The bot cannot post in this conversation. Use a channel, or a DM with yurebot.",
                )
            )
        if self._trusted or self._managers == "everyone":
            return
        text = self.say(
            "権限がありません。変更とテストができるのは、"
            "ワークスペースの管理者、このチャンネルの作成者、運用者が許可した人です。",
            "You lack permission. Changes and tests are for workspace admins, this channel's creator, "
            "and those whom the bot's operator has listed.",
        )
        if _UNSEEN in self._failures:
            text += "\n" + self._invitation()
        elif self._lacks_group_dm_scope:
            text += "\n" + self._scope_advice()
        elif self._failures:
            cause = self._failures[0]
            text += self.say(
                f"\nSlack に権限を確認できませんでした（{cause}）。", f"\nSlack could not be asked ({cause})."
            )
        raise Refusal(text)

    async def check_destination(self) -> None:
        await self._look()
        if self._group_dm and (_UNSEEN in self._failures or self._room.get("is_member") is False):
            raise Refusal(self._invitation())

    async def check_mention(self, mention: str) -> None:
        """Slack does not tell apps who may use @channel, so it is kept to those who run the place."""
        await self._look()
        kind, _, wanted = mention.partition(":")
        guest = self._profile.get("is_restricted") or self._profile.get("is_ultra_restricted")
        if kind == "user":
            allowed = True
        elif kind == "role":
            allowed = bool(self._profile) and not guest
        else:
            allowed = self._admin or (self._trusted and not guest and mention != "@everyone")
        if not allowed:
            name = await self.name_of(mention) if wanted else mention
            raise Refusal(
                self.say(
                    f"{name} へのメンションを設定する権限がありません。管理者に依頼してください。",
                    f"You lack permission to set the mention {name}. Ask a workspace admin.",
                )
            )
        if wanted and not await self._exists(kind, wanted):
            raise Refusal(
                self.say(
                    f"{mention} はこのワークスペースに見つかりません。",
                    f"{mention} is not in this workspace.",
                )
            )

    async def name_of(self, mention: str) -> str:
        return await self._web.name_of(mention)

    async def settle_in(self) -> Answer:
        await self._look()
        if self._lacks_group_dm_scope:
            return [f"⚠️ {self._scope_advice()}"]
        if self._room.get("is_member") is False:
            with suppress(Failed):
                await self._web.ask(self._web.client.conversations_join(channel=self.channel_id))
                return []
        elif _UNSEEN not in self._failures:
            return []
        return [f"⚠️ {self._invitation()}"]

    @property
    def _admin(self) -> bool:
        return any(self._profile.get(flag) for flag in ("is_admin", "is_owner", "is_primary_owner"))

    @property
    def _trusted(self) -> bool:
        owner = self._room.get("user" if self._room.get("is_im") else "creator")
        listed = isinstance(self._managers, tuple) and self.user in self._managers
        return self._admin or listed or owner == self.user

    @property
    def _group_dm(self) -> bool:
        """Slack describes only those that the bot is in, so the name has to tell of the others."""
        return bool(self._room.get("is_mpim", self._named_as_group_dm))

    @property
    def _lacks_group_dm_scope(self) -> bool:
        return self._group_dm and not self._room and "missing_scope" in self._failures

    def _scope_advice(self) -> str:
        return self.say(
            "このグループ DM にボットがいるか確認できません。"
            "運用者にスコープ mpim:read と mpim:history の追加を依頼してください。",
            "The bot cannot tell whether it is in this group DM. "
            "Ask its operator to add the scopes mpim:read and mpim:history.",
        )

    def _invitation(self) -> str:
        if self._group_dm:
            return self.say(
                "このグループ DM にはボットがいないため、投稿できません。"
                "チャンネルか、yurebot を含むグループ DM でお使いください。",
                "The bot is not in this group DM, so it cannot post. "
                "Use a channel, or a group DM that includes yurebot.",
            )
        return self.say(
            "ボットがこのチャンネルにいないため、投稿できません。/invite @yurebot で招待してください。",
            "The bot is not in this channel, so it cannot post. Invite it with /invite @yurebot",
        )

    async def _look(self) -> None:
        async def profile() -> None:
            self._profile = await self._web.user(self.user)

        async def room() -> None:
            self._room = await self._web.channel(self.channel_id)

        if not self._looked:
            outcomes = await asyncio.gather(profile(), room(), return_exceptions=True)
            self._failures = [str(outcome) for outcome in outcomes if outcome]
            self._looked = True

    async def _exists(self, kind: str, wanted: str) -> bool:
        """True where Slack will not say: an id that is nobody's pings nobody."""
        try:
            if kind == "user":
                return bool(await self._web.user(wanted))
            return wanted in await self._web.groups() or wanted in await self._web.groups(fresh=True)
        except Failed as failure:
            return failure.code != "user_not_found"
