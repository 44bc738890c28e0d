"""The long form: the whole evening, under the platforms' real rate limits. It takes several minutes."""

import argparse
import asyncio
import sys
import tempfile
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

from tests.faults import transcript
from tests.faults.evening import evening
from tests.faults.storm import Weather, play
from tests.postgres import MISSING, Postgres, programs

LONGEST_TAKEOVER = 15.0


async def run(options, folder, database):
    telegrams = evening()
    calm = await play(folder / "calm", telegrams, Weather())
    expected = transcript.messages(calm.transcripts)
    kinds = Counter(seen.kind for _, seen in expected.elements())
    print(f"calm: {len(telegrams)} telegrams, {len(calm.transcripts)} channels, {dict(kinds)}", flush=True)
    weather = Weather(
        options.seed,
        blows=options.blows or (5 if options.freeze else 20),
        nodes=options.nodes,
        freeze=options.freeze,
        messages=expected.total(),
        real_limits=True,
        maps=options.maps,
        gap=0.7,
        patience=1800,
    )
    storm = await play(folder / "storm", telegrams, weather, database)
    found = transcript.messages(storm.transcripts)
    print(f"storm: seed {options.seed}, {storm.seconds:.0f} s, {dict(storm.faults)}")
    print(f"{'freezes' if options.freeze else 'kills'}: {len(storm.takeovers)}", end=", ")
    print(f"active again after {min(storm.takeovers):.1f} to {max(storm.takeovers):.1f} s")
    print(f"messages: {found.total()}, missing: {(expected - found).total()}", end=", ")
    print(f"extra: {(found - expected).total()}")
    faults = transcript.differences(calm.transcripts, storm.transcripts) + calm.complaints + storm.complaints
    if options.nodes > 1 and max(storm.takeovers) > LONGEST_TAKEOVER:
        faults.append(f"a takeover took over {LONGEST_TAKEOVER:g} s")
    print(*faults[:20], f"FAILED; the logs are in {folder}" if faults else "PASSED", sep="\n")
    return bool(faults)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.faults", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--nodes", type=int, choices=(1, 2), default=1, help="2 runs on PostgreSQL")
    parser.add_argument("--freeze", action="store_true", help="stop and continue the active node")
    parser.add_argument("--blows", type=int, help="how many kills (20) or freezes (5)")
    parser.add_argument("--maps", action="store_true", help="draw maps too; Slack's edit limit makes it slow")
    options = parser.parse_args()
    if options.freeze and options.nodes == 1:
        parser.error("--freeze needs --nodes 2")
    with ExitStack() as stack:
        database = None
        if options.nodes > 1:
            if not programs():
                parser.error(MISSING)
            database = stack.enter_context(Postgres()).url()
        return asyncio.run(run(options, Path(tempfile.mkdtemp(prefix="yurebot-faults-")), database))


if __name__ == "__main__":
    sys.exit(main())
