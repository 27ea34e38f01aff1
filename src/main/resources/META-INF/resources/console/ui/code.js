import { html } from "lit";
import { live } from "lit/directives/live.js";
import { icon } from "./icons.js";
import { toast } from "./toast.js";

const COLOURED_UP_TO = 100_000;
const SYNTAX = new RegExp(
  [
    /(?<comment>\/\/.*|\/\*[^]*?(?:\*\/|$))/,
    /(?<property>"(?:\\.|[^"\\\n])*"(?=:))/,
    /(?<string>"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?)/,
    /(?<literal>\b(?:\d[\d.]*|true|false|null|undefined)\b)/,
    /(?<keyword>\b(?:break|case|catch|const|else|for|function|if|let|new|return|switch|throw|try|typeof|var|while)\b)/,
  ]
    .map((part) => part.source)
    .join("|"),
  "g",
);

/**
 * Colours JavaScript and JSON. It only cuts the text into pieces, so at worst a colour is wrong.
 * @param {string} text
 */
export function highlight(text) {
  if (text.length > COLOURED_UP_TO) return [text];
  const pieces = [];
  let end = 0;
  for (const { 0: piece, index, groups = {} } of text.matchAll(SYNTAX)) {
    const kind = Object.keys(groups).find((name) => groups[name]);
    pieces.push(text.slice(end, index), html`<span class="syntax-${kind}">${piece}</span>`);
    end = index + piece.length;
  }
  return [...pieces, text.slice(end)];
}

/**
 * A transparent text area over a coloured copy of its text, so that editing, undo and the Tab key stay the browser's.
 * @param {string} text
 * @param {(text: string) => void} set
 * @param {{id: string, invalid: boolean, required: boolean, describedBy: string}} control
 */
export function codeEditor(text, set, { id, invalid, required, describedBy }) {
  const numbers = text.split("\n").map((_, index) => index + 1);
  return html`<div class="editor">
    <pre class="gutter" aria-hidden="true">${numbers.join("\n")}</pre>
    <pre aria-hidden="true">${highlight(`${text}\n\n`)}</pre>
    <textarea
      id=${id}
      wrap="off"
      spellcheck="false"
      autocapitalize="off"
      ?required=${required}
      aria-invalid=${invalid}
      aria-describedby=${describedBy}
      .value=${live(text)}
      @keydown=${keepIndent}
      @input=${(/** @type {Event & {target: HTMLTextAreaElement}} */ event) => set(event.target.value)}
    ></textarea>
  </div>`;
}

/** @param {KeyboardEvent & {target: HTMLTextAreaElement}} event */
function keepIndent(event) {
  if (event.key !== "Enter" || event.isComposing) return;
  const before = event.target.value.slice(0, event.target.selectionStart);
  const indent = /^[ \t]*/.exec(before.slice(before.lastIndexOf("\n") + 1))?.[0];
  // Unlike setting the value, this command keeps the undo history.
  if (document.execCommand("insertText", false, `\n${indent}`)) event.preventDefault();
}

/**
 * Text with a button that copies it.
 * @param {string} text
 * @param {string} action The button's name, such as "Copy token".
 */
export function copyable(text, action) {
  return html`<div class="copyable">
    <code>${text}</code>
    <button type="button" class="button quiet square" aria-label=${action} title=${action} @click=${copy}>
      ${icon("copy")}${icon("check")}
    </button>
  </div>`;
}

/** @param {Event} event */
async function copy(event) {
  const button = /** @type {HTMLElement} */ (event.currentTarget);
  const code = /** @type {HTMLElement} */ (button.previousElementSibling);
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
  } catch {
    // Browsers offer the clipboard API only on HTTPS and localhost.
    getSelection()?.selectAllChildren(code);
    if (!document.execCommand("copy")) return toast("The text is selected. Copy it with your keyboard.");
  }
  toast("Copied");
  button.classList.add("done");
  setTimeout(() => button.classList.remove("done"), 2000);
}
