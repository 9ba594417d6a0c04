// The bill of materials, in which each slot opens to its options, and the drawing.

import { button, byId, el, fill, table, tag } from "./dom.js";
import { openOptions } from "./options.js";
import { current, isTable } from "./state.js";
import { lowerFirst, total } from "./words.js";

let withOrderData = false;

export function showPartsTable(view, schema) {
  const [design] = view.result.designs;
  if (!design) return fill(byId("parts"));
  const toggle = el("input", {
    type: "checkbox",
    checked: withOrderData,
    "data-key": "order-data",
    onchange: () => {
      withOrderData = !withOrderData;
      showPartsTable(view, schema);
    },
  });
  const slots = Object.keys(design.parts).map((slot) => {
    const items = design.items.filter((item) => item.slot === slot);
    return el("tbody", { "data-slot": slot }, items.map((item, index) => row(item, index === 0, design, schema)));
  });
  const headlines = view.figures.filter((figure) => figure.headline).map((f) => [f.title, `${f.value} ${f.unit}`]);
  const facts = [...headlines, ["Headroom", view.headroom]].filter(([, text]) => text);
  fill(
    byId("parts"),
    el("header", {}, el("h2", {}, "Parts"), el("label", {}, toggle, "Order data")),
    table(["Part", ">Qty", "Order code", `>${schema.objectives.mass.unit}`, ""], slots),
    facts.length > 0 && el("dl.facts", {}, facts.map(([title, text]) => [el("dt", {}, title), el("dd", {}, text)])),
  );
}

function row(item, firstOfSlot, design, schema) {
  const { slot } = item;
  const pin = current().spec.use?.[slot];
  const estimates = design.estimates.filter((estimate) => estimate.slot === slot).map((estimate) => estimate.text);
  const wholly = item.origin.toLowerCase() === "estimate";
  const tags = [
    pin && tag(isTable(pin) ? "described" : "pinned", "accent"),
    estimates.length > 0 && tag(wholly ? "estimate" : "partly estimated", "caution", estimates.join("; ")),
  ];
  const data = [...Object.entries(item.details), ["Source", item.origin]].filter(([, text]) => text);
  const below = withOrderData
    ? data.map(([title, text]) => el("small", {}, `${title}: ${text}`))
    : el("small", {}, [item.maker, item.brief].filter(Boolean).join(" · "));
  const options = button("Options", () => openOptions(slot, design.parts[slot], schema), {
    "aria-label": `Options for the ${lowerFirst(schema.slots[slot].title)}`,
    "aria-haspopup": "dialog",
    "data-key": `options-${slot}`,
    class: "small",
  });
  return el(
    "tr",
    {},
    el("th", { scope: "row" }, item.title),
    el("td.number", {}, item.count),
    el("td", {}, el("span.code", {}, item.code), firstOfSlot && tags, below),
    el("td.number", {}, item.mass !== null && total("mass", item.mass)),
    el("td.action", {}, firstOfSlot && options),
  );
}

/** The server's own SVG, without the empty margins that it has for a sheet of paper. */
export function showDrawing({ drawing }) {
  const picture = drawing && new DOMParser().parseFromString(drawing, "image/svg+xml").documentElement;
  fill(byId("drawing"), picture);
  if (!picture) return;
  picture.querySelector(":scope > rect:not([x])")?.remove(); // the white ground
  const { x, y, width, height } = picture.getBBox();
  picture.setAttribute("viewBox", `${x - 2} ${y - 2} ${width + 4} ${height + 4}`);
}
