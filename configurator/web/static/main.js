// From each change of the state to the answer on the page.

import { showAlternatives, suspendAlternatives } from "./alternatives.js";
import { ask, get, Newest } from "./api.js";
import { setUpConditions, showConditions, showSheetNotices } from "./conditions.js";
import { cancelRepair, showConflict } from "./conflict.js";
import { byId } from "./dom.js";
import { setUpFiles } from "./files.js";
import { buildForm, focusField, inFormTerms, showFieldErrors, showReadings, showSpec } from "./form.js";
import { showRefusal } from "./message.js";
import { showNotes } from "./notes.js";
import { closeOptions } from "./options.js";
import { showDrawing, showPartsTable } from "./parts.js";
import { showRules } from "./rules.js";
import { current, go, start } from "./state.js";
import { showStale, showVerdict } from "./verdict.js";

const TYPING_PAUSE = 200; // milliseconds
const SECTIONS = [showReadings, showVerdict, showConflict, showPartsTable, showDrawing, showRules, showNotes];

const main = document.querySelector("main");
const viewing = new Newest();
let schema;
let timer;

function onChange(change) {
  viewing.cancel();
  clearTimeout(timer);
  cancelRepair();
  closeOptions();
  suspendAlternatives();
  showSpec(change);
  showConditions(schema);
  showSheetNotices();
  document.title = [current().spec.name, "Crane configurator"].filter(Boolean).join(" · ");
  main.dataset.state = "waiting";
  timer = setTimeout(refresh, change.typing ? TYPING_PAUSE : 0);
}

function refresh() {
  viewing.run((signal) => ask("view", current(), signal), showView, showRefused);
}

function showView(view) {
  showFieldErrors([]);
  showStale(null);
  markStale(false);
  for (const show of SECTIONS) show(view, schema);
  showAlternatives(view, schema);
  main.dataset.state = "fresh";
}

function showRefused(answer) {
  const refusal = inFormTerms(answer);
  showFieldErrors(refusal.faults);
  showConditions(schema, refusal.faults);
  showStale(refusal, refresh);
  markStale(true);
  main.dataset.state = "refused";
}

function markStale(stale) {
  main.classList.toggle("stale", stale);
  byId("result").disabled = stale;
  byId("verdict").inert = stale;
}

function setUp(described) {
  schema = described;
  buildForm(schema);
  setUpConditions();
  setUpFiles(schema);
  byId("skip").addEventListener("click", () => main.focus());
  byId("clear").addEventListener("click", () => {
    go({ spec: {} });
    for (const section of main.querySelectorAll("#verdict, #warnings, .card")) section.replaceChildren();
    focusField("name");
  });
  const { disclaimer, version, fingerprint } = schema;
  byId("version").textContent = `${disclaimer} Version ${version}, rules and parts ${fingerprint}.`;
  start(schema.example, onChange);
}

get("schema").then(setUp, showRefusal);
