"""What the server shows: the process, whether it is active or on standby."""

from collections.abc import Callable
from dataclasses import dataclass

from bot.config import Config
from bot.health import Health
from bot.pipeline import Pipeline, wall_clock
from bot.web.condition import Condition, assess


@dataclass
class Site:
    config: Config
    health: Health
    pipeline: Callable[[], Pipeline | None]  # None on standby
    demo: bool = False

    def condition(self) -> Condition:
        return assess(self.config, self.health, self.pipeline(), wall_clock(), reads_feed=not self.demo)
