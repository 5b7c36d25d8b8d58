// A text area in which the places of errors and warnings are marked.

import { byId, element } from "./dom.js";

/** @import { Note } from "./api.js" */

export class Editor {
  /**
   * @param {string} id
   * @param {() => void} submit What Ctrl+Enter does.
   */
  constructor(id, submit) {
    this.area = byId(id, HTMLTextAreaElement);
    this.syntax = byId(`${id}-syntax`, HTMLSelectElement);
    this.copy = /** @type {HTMLElement} */ (this.area.previousElementSibling);
    this.area.addEventListener("input", () => this.mark([], []));
    this.area.addEventListener("scroll", () => (this.copy.scrollTop = this.area.scrollTop));
    this.area.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) submit();
    });
  }

  /** The text, or "" if it is only white space. */
  get text() {
    return this.area.value.trim() && this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.syntax.value = "";
    this.mark([], []);
  }

  /**
   * Marks the places that the notes have in these files, and scrolls to the first error.
   * @param {Note[]} notes
   * @param {string[]} files
   */
  mark(notes, files) {
    const text = this.area.value;
    const ranges = notes.flatMap(({ severity, places }) =>
      places
        .filter((place) => files.includes(place.file))
        .map((place) => ({ severity, ...visible(text, offset(text, place.from), offset(text, place.to)) })),
    );
    this.copy.replaceChildren();
    if (ranges.length === 0) return;
    let done = 0;
    for (const { severity, start, end } of ranges.sort((a, b) => a.start - b.start)) {
      if (start < done) continue;
      this.copy.append(text.slice(done, start), element("mark", severity, text.slice(start, end)));
      done = end;
    }
    this.copy.append(`${text.slice(done)}\n`);
    const first = this.copy.querySelector("mark.error");
    if (first instanceof HTMLElement) this.area.scrollTop = first.offsetTop - this.area.clientHeight / 2;
    this.copy.scrollTop = this.area.scrollTop;
  }
}

/**
 * The server counts columns in characters, and strings count UTF-16 units.
 * @param {string} text
 * @param {[number, number]} position A line and a column, from 1.
 */
function offset(text, [line, column]) {
  const lines = text.split("\n");
  const before = lines.slice(0, line - 1).reduce((sum, own) => sum + own.length + 1, 0);
  return before + Array.from(lines[line - 1] ?? "").slice(0, column - 1).join("").length;
}

/**
 * A range with nothing in it, such as the end of the text, becomes the last character before it.
 * @param {string} text
 * @param {number} start
 * @param {number} end
 */
function visible(text, start, end) {
  if (text.slice(start, end).trim()) return { start, end };
  if (text.charAt(start).trim()) return { start, end: start + 1 };
  const last = text.slice(0, start).trimEnd().length;
  return { start: Math.max(0, last - 1), end: last };
}
