// What the page's controls do.

import { Refusal, ask, modelPath, send, useToken } from "./api.js";
import { byId, element } from "./dom.js";
import { Editor } from "./editor.js";
import { examples } from "./examples.js";
import * as views from "./views.js";

/** @import { Added, Answers, Note } from "./api.js" */
/** @typedef {{ parts: Node[], notes?: Note[] }} Shown */

const source = new Editor("source", () => byId("add", HTMLButtonElement).click());
const question = new Editor("question", () => byId("query", HTMLButtonElement).click());
const [engine, prelude, example, doomed] = ["engine", "prelude", "example", "doomed"].map((id) => byId(id, HTMLSelectElement));
const panel = byId("panel", HTMLElement);
const tabs = [...document.querySelectorAll("button")].filter((button) => button.role === "tab");

/** What the Answers tab holds. @type {Node[]} */
let answers = [];
/** The text that was last added. */
let addedText = "";
/** The queries that came with it, and were copied to the query box. */
let copiedQueries = "";
/** Counts what the panel was asked to show, so that a slow result cannot replace a later one. */
let turn = 0;

/** @param {HTMLElement} selected */
function select(selected) {
  tabs.forEach((tab) => (tab.ariaSelected = String(tab === selected)));
  panel.setAttribute("aria-labelledby", selected.id);
}

/**
 * Shows in a tab what some work gives, or why it failed.
 * @param {HTMLElement} tab
 * @param {() => Promise<Shown>} work
 */
async function show(tab, work) {
  const own = ++turn;
  const asked = askedEditor();
  select(tab);
  panel.ariaBusy = "true";
  const { parts, notes = [] } = await work().catch((error) => {
    if (!(error instanceof Refusal)) return { parts: views.failure(error), notes: [] };
    if (error.status === 401) askForToken();
    return { parts: [], notes: error.notes };
  });
  if (own !== turn) return;
  source.mark(notes, asked === source ? ["body", "source", "question"] : ["body", "source"]);
  question.mark(notes, asked === question ? ["question"] : []);
  const all = [...views.notes(notes), ...parts];
  if (tab === tabs[0]) answers = all;
  panel.replaceChildren(...all);
  panel.scrollTop = 0;
  panel.ariaBusy = "false";
}

function askForToken() {
  byId("token-field", HTMLElement).hidden = false;
  byId("token", HTMLInputElement).focus();
}

/** A query may be pasted where the facts go. */
function askedEditor() {
  return question.text ? question : source;
}

/** @param {Editor} asked */
function fields(asked) {
  return { query: asked.text, syntax: asked.syntax.value, engine: engine.value, prelude: prelude.value };
}

function reminder() {
  const isPending = question.text && source.text && source.text !== addedText;
  return isPending ? [views.remark("This is about the store. The text under Facts and rules counts once you press Add.")] : [];
}

/** @param {string[]} latest The models to offer for removal first. */
async function listModels(latest = []) {
  /** @type {{ models: string[] }} */
  const { models } = await (await send("GET", "models")).json();
  const chosen = [...latest, doomed.value].find((name) => models.includes(name));
  doomed.replaceChildren(...models.map((name) => new Option(name, name, false, name === chosen)));
  const buttons = models.map((name) => {
    const button = element("button", "", name);
    button.title = "Show this model";
    button.addEventListener("click", () => show(tabs[0], () => view(name)));
    return button;
  });
  byId("models", HTMLElement).replaceChildren(...buttons);
}

/** @param {string} name */
async function view(name) {
  const text = await (await send("GET", modelPath(name), { accept: "*/*" })).text();
  doomed.value = name;
  return { parts: [views.file(`The model ${name}`, text.trim() ? text : "It is empty.", true)] };
}

async function add() {
  const text = source.text;
  if (!text) return { parts: [views.remark("There is nothing to add: paste facts or rules first.")] };
  const model = byId("model", HTMLInputElement).value.trim() || "default";
  const path = `${modelPath(model)}?${new URLSearchParams({ syntax: source.syntax.value })}`;
  /** @type {Added} */
  const result = await (await send("POST", path, { body: text })).json();
  if (result.queries.length && [copiedQueries, "", ...examples.map((own) => own.question)].includes(question.text)) {
    question.text = copiedQueries = result.queries.join("\n");
  }
  addedText = text;
  await listModels(result.models);
  return { parts: views.added(result), notes: result.notes };
}

async function remove() {
  const name = doomed.value;
  if (!confirm(`Remove all facts and rules of the model ${name}?`)) return { parts: answers };
  await send("DELETE", modelPath(name));
  await listModels();
  return { parts: [views.verdict("good", `Removed ${name}.`)] };
}

async function query() {
  const asked = fields(askedEditor());
  if (!asked.query) return { parts: [views.remark("There is nothing to ask: write a query first.")] };
  /** @type {{ result: Answers, version: string }} */
  const { result, version } = await ask("table", asked);
  /** @type {views.Explain} */
  const explain = async (table, row) => (await ask("explain", { ...asked, version, table: `${table}`, row: `${row}` })).result;
  return { parts: [...views.answers(result, explain), ...reminder()], notes: result.notes };
}

async function crosscheck() {
  const { result } = await ask("crosscheck", fields(question));
  return { parts: [...views.crosscheck(result), ...reminder()], notes: result.notes };
}

/** @param {string[]} targets The kinds of bundle that are written in one language. */
async function compile(targets) {
  const to = targets.includes(engine.value) ? engine.value : targets[0];
  const { result } = await ask("compile", { ...fields(question), to, source: source.text, "source-syntax": source.syntax.value });
  const origin = views.remark(`Generated from ${source.text ? "the text under Facts and rules" : "the store"}.`);
  return { parts: [origin, ...views.code(result)], notes: result.notes };
}

/** @param {HTMLElement} tab */
function open(tab) {
  const targets = tab.dataset.targets;
  return show(tab, async () => (targets ? compile(targets.split(" ")) : { parts: answers }));
}

async function connect() {
  /** @type {{ engines: string[], preludes: string[] }} */
  const { engines, preludes } = await (await send("GET", "options")).json();
  byId("token-field", HTMLElement).hidden = true;
  engine.replaceChildren(...engines.map((name) => new Option(name)));
  prelude.replaceChildren(prelude.options[0], ...preludes.map((name) => new Option(name)));
  await listModels();
  return { parts: [views.remark("Pick an example or paste your own, press Add, and then press Query.")] };
}

for (const [id, work] of Object.entries({ add, remove, query, crosscheck })) {
  const button = byId(id, HTMLButtonElement);
  button.addEventListener("click", async () => {
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    await show(tabs[0], work);
    button.ariaDisabled = "false";
  });
}
tabs.forEach((tab) => tab.addEventListener("click", () => open(tab)));

// A copy must not hide a query that is pasted over the text that it came from.
source.area.addEventListener("input", () => {
  if (copiedQueries && question.text === copiedQueries) question.text = "";
});

example.append(...examples.map(({ title }) => new Option(title)));
example.addEventListener("change", () => {
  const chosen = examples.find(({ title }) => title === example.value);
  if (!chosen) return;
  source.text = chosen.source;
  question.text = chosen.question;
  prelude.value = chosen.prelude ?? "";
  answers = [views.remark("Press Add, and then press Query.")];
  open(tabs.find((tab) => tab.ariaSelected === "true") ?? tabs[0]);
});

const token = byId("token", HTMLInputElement);
token.addEventListener("change", () => {
  useToken(token.value);
  show(tabs[0], connect);
});
show(tabs[0], connect);
