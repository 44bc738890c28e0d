"""A strict loopback stand-in for each kind of webhook."""

from tests.fakes.webhooks.chats import GoogleChatHook, MattermostHook, SlackHook, TeamsHook
from tests.fakes.webhooks.discord import DiscordHook
from tests.fakes.webhooks.receivers import JsonHook, NtfyHook

HOOKS = {
    hook.kind: hook
    for hook in (DiscordHook, SlackHook, TeamsHook, GoogleChatHook, MattermostHook, NtfyHook, JsonHook)
}
