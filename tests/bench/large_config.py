"""A config file of 10,000 channels, each time in a new process. The figures are processor time."""

import random
import resource
import subprocess
import sys

import yaml

from bot import places
from bot.places import Kind, label
from tests.process import environment, yurebot

_LOAD = """
import pathlib, time
from bot.config import load_config
began = time.process_time()
assert len(load_config(pathlib.Path("config.yaml"), {}).channels) == 10_000
print(time.process_time() - began)
"""


def _write(folder, *more_areas):
    """Each channel names one to three prefectures or municipalities, a threshold and a mention."""
    dice = random.Random(1)
    names = [[label(place, "ja") for place in places.every(kind)] for kind in (Kind.PREFECTURE, Kind.CITY)]
    channels = []
    for number in range(10_000):
        areas = [dice.choice(dice.choice(names)) for _ in range(dice.randint(1, 3))]
        rule = {"areas": [*areas, *more_areas], "min_intensity": dice.randint(1, 4), "mention": "@here"}
        channels.append({"to": f"discord:{10**17 + number}", "subscriptions": [rule]})
    text = yaml.safe_dump({"http": "off", "channels": channels}, allow_unicode=True)
    (folder / "config.yaml").write_text(text, encoding="utf-8")


def _command(folder, *arguments):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = yurebot(*arguments, cwd=folder)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(before[:2]), result


def _load(folder):
    return float(subprocess.check_output([sys.executable, "-c", _LOAD], cwd=folder, env=environment()))


async def large_config(folder):
    _write(folder)
    load = sorted(_load(folder) for _ in range(3))[1]
    health, answer = _command(folder, "health")
    _write(folder, "石河県")
    refusal, result = _command(folder, "check", "--offline")
    return [
        ("Loading 10,000 channels", f"{load:.1f} s", load <= 3),
        ("`yurebot health` beside them, whole", f"{health:.1f} s", answer.returncode == 0 and health <= 3),
        ("`yurebot check` with a wrong place in each", f"{refusal:.1f} s", "10,000 times" in result.stderr),
    ]
