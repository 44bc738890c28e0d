"""One way to be in a channel, press a button and manage a check-in, on either platform."""

from tests.commands.rig import DiscordChat, SlackChat
from tests.fakes.slack.display import shown_text
from tests.fakes.slack.workspace import pings_in

SAFE, AFFECTED, HELP = "I am safe", "Affected", "I need help"


class _Room:
    def entry(self, language="en", **rule):
        """For the config file."""
        rule = {"areas": ["石川県"], "checkin_from": "5-"} | rule
        return {"to": self.to, "language": language, "subscriptions": [rule]}

    def checkins(self):
        marks = ("Safety check-in", "安否確認：", "安否確認（")
        return [each for each in self.messages() if each.buttons or any(mark in each.text for mark in marks)]

    async def checkin(self, count=1):
        """The newest, once there are this many."""
        await self.fake.until(lambda: len(self.checkins()) >= count)
        return self.checkins()[-1]

    async def shows(self, message, text):
        await self.fake.until(lambda: text in message.text)

    async def answer(self, message, label, user):
        """The private confirmation's text."""
        return await self.confirmation(await self.press(message, label, user))


class SlackRoom(_Room, SlackChat):
    def join(self, name, *, bot=False):
        user = self.fake.add_user(is_bot=bot, profile={"display_name": name})
        self.fake.channels[self.id].people.append(user)
        return user

    async def press(self, message, label, user):
        return await self.fake.socket.press(message, label, channel=self.id, user=user)

    async def confirmation(self, press):
        text = await press.answer()
        assert (press.answers[0]["response_type"], pings_in(press.answers[0])) == ("ephemeral", [])
        return text

    async def note(self, press, text, user):
        await press.answer()
        form = await (await self.press(press.answers[0], "Add a note", user)).view()
        return shown_text(await (await self.fake.socket.submit(form, {"note": text})).view())

    async def manage(self, action="", *, manager=True, page=""):
        return await self.type(f"checkin {action} {page}", self.admin if manager else self.member)


class DiscordRoom(_Room, DiscordChat):
    def join(self, name, *, bot=False):
        return self.fake.add_member("handle", nick=name, bot=bot)

    async def press(self, message, label, user):
        return await self.fake.interactions.press(message, label, channel_id=self.id, user=user)

    async def confirmation(self, press):
        answer = await self.fake.until(lambda: press.answer)
        assert (answer.ephemeral, answer.pings) == (True, [])
        return answer.text

    async def note(self, press, text, user):
        opener = await self.press(await self.fake.until(lambda: press.answer), "Add a note", user)
        return await self.confirmation(await self.fake.interactions.submit(opener, text, user=user))

    async def manage(self, action="", *, manager=True):
        return await self.do("checkin", manager=manager, **({"action": action} if action else {}))
