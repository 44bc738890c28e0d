"""The settings, from a YAML file and the environment."""

from bot.config.errors import ConfigError
from bot.config.load import load_config
from bot.config.model import Config, Discord, Dmdata, Feed, Http, Log, P2pquake, Slack
from bot.config.webhook import Webhook

__all__ = [
    "Config",
    "ConfigError",
    "Discord",
    "Dmdata",
    "Feed",
    "Http",
    "Log",
    "P2pquake",
    "Slack",
    "Webhook",
    "load_config",
]
