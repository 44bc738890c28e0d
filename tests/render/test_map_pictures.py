"""Colours at known places. Positions are an atlas's, and colours are JMA's."""

from dataclasses import replace
from datetime import UTC, datetime
from io import BytesIO

import pytest
from PIL import Image

from bot.alerts.event import Event
from bot.alerts.filing import event_keys
from bot.jma import Grade, InfoType, Intensity, Status, Telegram, read_telegram
from bot.jma.quake import Quake
from bot.jma.shaking import City, Region, Shaking, Station
from bot.jma.tsunami import Coast, Tsunami, Wave
from bot.render.maps import draw_map, subject_of
from bot.render.maps.frame import Frame
from bot.render.maps.page import HEADER
from bot.render.maps.scenes import scene_of
from tests.shared import telegrams
from tests.stories import jmas, ours

SEVEN, SIX_UPPER, FIVE_UPPER, THREE = "#b40068", "#a50021", "#ff9900", "#0041ff"
PURPLE, RED, ORANGE, YELLOW, CYAN = "#c800ff", "#ff2800", "#ffaa00", "#faf500", "#80ffff"
SEA, LAND = "#14212e", "#3b4856"
NOON = datetime(2030, 5, 6, 3, tzinfo=UTC)


class Drawn:
    def __init__(self, *sources, language="ja"):
        read = [read_telegram(s) if isinstance(s, bytes) else s for s in sources]
        event = Event(event_keys(read[0])[0], read)
        self.scene = scene_of(event, subject_of(event), language)
        self.picture = draw_map(event, subject_of(event), language)
        self.frame = Frame.around(self.scene.focus, self.scene.least_km)
        self.image = Image.open(BytesIO(self.picture.png)).convert("RGB")

    def has(self, colour, at, within=18):
        """Whether several pixels near the position are of that colour."""
        assert self.frame.shows(at)
        x, y = (round(n) for n in self.frame.point(at))
        patch = self.image.crop((x - within, y + HEADER - within, x + within, y + HEADER + within))
        wanted = bytes.fromhex(colour[1:])
        counts = patch.getcolors(patch.width * patch.height)
        return sum(n for n, c in counts if all(abs(a - b) < 10 for a, b in zip(c, wanted, strict=True))) > 5


def made(type_code, **parts):
    blank = dict.fromkeys(["control_title", "title", "office", "headline", "text", "remark"], "")
    envelope = Telegram(
        type=type_code,
        digest="made",
        status=Status.NORMAL,
        info_type=InfoType.ISSUE,
        event_ids=("20300506120000",),
        serial=1,
        issued_at=NOON,
        reported_at=NOON,
        target_at=NOON,
        valid_until=None,
        comments=(),
        next_advisory="",
        **blank,
    )
    return replace(envelope, **parts)


def quake(latitude, longitude, name="某所", **more):
    return Quake(name, "", NOON, latitude, longitude, 10, 5.0, **more)


def felt_in(city, *quakes, station=None):
    station = station or Station("0000000", "", Intensity.THREE, False)
    town = City(city, "", station.intensity, station.unreported, (station,))
    region = Region("000", "", city[:2], Intensity.THREE, None, (town,), ())
    return made("VXSE53", quakes=quakes, shaking=Shaking(Intensity.THREE, None, (region,)))


def test_noto_by_station(story):
    drawn = Drawn(*story("great earthquake 3"))
    assert drawn.has(SEVEN, (37.16, 136.69))  # Shika
    assert drawn.has(SIX_UPPER, (37.04, 136.97))  # Nanao
    assert drawn.has(FIVE_UPPER, (36.59, 136.63))  # Kanazawa
    assert drawn.has(RED, (37.5, 137.2), within=5)
    assert drawn.has(SEA, (38.0, 136.3))
    assert "最大震度7" in drawn.picture.alt_text
    assert "志賀町" in drawn.picture.alt_text


def test_a_flash_has_an_epicentre_only_once_it_is_known(story):
    epicentre = (37.495, 137.27)
    alone, later = Drawn(*story("great earthquake 0")), Drawn(*story("great earthquake 0 5"))
    assert alone.has(SIX_UPPER, (37.2, 136.9), within=40)
    assert not alone.has(RED, epicentre)
    assert later.has(RED, epicentre, within=5)


def test_long_period_classes(story):
    drawn = Drawn(*story("great earthquake 2"), language="en")
    assert drawn.has(SIX_UPPER, (37.04, 136.97))  # class 4 has the same colour
    assert "class 4" in drawn.picture.alt_text


def test_each_tsunami_coast_has_its_grade(story):
    drawn = Drawn(*story("great earthquake 1"))
    assert drawn.has(PURPLE, (37.39, 136.90), within=5)  # Wajima, beside the epicentre's cross
    assert drawn.has(RED, (38.92, 139.81), within=5)  # Sakata
    assert drawn.has(YELLOW, (35.54, 134.20), within=5)  # Tottori
    assert drawn.has(CYAN, (44.35, 143.36), within=9)  # Monbetsu
    assert not any(drawn.has(colour, (36.94, 140.90)) for colour in (PURPLE, RED, YELLOW, CYAN))  # Iwaki


