"""The command line, as a process."""

import asyncio
import json

import pytest

from tests import fixtures
from tests.process import json_lines, yurebot
from tests.shared import event, shared, telegrams

CONTRACT = {"file", "type", "status", "info_type", "event_ids", "issued_at", "hypocenters", "max_intensity"}
CONTRACT |= {"max_lgint", "regions", "cities", "coasts", "volcanoes"}


@pytest.fixture
def save(tmp_path):
    def save(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


def test_the_demos_telegrams_can_be_saved_and_replayed(tmp_path, save):
    files = yurebot("demo", "--save", "drills/demo", cwd=tmp_path).stdout.split()
    assert (len(files), files[3]) == (6, "drills/demo/4_VXSE53.xml")
    save("config.yaml", "channels: [{to: console, subscriptions: [{areas: 高知市, drills: true}]}]")
    first, *_ = json_lines(yurebot("replay", "drills/demo", "--json", cwd=tmp_path).stdout)
    assert (first["action"], first["text"][:2]) == ("card", "訓練")
    refused = yurebot("demo", "--save", "config.yaml", cwd=tmp_path)
    assert (refused.returncode, "cannot write config.yaml" in refused.stderr) == (1, True)


def test_inspect_reads_every_shared_telegram():
    files = telegrams("*.xml")
    result = yurebot("inspect", *files, shared("telegrams/weather"), "--json")
    lines = json_lines(result.stdout)
    assert result.returncode == 0
    assert [line["file"] for line in lines] == list(map(str, files))
    assert all(line.keys() >= CONTRACT for line in lines)
    assert result.stderr.count("ignored") == 3


def test_inspect_says_of_a_saved_feed_that_it_is_no_telegram_and_reads_the_rest():
    result = yurebot("inspect", shared("telegrams"))
    assert result.stdout.count("  telegram ") == len(telegrams("*.xml"))
    assert result.stderr.count("not a JMA telegram") == len(list(shared("telegrams/feeds").glob("*.xml")))
    assert "Traceback" not in result.stderr


def test_inspect_gives_the_values_of_the_noto_report():
    (line,) = json_lines(yurebot("inspect", *telegrams("20240101072429_VXSE53*"), "--json").stdout)
    (hypocentre,) = line["hypocenters"]
    assert (line["type"], line["status"], line["info_type"]) == ("VXSE53", "normal", "issue")
    assert (line["event_ids"], line["issued_at"]) == (["20240101161010"], "2024-01-01T07:24:29+00:00")
    assert [hypocentre[key] for key in ("latitude", "longitude", "depth_km", "magnitude")] == [
        37.5,
        137.2,
        0,
        7.6,
    ]
    assert (line["max_intensity"], line["regions"]["390"], line["cities"]["1720100"]) == ("7", "7", "5+")


@pytest.mark.parametrize(
    "command", [("inspect", "--json"), ("preview", "--for", "slack"), ("replay", "--json")]
)
def test_each_bad_file_gets_one_line_and_the_rest_are_read(save, tmp_path, command):
    good = fixtures.detail()
    bad = {
        save("cut.xml", good[:900]): "cut short",
        save("page.xml", "<!DOCTYPE html><html><body>503</body></html>"): "HTML",
        save("empty.xml", ""): "empty",
        tmp_path / "absent.xml": "no such file",
    }
    result = yurebot(*command, *bad, save("VTSE41.xml", good))
    assert result.returncode == 1
    for line, (path, cause) in zip(result.stderr.splitlines(), bad.items(), strict=True):
        assert line.startswith(f"{path}: ")
        assert cause in line
    assert len(json_lines(result.stdout)) == 1


@pytest.mark.parametrize("arguments", [(), ("inspect",), ("preview", "x.xml", "--for", "teams"), ("bogus",)])
def test_bad_usage_exits_with_2(arguments):
    assert yurebot(*arguments).returncode == 2


def test_a_wrong_config_names_file_line_key_and_the_nearest_word(save):
    config = save("config.yaml", "max_age: 6h\nchanels: []\n")
    result = yurebot("run", "--config", config)
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith(f"{config}:2: chanels:")
    assert "channels?" in result.stderr


def test_the_demo_is_a_marked_drill_whatever_the_locale_and_time_zone(tmp_path):
    result = yurebot(
        "demo", cwd=tmp_path, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0", TZ="Etc/GMT+8"
    )
    assert (result.returncode, result.stderr) == (0, "")
    lines = result.stdout.splitlines()
    headlines = [lines[n + 1] for n, line in enumerate(lines) if line.strip()[:1] in tuple("●✎↳‼")]
    assert all(line.lstrip("▌ ").startswith("訓練") for line in headlines)
    assert all(word in "".join(headlines) for word in ("緊急地震速報", "震度速報", "津波警報", "解除"))
    assert "↳" in result.stdout
    assert list(tmp_path.iterdir()) == []


def test_preview_gives_a_request_body_and_a_map(save, tmp_path):
    file, picture = save("a.xml", fixtures.detail()), tmp_path / "out.png"
    result = yurebot("preview", file, "--for", "discord", "--lang", "en", "--area", "金沢", "--map", picture)
    (body,) = json_lines(result.stdout)
    assert "Kanazawa" in body["content"]
    assert picture.read_bytes().startswith(b"\x89PNG")


def test_preview_says_what_is_wrong_with_an_area(save):
    result = yurebot("preview", save("a.xml", fixtures.detail()), "--area", "府中市")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith('--area: "府中市" names more than one place.')


@pytest.mark.parametrize("platform", ["slack", "discord"])
def test_preview_gives_each_page_of_a_long_message_as_a_line(save, platform):
    remark = "\n".join(f"{number}番目の段落です。\u2028続きがあります。" for number in range(600))
    result = yurebot("preview", save("a.xml", fixtures.detail(remark=remark)), "--for", platform)
    lines = result.stdout.splitlines()
    assert len(lines) > 1
    assert all(isinstance(json.loads(line), dict) and "気象庁" in line for line in lines)
    assert "599番目" in lines[-1]


def test_places_finds_by_reading_and_lists_namesakes():
    assert yurebot("places", "わじま").stdout.startswith("city:1720400")
    assert all(name in yurebot("places", "府中市").stdout for name in ("東京都", "広島県"))
    assert yurebot("places", "qqqqqq").returncode == 1


def test_replay_takes_a_folder_in_order_of_issue_and_needs_no_token(save):
    save("day/a.xml", fixtures.cancel())
    folder = save("day/b.xml", fixtures.flash()).parent
    config = save(
        "config.yaml",
        'slack: {bot_token: "${NOT_SET}"}\nchannels:\n'
        "- {to: 'slack:C0123', subscriptions: [{areas: 石川県}]}\n"
        "- {to: 'discord:123456789012345678', subscriptions: [{areas: 沖縄県}]}\n",
    )
    result = yurebot("replay", folder, "--config", config, cwd=folder)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.index("slack:C0123: card") < result.stdout.index("slack:C0123: announce")
    assert "discord:123456789012345678: nothing: no shaking" in result.stdout
    assert len(list(folder.iterdir())) == 2


async def test_replay_with_send_posts_again_each_time_and_says_that_it_is_a_replay(stage):
    channel = stage.discord.add_channel()
    config = stage.bot(channels=[{"to": f"discord:{channel}", "subscriptions": [{}]}]).config_file
    for _ in range(2):
        result = await asyncio.to_thread(yurebot, "replay", *event("20240101230402"), "-c", config, "--send")
        assert (result.returncode, result.stderr) == (0, "")
    messages = stage.discord.messages(channel)
    assert len(messages) == 4
    assert all("再生" in message.content or "リプレイ" in message.content for message in messages)


async def test_check_passes_a_working_set_up_and_posts_nothing(stage):
    to = [f"slack:{stage.slack.add_channel()}", f"discord:{stage.discord.add_channel()}"]
    config = stage.bot(channels=[{"to": each, "subscriptions": [{}]} for each in to]).config_file
    result = await asyncio.to_thread(yurebot, "check", "--config", config)
    assert result.returncode == 0, result.stdout
    assert "permissions=309237894144" in result.stdout
    assert "No source supplies the topic eew" in result.stdout
    assert stage.slack.calls("chat.postMessage") == stage.discord.messages(to[1].partition(":")[2]) == []
    assert not (stage.folder / "yurebot.db").exists()


async def test_check_names_each_fault_and_offline_asks_nobody(stage, save):
    save("templates/VXSE53.j2", "")
    (stage.folder / "templates/ja").mkdir()
    save("templates/ja/VXSE51.j2", "{% if %}")
    stage.slack.revoke_token()
    stage.feed.fail_always(stage.feed.url, 503)
    channels = [{"to": "discord:123456789012345678", "subscriptions": [{}]}]
    config = stage.bot(channels=channels, templates="templates").config_file

    offline = await asyncio.to_thread(yurebot, "check", "--config", config, "--offline")
    assert offline.returncode == 1
    assert "VXSE51.j2" in offline.stdout
    assert (stage.slack.requests, stage.discord.requests, stage.feed.log) == ([], [], [])

    result = await asyncio.to_thread(yurebot, "check", "--config", config)
    faults = "\n".join(line for line in result.stdout.splitlines() if line.startswith("FAULT"))
    assert all(word in faults for word in ("503", "token", "discord:123456789012345678"))
    assert stage.slack.bot_token not in result.stdout + result.stderr
