// The server's HTTP interface.

/**
 * @typedef {{ file: string, from: [number, number], to: [number, number] }} TextRange
 * @typedef {{ severity: string, text: string, places: TextRange[] }} Note
 * @typedef {{ models: string[], syntax: string, facts: number, rules: number, queries: string[], notes?: Note[] }} Added
 * @typedef {{ query: string, columns: string[], rows: (string | null)[][], count: number }} Table
 * @typedef {{ tables: Table[], triples: string, notes?: Note[] }} Answers
 * @typedef {{ statement: string, by: string, file?: string, line?: number, name?: string, premises: number[] }} Step
 * @typedef {{ follows: boolean, conclusions: number[], steps: Step[] }} Derivation
 * @typedef {{ files: { name: string, text: string }[], notes?: Note[] }} Code
 * @typedef {{ name: string, version: string | null, seconds: number, count: number | null, verdict: string, reason: string | null }} Party
 * @typedef {{ sides: { engines: string[], only: string[] }[], rule: string | null }} Difference
 * @typedef {{ agree: boolean, problem: string | null, inconsistent: boolean, engines: Party[], differences: Difference[], notes?: Note[] }} Crosscheck
 */

/** The server's reasons for not doing something. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {Note[]} notes
   */
  constructor(status, notes) {
    super(`status ${status}`);
    this.status = status;
    this.notes = notes;
  }
}

/** @param {string} token */
export function useToken(token) {
  // A header cannot hold other characters, and no token has them.
  sessionStorage.setItem("token", token.trim().replace(/[^!-~]/g, "?"));
}

/**
 * @param {string} method
 * @param {string} path
 * @param {{ body?: BodyInit, accept?: string }} options
 */
export async function send(method, path, { body, accept = "application/json" } = {}) {
  const headers = new Headers({ Accept: `${accept}, application/problem+json` });
  const token = sessionStorage.getItem("token");
  if (token) headers.set("Authorization", `Bearer ${token}`);
  const response = await fetch(path, { method, headers, body });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const plain = { severity: "error", text: `error: ${response.status} ${response.statusText}`, places: [] };
  throw new Refusal(response.status, problem.notes ?? [plain]);
}

/**
 * Posts a form, and gives the result with the version of the store that it is about.
 * @param {string} path
 * @param {Record<string, string>} fields
 */
export async function ask(path, fields) {
  const response = await send("POST", path, { body: new URLSearchParams(fields) });
  return { result: await response.json(), version: response.headers.get("Horncast-Version") ?? "" };
}

/** @param {string} name */
export function modelPath(name) {
  return `models/${encodeURIComponent(name)}`;
}
