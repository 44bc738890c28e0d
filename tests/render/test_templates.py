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


@pytest.mark.parametrize("encoding", ["shift_jis", "euc_jp", "utf-16", "utf-16-be", "utf-32", "utf-8-sig"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_template_is_read_however_it_was_saved(tmp_path, encoding, newline):
    sources = {
        "VXSE53.j2": "地震の規模 {{ quake.magnitude }}\n{% include 'end.j2' %}",
        "end.j2": "身を守って\n",
    }
    folder_with(
        tmp_path, {name: text.replace("\n", newline).encode(encoding) for name, text in sources.items()}
    )
    message = written_by(tmp_path, detail())
    assert (message.headline, message.lines[-1]) == ("地震の規模 M6.4", "身を守って")
    assert Renderer(tmp_path).check() == []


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
        (b"a\xff\x81", "UnicodeDecodeError"),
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
    (tmp_path / "VTSE41.j2").unlink()
    assert "津波警報：石川県能登" in written_by(None, tsunami()).text
    assert "plain message is used" in caplog.text

    (tmp_path / "plain.j2").unlink()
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
        ("ja/VXSE53.j2", b"a\xff\x81", "UTF-8"),
        ("ja/vxse53.txt", "a", "did you mean VXSE53.j2?"),
        ("jp/VXSE53.j2", "a", "its folder is not one of ja, en"),
        ("VXSE53.j2", "{{ quak }}", "did you mean quake?"),
    ],
)
def test_check_names_the_file_and_the_fault(tmp_path, name, source, fault):
    (found,) = Renderer(folder_with(tmp_path, {name: source})).check()
    assert found.startswith(str(tmp_path / name))
    assert fault in found


def test_check_passes_a_copy_of_the_built_in_templates_and_misses_no_folder(tmp_path):
    assert Renderer(built_in_folder()).check() == []
    assert "no such folder" in Renderer(tmp_path / "absent").check()[0]


def test_every_type_has_a_template():
    assert {path.stem for path in built_in_folder().iterdir()} >= types.CURRENT


def test_an_override_directly_in_the_folder_serves_every_language_that_has_none_of_its_own(tmp_path):
    source = '{% trans place=quake.place %}Around {{ place }}{% endtrans %} {{ ["a", "b"] | every }}'
    folder_with(tmp_path, {"VXSE53.j2": source})
    assert Renderer(tmp_path).check() == []
    assert written_by(tmp_path, detail()).headline == "石川県能登地方付近 a、b"
    assert written_by(tmp_path, detail(), language="en").headline.endswith("Ishikawa Prefecture a; b")
    folder_with(tmp_path, {"ja/VXSE53.j2": "揺れ"})
    assert written_by(tmp_path, detail()).headline == "揺れ"


# Released: an operator's files may include, import or replace these, so none may be renamed or left unused.
RELEASED_FILES = (
    "ashfall early_warning eruption hypocentre_update japanese megaquake notice plain quake_card quake_parts "
    "quake_standing realtime shaking_update tsunami_parts tsunami_standing volcano_areas volcano_text "
    "volcano_warning withdrawn"
)
RELEASED_MACROS = {
    "japanese.j2": "quoted()",
    "quake_parts.j2": "epicentre(quake) origin(quake) worst_here(own) strongest(shaking) own_shaking(own) "
    "inside(own) everywhere(shaking,steps,most) long_period(shaking,steps,most) own_forecast(own) "
    "forecast(warning,most)",
    "tsunami_parts.j2": "grade(group) state(own,tsunami) elsewhere(tsunami) own_coasts(own) "
    "own_observations(own,tsunami) own_timetable(own) every_coast(tsunami,detailed) "
    "observations(tsunami,most) offshore(tsunami,most) expiry(tsunami)",
}


def test_the_released_files_and_macros_remain_and_a_released_copy_lacks_none():
    assert {path.stem for path in built_in_folder().iterdir()} >= set(RELEASED_FILES.split())
    for name, released in RELEASED_MACROS.items():
        module = Sandbox([built_in_folder()], "ja").get_template(name).module
        macros = [macro for key, macro in vars(module).items() if not key.startswith("_")]
        assert {f"{macro.name}({','.join(macro.arguments)})" for macro in macros} == set(released.split())


def test_a_reworded_macro_reaches_the_first_line(tmp_path):
    source = (built_in_folder() / "quake_parts.j2").read_text("utf-8")
    folder_with(tmp_path, {"ja/quake_parts.j2": source + "{% macro epicentre(quake) %}どこか{% endmacro %}"})
    assert "｜どこか" in written_by(tmp_path, detail()).headline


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
    assert documented("Wording") == set(Sandbox([], "ja").own_globals)
    names = {path.name for path in built_in_folder().glob("*") if path.stem not in types.CURRENT}
    assert documented("Shared files") == names


def test_the_manuals_example_works(tmp_path, caplog):
    example = re.search(r"```jinja\n(.*?)```", (DOCS / "templates.md").read_text("utf-8"), re.DOTALL)[1]
    assert Renderer(folder_with(tmp_path, {"ja/VXSE53.j2": example})).check() == []
    event = event_of(detail({"輪島市": "6-", "金沢市": "3"}))
    for area, told in (("輪島市", True), ("金沢市", False), ("", False)):
        assert ("総務部" in Renderer(tmp_path).card(event, audience(area), ()).pages[0].text) == told
    assert caplog.messages == []


def test_the_manual_lists_every_type_and_topic():
    text = (DOCS / "telegrams.md").read_text("utf-8")
    assert [name for name in (*types.CURRENT, *(f"`{topic}`" for topic in Topic)) if name not in text] == []
