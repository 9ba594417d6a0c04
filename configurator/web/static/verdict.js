// The head of the result: the verdict, the totals, and whatever must be known before they are trusted.

import { button, byId, el, fill, tag } from "./dom.js";
import { focusField, isField } from "./form.js";
import { current, isTable, pin, showParts } from "./state.js";
import { counted, total, unitOf } from "./words.js";

const TONES = { optimal: "good", feasible: "caution", unknown: "caution", infeasible: "bad" };

export function showVerdict(view, schema) {
  const { result, checked } = view;
  const [design] = result.designs;
  const tone = checked && result.status === "feasible" ? "good" : TONES[result.status];
  const figure = (objective) =>
    el(
      "div.total",
      { id: `total-${objective}` },
      el("small", {}, objective === "cost" && design.placeholder_prices.length
        ? [`${schema.objectives.cost.title} `, tag("placeholder prices", "caution", view.placeholders)]
        : schema.objectives[objective].title),
      el("strong", {}, total(objective, design[objective])),
      ` ${unitOf(objective, result, schema)}`,
    );
  byId("verdict").dataset.tone = tone === "good" && (result.partial || result.ignored.length) ? "caution" : tone;
  fill(
    byId("verdict"),
    el("div.words", {}, el("h2", {}, view.verdict), el("p", {}, scope(view, schema), reservations(result))),
    design && el("div.totals", {}, Object.keys(schema.objectives).map(figure)),
  );
  fill(byId("warnings"), warnings(view).map(([label, text]) => el("li", {}, el("b", {}, label), el("span", {}, text))));
}

function scope({ result, checked }, schema) {
  const { spec, parts } = current();
  if (parts) {
    const open = Object.entries(parts).filter(([slot]) => !isTable(spec.use?.[slot]));
    return [
      el("b", {}, "An alternative"),
      button(`Back to the ${schema.objectives[result.minimize].best}`, () => showParts(), { class: "link" }),
      button("Pin these parts", () => pin(Object.fromEntries(open)), { class: "link" }),
    ];
  }
  if (checked) return el("span", {}, "Every part is pinned");
  const limits = [[Object.keys(spec.use ?? {}).length, "pin"], [[spec.require ?? []].flat().length, "condition"]];
  const words = limits.filter(([count]) => count).map(([count, noun]) => counted(count, noun));
  if (words.length) return el("span", {}, `With ${words.join(" and ")}`);
  return result.status === "optimal" && el("span", {}, "Of all the parts in the catalogues");
}

function reservations({ partial, ignored, given }) {
  const values = Object.keys(given).length;
  return [
    partial && tag("partial", "caution"),
    ignored.length > 0 && tag(`${counted(ignored.length, "rule")} waived`, "caution"),
    values > 0 && tag(`${counted(values, "value")} given`, "caution"),
  ];
}

function warnings({ result }) {
  const fromSheet = current().notices ?? [];
  return [
    ["Partial", result.partial && "Not every slot is sized, or not every rule is checked: this is no complete design."],
    ["Waived", result.ignored.join(", ")],
    ...result.replaced.map((text) => ["Replaced", text]),
    ...result.notices.filter((text) => !fromSheet.includes(text)).map((text) => ["Notice", text]),
    ...(result.designs[0]?.checks ?? []).map((check) => ["Advice", check.advice]),
  ].filter(([, text]) => text);
}

/** With no refusal, the banner goes. */
export function showStale(refusal, retry) {
  if (!refusal) return fill(byId("stale"));
  const { field } = refusal.faults[0];
  const hasResult = byId("verdict").hasChildNodes();
  const lead = hasResult ? "Out of date: the result below is for earlier values." : "No result yet.";
  const tone = hasResult || !refusal.incomplete ? "bad" : "caution";
  const cures = [
    isField(field) && button("Go to the field", () => focusField(field)),
    refusal.passing && button("Try again", retry),
    current().parts && !refusal.passing && button("Leave this alternative", () => showParts()),
  ];
  const words = el("p", {}, el("b", {}, lead), el("br"), refusal.message);
  fill(byId("stale"), el(`div.banner.${tone}`, {}, words, cures));
}
