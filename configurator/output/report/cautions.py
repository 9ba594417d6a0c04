"""The verdict, and all that a reader must know before trusting it."""

from collections.abc import Iterator, Sequence

from configurator.analysis.wording import listed, sentence
from configurator.output import phrases
from configurator.output.report.blocks import Banner, Fact, Tone
from configurator.output.report.case import Case


def banner(case: Case) -> Banner:
    """Green only for a whole design, by the rules as they come, that is proven or checked."""
    result = case.result
    tone: Tone = "fail" if result.status == "infeasible" else "warn" if alarms(case) else "pass"
    totals = phrases.totals(case.design, result) if case.design else ""
    return Banner(phrases.verdict(result, case.book, checked=case.checked), totals, tone)


def alarms(case: Case) -> list[str]:
    """A word or two for each, to head every page."""
    result = case.result
    raised = {
        "design fails" if case.design else "no design": result.status == "infeasible",
        "no answer": result.status == "unknown",
        "not proven": result.status == "feasible" and not case.checked,
        "partial": result.partial,
        "rules waived": bool(result.ignored),
        "rules replaced": bool(result.replaced),
    }
    return [words for words, is_raised in raised.items() if is_raised]


def cautions(case: Case, most: int | None = None) -> list[Fact]:
    """The gravest first. A list of more than `most` entries is cut short, and says so."""
    result, design = case.result, case.design

    def some(entries: Sequence[str], joint: str = "; ") -> str:
        cut = most is not None and len(entries) > most + 1
        more = [f"and {len(entries) - (most or 0)} more, listed under Assumptions and limits"]
        return joint.join([*entries[:most], *more] if cut else entries)

    estimated = list(dict.fromkeys(estimate.slot for estimate in design.estimates)) if design else []
    estimates = f"some figures of the {listed(case.slot_titles(estimated))} are not a maker's own"
    given = [f"{datum.name} = {datum.words}" for datum in case.inputs_from("given")]
    facts = [
        Fact("Partial", " ".join(_gaps(case)), "fail"),
        Fact("Waived", ", ".join(f"{rule} ({state})" for rule, state in waived(case).items()), "fail"),
        Fact("Replaced", some(result.replaced), "fail"),
        Fact("Given", some(given) and f"Taken from the spec sheet and not calculated: {some(given)}", "warn"),
        Fact("Advice", " ".join(check.advice for check in case.checks if check.advice), "warn"),
        Fact("Estimates", sentence(estimates) if estimated else "", "warn"),
        Fact("Placeholder prices", placeholder_prices(case), "warn"),
        Fact("Notices", some(case.notices, " "), "warn"),
    ]
    return [fact for fact in facts if fact.text]


def placeholder_prices(case: Case) -> str:
    return phrases.placeholders(case.design.placeholder_prices if case.design else [], case.result.currency, case.book)


def waived(case: Case) -> dict[str, str]:
    """Each waived rule, and how the design stands to it."""
    states = {"waived": "not checked", "waived, met": "met", "waived, fails": "NOT met"}
    found = {check.rule: states[case.outcome(check)[0]] for check in case.checks if check.verdict == "ignored"}
    return {rule: found.get(rule, "does not apply" if case.design else "set aside") for rule in case.result.ignored}


def _gaps(case: Case) -> Iterator[str]:
    problem = case.problem
    if not case.result.partial:
        return
    yield "This is no complete design."
    if problem.unsized:
        yield f"Not sized: {listed(case.slot_titles(problem.unsized))}."
    if problem.unchecked:
        yield f"Not checked: {listed(problem.unchecked)}."
