"""Refreshing the tables from JMA's workbook, in a copy of the project, as an operator would."""

import shutil
import subprocess
import sys
import zipfile

import openpyxl
import pytest
import yaml

from bot import places
from bot.places import Kind
from bot.places.table import items, read
from tests import fixtures
from tests.changes.rig import changed
from tests.process import ROOT, environment, json_lines
from tests.shared import shared

NOTO = ("390", "石川県能登", "いしかわけんのと")


class Sheets:
    """What JMA's workbook would hold if it agreed with our tables, with one station in each town."""

    def __init__(self):
        def of(kind):
            return {place.code: (place.name, place.kana) for place in places.every(kind)}

        regions, cities = of(Kind.REGION), of(Kind.CITY)
        self.coasts, self.volcanoes = of(Kind.COAST), of(Kind.VOLCANO)
        self.towns = {
            row["code"]: ((row["region"], *regions[row["region"]]), cities[row["code"]])
            for row in read("municipalities")
            if items(row["earthquake_codes"])
        }
        stations = {row["city"]: row["code"] for row in read("stations")}
        self.stations = {code: stations[code] for code in self.towns}

    def save(self, path):
        heading = ["Code", "Name", "ふりがな"]
        towns = [
            [int(region[0]), *region[1:], code, *names, self.stations.get(code, code), names[0], ""]
            for code, (region, names) in self.towns.items()
        ]
        coasts = [[int(code), *names, "津波予報区"] for code, names in self.coasts.items()]
        volcanoes = [[int(code), *names] for code, names in self.volcanoes.items()]
        sheets = {
            "23": [heading[:2], *([int(p.code), p.name] for p in places.every(Kind.PREFECTURE))],
            "24": [heading * 3, *towns],
            "26": [heading * 2],
            "31": [
                heading,
                *coasts,
                [484, "石川県", "いしかわけん", "結合表現（構成する津波予報区360,361）"],
            ],
            "82 ": [
                heading,
                *volcanoes,
                [900, "全国の活火山", "ぜんこくのかつかざん"],
                ["注：架空の表です。"],
            ],
        }
        book = openpyxl.Workbook(write_only=True)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in [["コード表"], [], *rows]:
                sheet.append(row)
        book.save(path)
        return path


class Checkout:
    def __init__(self, folder):
        self.root = folder / "yurebot"
        for part in ("bot", "scripts", "templates"):
            shutil.copytree(ROOT / part, self.root / part)

    def run(self, *arguments):
        command, env = [sys.executable, *map(str, arguments)], environment(PYTHONPATH="")
        return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=self.root, env=env)

    def refresh(self, workbook):
        return self.run("scripts/build_places.py", workbook)

    def tables(self):
        return {path.name: path.read_text("utf-8") for path in (self.root / "bot/places/data").glob("*.tsv")}

    def told(self, telegrams, subscriptions):
        """In Korean, whose table of names has none of the new places."""
        channels = [{"to": f"slack:C{n:04}", "subscriptions": [s]} for n, s in enumerate(subscriptions)]
        (self.root / "config.yaml").write_text(
            yaml.safe_dump({"language": "ko", "channels": channels}), encoding="utf-8"
        )
        for index, raw in enumerate(telegrams):
            (self.root / f"{index}.xml").write_bytes(raw)
        files = (f"{index}.xml" for index in range(len(telegrams)))
        result = self.run("-m", "bot", "replay", *files, "--config", "config.yaml", "--json")
        assert (result.returncode, result.stderr) == (0, "")
        posts = (line for line in json_lines(result.stdout) if line["action"] != "edit")
        return {(int(line["file"][0]), int(line["to"][-4:])) for line in posts}


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


def test_a_workbook_that_agrees_changes_nothing_even_inside_its_zip(checkout, tmp_path):
    before = checkout.tables()
    with zipfile.ZipFile(tmp_path / "codes.zip", "w") as archive:
        archive.write(Sheets().save(tmp_path / "codes.xlsx"), "codes/地震火山関連コード表.xlsx")
    result = checkout.refresh(tmp_path / "codes.zip")
    assert (result.stdout, result.stderr) == ("The tables already agree with the workbook.\n", "")
    assert checkout.tables() == before


