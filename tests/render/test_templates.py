"""An operator's templates: overriding, the sandbox, the fallbacks, `check`, and the documentation."""

import re
import shutil
from dataclasses import fields

import pytest

from bot.alerts.subscription import Topic
from bot.jma import types
from bot.jma.salvage import salvage
from bot.render import Renderer, renderer
from bot.render.folders import built_in_folder
from bot.render.sandbox import Sandbox
from bot.render.scene import Variables
from bot.render.views.base import View
from tests.fixtures import START, cancel, detail, tsunami
from tests.process import ROOT
from tests.render.reading import audience, card, event_of

DOCS = ROOT / "docs"


def folder_with(folder, files):
    for name, source in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(source if isinstance(source, bytes) else source.encode())
    return folder


def written_by(templates, *sources, language="ja"):
    return Renderer(templates).card(event_of(*sources), audience("", language), ()).pages[0]


def test_an_operators_file_overrides_that_file_alone(tmp_path):
    folder_with(tmp_path, {"ja/VXSE53.j2": "\ufeff揺れ {{ quake.magnitude }}\r\n二行目"})
    message = written_by(tmp_path, detail(status="drill"))
    assert (message.headline, message.lines[-1]) == ("訓練｜揺れ M6.4", "二行目")
    assert "気象庁" in message.footer
    assert written_by(tmp_path, detail(), language="en") == card(detail(), language="en")
    assert "【取消】" in written_by(tmp_path, detail(), cancel("VXSE53")).headline


def test_a_headline_is_cut_to_its_limit(tmp_path):
    folder_with(tmp_path, {"ja/VXSE53.j2": "{{ '🌊' * 400 }}"})
    assert written_by(tmp_path, detail()).headline == "🌊" * 149 + "…"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("\n{% if %}", "VXSE53.j2, line 2"),
        ("{{ nonsense }}", "'nonsense' is undefined"),
        ("{{ 1 / 0 }}", "ZeroDivisionError"),
        (" \n{# nothing #}", "yields nothing"),
        (
            "{% for a in range(99) %}{% for b in range(99) %}{{ 'x' * 99 }}{% endfor %}{% endfor %}",
            "yields over",
        ),
        ("{{ 'x' * 10 ** 9 }}", "too large"),
        ("{{ 9 ** 99999 }}", "too large"),
        ("{% for n in range(99999) %}{% endfor %}", "at most 100"),
        ("{{ quake.__class__ }}", "unsafe"),
        ("{{ quake.__dict__ }}", "unsafe"),
        ("{% include '../en/plain.j2' %}", "TemplateNotFound"),
        ("{% include 'VXSE53.j2' %}", "RecursionError"),
        ("揺れ".encode("shift_jis"), "UnicodeDecodeError"),
    ],
)
def test_a_failing_template_gives_way_to_the_built_in_one(tmp_path, caplog, source, cause):
    folder_with(tmp_path, {"ja/VXSE53.j2": source})
    assert written_by(tmp_path, detail()) == card(detail())
    assert cause in caplog.text


def test_a_failing_template_is_logged_once_for_each_telegram(tmp_path, caplog):
    broken = Renderer(folder_with(tmp_path, {"ja/VXSE53.j2": "{{ nonsense }}"}))
    for event in (event_of(detail()), event_of(detail(at=400))):
        for area in ("", "金沢市", "輪島市"):
            broken.card(event, audience(area), ())
            broken.update(event, event.telegrams[-1], audience(area))
    assert len(caplog.records) == 2


def test_no_template_can_hide_that_a_telegram_is_damaged(tmp_path):
    folder_with(tmp_path, {"ja/plain.j2": "{{ '津' * 400 }}"})
    message = written_by(tmp_path, salvage(tsunami()[:-20], now=START))
    assert message.headline.endswith("読み取れませんでした）")
    assert len(message.headline) <= 300


def test_a_broken_shared_file_gives_way_too(tmp_path, caplog):
    warmed = Renderer(folder_with(tmp_path, {"ja/tsunami_parts.j2": "{% macro"}))
    warmed.warm_up()
    assert warmed.card(event_of(tsunami()), audience(), ()).pages[0] == card(tsunami())
    assert "tsunami_parts.j2, line 1" in caplog.text


