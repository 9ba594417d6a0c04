"""Page one: the verdict, the spec, the parts, the drawing, the rules' utilisation, and a place to sign."""

from collections.abc import Iterator

from configurator.analysis.results import Check, Design
from configurator.formula.figures import figure, lower_first
from configurator.output import phrases
from configurator.output.drawing import draw
from configurator.output.report import blocks
from configurator.output.report.blocks import Bar, Block, Cell, Column, Fact, Heading, Notes, Paragraph
from configurator.output.report.case import Case, Line
from configurator.output.report.cautions import banner, cautions
from configurator.output.report.conflict import explanation

_MOST_LISTED = 3


def summary(case: Case) -> Iterator[Block]:
    yield banner(case)
    if facts := cautions(case, _MOST_LISTED):
        yield Notes(facts)
    yield Heading("Specification")
    stated = case.inputs_from("spec sheet", "spec sheet, not used")
    if stated:
        yield blocks.Facts([Fact(d.title + " (not used)" * (d.source != "spec sheet"), d.words) for d in stated])
    demands = [fact for fact in case.demands if fact.label != "Pinned" or not case.checked]
    if count := len(case.inputs_from("default")):
        demands.append(Fact("Defaults", f"{count} assumed, and listed under Assumptions and limits."))
    if demands:
        yield Notes(demands)
    if case.design:
        yield from _design(case, case.design)
    elif case.result.conflict:
        yield from explanation(case, case.result.conflict)
    note = f"{phrases.DISCLAIMER} What it does not cover is listed under Assumptions and limits."
    yield blocks.Signatures(["Prepared", "Checked"], ["Name", "Date", "Signature"], note if case.design else "")


def _design(case: Case, design: Design) -> Iterator[Block]:
    yield Heading("Parts, as pinned in the spec sheet" if case.checked else "Parts")
    yield _parts(case, design)
    results = [
        f"{about.title}: {figure(design.quantities[name])} {case.unit(about.unit)}".rstrip() + "."
        for name, about in case.book.quantities.items()
        if about.headline and name in design.quantities
    ]
    if design.headroom:
        results.append(f"Headroom: {lower_first(phrases.headroom_in_words(design.headroom, case.book))}")
    if results:
        yield Paragraph(" ".join(results))
    if svg := draw(case.problem, design):
        yield blocks.Drawing(svg)
    if design.checks:
        yield Heading("Utilisation of the rules: 100 % is on the limit")
        yield blocks.Bars([_bar(case, check) for check in design.checks])


def _parts(case: Case, design: Design) -> Block:
    columns = [Column("Part", 33), Column("Qty", 8, right=True), Column("Order code", 45), Column("", 51)]
    columns += [Column("Figures", 17), Column("Mass kg", 15, right=True)]
    columns += [Column(f"Cost {case.result.currency}", 19, right=True)]
    rows: list[list[Cell | str]] = [
        [
            line.item.title,
            count_in_words(line),
            Cell(line.item.code, strong=True),
            line.item.brief,
            Cell(_standing(case, line), tone="warn" if line.estimates else "plain"),
            "" if line.item.mass is None else f"{line.item.mass:.1f}",
            cost_cell(line.cost, placeholder=line.placeholder) if line.first else "included",
        ]
        for line in case.lines
    ]
    mass = Cell(f"{design.mass:.1f}", strong=True)
    cost = cost_cell(design.cost, placeholder=bool(design.placeholder_prices), strong=True)
    key = Cell("* with a placeholder price" * bool(design.placeholder_prices), tone="warn")
    total = Cell("Total of these parts" if case.result.partial else "Total", strong=True)
    return blocks.table(columns, [*rows, [total, "", "", key, "", mass, cost]])


def count_in_words(line: Line) -> str:
    return "" if line.item.count is None else figure(line.item.count)


def cost_cell(cost: float | None, *, placeholder: bool, strong: bool = False) -> Cell:
    text = "" if cost is None else f"{'* ' * placeholder}{cost:.0f}"
    return Cell(text, tone="warn" if placeholder else "plain", strong=strong)


def _standing(case: Case, line: Line) -> str:
    """The weakest source among the part's figures."""
    sources = {datum.source for datum in case.figures[line.item.slot]}
    if line.estimates:
        return "derived" if "derived" in sources and "estimate" not in sources else "estimate"
    return "spec sheet" if "spec sheet" in sources else "catalogue"


def _bar(case: Case, check: Check) -> Bar:
    words, tone = case.outcome(check)
    used = phrases.percent(check.utilisation)
    share = None if check.utilisation is None else min(max(check.utilisation, 0), 1)
    if check.verdict == "pass":
        return Bar(check.rule, share, used or words, tone)
    return Bar(f"{check.rule} ({words})" if used else check.rule, share, used or words, tone)