def test_a_lifted_tsunami_loses_its_colours(story):
    assert Drawn(*story("spreading advisory 0")).has(YELLOW, (33.11, 139.79))  # Hachijojima
    assert not Drawn(*story("spreading advisory 0 5")).has(YELLOW, (33.11, 139.79))


def test_an_early_warning_colours_only_the_warned_regions(story):
    drawn = Drawn(*story("warnings 0"))
    assert drawn.has(ORANGE, (33.36, 132.60), within=5)  # Seiyo
    assert not drawn.has(ORANGE, (32.80, 130.90))  # Kumamoto


def test_a_volcano_and_its_municipalities(story):
    drawn = Drawn(*story("level five"))
    assert drawn.has(PURPLE, (35.233, 139.021))  # Hakone, at level 5
    assert "箱根町" in drawn.picture.alt_text


@pytest.mark.parametrize(
    ("story", "downwind", "upwind"),
    [(ours, (31.56, 130.85), (31.62, 130.45)), (jmas, (31.70, 130.50), (31.50, 130.90))],
)
def test_ash_falls_downwind_alone(story, downwind, upwind):
    drawn = Drawn(*story("ashfall"))
    assert not drawn.has(LAND, downwind, within=4)
    assert drawn.has(LAND, upwind, within=4)


@pytest.mark.parametrize("at", [(-36.1, -72.6), (-20.3, -175.2), (51.0, 179.9), (38.0, 37.0), (-58.0, -26.0)])
def test_an_earthquake_abroad_is_shown_with_japan(at):
    drawn = Drawn(made("VXSE53", title="遠地地震に関する情報", quakes=(quake(*at),)))
    assert drawn.has(RED, at, within=5)
    assert drawn.frame.shows((35.7, 139.7))
    assert drawn.has(LAND, (48.0, 128.0), within=5)  # Manchuria


def test_an_eruption_abroad_is_not_called_an_earthquake(story):
    text = Drawn(*story("eruption abroad 1"), language="en").picture.alt_text
    assert "eruption" in text
    assert "earthquake" not in text


@pytest.mark.parametrize(("city", "at"), [("4738200", (24.46, 122.99)), ("1342100", (27.09, 142.19))])
def test_an_unknown_station_falls_back_on_its_municipality(city, at):
    assert Drawn(felt_in(city, quake(at[0] + 0.6, at[1] - 0.6))).has(THREE, at, within=25)


def test_an_assumed_hypocentre_is_not_drawn():
    at = (36.7, 136.4)
    assert Drawn(felt_in("1720100", quake(*at))).has(RED, at)
    assert not Drawn(felt_in("1720100", quake(*at, assumed=True))).has(RED, at)


def test_a_station_that_has_not_reported_gets_no_number():
    drawn = Drawn(felt_in("1720400", station=Station("0000000", "", None, True)))
    assert "?" in [mark.symbol.text for mark in drawn.scene.marks]
    assert any("未入電" in key.text for key in drawn.scene.legend)


def test_unknown_codes_and_odd_values_still_give_a_picture():
    coast = Coast("999", "新しい海岸", "51", Grade.WARNING, Grade.NONE, Wave(), Wave())
    for telegram in (
        felt_in("9999999", quake(999.0, 0.0)),
        made("VTSE41", tsunami=Tsunami((coast,), (), ())),
        made("VXSE52", quakes=(quake(90.0, -30.0, name="長い\n名前\0" * 999),)),
    ):
        drawn = Drawn(telegram)
        assert drawn.image.size == (1080, 1080)
        assert 0 < len(drawn.picture.alt_text) <= 1000


@pytest.mark.parametrize(("language", "lead"), [("ja", "【訓練】"), ("en", "[DRILL]")])
@pytest.mark.parametrize("status", [Status.DRILL, Status.TEST])
def test_a_drill_says_so_across_the_map(language, lead, status):
    real = felt_in("1342100")
    drawn = [Drawn(telegram, language=language) for telegram in (real, replace(real, status=status))]
    sea = [dict(map(reversed, d.image.getcolors(1 << 20)))[tuple(bytes.fromhex(SEA[1:]))] for d in drawn]
    assert sea[1] < sea[0] * 0.95
    assert drawn[1].picture.alt_text.startswith(lead)


@pytest.mark.parametrize(
    "pattern", ["32-39_11_05*", "32-39_12_07*", "32-35_01_03_24*", "44_01_01*", "93_01*"]
)
def test_jmas_busiest_maps_are_small_enough(pattern):
    assert len(Drawn(telegrams(pattern)[0].read_bytes(), language="en").picture.png) < 300_000


@pytest.mark.parametrize("wanted", ["great earthquake 1", "great earthquake 3", "warnings 1"])
def test_our_busiest_maps_are_small_enough(wanted):
    assert len(Drawn(*ours(wanted), language="en").picture.png) < 300_000
