"""`python -m tests.bench [PART…]`: the figures in docs/performance.md."""

import asyncio
import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.bench import (
    aftershocks,
    busy_start,
    checkin,
    fan_out,
    feed_wait,
    first_request,
    large_config,
    latency,
    material,
    resources,
)

PARTS = {
    "parse": latency.parse,
    "feed-wait": feed_wait.feed_wait,
    "first-request": first_request.large_telegram,
    "push": first_request.push,
    "scale": latency.scale,
    "aftershocks": aftershocks.aftershocks,
    "map": latency.one_map,
    "fan-out": fan_out.ours,
    "checkin": checkin.answers,
    "apprise": fan_out.apprise,
    "config": large_config.large_config,
    "start": busy_start.busy_start,
    "peak-memory": resources.peak_memory,
    "flat-memory": resources.flat_memory,
    "idle": resources.idle,
}


ON_REQUEST = ("apprise",)  # a comparison with no target, which takes five minutes
UNTIMED = ("peak-memory", "flat-memory", "idle")  # other work does not spoil them, so they run side by side
ASLEEP = "feed-wait"  # nine minutes of waiting, beside all the rest


def run(name):
    """Whether a target was missed."""
    with tempfile.TemporaryDirectory() as folder:
        rows = asyncio.run(PARTS[name](Path(folder)))
    for work, figure, met in rows:
        print(f"{ {True: 'met', False: 'MISSED', None: ''}[met]:<7}{work}: {figure}", flush=True)
    return any(met is False for _, _, met in rows)


def run_all():
    def aside(name):
        return subprocess.Popen([sys.executable, "-m", "tests.bench", "--rows-only", name])

    with aside(ASLEEP) as asleep:
        missed = [process.wait() for process in list(map(aside, UNTIMED))]
        missed += [run(name) for name in PARTS if name not in (*ON_REQUEST, *UNTIMED, ASLEEP)]
    return any([*missed, asleep.returncode])


def main(arguments):
    names = [name for name in arguments if name != "--rows-only"]
    if unknown := set(names) - PARTS.keys():
        sys.exit(f"no such part: {', '.join(unknown)}. There are: {', '.join(PARTS)}")
    if names == arguments:
        print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
        print(material.describe(), flush=True)
    sys.exit(int(any(list(map(run, names))) if names else run_all()))


main(sys.argv[1:])
