"""Files as people save them, and files that must be refused."""

import codecs

import pytest
from lxml import etree

from bot.jma import Unreadable, read_telegram
from bot.jma.document import MAX_BYTES, MAX_DEPTH, MAX_TAGS
from tests import fixtures
from tests.jma.edits import edited, read, without


def indented(text):
    return etree.tostring(etree.fromstring(text.encode()), pretty_print=True, encoding="unicode")


SAVED = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "BOM and a blank line": lambda text: f"\n{text}".encode("utf-8-sig"),
    "CRLF": lambda text: indented(text).replace("\n", "\r\n").encode(),
    "no declaration": lambda text: text.partition("?>")[2].encode(),
    "UTF-16": lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
    "UTF-16 that says UTF-8": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 with no BOM": lambda text: text.encode("utf-16-le"),
    "Shift_JIS": lambda text: text.replace("UTF-8", "Shift_JIS").encode("cp932"),
    "Shift_JIS that says UTF-8": lambda text: text.encode("cp932"),
    "UTF-8 that says Shift_JIS": lambda text: text.replace("UTF-8", "Shift_JIS").encode(),
    "EUC-JP": lambda text: text.replace("UTF-8", "EUC-JP").encode("euc-jp"),
}


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("name", ["VXSE53", "VTSE41", "VYSE50"])
def test_the_same_value_and_digest_however_it_was_saved(name, how):
    assert read_telegram(SAVED[how](fixtures.get(name).decode())) == read(name)


def test_different_telegrams_have_different_digests():
    names = [name for name in fixtures.every() if name != "weather"]
    assert len({read(name).digest for name in names}) == len(names)


def with_dtd(declarations, reference):
    raw = edited("VXSE51", "<Report", f"<!DOCTYPE Report [{declarations}]><Report")
    return raw.replace(b"</Text>", f"{reference}</Text>".encode())


NESTED = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
REFUSED = {
    "empty": (lambda: b" \n", "empty"),
    "HTML": (lambda: b"<!DOCTYPE html><html><body>503<br></body></html>", "HTML page"),
    "JSON": (lambda: b'{"error": 503}', "not XML"),
    "binary": (lambda: bytes(range(256)), "not XML"),
    "cut short": (lambda: fixtures.get("VTSE41")[:1500], "cut short"),
    "other XML": (lambda: b"<WeatherReport/>", "root element is <WeatherReport>"),
    "entity": (lambda: with_dtd('<!ENTITY a "b">', "&a;"), "DTD"),
    "nested entities": (lambda: with_dtd(f'<!ENTITY e0 "ha">{NESTED}', "&e9;"), "DTD"),
    "DTD in UTF-16": (lambda: with_dtd("", "").decode().encode("utf-16"), "DTD"),
    "size": (lambda: fixtures.get("VXSE51") + b" " * MAX_BYTES, "larger than"),
    "tags": (lambda: edited("VXSE51", "<Intensity>", "<a/>" * MAX_TAGS + "<Intensity>"), "tags"),
    "depth": (lambda: b"<Report>" * (MAX_DEPTH + 2) + b"</Report>" * (MAX_DEPTH + 2), "nested deeper"),
    "status": (lambda: edited("VXSE51", ">通常<", ">演習<"), "Status is '演習'"),
    "info type": (lambda: edited("VXSE51", ">発表<", "><"), "InfoType"),
    "time": (lambda: edited("VXSE51", "<DateTime>2031", "<DateTime>x"), "not a time"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_names_its_cause_in_one_line(case):
    make, cause = REFUSED[case]
    with pytest.raises(Unreadable, match=cause) as refusal:
        read_telegram(make())
    assert "\n" not in str(refusal.value)


def test_an_external_entity_is_refused(tmp_path):
    private = tmp_path / "private.txt"
    private.write_text("not for the channel")
    with pytest.raises(Unreadable, match="DTD"):
        read_telegram(with_dtd(f'<!ENTITY a SYSTEM "{private.as_uri()}">', "&a;"))


@pytest.mark.parametrize(
    ("name", "tag"),
    [
        *(("VTSE41", tag) for tag in ("Body", "Tsunami", "Item", "Category", "Kind", "Area")),
        *(("VXSE43", tag) for tag in ("Intensity", "Pref", "Category")),
        *(("VXSE51", tag) for tag in ("Control", "Head", "Intensity", "Pref")),
        *(("VFVO50", tag) for tag in ("VolcanoInfo", "Kind", "Areas")),
        *(("VFVO70", tag) for tag in ("VolcanoInfo", "Kind")),
        ("VXSE53", "Earthquake"),
    ],
)
def test_a_warning_without_its_substance_is_refused(name, tag):
    with pytest.raises(Unreadable):
        read_telegram(without(name, tag))


@pytest.mark.parametrize(
    "filler",
    ["＊＊" + " " * 200_000, "\n※この情報は従来の" * 50_000, "南海トラフ地震臨時情報（" * 50_000],
    ids=len,
)
def test_endless_prose_does_not_stall_the_reader(filler):
    raw = edited("VXSE56-nankai", "＊＊　本文", f"{filler}x\n＊＊　本文")
    assert read_telegram(raw).megaquake.stage == "advisory"
