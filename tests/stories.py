"""Events to test on, each twice: as we wrote it, and as JMA issued one with the same course.

A test asks the `story` fixture for `"great earthquake"`, or for some of its telegrams by their places in
it: `"great earthquake 0 3"`. It runs on ours always, and on JMA's where the corpus is at hand.
"""

import re

from tests.fixtures.stories import written
from tests.shared import event, telegrams

# An EventID, or patterns of file names.
_JMAS = {
    "great earthquake": "20240101161010",
    "strong earthquake": "20260427052408",
    "late flash": ["32-35_04_0[2-5]*"],
    "spreading advisory": "20231009052500",
    "two earthquakes": ["38-39_02_*"],
    "false alarm": "20240101230402",
    "warnings": ["37_01_*"],
    "forecasts": ["77_01_*"],
    "eruption abroad": "20230410221000",
    "rising volcano": ["43-46_01_*"],
    "drill": "20160901071000",
    "over M8": ["32-39_11_02_*"],
    "level five": ["45_02_01*"],
    "volcano lifted": ["45_03_01_*"],
    "unreported": ["32-35_06_03_*"],
    "nankai": ["20240808080034*", "20240808080035*", "20240808101516*"],
    "hypocentre": ["20240102020713*"],
    "distant": ["32-39_05_01*"],
    "ashfall": ["66_01_03*"],
    "eruption flash": ["67_01_0*"],
}


def _issued(name):
    which = _JMAS[name]
    return [file.read_bytes() for file in (event(which) if isinstance(which, str) else telegrams(*which))]


def _pick(source, wanted):
    found = []
    for each in wanted:
        name, numbers = re.fullmatch(r"(.+?)((?: \d+)*)", each).groups()
        whole = source(name)
        found += [whole[int(number)] for number in numbers.split()] or whole
    return found


def ours(*wanted):
    return _pick(written, wanted)


def jmas(*wanted):
    return _pick(_issued, wanted)
