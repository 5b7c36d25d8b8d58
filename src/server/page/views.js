// The server's results as elements.

import { Refusal } from "./api.js";
import { counted, element } from "./dom.js";

/** @import { Added, Answers, Code, Crosscheck, Derivation, Note, Table } from "./api.js" */
/** @typedef {(table: number, row: number) => Promise<Derivation>} Explain */

/** How many levels of a derivation are open at first. */
const OPEN_LEVELS = 3;

/** @param {string} text */
export function remark(text) {
  return element("p", "faint", text);
}

/**
 * @param {string} tint
 * @param {string} text
 */
export function verdict(tint, text) {
  return element("p", `verdict ${tint}`, text);
}

/** @param {Note[]} all */
export function notes(all = []) {
  return all.map((note) => element("pre", `note ${note.severity}`, note.text));
}

/** @param {unknown} error */
export function failure(error) {
  if (error instanceof Refusal) return notes(error.notes);
  return [element("pre", "note error", `error: the server did not answer (${error})`)];
}

/** @param {Added} result */
export function added({ facts, rules, models, queries, syntax }) {
  const what = `${counted(facts, "fact")} and ${counted(rules, "rule")}`;
  return [
    verdict("good", `Added ${what} to ${models.join(", ")}.`),
    remark(`The text was read as ${syntax}.${queries.length ? " Its queries are not stored: press Query to ask them." : ""}`),
  ];
}

/**
 * @param {Answers} result
 * @param {Explain} explain
 */
export function answers({ tables, triples }, explain) {
  /** @type {Node[]} */
  const parts = tables.flatMap((own, number) => table(own, tables.length > 1, (row) => explain(number, row)));
  return triples ? [...parts, file("The constructed triples", triples, true)] : parts;
}

/**
 * @param {Table} result
 * @param {boolean} isOneOfSeveral
 * @param {(row: number) => Promise<Derivation>} explain
 */
function table({ query, columns, rows, count }, isOneOfSeveral, explain) {
  const asked = isOneOfSeveral ? [element("pre", "faint", query)] : [];
  if (count === 0) return [...asked, verdict("", columns.length ? "No answers." : "No.")];
  const body = element("tbody", "");
  (columns.length ? rows : [["yes"]]).forEach((cells, number) => {
    const row = element("tr", "answer", ...cells.map((cell) => element("td", "term", cell ?? "")));
    row.append(element("td", "why", whyButton(row, () => explain(number))));
    body.append(row);
  });
  if (columns.length === 0) return [...asked, element("table", "", body)];
  const shown = rows.length < count ? `, of which the first ${rows.length} are shown` : "";
  const head = element("thead", "", element("tr", "", ...[...columns, ""].map((name) => element("th", "", name))));
  return [...asked, verdict("", counted(count, "answer") + shown), element("table", "", head, body)];
}

/**
 * A button that shows and hides a derivation under its row.
 * @param {HTMLTableRowElement} row
 * @param {() => Promise<Derivation>} explain
 */
function whyButton(row, explain) {
  const button = element("button", "", "Why?");
  const cell = element("td", "derivation");
  const below = element("tr", "", cell);
  button.ariaExpanded = "false";
  button.addEventListener("click", async () => {
    button.ariaExpanded = String(!below.isConnected);
    if (below.isConnected) return below.remove();
    cell.colSpan = row.cells.length;
    cell.replaceChildren(remark("Deriving…"));
    row.after(below);
    cell.replaceChildren(...(await explain().then(derivation, failure)));
  });
  return button;
}

/** @param {Derivation} result */
function derivation({ follows, conclusions, steps }) {
  /**
   * @param {number[]} numbers
   * @param {number} level
   * @returns {HTMLElement}
   */
  const list = (numbers, level) => element("ul", "", ...numbers.map((number) => item(number, level)));
  /**
   * Premises are built when they are opened: written out, shared steps can be exponentially many.
   * @param {number} number
   * @param {number} level
   */
  const item = (number, level) => {
    const { statement, by, name, file, line, premises } = steps[number];
    const reason = [by, name, file && `at ${file}${line ? `:${line}` : ""}`].filter(Boolean).join(" ");
    const label = [element("code", "", statement), " ", element("span", "faint", reason)];
    if (premises.length === 0) return element("li", "leaf", ...label);
    const details = element("details", "", element("summary", "", ...label));
    details.addEventListener("toggle", () => details.append(list(premises, level + 1)), { once: true });
    details.open = level < OPEN_LEVELS;
    return element("li", "", details);
  };
  if (!follows) return [remark("No derivation was found.")];
  return [conclusions.length ? list(conclusions, 0) : remark("This rests on no statement.")];
}

/**
 * @param {string} name
 * @param {string} text
 * @param {boolean} isOpen
 */
export function file(name, text, isOpen) {
  const details = element("details", "", element("summary", "", name), element("pre", "", text));
  details.open = isOpen;
  return details;
}

/** @param {Code} result */
export function code({ files }) {
  return files.map(({ name, text }, position) => file(name, text, position === 0));
}

/** @param {Crosscheck} report */
export function crosscheck({ agree, problem, inconsistent, engines, differences }) {
  /**
   * @param {"th" | "td"} tag
   * @param {string[]} cells
   */
  const row = (tag, cells) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  const rows = engines.map(({ name, version, count, seconds, verdict, reason }) =>
    row("td", [`${name} ${version ?? ""}`, `${count ?? ""}`, seconds.toFixed(2), reason ? `${verdict}: ${reason}` : verdict]),
  );
  const disputes = differences.flatMap(({ sides, rule }) => [
    ...sides.map((side) => file(`Only ${side.engines.join(", ")}`, side.only.join("\n"), true)),
    remark(rule ? `The first rule involved: ${rule}` : ""),
  ]);
  const agreement = `The engines agree${inconsistent ? " that the store is inconsistent" : ""}.`;
  return [
    agree ? verdict("good", agreement) : verdict("error", problem ?? "The engines disagree."),
    element("table", "", row("th", ["Engine", "Results", "Seconds", "Verdict"]), ...rows),
    ...disputes,
  ];
}
