"""/metrics. No label names a channel or an event, so the series stay few."""

from collections import Counter
from collections.abc import Iterator, Mapping

from prometheus_client import CollectorRegistry, Metric, PlatformCollector, ProcessCollector
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily
from prometheus_client.registry import Collector

from bot import __version__
from bot.alerts.roster import platform_of
from bot.pipeline import Pipeline
from bot.web.latency import Latency
from bot.web.site import Site


class Metrics(Collector):
    def __init__(self, site: Site) -> None:
        self._site = site
        self.registry = CollectorRegistry()
        self.registry.register(self)
        ProcessCollector(registry=self.registry)
        PlatformCollector(registry=self.registry)
        self._latency = Latency(self.registry)
        # One for each time that this node became active, so that no count ever falls.
        self._telegrams: list[Counter[tuple[str, str]]] = []
        self._actions: list[Counter[tuple[str, str, str]]] = []

    def watch(self, pipeline: Pipeline) -> None:
        self._telegrams = [sum(self._telegrams, Counter()), pipeline.intake.tally]
        self._actions = [sum(self._actions, Counter()), pipeline.dispatcher.tally]
        pipeline.dispatcher.listeners.append(lambda item, _: self._latency.posted(pipeline.database, item))

    def collect(self) -> Iterator[Metric]:
        yield from self._counts()
        yield from self._condition()
        yield from self._roster()

    def _counts(self) -> Iterator[Metric]:
        telegrams = CounterMetricFamily(
            "yurebot_telegrams", "Telegrams received.", labels=["source", "outcome"]
        )
        for source_and_outcome, count in sum(self._telegrams, Counter()).items():
            telegrams.add_metric(source_and_outcome, count)
        yield telegrams
        actions = CounterMetricFamily(
            "yurebot_actions",
            "Posts and edits, by how each try ended.",
            labels=["platform", "action", "outcome"],
        )
        for labels, count in sum(self._actions, Counter()).items():
            actions.add_metric(labels, count)
        yield actions

    def _condition(self) -> Iterator[Metric]:
        now = self._site.condition()
        yield _gauges("build_info", "Always 1.", "version", {__version__: 1})
        yield GaugeMetricFamily("yurebot_healthy", "1 while /healthz answers 200.", now.healthy)
        yield GaugeMetricFamily("yurebot_active", "1 on the active node, 0 on a standby.", now.active)
        yield GaugeMetricFamily(
            "yurebot_paused_channels", "Channels that refuse our posts.", now.paused_count
        )
        up = {part.name: part.status == "ok" for part in now.parts}
        yield _gauges("part_up", "1 while the part works.", "part", up)
        worked = {part.name: part.last_ok.timestamp() for part in now.parts if part.last_ok}
        yield _gauges("part_last_success_timestamp_seconds", "When the part last worked.", "part", worked)
        waiting = {name: backlog.items for name, backlog in now.backlog.items()}
        yield _gauges(
            "outbox_backlog", "Posts and edits waiting, paused channels aside.", "platform", waiting
        )
        oldest = {name: backlog.oldest_post_seconds for name, backlog in now.backlog.items()}
        yield _gauges("outbox_oldest_post_seconds", "The longest wait of a post.", "platform", oldest)

    def _roster(self) -> Iterator[Metric]:
        pipeline = self._site.pipeline()
        channels, subscriptions = Counter[str](), Counter[str]()
        for shared, group in pipeline.roster.groups.items() if pipeline else ():
            for platform in map(platform_of, group):
                channels[platform] += 1
                subscriptions[platform] += len(shared)
        yield _gauges("channels", "Channels with a subscription.", "platform", channels)
        yield _gauges(
            "subscriptions", "Subscriptions, from the config and the chat.", "platform", subscriptions
        )


def _gauges(name: str, text: str, label: str, values: Mapping[str, float]) -> Metric:
    family = GaugeMetricFamily(f"yurebot_{name}", text, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
