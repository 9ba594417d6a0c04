"""The baselines that speed is measured against give the right answers."""

import pytest

from benchmarks import exhaustive, plain_cp_sat
from benchmarks.scaled import write_catalogs
from benchmarks.specs import SPECS
from configurator import Configurator


@pytest.mark.parametrize("baseline", [exhaustive, plain_cp_sat])
def test_a_baseline_meets_the_reference_results(built_in, baseline):
    assert baseline.least_mass(built_in.problem(SPECS[2])) == pytest.approx(7697.0, abs=0.05)
    assert baseline.least_mass(built_in.problem(SPECS[18])) is None


def test_a_larger_catalogue_is_solved_as_exhaustive_search_solves_it(tmp_path):
    write_catalogs(tmp_path, 2)
    configurator = Configurator(tmp_path)
    assert [len(configurator.library.parts[family]) for family in ("gearbox", "drum")] == [2 * 83, 181]
    for spec in SPECS[11:14]:
        assert configurator.solve(spec).designs[0].mass == pytest.approx(
            exhaustive.least_mass(configurator.problem(spec))
        )