def test_a_warning_outlives_the_built_in_templates(tmp_path, caplog, monkeypatch):
    shutil.copytree(built_in_folder(), tmp_path, dirs_exist_ok=True)
    monkeypatch.setattr(renderer, "built_in_folder", lambda: tmp_path)
    (tmp_path / "ja/VTSE41.j2").unlink()
    assert "津波警報：石川県能登" in written_by(None, tsunami()).text
    assert "plain message is used" in caplog.text

    (tmp_path / "ja/plain.j2").unlink()
    message = written_by(None, tsunami(status="drill"))
    assert message.headline.startswith("訓練｜津波警報")
    assert "津波についての発表です。" in message.lines
    assert "own text is used" in caplog.text


@pytest.mark.parametrize(
    ("name", "source", "fault"),
    [
        ("ja/VXSE53.j2", "a\n{% endif %}", "VXSE53.j2, line 2: "),
        ("ja/VXSE53.j2", "{{ quake | nonsense }}", "No filter named 'nonsense'"),
        ("ja/VXSE53.j2", "\n{{ quak.place }}", "line 2: there is no variable 'quak'; did you mean quake?"),
        ("en/VXSE53.j2", "{{ quake.magnitud }}", "quake has no 'magnitud'; did you mean magnitude?"),
        ("ja/VXSE53.j2", "{% include 'quake-card.j2' %}a", "did you mean quake_card.j2?"),
        ("ja/VXSE53.j2", "{# later #}\n", "it is empty"),
        ("ja/VXSE53.j2", "揺れ".encode("shift_jis"), "UTF-8"),
        ("ja/vxse53.txt", "a", "did you mean VXSE53.j2?"),
        ("VXSE53.j2", "a", "templates go in ja/ or en/"),
    ],
)
def test_check_names_the_file_and_the_fault(tmp_path, name, source, fault):
    (found,) = Renderer(folder_with(tmp_path, {name: source})).check()
    assert found.startswith(str(tmp_path / name))
    assert fault in found


def test_check_passes_a_copy_of_the_built_in_templates_and_misses_no_folder(tmp_path):
    assert Renderer(built_in_folder()).check() == []
    assert "no such folder" in Renderer(tmp_path / "absent").check()[0]


@pytest.mark.parametrize("language", ["ja", "en"])
def test_every_type_has_a_template(language):
    assert {path.stem for path in (built_in_folder() / language).iterdir()} >= types.CURRENT


def documented(heading):
    """The names in the first column of a section's table."""
    section = (DOCS / "templates.md").read_text("utf-8").partition(f"# {heading}\n")[2].partition("\n#")[0]
    cells = re.findall(r"^\| (`[^|]+) \|", section, re.MULTILINE)
    return {name for cell in cells for name in re.findall(r"`([\w.]+)", cell)}


def test_the_manual_lists_every_variable_field_filter_and_shared_file():
    assert documented("Variables") == {field.name for field in fields(Variables)}
    for view in View.__subclasses__():
        assert documented(view.__name__.removesuffix("View")) == {field.name for field in fields(view)}, view
    assert documented("Filters") == set(Sandbox([], "ja").own_filters)
    names = {path.name for path in built_in_folder().glob("*/*") if path.stem not in types.CURRENT}
    assert documented("Shared files") == names


def test_the_manuals_example_works(tmp_path, caplog):
    example = re.search(r"```jinja\n(.*?)```", (DOCS / "templates.md").read_text("utf-8"), re.DOTALL)[1]
    assert Renderer(folder_with(tmp_path, {"ja/VXSE53.j2": example})).check() == []
    assert "総務部" in written_by(tmp_path, detail()).text
    assert caplog.messages == []


def test_the_manual_lists_every_type_and_topic():
    text = (DOCS / "telegrams.md").read_text("utf-8")
    assert [name for name in (*types.CURRENT, *(f"`{topic}`" for topic in Topic)) if name not in text] == []
