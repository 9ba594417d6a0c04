"""Which form each kind of rule takes. That forms lose no design is tested against exhaustive search."""

import pytest

from configurator import Configurator, InputError
from configurator.solver.forms import forms_of


def form_of(configurator, spec, name):
    problem = configurator.problem(spec)
    return forms_of(problem.structure).of(next(rule for rule in problem.enforced if rule.name == name).holds)


@pytest.mark.parametrize("basis", ["installed", "used", "rope"])
@pytest.mark.parametrize("ropes", [1, 2])
def test_every_built_in_rule_has_a_tight_form(built_in, crane, basis, ropes):
    problem = built_in.problem(crane | {"torque_basis": basis, "ropes_per_drum": ropes})
    forms = {rule.name: forms_of(problem.structure).of(rule.holds) for rule in problem.enforced}
    assert [name for name, form in forms.items() if form.loose or not (form.tables or form.clauses)] == []


def test_a_rule_over_two_slots_is_a_table(built_in, crane):
    form = form_of(built_in, crane, "drum-stress")
    assert [table.slots for table in form.tables] == [{"rope", "drum"}]
    assert form.clauses == ()


def test_a_product_becomes_logarithms_of_one_slot_each(built_in, crane):
    ((row,),) = form_of(built_in, crane, "speed-max").clauses
    assert row.lenient
    assert set(row.terms) == {frozenset(), *[frozenset([slot]) for slot in ("drum", "motor", "gearbox")]}


def test_a_condition_that_fits_no_form_says_nothing(built_in, crane):
    form = form_of(built_in, crane | {"require": ["sin(motor.mass + drum.D + rope.d) > 0"]}, "require-1")
    assert (form.tables, form.clauses, form.loose) == ((), (), True)


def test_a_mass_that_cannot_be_split_is_refused(tmp_path, crane):
    rules = tmp_path / "own.toml"
    rules.write_text('[quantity.m_plate]\nformula = "sqrt(motor.mass + drum.D + rope.d)"\n')
    with pytest.raises(InputError, match="at most two slots"):
        Configurator(rules=rules).solve(crane)
