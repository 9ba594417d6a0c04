// The form, made from the inputs that the server's rule files declare.

import { byId, el } from "./dom.js";
import { changeSpec, current, stopTyping } from "./state.js";
import { capital, lowerFirst, written } from "./words.js";

const NAME = { title: "Name", kind: "text", unit: "", help: "", choices: [], default: null };
const ROUNDING = 1e-3; // a reading has four digits or more
const YES_OR_NO = new Map([["true", "yes"], ["false", "no"]]);

const fields = new Map();
const groups = [];

export const isField = (name) => fields.has(name);

export function buildForm(schema) {
  const { minimize, ...inputs } = schema.inputs;
  const grouped = new Map();
  for (const [name, about] of Object.entries(inputs)) {
    grouped.set(about.group, [...(grouped.get(about.group) ?? []), field(name, about)]);
  }
  const [[, main], ...others] = grouped;
  const bests = Object.entries(schema.objectives).map(([name, about]) => [name, about.best]);
  const objective = field("minimize", { ...minimize, title: "Find the" }, new Map(bests));
  const rows = (members) => members.map((member) => member.row);
  byId("main-fields").append(...rows([field("name", NAME), ...main, objective]));
  for (const [title, members] of others) {
    const count = el("span.count");
    const open = members.some((member) => member.about.required);
    const summary = el("summary", {}, title, count);
    byId("groups").append(el("details", { open }, summary, el("div.fields", {}, rows(members))));
    groups.push({ members, count });
  }
}

function choiceLabels({ kind, choices, spellings }) {
  const others = (choice) => Object.keys(spellings).filter((spelling) => spellings[spelling] === choice);
  if (kind === "flag") return YES_OR_NO;
  return new Map(choices.map((choice) => [choice, [choice, ...others(choice)].join(" / ")]));
}

function field(name, about, labels = choiceLabels(about)) {
  const id = `input-${name}`;
  const attributes = { id, "aria-describedby": `${id}-unit ${id}-help ${id}-error`, "aria-required": about.required };
  const control = labels.size ? choice(name, about, labels, attributes) : textBox(name, about, attributes);
  const unit = el("span.unit", { id: `${id}-unit` }, about.unit);
  const error = el("p.error", { id: `${id}-error` });
  const range = about.kind === "number" && capital(about.range);
  const label = el("label", { for: id, title: [name, range].filter(Boolean).join(". ") }, about.title);
  const help = about.help && el("p.help", { id: `${id}-help` }, about.help);
  const row = el(`div.field.${labels.size ? "choice" : about.kind}`, {}, label, control, unit, help, error);
  fields.set(name, { name, about, row, control, unit, error });
  return fields.get(name);
}

function textBox(name, about, attributes) {
  return el("input", {
    ...attributes,
    autocomplete: "off",
    spellcheck: "false",
    placeholder: placeholder(about),
    oninput: (event) => {
      fields.get(name).unit.textContent = about.unit;
      changeSpec({ [name]: event.target.value.trim() }, name);
    },
    onblur: stopTyping,
  });
}

function placeholder(about) {
  if (about.formula) return "calculated";
  return about.default !== null ? String(about.default) : about.required ? "" : "optional";
}

function choice(name, about, labels, attributes) {
  const usual = labels.get(String(about.default));
  const unset = usual ? `${usual} (default)` : placeholder(about);
  const options = [["", unset], ...labels].map(([value, text]) => new Option(text, value));
  return el("select", { ...attributes, onchange: (event) => changeSpec({ [name]: event.target.value }) }, options);
}

export function showSpec({ typing }) {
  const { spec } = current();
  for (const { name, about, control, unit } of typing ? [] : fields.values()) {
    const text = spec[name] == null ? "" : written(spec[name]);
    // A link may spell a choice as a sheet would, and the form must not hide it.
    if (control.options && ![...control.options].some((option) => option.value === text)) {
      control.append(new Option(text, text));
    }
    if (control.value !== text) unit.textContent = about.unit;
    control.value = text;
    control.classList.toggle("unset", !text);
  }
  for (const { members, count } of groups) {
    const set = members.filter(({ name }) => spec[name] != null).length;
    count.textContent = set ? `${set} set` : "defaults";
    count.classList.toggle("set", set > 0);
  }
}

/** Beside text such as "3500 kg" or "12,5" stands the number that it was taken for. */
export function showReadings({ readings, defaults }) {
  for (const { name, about, control, unit } of fields.values()) {
    if (about.kind !== "number") continue;
    const [typed, read] = [Number(control.value), parseFloat(readings[name])];
    const plain = !readings[name] || Math.abs(typed - read) <= ROUNDING * Math.abs(read);
    unit.replaceChildren(plain ? about.unit : el("b", {}, `= ${readings[name]}`));
    if (about.formula) control.placeholder = Number.isFinite(Number(defaults[name])) ? defaults[name] : "calculated";
  }
}

/** The server words a missing value for a sheet, and blames only the first. */
export function inFormTerms(refusal) {
  const { spec } = current();
  const empty = [...fields.values()].filter(({ name, about }) => about.required && spec[name] == null);
  if (spec.select || !empty.some(({ name }) => name === refusal.faults[0].field)) return refusal;
  return {
    message: `Fill in: ${empty.map(({ about }) => lowerFirst(about.title)).join(", ")}.`,
    faults: empty.map(({ name }) => ({ field: name, error: "This is needed." })),
    incomplete: true,
  };
}

export function showFieldErrors(faults) {
  for (const { name, control, error, row } of fields.values()) {
    const text = faults.find((fault) => fault.field === name)?.error ?? "";
    error.textContent = capital(text.startsWith(`${name}: `) ? text.slice(name.length + 2) : text);
    control.setAttribute("aria-invalid", Boolean(text));
    if (text) row.closest("details")?.setAttribute("open", "");
  }
}

export function focusField(name) {
  const { row, control } = fields.get(name);
  row.closest("details")?.setAttribute("open", "");
  control.focus();
}
