"""One warm solve against the two baselines, and the other questions against one warm solve."""

import math
import random
import statistics

from benchmarks import exhaustive, plain_cp_sat
from benchmarks.specs import SPECS
from benchmarks.timing import row, spread, timed
from configurator import Configurator
from configurator.solver.search import Search


def check_agreement(spec, *masses):
    first = masses[0]
    if not all(m is None if first is None else m is not None and math.isclose(m, first, rel_tol=1e-7) for m in masses):
        raise SystemExit(f"the methods disagree on {spec}: {masses}")


def mass_of(result):
    return result.designs[0].mass if result.designs else None


def against_baselines():
    configurator = Configurator()
    feasible, infeasible = [], []
    for spec in SPECS:
        ours, result = timed(lambda spec=spec: configurator.solve(spec), 7)
        plain, plain_mass = timed(lambda spec=spec: plain_cp_sat.least_mass(configurator.problem(spec)), 2)
        listed, listed_mass = timed(lambda spec=spec: exhaustive.least_mass(configurator.problem(spec)), 3)
        check_agreement(spec, mass_of(result), plain_mass, listed_mass)
        if result.designs:
            feasible.append((ours, plain, listed))
        else:
            proof, _ = timed(lambda spec=spec: Search(configurator.problem(spec), configurator.clock()).best(), 7)
            infeasible.append((ours, plain, listed, proof))
    warm = statistics.median(times[0] for times in feasible)
    row(f"warm solve, {len(feasible)} feasible specs", f"median {1000 * warm:.1f} ms", "")
    row("faster than (a)", spread([plain / ours for ours, plain, _ in feasible]), "at least 5 ×")
    ratios = [listed / ours for ours, _, listed in feasible]
    row("faster than (b)", f"{spread(ratios)}; {sum(r < 1 for r in ratios)} of {len(ratios)} under", "at least 1 ×")
    every = [sum(times[index] for times in feasible + infeasible) for index in range(3)]
    row(
        f"all {len(SPECS)} specs together, with explanations and repairs",
        f"{every[1] / every[0]:.1f} × faster than (a), {every[2] / every[0]:.1f} × than (b)",
        "5 ×, 1 ×",
    )
    row(f"{len(infeasible)} infeasible specs: proof alone, against (a)", spread([t[1] / t[3] for t in infeasible]), "")
    row("the same with explanation and repairs, in warm solves", spread([t[0] / warm for t in infeasible]), "")


def questions():
    configurator, generator = Configurator(), random.Random(0)
    blocked, one_slot, all_slots = [], [], []
    for spec in SPECS:
        warm, result = timed(lambda spec=spec: configurator.solve(spec), 7)
        if not result.designs:
            continue
        all_slots.append(timed(lambda spec=spec: configurator.options(spec), 3)[0] / warm)
        for slot in result.designs[0].parts:
            seconds, answer = timed(lambda spec=spec, slot=slot: configurator.options(spec, slot), 3)
            one_slot.append(seconds / warm)
            if parts := [option.id for option in answer.options[slot] if option.blocked_by]:
                choice = {slot: generator.choice(parts)}
                blocked.append(timed(lambda spec=spec, choice=choice: configurator.why_not(spec, choice), 3)[0] / warm)
    for what, ratios, target in [
        ("why-not of a blocked part", blocked, 30),
        ("one slot's options", one_slot, 40),
        ("all slots' options", all_slots, 150),
    ]:
        over = sum(ratio > target for ratio in ratios)
        row(f"{what}, in warm solves", f"{spread(ratios)}; {over} of {len(ratios)} over", f"at most {target} ×")
