"""`python -m tests.bench [PART…]`: the figures in docs/performance.md."""

import asyncio
import os
import platform
import sys
import tempfile
from pathlib import Path

from tests.bench import (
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


def main(names):
    if unknown := set(names) - PARTS.keys():
        sys.exit(f"no such part: {', '.join(unknown)}. There are: {', '.join(PARTS)}")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    print(material.describe())
    missed = False
    for name in names or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            for work, figure, met in asyncio.run(PARTS[name](Path(folder))):
                print(f"{ {True: 'met', False: 'MISSED', None: ''}[met]:<7}{work}: {figure}", flush=True)
                missed |= met is False
    sys.exit(int(missed))


main(sys.argv[1:])
