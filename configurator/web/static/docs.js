// The OpenAPI document as a page to read.

import { el, table } from "./dom.js";

const joined = (parts, joint) => parts.flatMap((part, index) => (index ? [joint, part] : [part]));
const prose = (text = "") => text.split("`").map((piece, index) => (index % 2 ? el("code", {}, piece) : piece));

function typeOf(schema) {
  const name = schema.$ref?.split("/").pop();
  if (name) return el("a", { href: `#${name}` }, name);
  if (schema.anyOf) return joined(schema.anyOf.map(typeOf), " or ");
  if (schema.enum || "const" in schema) return (schema.enum ?? [schema.const]).map((x) => JSON.stringify(x)).join(", ");
  if (schema.items) return ["list of ", typeOf(schema.items)];
  if (typeof schema.additionalProperties === "object") return ["name → ", typeOf(schema.additionalProperties)];
  return schema.maximum ? `${schema.type}, ${schema.minimum} to ${schema.maximum}` : schema.type;
}

function fieldsTable({ properties, required = [] }) {
  const row = ([name, schema]) =>
    el(
      "tr",
      {},
      el("td", {}, el("code", {}, name)),
      el("td", {}, typeOf(schema)),
      el("td", {}, required.includes(name) ? "required" : JSON.stringify(schema.default)),
      el("td", {}, prose(schema.description)),
    );
  return table(["Key", "Type", "Default", "Meaning"], el("tbody", {}, Object.entries(properties).map(row)));
}

function contentOf({ content = {} } = {}) {
  const schema = content["application/json"]?.schema;
  return schema ? typeOf(schema) : Object.keys(content).length > 0 && "a file";
}

function routeRow([path, methods]) {
  return Object.entries(methods).map(([method, { description, parameters = [], requestBody, responses }]) => {
    const query = parameters.map(({ name }) => `?${name}=…`).join("");
    return el(
      "tr",
      {},
      el("td", {}, el("code", {}, `${method.toUpperCase()} ${path}${query}`)),
      el("td", {}, prose(description)),
      el("td", {}, contentOf(requestBody)),
      el("td", {}, contentOf(responses[200])),
    );
  });
}

const card = (id, title, ...content) => el("section.card", { id }, el("header", {}, el("h2", {}, title)), content);
const fetchJson = async (url) => (await fetch(url)).json();

const [{ info, paths, components }, { example }] = await Promise.all(["openapi.json", "api/schema"].map(fetchJson));
const command = [
  `curl ${new URL("api/solve", location)} -H 'Content-Type: application/json'`,
  `-d '${JSON.stringify({ spec: example, top: 3 })}'`,
].join(" \\\n  ");
const routes = table(["Route", "Answers with", "Takes", "Gives"], el("tbody", {}, Object.entries(paths).map(routeRow)));
document.querySelector("main").append(
  card("start", `Version ${info.version}`, el("p", {}, prose(info.description)), el("pre", {}, command)),
  card("routes", "Routes", routes),
  ...Object.entries(components.schemas).map(([name, schema]) =>
    card(name, name, schema.description && el("p", {}, prose(schema.description)), fieldsTable(schema)),
  ),
);
