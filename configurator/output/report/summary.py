"""Page one: the verdict, the spec, the parts, the drawing, the rules' utilisation, and a place to sign."""

from collections.abc import Iterator

from configurator.analysis.results import Check, Design
from configurator.formula.figures import figure, pretty_unit
from configurator.output import phrases
from configurator.output.drawing import draw
from configurator.output.report import blocks
from configurator.output.report.blocks import Bar, Block, Cell, Column, Fact, Heading, Notes
from configurator.output.report.case import Case, Line
from configurator.output.report.cautions import banner, cautions
from configurator.output.report.conflict import explanation

_MOST_LISTED = 3
_MOST_VALUES = 18


def summary(case: Case) -> Iterator[Block]:
    yield banner(case)
    if facts := cautions(case, _MOST_LISTED):
        yield Notes(facts)
    yield from _specification(case)
    if case.design:
        yield from _design(case, case.design)
    elif case.result.conflict:
        yield from explanation(case, case.result.conflict)
    note = f"{phrases.DISCLAIMER} What it does not cover is listed under Assumptions and limits."
    yield blocks.Signatures(["Prepared", "Checked"], ["Name", "Date", "Signature"], note if case.design else "")


def _specification(case: Case) -> Iterator[Block]:
    """As much as leaves room for the rest of the page: last to go are the values that have no default."""
    stated = case.inputs_from("spec sheet", "spec sheet, not used")
    shown = stated
    if len(stated) > _MOST_VALUES:
        defaults = {name: about.default for name, about in case.book.inputs.items()}
        telling = [datum for datum in stated if datum.value != defaults[datum.name]]
        kept = sorted(telling, key=lambda datum: defaults[datum.name] is not None)[:_MOST_VALUES]
        shown = [datum for datum in stated if datum in kept]
    demands = [fact for fact in case.demands if fact.label != "Pinned" or not case.checked]
    notes = demands[: _MOST_LISTED + 1]
    if more := len(stated) - len(shown) + len(demands) - len(notes):
        notes.append(Fact("Also stated", f"{more} more, listed under Figures put in."))
    if count := len(case.inputs_from("default")):
        notes.append(Fact("Defaults", f"{count} assumed, and listed under Assumptions and limits."))
    yield Heading("Specification")
    if shown:
        yield blocks.Facts([Fact(d.title + " (not used)" * (d.source != "spec sheet"), d.words) for d in shown])
    if notes:
        yield Notes(notes)


def _design(case: Case, design: Design) -> Iterator[Block]:
    yield Heading("Parts, as pinned in the spec sheet" if case.checked else "Parts")
    yield _parts(case, design)
    headlines = [
        f"{about.title} {figure(design.quantities[name])} {pretty_unit(about.unit)}".rstrip()
        for name, about in case.book.quantities.items()
        if about.headline and name in design.quantities
    ]
    results = [Fact("Results", " · ".join(headlines))] if headlines else []
    if design.headroom:
        label = f"{case.book.inputs[design.headroom.input].title} headroom"
        results.append(Fact(label, phrases.headroom_in_words(design.headroom, case.book)))
    if results:
        yield Notes(results)
    if svg := draw(case.problem, design):
        yield blocks.Drawing(svg)
    if design.checks:
        yield Heading("Utilisation of the rules: 100 % is on the limit")
        yield blocks.Bars([_bar(case, check) for check in design.checks])


def _parts(case: Case, design: Design) -> Block:
    columns = [Column("Part", 33), Column("Qty", 8), Column("Order code", 47), Column("", 48)]
    columns += [Column("Figures", 24), Column("Mass kg", 15, right=True)]
    columns += [Column(f"Cost {case.result.currency}", 17, right=True)]
    rows: list[list[Cell | str]] = [
        [
            line.item.title,
            count_in_words(line),
            Cell(line.item.code, strong=True),
            Cell(note=line.item.brief),
            Cell(_standing(case, line), tone="warn" if line.estimates else "plain"),
            "" if line.item.mass is None else f"{line.item.mass:.1f}",
            cost_cell(line.cost, placeholder=line.placeholder) if line.first else "included",
        ]
        for line in case.lines
    ]
    mass = Cell(f"{design.mass:.1f}", strong=True)
    cost = cost_cell(design.cost, placeholder=bool(design.placeholder_prices), strong=True)
    key = Cell("* with a placeholder price" * bool(design.placeholder_prices), tone="warn")
    total = Cell("These parts alone" if case.result.partial else "Total", strong=True)
    return blocks.table(columns, [*rows, [total, "", "", key, "", mass, cost]])


def count_in_words(line: Line) -> str:
    return "" if line.item.count is None else figure(line.item.count)


def cost_cell(cost: float | None, *, placeholder: bool, strong: bool = False) -> Cell:
    text = "" if cost is None else f"{'* ' * placeholder}{cost:.0f}"
    return Cell(text, tone="warn" if placeholder else "plain", strong=strong)


def _standing(case: Case, line: Line) -> str:
    """The weakest source among the part's figures."""
    sources = {datum.source for datum in case.figures[line.item.slot]}
    if line.estimates and case.is_estimate(line.item.slot):
        return "estimate"
    if line.estimates:
        return "some estimated" if "estimate" in sources else "some derived"
    return "spec sheet" if "spec sheet" in sources else "catalogue"


def _bar(case: Case, check: Check) -> Bar:
    words, tone = case.outcome(check)
    used = phrases.percent(check.utilisation)
    share = None if check.utilisation is None else min(max(check.utilisation, 0), 1)
    return Bar(check.rule, share, used or words, tone, "" if check.verdict == "pass" else words)
