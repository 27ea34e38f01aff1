import { html, nothing } from "lit";
import { asRefusal, Refusal } from "../client/http.js";
import { session } from "../client/session.js";
import { closeDialogs, confirm } from "../ui/dialog.js";
import { discardChanges, hasUnsavedChanges } from "../ui/form.js";
import { icon } from "../ui/icons.js";
import { View } from "../ui/view.js";
import { FailurePage } from "./failure.js";
import { brand, breadcrumbs, sidebar } from "./navigation.js";
import { open } from "./routes.js";
import "./sign-in.js";
import { applyTheme } from "./theme.js";

function mayLeave() {
  if (!hasUnsavedChanges()) return true;
  closeDialogs();
  const text = "What you changed on this page has not been saved.";
  return confirm({ heading: "Discard your changes?", text, action: "Discard", run: async () => discardChanges() });
}

/** Shows the sign-in page or the page that the address names. */
class App extends View {
  /** @type {import("./routes.js").Place | null} */
  #place = null;
  #user = session.identity?.user;
  #loading = false;
  #menuOpen = false;
  #turn = 0;

  /** @override */
  connectedCallback() {
    super.connectedCallback();
    applyTheme();
    addEventListener("hashchange", (event) => this.#addressChanged(event));
    addEventListener("beforeunload", (event) => hasUnsavedChanges() && event.preventDefault());
    session.addEventListener("change", () => this.#sessionChanged());
    this.addEventListener("click", (event) => this.#followLink(event));
    this.addEventListener("api-saved", () => this.requestUpdate());
    this.#navigate();
  }

  /** When a sign-in expires under a half-filled form, the form waits for the same user to return. */
  #sessionChanged() {
    closeDialogs();
    this.#turn++;
    const user = session.identity?.user;
    const keep = hasUnsavedChanges() && (session.expired || user === this.#user);
    this.#user = user ?? this.#user;
    if (!keep) this.#navigate(null);
    else this.#settle(this.#place);
  }

  async #navigate(meanwhile = session.identity ? this.#place : null) {
    closeDialogs();
    const turn = ++this.#turn;
    this.#place = meanwhile;
    this.#loading = session.identity !== null;
    this.requestUpdate();
    if (!this.#loading) return;
    const found = await open(location.hash).catch(asRefusal);
    if (turn !== this.#turn) return;
    const failed = found instanceof Refusal;
    await this.#settle(
      failed ? { api: null, section: "", page: new FailurePage(found, () => this.#navigate()) } : found,
    );
  }

  /** @param {import("./routes.js").Place | null} place */
  async #settle(place) {
    this.#place = place;
    this.#loading = this.#menuOpen = false;
    // A page that waited out a sign-in last rendered for nobody.
    place?.page.requestUpdate();
    this.requestUpdate();
    await this.updateComplete;
    await place?.page.updateComplete;
    if (!session.identity) return;
    const heading = place?.page.querySelector("h1")?.textContent;
    document.title = [heading, place?.api?.title, "Latchkey"].filter(Boolean).join(" · ");
    scrollTo(0, 0);
    this.#focusPage();
  }

  #focusPage() {
    this.#place?.page.querySelector("h1")?.focus({ preventScroll: true });
  }

  /** @param {MouseEvent} event */
  async #followLink(event) {
    const link = /** @type {Element} */ (event.target).closest("a");
    if (!link?.hash || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (link.hasAttribute("data-discard")) discardChanges();
    if (!(await mayLeave())) return;
    if (link.hash === location.hash) this.#navigate();
    else location.hash = link.hash;
  }

  /**
   * The back button cannot be stopped, only undone.
   * @param {HashChangeEvent} event
   */
  async #addressChanged({ oldURL, newURL }) {
    if (!session.identity || (await mayLeave())) this.#navigate();
    else if (location.href === newURL) history.pushState(null, "", oldURL);
  }

  #toggleMenu() {
    this.#menuOpen = !this.#menuOpen;
    this.requestUpdate();
  }

  /** @override */
  render() {
    const place = this.#place;
    return html`${session.identity ? nothing : html`<lk-sign-in></lk-sign-in>`}
      <div class="shell ${this.#menuOpen ? "menu-open" : ""}" ?hidden=${!session.identity}>
        <header class="masthead">
          <button class="button skip" @click=${this.#focusPage}>Skip to content</button>
          ${brand()}
          <button
            class="button quiet square menu-toggle"
            aria-label="Menu"
            aria-expanded=${this.#menuOpen}
            @click=${this.#toggleMenu}
          >
            ${icon(this.#menuOpen ? "close" : "menu")}
          </button>
        </header>
        ${sidebar(place)}
        <main aria-busy=${this.#loading}>${breadcrumbs(place)}${place?.page}</main>
      </div>`;
  }
}
customElements.define("lk-app", App);
