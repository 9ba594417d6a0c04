"""A design as a drawing. What is drawn, and from which values, is the template's business alone."""

from functools import cache
from typing import TYPE_CHECKING

from configurator.analysis.checks import finite
from configurator.analysis.results import Design
from configurator.formula.figures import figure
from configurator.knowledge.library import built_in
from configurator.knowledge.problem import Problem

if TYPE_CHECKING:
    from jinja2 import Template


def draw(problem: Problem, design: Design) -> str | None:
    """An SVG with no id, style sheet or script, to stand in any page. None if the design lacks what it needs."""
    values = problem.values(problem.choice_of(design.parts))

    def value(name: str) -> float | None:
        return finite(values[problem.structure.compiler.named(name).node])

    return _template().render(value=value).strip() or None


@cache
def _template() -> "Template":
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda shown: round(shown, 2) if isinstance(shown, float) else shown,
    )
    environment.filters["figure"] = figure
    return environment.from_string((built_in("rules") / "drawing.svg.j2").read_text(encoding="utf-8"))
