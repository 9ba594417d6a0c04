// Why there is no design, with each repair as a button.

import { ask, Newest } from "./api.js";
import { button, byId, el, fill } from "./dom.js";
import { showRefusal } from "./message.js";
import { changed, changeSpec, current } from "./state.js";
import { capital, withUnit } from "./words.js";

const repairing = new Newest();

export const cancelRepair = () => repairing.cancel();

export function showConflict({ result }, schema) {
  const heading = el("header", {}, el("h2", {}, "What blocks it"));
  fill(byId("conflict"), result.conflict && [heading, explanation(result, schema)]);
}

/** For the answer of why-not, a repair also pins the parts that were asked about. */
export function explanation(answer, schema) {
  const { text, repairs, misses } = answer.conflict;
  const lead = answer.choice ? "Any one of these makes it possible, and pins it:" : "Any one of these gives a design:";
  const repairButton = (repair) => {
    const mass = withUnit("mass", repair.mass, answer, schema);
    const words = [el("span", {}, capital(repair.text)), el("small", {}, `gives a design of ${mass}`)];
    return button(words, () => apply(repair, answer.choice), { class: "repair" });
  };
  return el(
    "div.explanation",
    {},
    text.split("\n").map((line) => el("p", {}, line)),
    misses.map((miss) => el("small", {}, `Origin of ${miss.rule}: ${miss.origin}`)),
    repairs.length > 0 && [el("h3", {}, lead), el("div.repairs", {}, repairs.map(repairButton))],
  );
}

function apply(repair, choice) {
  const spec = changed(current().spec, { use: { ...current().spec.use, ...choice } });
  // Only the repaired keys are taken over, so the other fields keep their text as it was typed.
  const keys = ["use", ...Object.keys(repair.set)];
  const take = (sheet) => changeSpec(Object.fromEntries(keys.map((key) => [key, sheet.spec[key]])));
  repairing.run((signal) => ask("change", { spec, set: repair.set }, signal), take, showRefusal);
}
