import { html, nothing } from "lit";
import { apis } from "../client/collection.js";
import { session } from "../client/session.js";
import { difference, orNull, splitList, withoutNulls } from "../client/values.js";
import { checkbox } from "../ui/choices.js";
import { copyable } from "../ui/code.js";
import { deleteAction } from "../ui/deletion.js";
import { confirm } from "../ui/dialog.js";
import { editor, forAdministrators, leave } from "../ui/editor.js";
import { bind, input, select } from "../ui/fields.js";
import { Form } from "../ui/form.js";
import { header, notice, section } from "../ui/page.js";
import { actionButtons } from "../ui/table.js";
import { toast } from "../ui/toast.js";
import { View } from "../ui/view.js";
import { draftOf, providerName, providerSettings, settingsPatch } from "./provider-settings.js";
import { headerRows, headersPatch, upstreamHeaders } from "./upstream-headers.js";

/** @import { Api, Provider } from "../client/types.js" */

/**
 * Each provider has a draft of its own, so that looking at another one loses nothing.
 * @param {Api} api
 * @param {Provider[]} providers
 */
function valuesOf(api, providers) {
  return {
    title: api.title ?? "",
    versions: api.versions.join(", "),
    active: api.active,
    upstream: api.upstream ?? "",
    upstreamHeaders: headerRows(api),
    gatewayPrefix: api.gatewayPrefix ?? "",
    publicUrl: api.publicUrl ?? "",
    type: api.provider.type,
    drafts: Object.fromEntries(providers.map((provider) => [provider.type, draftOf(provider, api.provider)])),
  };
}

/** @param {ReturnType<typeof valuesOf>} values */
function bodyOf({ title, versions, active, upstream, gatewayPrefix, publicUrl }) {
  return {
    title: orNull(title),
    versions: splitList(versions),
    active,
    upstream: orNull(upstream.trim()),
    gatewayPrefix: orNull(gatewayPrefix.trim()),
    publicUrl: orNull(publicUrl.trim()),
  };
}

export class DetailsPage extends View {
  /**
   * @param {import("../client/collection.js").CurrentApi} api
   * @param {Provider[]} providers
   */
  constructor(api, providers) {
    super();
    this.api = api;
    this.providers = providers;
    this.form = new Form(this, valuesOf(api.value, providers), { guard: true });
  }

  async #save() {
    const { saved, values } = this.form;
    const { type } = values;
    const changes = difference(bodyOf(saved), bodyOf(values));
    const headers = headersPatch(saved.upstreamHeaders, values.upstreamHeaders);
    if (Object.keys(headers).length) changes.upstreamHeaders = headers;
    const settings = values.drafts[type] ? settingsPatch(saved.drafts[type], values.drafts[type]) : {};
    if (type !== saved.type) changes.provider = { type, settings: withoutNulls(settings) };
    else if (Object.keys(settings).length) changes.provider = { type, settings };
    const text = [
      type !== saved.type &&
        "A new provider ends every sign-on and Basic token of this API, and its old settings are dropped.",
      changes.active === false && "While the API is inactive, every request to it is refused.",
    ]
      .filter(Boolean)
      .join(" ");
    if (text && !(await confirm({ heading: "Save these changes?", text, action: "Save changes" }))) return;
    await this.api.save(changes);
    this.form.markSaved(valuesOf(this.api.value, this.providers));
    this.dispatchEvent(new Event("api-saved", { bubbles: true }));
    toast("Details saved");
  }

  /** Whether the form can be saved, but not with an address that Latchkey will call or code that it will run. */
  get #restricted() {
    return this.api.may("update") && !session.rights.administrator;
  }

  #general() {
    const { api, form } = this;
    const versions = input(bind(form, "versions"), "Versions", {
      required: true,
      mono: true,
      hint: "Separated by commas. Any other version in a URL is not found.",
    });
    const publicUrl = input(bind(form, "publicUrl"), "Public URL", {
      mono: true,
      placeholder: "https://api.example.com/orders/{version}",
      hint: "Where clients reach this API behind a gateway. OAuth discovery names it. Empty means the address of each request.",
    });
    return section(
      "General",
      "How the API is named and reached.",
      html` ${input(bind(form, "title"), "Title")}
      ${forAdministrators(this.#restricted && form.saved.upstream.includes("{version}"), versions)} ${publicUrl}
      ${api.isManagement ? nothing : checkbox(bind(form, "active"), "Active", "An inactive API refuses every request and keeps its data.")}`,
    );
  }

  #provider() {
    const { form, providers } = this;
    const { type, drafts } = form.values;
    const provider = providers.find((each) => each.type === type);
    const types = new Set([...providers.map((each) => each.type), form.saved.type]);
    const draft = { form, place: "provider.settings", value: drafts[type] };
    const settings = provider
      ? providerSettings(
          { ...draft, set: (value) => form.set({ drafts: { ...drafts, [type]: value } }) },
          provider,
          type === form.saved.type,
        )
      : notice("warning", "This provider is not installed, so nobody can sign on.");
    return section(
      "Sign-on",
      "Who checks a user’s name and password.",
      forAdministrators(
        this.#restricted,
        html`${select(
          bind(form, "type", "provider"),
          "Authentication provider",
          [...types].map((each) => [each, providerName(each)]),
          { hint: provider?.description },
        )}
        ${settings}`,
      ),
    );
  }

  #backEnd() {
    const { api, form } = this;
    if (api.isManagement) return nothing;
    const upstream = html`${input(bind(form, "upstream"), "Upstream", {
      mono: true,
      placeholder: "http://orders.internal:8080/{version}",
      hint: "Allowed requests are passed on to this URL. Leave it empty if you use a gateway.",
    })}
    ${upstreamHeaders(bind(form, "upstreamHeaders"))}`;
    return section(
      "Back end",
      "Latchkey can proxy to your service, or answer the checks of your own gateway.",
      html`${forAdministrators(this.#restricted, upstream)}
      ${input(bind(form, "gatewayPrefix"), "Gateway prefix", {
        mono: true,
        placeholder: "/api",
        hint: "For nginx, Caddy, Traefik or Envoy: the part of the path that comes before the resource.",
      })}`,
    );
  }

  /** @override */
  render() {
    const { api, form } = this;
    const consequence = "All its tokens, users and roles are deleted with it.";
    const allowed = api.may("delete") && !api.isManagement;
    const remove = deleteAction(
      { kind: "API", name: api.id, consequence, allowed, remove: () => apis.remove(api.key) },
      () => leave(form, "#/apis"),
    );
    const actions = actionButtons([{ ...remove, label: "Delete API" }]);
    return html`${header("Details", "What this API is, who signs its users on, and where its requests go.", actions)}
      <div class="base-url"><span>Base URL</span>${copyable(api.publicUrl, "Copy base URL")}</div>
      ${editor(form, { save: () => this.#save(), editable: api.may("update") }, html`${this.#general()}${this.#provider()}${this.#backEnd()}`)}`;
  }
}
customElements.define("lk-details", DetailsPage);
