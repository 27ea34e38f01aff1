import { html } from "lit";
import { Form } from "./form.js";
import { View } from "./view.js";

/** @import { Content } from "./view.js" */

/** A modal dialog that removes itself when it closes. */
export class Dialog extends View {
  /** @type {() => Content} */
  content = () => "";
  #heading;

  /** @param {string} heading */
  constructor(heading) {
    super();
    this.#heading = heading;
  }

  /**
   * Resolves when the dialog has closed.
   * @param {() => Content} content
   */
  async show(content) {
    this.content = content;
    document.body.append(this);
    await this.updateComplete;
    const dialog = /** @type {HTMLDialogElement} */ (this.querySelector("dialog"));
    dialog.showModal();
    await new Promise((resolve) => dialog.addEventListener("close", resolve));
    this.remove();
  }

  close() {
    this.querySelector("dialog")?.close();
  }

  /** @override */
  render() {
    return html`<dialog aria-label=${this.#heading}>
      <h2>${this.#heading}</h2>
      ${this.content()}
    </dialog>`;
  }
}
customElements.define("lk-dialog", Dialog);

export function closeDialogs() {
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
}

/**
 * Asks for a few values and acts on them. A refusal is shown in the dialog, which then stays open.
 * @template {object} T
 * @param {object} question
 * @param {string} question.heading
 * @param {T} question.values
 * @param {(form: Form<T>) => Content} question.body
 * @param {string} question.action The label of the button that goes ahead.
 * @param {boolean} [question.danger]
 * @param {(values: T) => Promise<unknown> | void} question.run
 * @returns {Promise<boolean>} Whether it was done.
 */
export async function ask({ heading, values, body, action, danger = false, run }) {
  const dialog = new Dialog(heading);
  const form = new Form(dialog, values);
  let done = false;
  /** @type {Promise<unknown>} */
  let running = Promise.resolve();
  const submit = async () => {
    await run(form.values);
    done = true;
    dialog.close();
  };
  await dialog.show(() =>
    form.render(
      () => (running = submit()),
      html`<div class="stack">${body(form)} ${form.alert}</div>
        <footer>
          <button type="button" class="button" @click=${() => dialog.close()}>Cancel</button>
          <button class="button ${danger ? "danger" : "primary"}">${action}</button>
        </footer>`,
    ),
  );
  // Closing the dialog cannot recall a request that is on its way, so its outcome still counts.
  await Promise.allSettled([running]);
  return done;
}

/**
 * Asks before something that cannot be undone. The focus starts on Cancel.
 * @param {{heading: string, text: Content, action: string, run?: () => Promise<unknown>}} question
 */
export function confirm({ heading, text, action, run = async () => {} }) {
  return ask({ heading, values: {}, body: () => html`<p>${text}</p>`, action, danger: true, run });
}
