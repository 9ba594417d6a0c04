import io
import subprocess
import sys

import pytest
from pypdf import PdfReader

from configurator import Configurator
from configurator.analysis.results import Design, Result
from configurator.output.plots import KINDS, front_figure, house_style, plot_front

BOOK = Configurator().library.book
POINTS = [(1000, 9000), (1100, 7000), (1400, 6000)]


def front(points=POINTS, unpriced=(), status="optimal", **fields):
    empty = {"parts": {}, "quantities": {}, "checks": [], "items": [], "estimates": []}
    designs = [Design(mass=mass, cost=cost, placeholder_prices=list(unpriced), **empty) for mass, cost in points]
    return Result(status=status, designs=designs, **fields)


def words_in(result):
    return PdfReader(io.BytesIO(plot_front(result, BOOK, "pdf"))).pages[0].extract_text()


def labels(result):
    with house_style():
        return {text.get_text(): text.xy for text in front_figure(result, BOOK).axes[0].texts}


@pytest.mark.parametrize(("kind", "start"), list(zip(KINDS, [b"\x89PNG", b"<?xml", b"%PDF"], strict=True)))
def test_each_kind_is_such_a_file_and_the_same_every_time(kind, start):
    data = plot_front(front(), BOOK, kind)
    assert data.startswith(start)
    assert data == plot_front(front(), BOOK, kind)


def test_points_are_numbered_as_in_the_table():
    assert labels(front()) == {"1": (1000, 9000), "2": (1100, 7000), "3": (1400, 6000)}
    assert labels(front(POINTS[:1])) == {"1": (1000, 9000)}


def test_points_that_touch_share_a_label():
    assert list(labels(front([(1000, 9000), (1001, 8999), (1002, 8998), (1400, 6000)]))) == ["1–3", "4"]


def test_a_proven_front_of_real_prices_carries_no_caution():
    words = words_in(front(currency="USD"))
    assert "(USD)" in words
    assert "laceholder" not in words
    assert "NOT proven" not in words


def test_what_the_figures_rest_on_is_written_on_the_plot():
    words = words_in(front(unpriced=["motor"], status="feasible", ignored=["drum-gap"], partial=True))
    for caution in ("Placeholder prices. Motor", "NOT proven", "Waived rules: drum-gap", "Partial"):
        assert caution in words


def test_notices_are_written_on_the_plot():
    words = words_in(front(notices=["These prices are made up.", "b", "c", "d", "e"]))
    assert "These prices are made up." in words
    assert "And 2 more" in words


@pytest.mark.filterwarnings("error")
def test_a_name_is_never_read_as_mathtext():
    assert r"$5 \nonsense{ to $6" in words_in(front(name=r"$5 \nonsense{ to $6 クレーン"))


def test_matplotlib_is_imported_late_and_pyplot_never():
    script = (
        "import sys; from configurator.output import plots; assert 'matplotlib' not in sys.modules\n"
        "with plots.house_style(): plots.saved(plots.framed('a', 'b', [], [], 1).figure, 'png')\n"
        "assert 'matplotlib.pyplot' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
