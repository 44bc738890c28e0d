"""The telegrams that are measured: JMA's where the corpus is at hand, and otherwise ours of the same size."""

from functools import cache

from tests import stories
from tests.faults.evening import evening
from tests.shared import have_corpus, shared

REAL = have_corpus()
story = stories.jmas if REAL else stories.ours


@cache
def noto():
    return story("great earthquake 3")[0]


def early_warning():
    return story("warnings 1")[0]


def many_kinds():
    if REAL:
        return [file.read_bytes() for file in sorted(shared("telegrams/real").glob("*.xml"))]
    return [*evening(), noto()]


def describe():
    whose = "JMA's own, from the corpus" if REAL else "made up, since there is no corpus"
    stations = noto().count(b"<IntensityStation>")
    return (
        f"Telegrams: {whose}. Noto has {len(noto()) / 1000:.0f} kB and {stations:,} stations, "
        f"and the early warning {len(early_warning()) / 1000:.0f} kB"
    )
