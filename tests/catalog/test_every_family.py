import pytest

from tests.catalog.rows import FOLDER, by_id, read

COUNTS = {"gearboxes": 83, "couplings": 17, "wheels": 41, "ropes": 41, "drums": 181, "motors": 162}


def test_every_file_is_counted_and_described():
    assert {path.stem for path in FOLDER.glob("*.csv")} == set(COUNTS)
    readme = (FOLDER / "README.md").read_text(encoding="utf-8")
    assert [family for family, count in COUNTS.items() if f"| `{family}.csv` | {count} |" not in readme] == []


@pytest.mark.parametrize(("family", "count"), COUNTS.items())
def test_rows_are_distinct_and_complete_and_name_their_origin(family, count):
    rows = read(family)
    assert len(rows) == len(by_id(rows)) == count
    for row in rows:
        cells = vars(row)
        marked = (cells.pop("derived", "") + " " + cells.pop("estimated", "")).split()
        assert set(marked) <= set(cells), row.id
        assert row.origin == "estimate" or row.origin.startswith(("Sumitomo", "SIBRE")), row.id
        assert all(cell > 0 if isinstance(cell, float) else cell for cell in cells.values()), row.id
        assert "price" not in cells, "no maker prints prices"
