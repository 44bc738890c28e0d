from pathlib import Path

import pytest

from bot.jma.document import MAX_BYTES
from bot.jma.errors import Unreadable
from bot.sources.files import expand, read_file


def test_folders_expand_in_order_and_named_paths_keep_their_place(tmp_path):
    (tmp_path / "d/sub").mkdir(parents=True)
    (tmp_path / "empty").mkdir()
    for name in ("z.txt", "d/b.xml", "d/a.XML", "d/sub/c.xml", "d/notes.txt"):
        (tmp_path / name).write_text(name)
    found = expand(tmp_path / name for name in ("z.txt", "missing", "d", "empty"))
    names = ["z.txt", "missing", "d/a.XML", "d/b.xml", "d/sub/c.xml", "empty"]
    assert found == [tmp_path / name for name in names]
    assert read_file(found[0]) == b"z.txt"


def test_each_fault_names_its_cause(tmp_path):
    with pytest.raises(Unreadable, match=r"holds no \.xml file"):
        read_file(tmp_path)
    with pytest.raises(Unreadable, match="no such file"):
        read_file(tmp_path / "missing.xml")
    with (tmp_path / "huge.xml").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(Unreadable, match="larger than the limit"):
        read_file(tmp_path / "huge.xml")


def test_a_locked_file_says_so(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    (tmp_path / "locked.xml").touch()
    with monkeypatch.context() as patch, pytest.raises(Unreadable, match="permission denied"):
        patch.setattr(Path, "open", refuse)  # file modes do not stop root
        read_file(tmp_path / "locked.xml")
