from pathlib import Path

import pytest

from configurator import InputError
from configurator.output.files import write_whole


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def disk_full(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    target = tmp_path / "report.pdf"
    target.write_text("old")
    monkeypatch.setattr(Path, "write_bytes", disk_full)
    with pytest.raises(InputError, match="No space left"):
        write_whole(target, b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("report.pdf", "old")]


def test_an_input_is_not_written_over_under_another_name(tmp_path):
    spec, link = tmp_path / "spec.toml", tmp_path / "link.toml"
    spec.write_text("mine")
    link.hardlink_to(spec)
    with pytest.raises(InputError, match="this run reads that file"):
        write_whole(link, b"new", [spec])
    assert spec.read_text() == "mine"


@pytest.mark.parametrize(
    ("name", "message"), [(".", "is a folder"), ("no/such.pdf", "does not exist"), ("x" * 300, "cannot be written")]
)
def test_an_impossible_target_is_refused(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        write_whole(tmp_path / name, b"")
