import pytest

from configurator import Configurator
from configurator.solver import grid, search

pytest.register_assert_rewrite("tests.reference.judge")


@pytest.fixture
def product(tmp_path_factory):
    """The product, with a case's catalogue in place of its own."""

    def load(case):
        folder = tmp_path_factory.mktemp("catalogue")
        case.write_catalogue(folder)
        return Configurator(folder, replace_catalog=True)

    return load


@pytest.fixture(autouse=True)
def _some_seeds_with_tiny_thresholds(request, monkeypatch):
    """Every third `seed` makes a small catalogue take the solver's routes for huge ones: deferring and splitting.

    A test with a large catalogue calls its parameter `number`, and keeps the real thresholds.
    """
    seed = getattr(request.node, "callspec", None) and request.node.callspec.params.get("seed")
    if seed and seed % 3 == 2:
        size = (2, 6, 12)[seed // 3 % 3]
        monkeypatch.setattr(grid, "LARGEST_TABLE", size)
        monkeypatch.setattr(grid, "LARGEST_MEASURED_TABLE", 2 * size)
        monkeypatch.setattr(grid, "_WORTH_KEEPING", size)
        monkeypatch.setattr(search, "_LARGEST_MODEL", 30 + 3 * size)
        monkeypatch.setattr(search, "_LARGEST_WAITING", 40 * size)
        monkeypatch.setattr(search, "_MOST_TIES_LISTED", 1)
