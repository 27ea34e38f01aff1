import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { difference, orNull, withoutNulls } from "../client/values.js";
import { toggled } from "../ui/choices.js";
import { editor, leave } from "../ui/editor.js";
import { bind, input, textarea } from "../ui/fields.js";
import { Form } from "../ui/form.js";
import { header, section } from "../ui/page.js";
import { rows } from "../ui/rows.js";
import { actionButtons } from "../ui/table.js";
import { toast } from "../ui/toast.js";
import { View } from "../ui/view.js";
import { limitRows, limitsOf, limitsSection } from "./limits.js";
import { presetsSection } from "./role-presets.js";
import { deleteRole, isFixed } from "./roles.js";

/** @import { Grant, Role, Stored } from "../client/types.js" */

const PERMISSIONS = { read: "GET, HEAD, OPTIONS", insert: "POST", update: "PUT, PATCH", delete: "DELETE" };

/** @param {Role} [role] */
function valuesOf(role) {
  return {
    name: role?.name ?? "",
    description: role?.description ?? "",
    grants: role?.grants ?? [{ resource: "", permissions: ["read"] }],
    limits: limitRows(role?.limits),
  };
}

/** @param {ReturnType<typeof valuesOf>} values */
function bodyOf(values) {
  return { ...values, description: orNull(values.description), limits: limitsOf(values.limits) };
}

/**
 * @param {Grant} grant
 * @param {(changes: Partial<Grant>) => void} change
 */
function permissions(grant, change) {
  const boxes = Object.entries(PERMISSIONS).map(([name, methods]) => {
    const toggle = () => change({ permissions: toggled(Object.keys(PERMISSIONS), grant.permissions, name) });
    return html`<label title=${methods}
      ><input type="checkbox" .checked=${live(grant.permissions.includes(name))} @change=${toggle} />${name}</label
    >`;
  });
  return html`<fieldset class="field">
    <legend class="label">Permissions</legend>
    <div class="permissions">${boxes}</div>
  </fieldset>`;
}

/** Adds a role, or edits the stored one. */
export class RolePage extends View {
  /**
   * @param {import("../client/collection.js").CurrentApi} api
   * @param {Stored<Role> | null} stored
   */
  constructor(api, stored) {
    super();
    this.api = api;
    this.stored = stored;
    this.editable = api.roles.maySave(stored?.value.name) && !isFixed(api, stored?.value.name);
    this.form = new Form(this, valuesOf(stored?.value), { guard: true });
  }

  async #save() {
    const { api, form, stored } = this;
    if (stored) await api.roles.patch(stored.value.name, difference(bodyOf(form.saved), bodyOf(form.values)), stored);
    else await api.roles.create(withoutNulls(bodyOf(form.values)));
    toast("Role saved");
    leave(form, api.href("roles"));
  }

  /**
   * Adds a preset's grants, and keeps whatever was typed.
   * @param {import("./role-presets.js").Preset} preset
   */
  #adopt(preset) {
    const { name, description, grants } = this.form.values;
    const kept = grants.filter(
      ({ resource }) => resource && !preset.grants.some((grant) => grant.resource === resource),
    );
    this.form.set({
      name: name || preset.name,
      description: description || preset.description,
      grants: [...kept, ...preset.grants],
    });
  }

  #sections() {
    const { api, form, editable } = this;
    const grants = rows(bind(form, "grants"), {
      noun: "grant",
      blank: { resource: "", permissions: ["read"] },
      none: "This role grants nothing.",
      fields: (grant, part, change) =>
        html`${input(part("resource"), "Resource", { mono: true, required: true, placeholder: api.isManagement ? "apis/acme/orders/**" : "orders/**" })}
        ${permissions(grant, change)}`,
    });
    const patterns = html`${api.isManagement ? html`A resource is a path below <code>/admin/v1</code>. In it,` : "In a resource,"}
      <code>*</code> is one path segment and <code>**</code> any number. Read is GET, insert is POST, update is PUT or
      PATCH. Other methods that change something need all four.`;
    return html`${api.isManagement && editable ? presetsSection((preset) => this.#adopt(preset)) : nothing}
    ${section(
      "Role",
      "Providers and your back end know it by this name.",
      html` ${input(bind(form, "name"), "Role name", { required: true })}
      ${textarea(bind(form, "description"), "Description")}`,
    )}
    ${section("Grants", patterns, grants)} ${api.isManagement ? nothing : limitsSection(bind(form, "limits"), "role")}`;
  }

  /** @override */
  render() {
    const { api, form, editable } = this;
    const name = this.stored?.value.name;
    const list = api.href("roles");
    const whyNot = isFixed(api, name) ? "This role is fixed." : undefined;
    const actions = name ? actionButtons([deleteRole(api, name, () => leave(form, list))]) : nothing;
    return html`${header(name ?? "New role", "What is not granted is refused. Changes apply at once.", actions)}
    ${editor(form, { save: () => this.#save(), cancel: list, editable, whyNot }, this.#sections())}`;
  }
}
customElements.define("lk-role", RolePage);
