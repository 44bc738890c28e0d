"""Made-up telegrams, all of status 訓練: the demo, and the drill that `/yure test` plays to one channel."""

from bot.drills.channel import channel_drill
from bot.drills.demo import DEMO_AREA, demo_drill

__all__ = ["DEMO_AREA", "channel_drill", "demo_drill"]
