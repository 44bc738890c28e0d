"""Sources that push over a WebSocket. They run beside the feed, which stays as the safety net."""

from bot.sources.push.dmdata import DmdataSource
from bot.sources.push.dmdata_api import check_dmdata
from bot.sources.push.p2pquake import P2pquakeSource
from bot.sources.push.waits import PushWaits

__all__ = ["DmdataSource", "P2pquakeSource", "PushWaits", "check_dmdata"]