def test_new_places_take_over_from_those_that_they_replace(checkout, tmp_path):
    sheets, before = Sheets(), checkout.tables()
    del sheets.towns["1720400"], sheets.towns["1720500"], sheets.coasts["360"]  # 輪島市, 珠洲市, 石川県能登
    sheets.towns["1721300"] = ("393", "石川県奥能登", "いしかわけんおくのと"), ("奥能登市", "おくのとし")
    sheets.towns["1746300"] = NOTO, ("能都町", "のとちょう")
    del sheets.towns["1720100"]
    for code, *ward in ("1720101", "金沢東区", "かなざわひがしく"), ("1720102", "金沢西区", "かなざわにしく"):
        sheets.towns[code] = ("391", "石川県加賀", "いしかわけんかが"), ward
    sheets.coasts["362"] = "能登半島沿岸", "のとはんとうえんがん"
    sheets.volcanoes |= {
        "559": ("桜島（昭和火口）", "さくらじま（しょうわかこう）"),
        "399": ("新山", "しんざん"),
    }
    workbook = sheets.save(tmp_path / "codes.xlsx")
    result = checkout.refresh(workbook)
    assert result.returncode == 0, result.stderr
    assert {
        "new: city 1721300 奥能登市, taken to lie where these do: 輪島市、珠洲市",
        "gone: city 1720400 輪島市, taken to be part of 奥能登市",
        "renamed: city 1746300 能登町 is now 能都町",
        "gone: coast 360 石川県能登, taken to be part of 能登半島沿岸",
        "left out: volcano 399 新山; nothing says where it is",
    } <= set(result.stdout.splitlines())

    after = checkout.tables()
    others = before.keys() - {"places.tsv", "municipalities.tsv", "stations.tsv", "groups.tsv"}
    assert {name: after[name] for name in others} == {name: before[name] for name in others}
    assert "|region:393" in after["groups.tsv"] or "region:390" not in before["groups.tsv"]
    lost = set(before["places.tsv"].splitlines()) - set(after["places.tsv"].splitlines())
    assert {line.split("\t")[2] for line in lost} == {"輪島市", "珠洲市", "能登町", "石川県能登"}

    tsunami = changed(
        fixtures.tsunami({"石川県能登": "warning"}), ">360<", ">362<", ">石川県能登<", ">能登半島沿岸<"
    )
    quake = fixtures.detail({"輪島市": "5+"}, event_id="20310517122001")
    quake = changed(quake, "1720400", "1721300", "輪島市", "奥能登市")
    eruption = changed(fixtures.volcano_warning(), "<Code>506", "<Code>559")
    ward = changed(fixtures.detail({"金沢市": "4"}, event_id="20310517122002"), "1720100", "1720102")
    areas = "奥能登市", "能登町", "能都町", "金沢市", "金沢市西区", "金沢市東区"
    subscriptions = [*({"areas": [area]} for area in areas), {"volcanoes": ["桜島"], "topics": ["volcano"]}]
    told = checkout.told([tsunami, quake, eruption, ward], subscriptions)
    assert told == {(0, 0), (0, 1), (0, 2), (1, 0), (2, 6), (3, 3), (3, 4)}

    assert checkout.refresh(workbook).returncode == 0
    assert checkout.tables() == after


def test_a_wrong_or_partial_file_is_named_and_changes_nothing(checkout, tmp_path):
    before, half, odd, unread = checkout.tables(), Sheets(), Sheets(), Sheets()
    unread.towns["1729900"] = NOTO, ("奥能登市", "")
    half.towns = dict(list(half.towns.items())[:900])
    odd.towns["17204OO"] = odd.towns["1720400"]
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    (tmp_path / "page.xls").write_text("<html>")
    for path, cause in [
        (tmp_path / "absent.xls", "cannot be read: No such file"),
        (tmp_path / "page.xls", "is not an Excel workbook"),
        (tmp_path / "other.xlsx", "has no sheet 24"),
        (half.save(tmp_path / "half.xlsx"), "is it whole?"),
        (odd.save(tmp_path / "odd.xlsx"), "'17204OO' is not a code"),
        (unread.save(tmp_path / "unread.xlsx"), "could not load the new tables"),
    ]:
        result = checkout.refresh(path)
        assert (result.returncode, result.stderr.count("\n")) == (1, 1)
        assert cause in result.stderr
    assert checkout.tables() == before


def test_jmas_own_workbook(checkout):
    """Between that of July 2024 and our tables, JMA changed only stations."""
    before = checkout.tables()
    result = checkout.refresh(shared("reference/codes/original-2024/地震火山関連コード表.xls"))
    assert result.returncode == 0, result.stderr
    assert checkout.tables() == before
